#include "base/etree.h"

#include <math.h>
#include <string.h>

#include "base/memory.h"

enum { QUICK_SIZE = 500000 };

static inline bool is_set(const atomic_bool *stop) {
  return stop && atomic_load_explicit(stop, memory_order_relaxed);
}

static bool invert(const int32_t *order, int32_t n, int32_t *position) {
  memset(position, 0xff, (size_t)n * sizeof *position);
  for (int32_t i = 0; i < n; i++) {
    if (order[i] < 0 || order[i] >= n || position[order[i]] >= 0)
      return false;
    position[order[i]] = i;
  }
  return true;
}

bool aw_is_permutation(const int32_t *order, int32_t n) {
  int32_t *position;
  bool ok = AW_NEW(position, n) && invert(order, n, position);
  aw_free(position);
  return ok;
}

static int32_t find(int32_t *leader, int32_t v) {
  while (leader[v] != v)
    v = leader[v] = leader[leader[v]];
  return v;
}

/* Liu: v adopts the roots of the trees that hold its earlier neighbours. */
static void link_parents(aw_etree *tree, const aw_graph *graph, const int32_t *order, int32_t *leader,
                         const atomic_bool *stop) {
  memset(leader, 0xff, (size_t)graph->n * sizeof *leader);
  memset(tree->parent, 0xff, (size_t)graph->n * sizeof *tree->parent);
  for (int32_t i = 0; i < graph->n && !is_set(stop); i++) {
    int32_t v = order[i];
    aw_prefetch_lists(graph, order, i, graph->n);
    leader[v] = v;
    AW_NEIGHBOURS (graph, v, u) {
      int32_t root = leader[u] >= 0 ? find(leader, u) : v;
      if (root != v)
        tree->parent[root] = leader[root] = v;
    }
  }
}

static void postorder(const aw_etree *tree, const int32_t *order, int32_t n, int32_t *size, int32_t *post) {
  for (int32_t v = 0; v < n; v++)
    size[v] = 1;
  for (int32_t i = 0; i < n; i++)
    if (tree->parent[order[i]] >= 0)
      size[tree->parent[order[i]]] += size[order[i]];
  /* Once v is placed, size[v] becomes the end of the room left for its children. */
  for (int32_t i = n - 1, roots_end = n; i >= 0; i--) {
    int32_t v = order[i], *end = tree->parent[v] < 0 ? &roots_end : &size[tree->parent[v]];
    int32_t place = *end - 1;
    *end -= size[v];
    post[size[v] = place] = v;
  }
}

bool aw_sort_in_postorder(const aw_graph *graph, int32_t *order, const atomic_bool *stop) {
  int32_t n = graph->n, *scratch = NULL, *post = NULL;
  aw_etree tree = {0};
  bool ok = AW_NEW(tree.parent, n) && AW_NEW(scratch, n) && AW_NEW(post, n);
  if (ok)
    link_parents(&tree, graph, order, scratch, stop);
  if ((ok = ok && !is_set(stop))) {
    postorder(&tree, order, n, scratch, post);
    memcpy(order, post, (size_t)n * sizeof *order);
  }
  AW_FREE(tree.parent, scratch, post);
  return ok;
}

static inline void tally(aw_etree *tree, const int64_t *weights, int32_t bag, int32_t member, int32_t sign) {
  tree->higher[bag] += sign;
  if (weights)
    tree->weight[bag] += sign * weights[member];
}

/* Gilbert, Ng and Peyton. The bags that hold u form the subtree spanned by u and its earlier neighbours.
   Count +1 at each of those, -1 where consecutive ones meet and -1 above u: sums over subtrees then mark
   exactly those bags. */
static void count_bags(aw_etree *tree, const aw_graph *graph, const int64_t *weights, const int32_t *post,
                       int32_t *leader, int32_t *previous, const atomic_bool *stop) {
  for (int32_t v = 0; v < graph->n; v++) {
    leader[v] = v;
    previous[v] = -1;
  }
  for (int32_t i = 0; i < graph->n && !is_set(stop); i++) {
    int32_t v = post[i], parent = tree->parent[v];
    aw_prefetch_lists(graph, post, i, graph->n);
    if (previous[v] < 0)
      tally(tree, weights, v, v, 1);
    AW_NEIGHBOURS (graph, v, u) {
      if (leader[u] != u) /* an earlier neighbour is a descendant, and is done */
        continue;
      tally(tree, weights, v, u, 1);
      if (previous[u] >= 0)
        tally(tree, weights, find(leader, previous[u]), u, -1);
      previous[u] = v;
    }
    if (parent >= 0) {
      leader[v] = parent;
      tree->higher[parent] += tree->higher[v] - 1;
      if (weights)
        tree->weight[parent] += tree->weight[v] - weights[v];
    }
    tree->higher[v]--;
  }
}

bool aw_etree_build(aw_etree *tree, const aw_graph *graph, const int64_t *weights, const int32_t *order) {
  return aw_etree_build_until(tree, graph, weights, order, NULL);
}

