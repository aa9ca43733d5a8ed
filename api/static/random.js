/** Numbers in [0, 1) that repeat from visit to visit, so that examples and pictures do too (Park and Miller). */
export function seededRandom(seed) {
  return () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
}
