// The picture of the decomposition's tree: a disc for each bag, with a diameter that follows its size.

import { byId, setText, svg } from "./dom.js";
import { curled, fit, place } from "./placement.js";
import { count } from "./wording.js";

const MOST_BAGS = 150;
const KEY_STEPS = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };

/** The tree walked from its widest bag, with each bag that is not `kept` merged into its nearest kept ancestor. */
function contracted(bags, tree, root, kept) {
  const neighbours = bags.map(() => []);
  for (const [a, b] of tree) {
    neighbours[a].push(b);
    neighbours[b].push(a);
  }
  const shown = [];
  const links = [];
  const waiting = [{ bag: root, from: null, anchor: null }];
  while (waiting.length) {
    let { bag, from, anchor } = waiting.pop();
    if (kept.has(bag)) {
      if (anchor !== null) links.push([anchor, shown.length]);
      anchor = shown.push(bag) - 1;
    }
    for (const next of neighbours[bag]) if (next !== from) waiting.push({ bag: next, from: bag, anchor });
  }
  return { shown, links };
}

export class TreePicture {
  #bags;
  #shown;
  #links;
  #points;
  #onSelect;
  #discs = [];
  #ring = svg("circle", { class: "ring" });
  #selected = 0;

  /** `onSelect` gets the position in `bags` of the bag that is pointed at: at first, a widest one. */
  constructor({ bags, tree, width }, onSelect) {
    const widest = [...bags.keys()].sort((a, b) => bags[b].length - bags[a].length).slice(0, MOST_BAGS);
    const { shown, links } = contracted(bags, tree, widest[0], new Set(widest));
    this.#bags = bags;
    this.#shown = shown;
    this.#links = links;
    this.#points = curled(place(shown.length, links));
    this.#onSelect = onSelect;
    const all = count(bags.length, "bag");
    const subject = shown.length < bags.length ? `The ${shown.length} widest of ${all}` : all;
    setText("tree-caption", `${subject}. Orange ones have width ${width}.`);
    byId("tree").onkeydown = (event) => {
      if (!(event.key in KEY_STEPS)) return;
      event.preventDefault();
      this.#select((this.#selected + KEY_STEPS[event.key] + shown.length) % shown.length);
    };
  }

  draw() {
    const { points, unit } = fit(this.#points, byId("tree"), 26);
    const sizes = this.#shown.map((bag) => this.#bags[bag].length);
    const largestRadius = Math.min(22, Math.max(6, 0.52 * unit));
    const labels = [];
    this.#discs = points.map(({ x, y }, index) => {
      const r = Math.max(2.5, (largestRadius * (sizes[index] || 1)) / (sizes[0] || 1));
      const disc = svg("circle", { class: sizes[index] === sizes[0] ? "bag widest" : "bag", cx: x, cy: y, r });
      disc.onpointerenter = () => this.#select(index);
      if (r > 2 + 3 * String(sizes[index]).length) labels.push(svg("text", { class: "inside", x, y }, sizes[index]));
      return disc;
    });
    const lines = this.#links.map(([a, b]) => `M${points[a].x} ${points[a].y}L${points[b].x} ${points[b].y}`);
    const branches = svg("path", { class: "link", d: lines.join("") });
    byId("tree").replaceChildren(branches, ...this.#discs, ...labels, this.#ring);
    this.#select(this.#selected);
  }

  #select(index) {
    for (const name of ["cx", "cy", "r"]) this.#ring.setAttribute(name, this.#discs[index].getAttribute(name));
    this.#selected = index;
    this.#onSelect(this.#shown[index]);
  }
}
