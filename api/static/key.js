// The dialog that asks for an API key.

import { byId } from "./dom.js";
import { storedKey, storeKey } from "./storage.js";

const dialog = byId("key-dialog");
let answer = null;

/** Resolves to whether a key was given. Requests that are refused together share one question. */
export function askForKey({ refused }) {
  answer ??= new Promise((resolve) => {
    byId("change-key").hidden = false;
    byId("key-error").hidden = !refused;
    byId("forget-key").hidden = !storedKey();
    dialog.returnValue = "";
    dialog.showModal();
    dialog.onclose = () => {
      const given = dialog.returnValue === "use";
      if (dialog.returnValue) storeKey(given ? byId("key").value.trim() : "", byId("remember-key").checked);
      byId("key").value = "";
      answer = null;
      resolve(given);
    };
  });
  return answer;
}

byId("change-key").hidden = !storedKey();
byId("change-key").onclick = async () => {
  const before = storedKey();
  await askForKey({ refused: false });
  if (storedKey() !== before) location.reload(); // Another key sees other jobs.
};
