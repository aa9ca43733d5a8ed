#include "reduce/split.h"

#include <assert.h>
#include <string.h>

bool aw_split_add(aw_split *split, const int32_t *vertices, int32_t count, int32_t kept_count,
                  aw_edges *edges, aw_edges *absorbed, int32_t *local) {
  assert(kept_count <= count);
  aw_fragment fragment = {.kept_count = kept_count, .absorbed = *absorbed};
  *absorbed = (aw_edges){0};
  for (int32_t i = 0; i < count; i++)
    local[vertices[i]] = i;
  for (size_t i = 0; i < edges->count; i++)
    edges->ends[i] = local[edges->ends[i]];
  for (size_t i = 1; i < fragment.absorbed.count; i += 2)
    fragment.absorbed.ends[i] = local[fragment.absorbed.ends[i]];
  if (!aw_graph_from_edges(&fragment.graph, count, edges) || fragment.absorbed.failed ||
      !AW_NEW(fragment.vertex, count) || !AW_RESERVE(split->fragments, split->capacity, split->count + 1)) {
    aw_fragment_free(&fragment);
    return false;
  }
  memcpy(fragment.vertex, vertices, (size_t)count * sizeof *vertices);
  split->fragments[split->count++] = fragment;
  return true;
}

void aw_fragment_free(aw_fragment *fragment) {
  aw_graph_free(&fragment->graph);
  aw_free(fragment->vertex);
  aw_free(fragment->absorbed.ends);
}

void aw_split_free(aw_split *split) {
  for (size_t i = 0; i < split->count; i++)
    aw_fragment_free(&split->fragments[i]);
  AW_FREE(split->fragments, split->prefix, split->branch);
  *split = (aw_split){0};
}

void aw_fragment_lift(const aw_fragment *fragment, const int32_t *own_branch, int32_t n, int32_t *branch) {
  memset(branch, 0xff, (size_t)n * sizeof *branch);
  for (int32_t v = 0; v < fragment->graph.n; v++)
    branch[fragment->vertex[v]] = own_branch ? own_branch[v] : v;
  const int32_t *pairs = fragment->absorbed.ends;
  for (size_t i = 0; i < fragment->absorbed.count; i += 2)
    branch[pairs[i]] = branch[fragment->vertex[pairs[i + 1]]];
}

/* Sorts the vertices by their keys, a byte at a time. */
static void sort_by_key(int32_t *order, int32_t *spare, const int32_t *key, int32_t n) {
  for (int shift = 0; shift < 32; shift += 8) {
    int32_t first[257] = {0}, *from = shift % 16 ? spare : order, *to = shift % 16 ? order : spare;
    for (int32_t v = 0; v < n; v++)
      first[(key[v] >> shift & 255) + 1]++;
    for (int digit = 0; digit < 256; digit++)
      first[digit + 1] += first[digit];
    for (int32_t i = 0; i < n; i++)
      to[first[key[from[i]] >> shift & 255]++] = from[i];
  }
}

/* As aw_order_of_minor, but in time that follows the fragment and not the graph. */
bool aw_fragment_project(const aw_fragment *fragment, const int32_t *position, int32_t *order) {
  int32_t n = fragment->graph.n, *last;
  if (!AW_NEW(last, 2 * (size_t)n))
    return false;
  for (int32_t v = 0; v < n; v++)
    last[order[v] = v] = position[fragment->vertex[v]];
  const int32_t *pairs = fragment->absorbed.ends;
  for (size_t i = 0; i < fragment->absorbed.count; i += 2)
    if (position[pairs[i]] > last[pairs[i + 1]])
      last[pairs[i + 1]] = position[pairs[i]];
  sort_by_key(order, last + n, last, n);
  aw_free(last);
  return true;
}
