/* Every decomposition has a bag around any clique, so blocks need not touch one. The root is the clique that
   rules out the most: the one with the greatest sum of degrees that is found. */
#include "exact/blocks/state.h"
#include "exact/tuning.h"

static bool is_connected(const aw_blocks *b, const aw_word *set) {
  aw_set reached, hull;
  aw_reach_from(b->W, b->rows, aw_first(b->W, set), set, reached, hull);
  return aw_equal(b->W, reached, set);
}

/* Grows a clique from one vertex, each time by the candidate that keeps the most others. */
AW_INLINE int32_t grow_clique_kernel(int W, aw_blocks *b, int32_t v, int32_t *members) {
  aw_set candidates;
  int32_t size = 0;
  aw_copy(W, candidates, b->all);
  while (v >= 0 && size < b->k) {
    aw_and(W, candidates, candidates, AW_ROW(W, b->rows, members[size++] = v));
    int32_t best = -1;
    v = -1;
    AW_EACH (W, u, candidates) {
      int32_t score =
          aw_count_and(W, candidates, AW_ROW(W, b->rows, u)) * b->n + aw_degree(b->question->graph, u);
      v = score > best ? u : v;
      best = score > best ? score : best;
      b->work += 3 + (uint64_t)W;
    }
  }
  return size;
}
AW_DISPATCH(int32_t, grow_clique, (aw_blocks * b, int32_t v, int32_t *members), (b, v, members))

bool aw_choose_root(aw_blocks *b) {
  const aw_graph *graph = b->question->graph;
  int32_t *members = b->paths, *best = b->paths + b->n, best_size = 0;
  int32_t best_score = 0;
  if (!is_connected(b, b->all))
    return false;
  aw_set untried;
  aw_copy(b->W, untried, b->all);
  for (uint64_t end = b->work + ROOT_WORK * aw_graph_size(graph);
       b->work < end && !aw_empty(b->W, untried);) {
    int32_t first = aw_first(b->W, untried);
    AW_EACH (b->W, v, untried)
      first = aw_degree(graph, v) > aw_degree(graph, first) ? v : first;
    aw_remove(untried, first);
    int32_t size = grow_clique(b->W, b, first, members);
    int32_t score = 0;
    for (int32_t i = 0; i < size; i++)
      score += aw_degree(graph, members[i]);
    for (int32_t i = 0; score > best_score && i < size; i++)
      best[i] = members[i];
    best_size = score > best_score ? size : best_size;
    best_score = score > best_score ? score : best_score;
    b->work += 2 * (uint64_t)b->n;
  }
  /* The rest of the graph must stay connected, to be a block itself. */
  aw_set rest;
  aw_copy(b->W, rest, b->all);
  for (int32_t i = 0; i < best_size; i++) {
    aw_remove(rest, best[i]);
    aw_add(is_connected(b, rest) ? b->root : rest, best[i]);
    b->work += (uint64_t)(b->n * (b->W + 4));
  }
  return true;
}
