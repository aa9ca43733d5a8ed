// A button for each output. They fetch, because a plain link cannot send a key.

import { jobPath, request } from "./api.js";
import { byId, html, whileBusy } from "./dom.js";
import { nameOf } from "./storage.js";

const OUTPUTS = [
  ["PACE .td", "/decomposition?to=td", "td"],
  ["JSON", "/decomposition?to=json", "json"],
  ["Order", "/decomposition?to=order", "order.txt"],
  ["Nice", "/decomposition?to=nice", "nice.json"],
  ["DOT", "/decomposition?to=dot", "dot"],
  ["GraphML", "/decomposition?to=graphml", "graphml"],
  ["Certificate", "/certificate", "certificate.json"],
];
const SAVE_MS = 60000;

async function save(id, route, extension) {
  const href = URL.createObjectURL(await (await request(jobPath(id, route))).blob());
  // The input's own extension stays in the name, so that graph.json is not offered to be overwritten.
  html("a", { href, download: `${nameOf(id).replace(/\s+/g, "-")}.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), SAVE_MS);
}

export function offerDownloads(id, onError) {
  const buttons = OUTPUTS.map(([label, route, extension]) => {
    const button = html("button", { type: "button", class: "chip", "aria-label": `Download ${label}` }, `↓ ${label}`);
    button.onclick = () => whileBusy(button, () => save(id, route, extension).catch(onError));
    return button;
  });
  byId("downloads").replaceChildren(...buttons);
}