bool aw_etree_build_until(aw_etree *tree, const aw_graph *graph, const int64_t *weights, const int32_t *order,
                          const atomic_bool *stop) {
  *tree = (aw_etree){0};
  stop = aw_graph_size(graph) > QUICK_SIZE ? stop : NULL;
  int32_t n = graph->n, *leader = NULL, *post = NULL;
  bool ok = AW_NEW(tree->position, n) && AW_NEW(tree->parent, n) && AW_NEW(tree->higher, n) &&
            AW_NEW(tree->absorber, n) && (!weights || AW_NEW(tree->weight, n)) && AW_NEW(leader, n) &&
            AW_NEW(post, n) && invert(order, n, tree->position);
  if (ok)
    link_parents(tree, graph, order, leader, stop);
  if ((ok = ok && !is_set(stop))) {
    postorder(tree, order, n, leader, post);
    count_bags(tree, graph, weights, post, leader, tree->absorber, stop);
  }
  if ((ok = ok && !is_set(stop))) {
    memset(tree->absorber, 0xff, (size_t)n * sizeof *tree->absorber);
    for (int32_t i = 0; i < n; i++) {
      int32_t v = order[i], parent = tree->parent[v];
      if (parent >= 0 && tree->higher[v] > tree->higher[parent])
        tree->absorber[parent] = v; /* the last such child stays */
    }
  } else {
    aw_etree_free(tree);
  }
  aw_free(leader);
  aw_free(post);
  return ok;
}

void aw_etree_free(aw_etree *tree) {
  AW_FREE(tree->position, tree->parent, tree->higher, tree->weight, tree->absorber);
  *tree = (aw_etree){0};
}

bool aw_measure(const aw_graph *graph, const int64_t *weights, const int32_t *order, aw_cost *cost) {
  return aw_measure_until(graph, weights, order, cost, NULL);
}

bool aw_measure_until(const aw_graph *graph, const int64_t *weights, const int32_t *order, aw_cost *cost,
                      const atomic_bool *stop) {
  aw_etree tree;
  if (!aw_etree_build_until(&tree, graph, weights, order, stop))
    return false;
  *cost = (aw_cost){0};
  int64_t heaviest = 0;
  for (int32_t v = 0; v < graph->n; v++) {
    if (tree.higher[v] > cost->width)
      cost->width = tree.higher[v];
    if (weights && tree.weight[v] > heaviest)
      heaviest = tree.weight[v];
  }
  if (weights && graph->n) {
    double total = 0; /* in units of the largest table, which may not fit a double */
    for (int32_t v = 0; v < graph->n; v++)
      if (tree.absorber[v] < 0)
        total += exp2((double)(tree.weight[v] - heaviest) / AW_WEIGHT_ONE);
    cost->log2_max_table = (double)heaviest / AW_WEIGHT_ONE;
    cost->log2_total_table = cost->log2_max_table + log2(total);
  }
  aw_etree_free(&tree);
  return true;
}

uint64_t aw_measure_work(const aw_graph *graph) {
  return 500 + 40 * (uint64_t)graph->n + 8 * aw_graph_size(graph);
}

/* The clique lies in the bag of its first vertex. Along the path from there to the root, each vertex of the
   path occupies an interval of bags, so eliminating them by falling left end walks the same bags the other
   way. */
static void reverse_path(const aw_etree *tree, const aw_graph *graph, int32_t *order, const int32_t *clique,
                         int32_t count, int32_t *step, int32_t *left, int32_t *slot) {
  int32_t n = graph->n, start = clique[0], length = 0, placed = 0;
  for (int32_t i = 1; i < count; i++)
    if (tree->position[clique[i]] < tree->position[start])
      start = clique[i];
  for (int32_t v = 0; v < n; v++)
    left[v] = -1;
  for (int32_t v = start; v >= 0; v = tree->parent[v])
    left[v] = step[v] = ++length;
  for (int32_t i = n - 1; i >= 0; i--)
    if (left[order[i]] < 0 && tree->parent[order[i]] >= 0)
      step[order[i]] = step[tree->parent[order[i]]];
  for (int32_t v = start; v >= 0; v = tree->parent[v])
    AW_NEIGHBOURS (graph, v, u)
      if (step[u] < left[v])
        left[v] = step[u];
  for (int32_t i = 0; i < count; i++)
    left[clique[i]] = 0;
  for (int32_t i = 0; i < n; i++)
    if (left[order[i]] < 0)
      order[placed++] = order[i];
    else
      slot[left[order[i]]]++;
  for (int32_t key = length; key >= 0; key--)
    slot[key] = placed += slot[key];
  for (int32_t v = start; v >= 0; v = tree->parent[v])
    order[--slot[left[v]]] = v;
  memcpy(order + n - count, clique, (size_t)count * sizeof *order);
}

bool aw_order_end_in(const aw_graph *graph, int32_t *order, const int32_t *clique, int32_t count) {
  int32_t n = graph->n, *step = NULL, *left = NULL, *slot = NULL;
  if (!count || !memcmp(order + n - count, clique, (size_t)count * sizeof *order))
    return true;
  aw_etree tree;
  bool ok = aw_etree_build(&tree, graph, NULL, order) && AW_NEW(step, n) && AW_NEW(left, n) &&
            AW_NEW(slot, (size_t)n + 1);
  if (ok)
    reverse_path(&tree, graph, order, clique, count, step, left, slot);
  aw_etree_free(&tree);
  AW_FREE(step, left, slot);
  return ok;
}

/* A branch set leaves the decomposition where its last vertex does. */
bool aw_order_of_minor(const int32_t *order, int32_t n, const int32_t *branch, int32_t count,
                       int32_t *result) {
  bool *seen;
  if (!AW_NEW(seen, count))
    return false;
  for (int32_t i = n - 1; i >= 0; i--) {
    int32_t set = branch[order[i]];
    if (set >= 0 && !seen[set]) {
      seen[set] = true;
      result[--count] = set;
    }
  }
  aw_free(seen);
  return true;
}
