/* Sets of the minor's vertices, for the kinds "blocks" and "cuts". */
#ifndef CHECKER_SETS_H
#define CHECKER_SETS_H

#include "minor.h"

typedef uint64_t word; /* a set of vertices is W words, a bit a vertex */
enum { MOST_VERTICES = 2048, MOST_WORDS = MOST_VERTICES / 64 };

#define WORDS for (int w = 0; w < W; w++)
#define EACH(v, set) for (int v = next(set, 0); v >= 0; v = next(set, v + 1))
/* The size of the set whose word w is the expression, and whether it has a member. */
#define SIZE(expression)                                                                                     \
  __extension__({                                                                                            \
    int size_ = 0;                                                                                           \
    WORDS size_ += __builtin_popcountll(expression);                                                         \
    size_;                                                                                                   \
  })
#define ANY(expression)                                                                                      \
  __extension__({                                                                                            \
    word any_ = 0;                                                                                           \
    WORDS any_ |= (expression);                                                                              \
    any_ != 0;                                                                                               \
  })

static int W, bag_size;
static word *rows, *all;
static word *cache; /* of sets; each kind says what it means to be in it */
static size_t cache_slots;

#define ROW(v) (rows + (size_t)(v) * (size_t)W) /* a vertex and its neighbours */

static inline bool has(const word *set, int v) {
  return set[v / 64] >> v % 64 & 1;
}

static inline void put(word *set, int v) {
  set[v / 64] |= (word)1 << v % 64;
}

/* The least member from v on, or -1. */
static inline int next(const word *set, int v) {
  for (int w = v / 64; w < W; w++, v = 0)
    if (set[w] >> v % 64)
      return w * 64 + v % 64 + __builtin_ctzll(set[w] >> v % 64);
  return -1;
}

static inline int list(const word *set, int *members) {
  int count = 0;
  WORDS for (word rest = set[w]; rest; rest &= rest - 1) members[count++] = w * 64 + __builtin_ctzll(rest);
  return count;
}

static inline word *slot_for(const word *set) {
  word hash = 0;
  WORDS hash = (hash ^ hash >> 32 ^ set[w]) * 0x9e3779b97f4a7c15u;
  return cache + (hash >> 32) % cache_slots * (size_t)W;
}

static void make_rows(int bound) {
  demand(n <= MOST_VERTICES, "the minor has more vertices than this kind allows");
  W = (n + 63) / 64;
  bag_size = bound; /* of the decompositions that are ruled out */
  all = allocate((size_t)W, sizeof *all);
  rows = allocate((size_t)n * (size_t)W, sizeof *rows);
  for (int v = 0; v < n; v++) {
    put(all, v);
    put(ROW(v), v);
    for (size_t i = first[v]; i < first[v + 1]; i++)
      put(ROW(v), neighbours[i]);
  }
}

#endif
