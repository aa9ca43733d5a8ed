/* Kind "cuts": no balanced cut has two feasible sides (Theorem 7). */
#ifndef CHECKER_KIND_CUTS_H
#define CHECKER_KIND_CUTS_H

#include "sets.h"

static int outside; /* the size of the two sides together */

/* The cache holds connected sets that are not feasible. */
static bool is_feasible(const word *set) {
  word part[W], hull[W], rest[W];
  WORDS part[w] = hull[w] = 0;
  if (!ANY(set[w]))
    return true;
  watch_clock();
  for (int v = next(set, 0); v >= 0; v = next(rest, 0)) {
    put(part, v);
    WORDS hull[w] |= ROW(v)[w], rest[w] = set[w] & hull[w] & ~part[w];
  }
  bool feasible = SIZE(hull[w]) <= bag_size;
  word *slot = slot_for(part);
  if (!feasible && SIZE(hull[w] & ~part[w]) < bag_size && ANY(slot[w] ^ part[w]))
    for (int last = next(part, 0); last >= 0 && !feasible; last = next(part, last + 1)) {
      WORDS rest[w] = part[w];
      rest[last / 64] ^= (word)1 << last % 64;
      feasible = is_feasible(rest);
    }
  WORDS slot[w] = feasible ? slot[w] : part[w], rest[w] = set[w] & ~part[w];
  return feasible && is_feasible(rest);
}

/* Demands that no `wanted` vertices of the pool, from vertex `from` on, make the set a feasible one. */
static void refute_larger_side(word *set, const word *pool, int from, int left, int wanted) {
  watch_clock();
  demand(wanted || !is_feasible(set), "the minor has a decomposition that is narrower than the bound");
  for (int v = from; wanted && left >= wanted; v++) {
    put(set, v = next(pool, v));
    refute_larger_side(set, pool, v + 1, --left, wanted - 1);
    set[v / 64] ^= (word)1 << v % 64;
  }
}

/* Tries this smaller side, and each that adds some of the candidates. `far` is all that the side does not
   touch. */
HOT static void refute_smaller_side(word *side, int size, const word *far, const int *candidates, int count) {
  int far_count = SIZE(far[w]), most = size + count < outside / 2 ? size + count : outside / 2;
  word set[W];
  watch_clock();
  if (3 * size >= outside && size + far_count >= outside && is_feasible(side)) {
    WORDS set[w] = 0;
    refute_larger_side(set, far, 0, far_count, outside - size);
  }
  /* Each is a vertex, plus MOST_VERTICES times the far ones that it leaves. */
  int kept[count + 1], kept_count = 0;
  for (int i = 0; i < count && size < most; i++) {
    int v = candidates[i] & (MOST_VERTICES - 1), left = SIZE(far[w] & ~ROW(v)[w]);
    kept[kept_count] = left * MOST_VERTICES + v;
    kept_count += most + left >= outside;
  }
  /* Any sequence is right, and this one is quick. */
  for (int i = 1, j; i < kept_count && kept_count > 7; i++) {
    int held = kept[i];
    for (j = i; j && kept[j - 1] > held; j--)
      kept[j] = kept[j - 1];
    kept[j] = held;
  }
  for (int i = 0; i < kept_count; i++) {
    int v = kept[i] & (MOST_VERTICES - 1), reach = size + kept_count - i;
    if (3 * reach < outside || reach + kept[i] / MOST_VERTICES < outside)
      continue;
    WORDS set[w] = far[w] & ~ROW(v)[w];
    put(side, v);
    refute_smaller_side(side, size + 1, set, kept + i + 1, kept_count - i - 1);
    side[v / 64] ^= (word)1 << v % 64;
  }
}

static void check_cuts(const char *proof, int bound) {
  (void)proof;
  make_rows(bound);
  outside = n - bound;
  demand(outside >= 2 && outside <= 256 && outside <= bound, "the minor is not dense enough for this kind");
  cache = allocate((cache_slots = 1 << 16) * (size_t)W, sizeof *cache);
  word none[MOST_WORDS] = {0};
  int vertices[MOST_VERTICES];
  refute_smaller_side(none, 0, all, vertices, list(all, vertices));
}

#endif
