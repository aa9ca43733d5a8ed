#include "base/bags.h"

#include <stdlib.h>

#include "base/memory.h"

typedef struct {
  const aw_graph *graph;
  aw_etree tree;
  int32_t *bag_of; /* the maximal bag that stands for each vertex's own */
  int32_t *child, *sibling;
  int32_t *mark;
} builder;

/* A chain of vertices shares the bag of its lowest one. Numbering chains by their tops puts children first.
 */
static int32_t number_bags(builder *b, const int32_t *order) {
  int32_t count = 0;
  for (int32_t i = 0; i < b->graph->n; i++) {
    int32_t top = order[i], parent = b->tree.parent[top];
    if (parent >= 0) {
      b->sibling[top] = b->child[parent];
      b->child[parent] = top + 1;
      if (b->tree.absorber[parent] == top)
        continue;
    }
    for (int32_t v = top; v >= 0; v = b->tree.absorber[v])
      b->bag_of[v] = count;
    count++;
  }
  return count;
}

static int ascending(const void *a, const void *b) {
  return *(const int32_t *)a - *(const int32_t *)b;
}

static void fill_bag(builder *b, aw_bags *bags, int32_t v) {
  int32_t *members = bags->members + bags->offsets[b->bag_of[v]], size = 0;
  const int32_t *position = b->tree.position;
  members[size++] = v;
  AW_NEIGHBOURS (b->graph, v, u)
    if (position[u] > position[v]) {
      b->mark[u] = v + 1;
      members[size++] = u;
    }
  for (int32_t c = b->child[v]; c; c = b->sibling[c - 1]) {
    const int64_t *span = bags->offsets + b->bag_of[c - 1];
    for (int64_t i = span[0]; i < span[1]; i++) {
      int32_t u = bags->members[i];
      if (position[u] > position[v] && b->mark[u] != v + 1) {
        b->mark[u] = v + 1;
        members[size++] = u;
      }
    }
  }
  qsort(members, (size_t)size, sizeof *members, ascending);
}

static bool build(builder *b, aw_bags *bags, const int32_t *order) {
  int32_t n = b->graph->n, count = bags->count = n ? number_bags(b, order) : 1;
  if (!AW_NEW(bags->offsets, (size_t)count + 1) || !AW_NEW(bags->parents, count))
    return false;
  for (int32_t i = 0; i < n; i++) {
    int32_t v = order[i], parent = b->tree.parent[v];
    if (b->tree.absorber[v] < 0)
      bags->offsets[b->bag_of[v] + 1] = b->tree.higher[v] + 1;
    bags->parents[b->bag_of[v]] = parent >= 0 ? b->bag_of[parent] : count - 1; /* the top writes last */
  }
  bags->parents[count - 1] = -1;
  for (int32_t i = 0; i < count; i++)
    bags->offsets[i + 1] += bags->offsets[i];
  if (!AW_NEW(bags->members, bags->offsets[count]))
    return false;
  for (int32_t i = 0; i < n; i++)
    if (b->tree.absorber[order[i]] < 0)
      fill_bag(b, bags, order[i]);
  return true;
}

bool aw_bags_build(aw_bags *bags, const aw_graph *graph, const int32_t *order) {
  *bags = (aw_bags){0};
  builder b = {.graph = graph};
  bool ok = aw_etree_build(&b.tree, graph, NULL, order) && AW_NEW(b.bag_of, graph->n) &&
            AW_NEW(b.child, graph->n) && AW_NEW(b.sibling, graph->n) && AW_NEW(b.mark, graph->n) &&
            build(&b, bags, order);
  aw_etree_free(&b.tree);
  AW_FREE(b.bag_of, b.child, b.sibling, b.mark);
  if (!ok)
    aw_bags_release(bags);
  return ok;
}

void aw_bags_release(aw_bags *bags) {
  AW_FREE(bags->offsets, bags->members, bags->parents);
  *bags = (aw_bags){0};
}
