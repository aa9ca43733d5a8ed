/* Deletions and contractions against a plain matrix, from above the size at which a minor gets a matrix of
 * its own. */
#include "base/memory.h"
#include "base/minor.h"
#include "tests/support/support.h"

static void remove_and_compare(aw_random *random, aw_minor *minor, aw_word *matrix, int32_t v) {
  int W = aw_words(minor->graph->n);
  const aw_word *row = AW_ROW(W, matrix, v);
  int32_t degree = minor->degree[v], into = -1, chosen = aw_random_below(random, degree + 1);
  CHECK(degree == aw_count(W, row));
  for (int32_t i = 0; i < degree; i++) {
    int32_t u = aw_minor_neighbour(minor, v, i);
    CHECK(aw_has(row, u));
    into = i == chosen ? u : into;
  }
  CHECK(into < 0 ||
        aw_minor_common_neighbours(minor, v, into) == aw_count_and(W, row, AW_ROW(W, matrix, into)));
  CHECK(aw_minor_remove(minor, v, into));
  AW_EACH (W, u, row) {
    aw_remove(AW_ROW(W, matrix, u), v);
    if (into >= 0 && u != into) {
      aw_add(AW_ROW(W, matrix, u), into);
      aw_add(AW_ROW(W, matrix, into), u);
    }
  }
}

int main(void) {
  enum { N = AW_MATRIX_VERTICES + 2000 };
  aw_random random = {1};
  aw_graph graphs[] = {random_graph(&random, N, 14 * N), partial_k_tree(&random, N, 30, 0.4)};
  for (aw_graph *graph = graphs; graph < graphs + 2; graph++) {
    aw_minor minor;
    aw_word *matrix = aw_graph_matrix(graph, aw_words(N));
    CHECK(matrix && aw_minor_start(&minor, graph));
    for (int32_t i = 0; i < N; i++) {
      CHECK(!minor.matrix == (i < N - AW_MATRIX_VERTICES));
      remove_and_compare(&random, &minor, matrix, (int32_t)(i * 1009L % N));
    }
    aw_minor_free(&minor);
    aw_free(matrix);
    aw_graph_free(graph);
  }
  return 0;
}
