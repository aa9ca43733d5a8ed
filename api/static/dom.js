// Building elements. Strings only ever become text nodes, so nothing from a graph can become markup.

export const byId = (id) => document.getElementById(id);

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

/** Leaves equal text alone, so that a screen reader does not repeat it and a selection survives. */
export function setText(id, text) {
  if (byId(id).textContent !== String(text)) byId(id).textContent = text;
}

/** Fills a message box, which is hidden while it has nothing to say. */
export function say(id, ...content) {
  byId(id).replaceChildren(...content);
  byId(id).hidden = content.length === 0;
}

/** Runs one action of a button at a time. `disabled` would throw the keyboard focus away. */
export async function whileBusy(button, action) {
  if (button.hasAttribute("aria-disabled")) return;
  button.setAttribute("aria-disabled", "true");
  try {
    await action();
  } finally {
    button.removeAttribute("aria-disabled");
  }
}
