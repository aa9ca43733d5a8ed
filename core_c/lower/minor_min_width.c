#include "lower/minor_min_width.h"

#include "base/minor.h"

/* Vertices in doubly linked rings by degree. Ring d starts at node n + d. */
typedef struct {
  int32_t n, least, *next, *previous;
} buckets;

static void leave(buckets *b, int32_t v) {
  b->next[b->previous[v]] = b->next[v];
  b->previous[b->next[v]] = b->previous[v];
}

static void enter(buckets *b, int32_t v, int32_t degree) {
  int32_t head = b->n + degree, last = b->previous[head];
  b->next[last] = b->previous[head] = v;
  b->previous[v] = last;
  b->next[v] = head;
  if (degree < b->least)
    b->least = degree;
}

static int32_t take_least(buckets *b) {
  while (b->next[b->n + b->least] >= b->n)
    b->least++;
  int32_t v = b->next[b->n + b->least];
  leave(b, v);
  return v;
}

/* The contraction that loses the fewest edges, into the neighbour that needs them most. */
static int32_t partner(aw_minor *minor, int32_t v) {
  int32_t best = -1;
  int64_t best_score = INT64_MAX;
  for (int32_t i = 0; i < minor->degree[v]; i++) {
    int32_t u = aw_minor_neighbour(minor, v, i);
    int64_t score = (int64_t)aw_minor_common_neighbours(minor, u, v) << 32 | minor->degree[u];
    if (score < best_score) {
      best_score = score;
      best = u;
    }
  }
  return best;
}

static int32_t contract_all(aw_task *task, aw_minor *minor, buckets *b, int32_t *branch) {
  int32_t n = b->n, bound = 0, time = 0;
  for (int32_t v = 0; v < n; v++) {
    b->next[n + v] = b->previous[n + v] = n + v;
    branch[v] = v;
  }
  aw_shuffle(&task->random, branch, n);
  for (int32_t i = 0; i < n; i++)
    enter(b, branch[i], minor->degree[branch[i]]);
  while (n - minor->removed_count > bound + 1 && aw_spend(task, minor->work)) {
    minor->work = 0;
    int32_t v = take_least(b), degree = minor->degree[v];
    if (degree > bound) {
      bound = degree;
      time = minor->removed_count;
    }
    if (!aw_minor_remove(minor, v, partner(minor, v)))
      break;
    for (int32_t i = 0; i < degree; i++) {
      int32_t u = minor->lists[v].items[i];
      leave(b, u);
      enter(b, u, minor->degree[u]);
    }
  }
  aw_minor_branches(minor, time, branch);
  return bound;
}

int32_t aw_contraction_degree(aw_task *task, const aw_graph *graph, int32_t *branch) {
  aw_minor minor;
  buckets b = {.n = graph->n};
  bool ok = aw_minor_start(&minor, graph) && AW_NEW(b.next, 2 * (size_t)b.n) && AW_NEW(b.previous, 2 * (size_t)b.n);
  int32_t bound = ok ? contract_all(task, &minor, &b, branch) : 0;
  aw_minor_free(&minor);
  aw_free(b.next);
  aw_free(b.previous);
  return bound;
}

void aw_prove_by_degree(aw_task *task, const aw_piece *piece) {
  int32_t *branch;
  if (AW_NEW(branch, piece->graph.n))
    aw_prove(task, piece, aw_contraction_degree(task, &piece->graph, branch), branch, "minor-min-width");
  aw_free(branch);
}
