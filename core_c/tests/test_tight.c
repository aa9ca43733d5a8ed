/* The block programme on graphs that only just fit, where a lost block soon shows as a false "no", and with each
   of its allocations failing in turn: test_tight [graphs] [seed] */
#include <string.h>

#include "base/pages.h"
#include "exact/blocks.h"
#include "tests/support/support.h"

static long countdown; /* the allocation that takes it to 0 fails */

/* This copy of the allocator takes the place of the library's. */
#define aw_take_pages(bytes) (--countdown ? aw_take_pages(bytes) : NULL)
#define aw_resize_pages(...) (--countdown ? aw_resize_pages(__VA_ARGS__) : NULL)
#include "base/memory.c"

enum { MOST = 64 };

/* Adds one edge of `planted` that eliminating in this order would not fill in. False if there is none. */
static bool rule_out(aw_random *random, aw_graph *graph, const aw_graph *planted, const int32_t *order) {
  aw_word *rows = aw_graph_matrix(graph, 1), later = ~(aw_word)0;
  for (int32_t i = 0; i < graph->n; i++) {
    aw_remove(&later, order[i]);
    aw_word around = rows[order[i]] & later;
    AW_EACH (1, u, &around)
      rows[u] |= around;
  }
  aw_edges edges = {0};
  int32_t ends[2] = {0}, seen = 0;
  for (int32_t v = 0; v < graph->n; v++)
    AW_NEIGHBOURS (planted, v, u)
      if (aw_adjacent(graph, u, v))
        aw_edges_add(&edges, u, v);
      else if (!aw_has(&rows[v], u) && !aw_random_below(random, ++seen))
        ends[0] = u, ends[1] = v;
  aw_edges_add(&edges, ends[0], ends[1]);
  aw_free(rows);
  aw_graph_free(graph);
  CHECK(aw_graph_from_edges(graph, planted->n, &edges));
  return seen;
}

/* A random spanning tree of the planted graph, and some more of its edges. */
static aw_graph thinned(aw_random *random, const aw_graph *planted) {
  aw_edges edges = {0};
  for (int32_t v = 0; v < planted->n; v++) {
    int32_t earlier = 0, parent = v;
    AW_NEIGHBOURS (planted, v, u) {
      parent = u < v && !aw_random_below(random, ++earlier) ? u : parent;
      if (u < v && !aw_random_below(random, 5))
        aw_edges_add(&edges, u, v);
    }
    aw_edges_add(&edges, parent, v);
  }
  aw_graph graph;
  CHECK(aw_graph_from_edges(&graph, planted->n, &edges));
  return graph;
}

static void fail_each_allocation(const aw_question *question) {
  int32_t order[MOST];
  for (long turn = 1;; turn++) {
    aw_budget budget = {.limit = UINT64_MAX};
    aw_memory_enter(&budget);
    countdown = turn;
    aw_verdict verdict = aw_decide_width(&(aw_task){0}, question, order);
    bool failed = countdown <= 0;
    countdown = 0;
    aw_memory_enter(NULL);
    CHECK(!budget.used);
    CHECK(verdict == AW_FITS ? oracle_width(question->graph, order) <= question->k
                             : failed && verdict == AW_GAVE_UP);
    CHECK(failed || turn > 1); /* or nothing was refused */
    if (!failed)
      return;
  }
}

int main(int argument_count, char **arguments) {
  int count = argument_count > 1 ? atoi(arguments[1]) : 150;
  aw_random random = {argument_count > 2 ? (uint64_t)atoi(arguments[2]) : 1};
  for (int i = 0; i < count; i++) {
    int32_t k = 3 + i % 9, order[MOST];
    aw_graph planted = partial_k_tree(&random, 2 * k + 4 + aw_random_below(&random, 20), k, 1);
    aw_graph graph = thinned(&random, &planted);
    aw_question question = {.graph = &graph, .k = k, .thorough = i % 2};
    do {
      CHECK(aw_decide_width(&(aw_task){0}, &question, order) == AW_FITS);
      CHECK(oracle_width(&graph, order) <= k);
    } while (rule_out(&random, &graph, &planted, order));
    question.hint = i % 4 ? NULL : order;
    if (i % 5 == 0)
      fail_each_allocation(&question);
    aw_graph_free(&planted);
    aw_graph_free(&graph);
  }
  return 0;
}
