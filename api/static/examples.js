// Example graphs, each generated as the text of a file.

import { seededRandom } from "./random.js";

function pace(comment, size, isEdge) {
  const edges = [];
  for (let a = 0; a < size; a++) {
    for (let b = a + 1; b < size; b++) if (isEdge(a, b)) edges.push(`${a + 1} ${b + 1}`);
  }
  return `c ${comment}\np tw ${size} ${edges.length}\n${edges.join("\n")}\n`;
}

/** Squares of a board, joined where `isMove(rows apart, columns apart)`. */
function board(comment, side, isMove) {
  const row = (square) => Math.floor(square / side);
  return pace(comment, side * side, (a, b) => isMove(row(b) - row(a), Math.abs((a % side) - (b % side))));
}

function nearbyPoints(comment, size, reach) {
  const random = seededRandom(20040707);
  const points = Array.from({ length: size }, () => [random(), random()]);
  return pace(comment, size, (a, b) => Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]) < reach);
}

function chestClinic() {
  const families = [
    "asia tuberculosis",
    "smoking cancer",
    "smoking bronchitis",
    "tuberculosis cancer either",
    "either xray",
    "either bronchitis dyspnoea",
  ].map((family) => family.split(" "));
  const domain_sizes = Object.fromEntries(families.flat().map((variable) => [variable, 2]));
  return JSON.stringify({ cliques: families, domain_sizes }, null, 1);
}

export const EXAMPLES = {
  "Radio network": () => nearbyPoints("260 masts, linked when near", 260, 0.135),
  "Queens 7×7": () => board("a queen's moves", 7, (rows, columns) => !rows || !columns || rows === columns),
  "Knights 12×12": () => board("a knight's moves", 12, (rows, columns) => rows * columns === 2),
  "Grid 10×10": () => board("a square grid", 10, (rows, columns) => rows + columns === 1),
  "Bayes net": chestClinic,
  "Large mesh": () => nearbyPoints("3,000 points, joined if near", 3000, 0.032),
};
