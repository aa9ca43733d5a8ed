#include "base/graph.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

static int ascending(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

void aw_sort_vertices(int32_t *vertices, int32_t count) {
  qsort(vertices, (size_t)count, sizeof *vertices, ascending);
}

int32_t aw_greatest_degree(const aw_graph *graph) {
  int32_t greatest = 0;
  for (int32_t v = 0; v < graph->n; v++)
    greatest = aw_degree(graph, v) > greatest ? aw_degree(graph, v) : greatest;
  return greatest;
}

int32_t aw_neighbour_rank(const aw_graph *graph, int32_t v, int32_t u) {
  int32_t low = graph->first[v], high = graph->first[v + 1];
  while (low < high) {
    int32_t middle = low + (high - low) / 2;
    if (graph->neighbours[middle] == u)
      return middle - graph->first[v];
    if (graph->neighbours[middle] < u)
      low = middle + 1;
    else
      high = middle;
  }
  return -1;
}

bool aw_adjacent(const aw_graph *graph, int32_t u, int32_t v) {
  return (aw_degree(graph, u) <= aw_degree(graph, v) ? aw_neighbour_rank(graph, u, v)
                                                     : aw_neighbour_rank(graph, v, u)) >= 0;
}

void aw_edges_add(aw_edges *edges, int32_t u, int32_t v) {
  if (edges->failed || !AW_RESERVE(edges->ends, edges->capacity, edges->count + 2)) {
    edges->failed = true;
    return;
  }
  edges->ends[edges->count++] = u;
  edges->ends[edges->count++] = v;
}

void aw_edges_add_clique(aw_edges *edges, const int32_t *members, int32_t count) {
  for (int32_t i = 0; i < count && !edges->failed; i++)
    for (int32_t j = 0; j < i; j++)
      aw_edges_add(edges, members[i], members[j]);
}

/* Closes the gaps that repeats left: list v ends at end[v]. */
static void compact(aw_graph *graph, const int32_t *end) {
  int32_t size = 0;
  for (int32_t v = 0; v < graph->n; v++) {
    int32_t start = graph->first[v];
    graph->first[v] = size;
    if (start != size)
      memmove(graph->neighbours + size, graph->neighbours + start, (size_t)(end[v] - start) * sizeof *end);
    size += end[v] - start;
  }
  graph->first[graph->n] = size;
}

bool aw_graph_build(aw_graph *graph, int32_t n, const int32_t *pairs, size_t pair_count) {
  *graph = (aw_graph){.n = n};
  int32_t *unsorted = NULL, *end = NULL;
  bool ok = pair_count < INT32_MAX / 2 && AW_NEW(graph->first, (size_t)n + 1) &&
            AW_NEW(graph->neighbours, 2 * pair_count) && AW_NEW(unsorted, 2 * pair_count) && AW_NEW(end, n);
  if (ok) {
    int32_t *first = graph->first;
    for (size_t i = 0; i < 2 * pair_count; i++) {
      assert(pairs[i] >= 0 && pairs[i] < n);
      first[pairs[i] + 1]++;
    }
    for (int32_t v = 0; v < n; v++)
      first[v + 1] += end[v] = first[v];
    for (size_t i = 0; i < 2 * pair_count; i++)
      unsorted[end[pairs[i]]++] = pairs[i ^ 1];
    /* Transposing a symmetric matrix sorts its rows, which puts repeats side by side. */
    memcpy(end, first, (size_t)n * sizeof *end);
    for (int32_t v = 0; v < n; v++)
      for (int32_t i = first[v]; i < first[v + 1]; i++) {
        int32_t u = unsorted[i];
        if (u != v && (end[u] == first[u] || graph->neighbours[end[u] - 1] != v))
          graph->neighbours[end[u]++] = v;
      }
    compact(graph, end);
  } else {
    aw_graph_free(graph);
  }
  aw_free(unsorted);
  aw_free(end);
  return ok;
}

bool aw_graph_from_edges(aw_graph *graph, int32_t n, aw_edges *edges) {
  *graph = (aw_graph){0};
  bool ok = !edges->failed && aw_graph_build(graph, n, edges->ends, edges->count / 2);
  aw_free(edges->ends);
  *edges = (aw_edges){0};
  return ok;
}

bool aw_graph_quotient(aw_graph *quotient, const aw_graph *graph, const int32_t *branch, int32_t count) {
  aw_edges edges = {0};
  for (int32_t v = 0; v < graph->n; v++)
    if (branch[v] >= 0)
      AW_NEIGHBOURS (graph, v, u)
        if (branch[u] > branch[v])
          aw_edges_add(&edges, branch[v], branch[u]);
  return aw_graph_from_edges(quotient, count, &edges);
}

void aw_graph_free(aw_graph *graph) {
  aw_free(graph->first);
  aw_free(graph->neighbours);
  *graph = (aw_graph){0};
}

aw_word *aw_graph_matrix(const aw_graph *graph, int W) {
  aw_word *matrix = aw_alloc((size_t)graph->n * (size_t)W, sizeof *matrix);
  for (int32_t v = 0; matrix && v < graph->n; v++)
    AW_NEIGHBOURS (graph, v, u)
      aw_add(AW_ROW(W, matrix, v), u);
  return matrix;
}
