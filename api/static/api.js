// Requests to the service. Paths are relative, so the page also works behind a proxy's prefix.

import { askForKey } from "./key.js";
import { storedKey } from "./storage.js";

/** A refusal by the service. Status 0 means that it did not answer. */
export class Problem extends Error {
  constructor(status, detail, line) {
    super(detail);
    Object.assign(this, { status, line });
  }

  get passing() {
    return this.status === 0 || this.status === 429 || this.status >= 500;
  }
}

export const jobPath = (id, rest = "") => `v1/jobs/${encodeURIComponent(id)}${rest}`;

/** A successful response. Asks for a key when one is wanted, unless the request is made in the `background`. */
export async function request(path, { background = false, headers = {}, ...init } = {}) {
  for (;;) {
    const key = storedKey();
    const authorization = key ? { Authorization: `Bearer ${key}` } : {};
    const response = await fetch(path, { ...init, cache: "no-store", headers: { ...headers, ...authorization } }).catch(
      () => Promise.reject(new Problem(0, "The server cannot be reached.")),
    );
    if (response.ok) return response;
    const problem = await response.json().catch(() => ({}));
    if (response.status === 401 && !background) {
      if (storedKey() !== key || (await askForKey({ refused: Boolean(key) }))) continue;
    }
    throw new Problem(response.status, problem.detail ?? `The server answered ${response.status}.`, problem.line);
  }
}

/** A label may be a whole number too long for JavaScript: keep its digits. */
const exactly = (_, value, context) =>
  Number.isInteger(value) && !Number.isSafeInteger(value) ? (context?.source ?? value) : value;

export async function requestJson(path, init) {
  const text = await (await request(path, init)).text();
  return JSON.parse(text, /\d{16}/.test(text) ? exactly : undefined);
}
