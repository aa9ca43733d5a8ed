#include "tests/support/root_bounds.h"

enum { VISITED = INT32_MAX };

/* Always visits the vertex of least score, and each visit takes one from the scores of its neighbours. Scores
   start at the degrees or at 0; the result is the greatest magnitude of a score at its visit. */
static int32_t sweep(const aw_graph *graph, bool from_degrees) {
  int32_t *score, bound = 0;
  if (!AW_NEW(score, graph->n))
    return -1;
  for (int32_t v = 0; from_degrees && v < graph->n; v++)
    score[v] = aw_degree(graph, v);
  for (int32_t visits = 0; visits < graph->n; visits++) {
    int32_t next = 0;
    for (int32_t v = 1; v < graph->n; v++)
      if (score[v] < score[next])
        next = v;
    int32_t magnitude = from_degrees ? score[next] : -score[next];
    if (magnitude > bound)
      bound = magnitude;
    score[next] = VISITED;
    AW_NEIGHBOURS (graph, next, u)
      score[u] -= score[u] != VISITED;
  }
  aw_free(score);
  return bound;
}

int32_t aw_min_width_bound(const aw_graph *graph) {
  return sweep(graph, true);
}

int32_t aw_max_cardinality_bound(const aw_graph *graph) {
  return sweep(graph, false);
}

int32_t aw_minor_min_width_bound(aw_task *task, const aw_graph *graph, aw_partner partner) {
  aw_state state;
  aw_contraction contraction = {0};
  bool ok = aw_state_init(&state, task, graph, 0) && aw_contraction_init(&contraction, &state, partner);
  int32_t bound = ok ? aw_contraction_bound(&contraction, &state, 0, graph->n) : -1;
  aw_contraction_free(&contraction);
  aw_state_free(&state);
  return bound;
}
