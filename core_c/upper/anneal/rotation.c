/* Simulated annealing on elimination trees. */
#include <math.h>
#include <string.h>

#include "upper/upper.h"

typedef struct {
  aw_task *task;
  int32_t n, width, best, target;
  aw_word *adjacent, *higher, *scratch;
  int32_t *parent, *child, *sibling, *size, *count, *best_parent;
  float *energy;
  uint64_t work;
} tree;

static void unlink_child(tree *t, int32_t u) {
  int32_t *at = &t->child[t->parent[u]];
  while (*at != u)
    at = &t->sibling[*at];
  *at = t->sibling[u];
}

static void link_child(tree *t, int32_t u, int32_t parent) {
  t->parent[u] = parent;
  t->sibling[u] = t->child[parent];
  t->child[parent] = u;
}

AW_INLINE bool rotate(int W, tree *t, int32_t u, float *slack) {
  int32_t v = t->parent[u];
  aw_word *set = t->scratch, *old = AW_ROW(W, t->higher, v);
  aw_copy(W, set, AW_ROW(W, t->adjacent, v));
  for (int32_t c = t->child[v]; c >= 0; c = t->sibling[c])
    if (c != u)
      aw_or(W, set, set, AW_ROW(W, t->higher, c));
  for (int32_t c = t->child[u]; c >= 0; c = t->sibling[c])
    if (aw_has(AW_ROW(W, t->higher, c), v))
      aw_or(W, set, set, AW_ROW(W, t->higher, c));
  aw_and(W, set, set, old);
  int32_t size = aw_count(W, set) + 1;
  t->work += (uint64_t)(25 + 2 * W);
  float delta = t->energy[size] - t->energy[t->size[u]];
  if (delta > 0 && (float)aw_random_unit(&t->task->random) > expf(-delta))
    return false;
  (void)slack;
  aw_copy(W, AW_ROW(W, t->higher, u), old);
  aw_copy(W, old, set);
  aw_add(old, u);
  t->count[t->size[u]]--, t->count[size]++;
  t->size[u] = t->size[v], t->size[v] = size;
  unlink_child(t, u);
  unlink_child(t, v);
  for (int32_t *at = &t->child[u], c; (c = *at) >= 0;)
    if (aw_has(AW_ROW(W, t->higher, c), v))
      *at = t->sibling[c], link_child(t, c, v);
    else
      at = &t->sibling[c];
  link_child(t, u, t->parent[v]);
  link_child(t, v, u);
  if (size > t->width)
    t->width = size;
  while (!t->count[t->width])
    t->width--;
  if (t->width < t->best) {
    t->best = t->width;
    memcpy(t->best_parent, t->parent, (size_t)t->n * sizeof *t->parent);
  }
  return true;
}

AW_INLINE bool wander_kernel(int W, tree *t, uint64_t work) {
  aw_random *random = &t->task->random;
  for (t->work = 0; t->work < work && t->best > t->target; t->work += 10) {
    int32_t v = aw_random_below(random, 2 * t->n), steps = 1000;
    if (v >= t->n) {
      for (v -= t->n; t->parent[v] < t->n && steps-- && rotate(W, t, v, NULL);)
        ;
      continue;
    }
    while (t->child[v] >= 0 && steps--) {
      int32_t u = t->child[v], total = t->size[u] * t->size[u];
      for (int32_t c = t->sibling[u]; c >= 0; c = t->sibling[c])
        if (aw_random_below(random, total += t->size[c] * t->size[c]) < t->size[c] * t->size[c])
          u = c;
      if (!rotate(W, t, u, NULL))
        break;
    }
  }
  return aw_spend(t->task, t->work);
}
AW_SPECIALISE(bool, wander, (tree * t, uint64_t work), (t, work))

static void plant(int W, tree *t, const int32_t *order) {
  int32_t n = t->n, *position = t->best_parent;
  aw_fill(W, t->scratch, n);
  memset(t->child, -1, (size_t)(n + 1) * sizeof *t->child);
  for (int32_t i = 0; i < n; i++)
    position[order[i]] = i;
  for (int32_t i = 0; i < n; i++) {
    int32_t v = order[i], first = n;
    aw_word *set = AW_ROW(W, t->higher, v);
    aw_remove(t->scratch, v);
    aw_or(W, set, set, AW_ROW(W, t->adjacent, v));
    aw_and(W, set, set, t->scratch);
    AW_EACH (W, u, set)
      first = position[u] < first ? position[u] : first;
    link_child(t, v, first < n ? order[first] : n);
    aw_or(W, AW_ROW(W, t->higher, t->parent[v]), AW_ROW(W, t->higher, t->parent[v]), set);
    t->count[t->size[v] = aw_count(W, set)]++;
    t->width = t->size[v] > t->width ? t->size[v] : t->width;
  }
  t->best = t->width;
  memcpy(t->best_parent, t->parent, (size_t)n * sizeof *t->parent);
}

int32_t aw_anneal_order(aw_task *task, const aw_graph *graph, int32_t *order, int32_t target, uint64_t work) {
  int32_t n = graph->n, *block = NULL, width = -1;
  int W = aw_words(n);
  tree t = {.task = task, .n = n, .target = target > 0 ? target : 0, .adjacent = aw_graph_matrix(graph, W)};
  if (t.adjacent && AW_NEW(t.higher, (size_t)(n + 2) * (size_t)W) && AW_NEW(block, 6 * (n + 1)) &&
      AW_NEW(t.energy, n + 1)) {
    t.scratch = AW_ROW(W, t.higher, n + 1);
    t.parent = block, t.child = t.parent + n + 1, t.sibling = t.child + n + 1, t.size = t.sibling + n + 1;
    t.count = t.size + n + 1, t.best_parent = t.count + n + 1;
    plant(W, &t, order);
    uint64_t rounds = 8 + work / 200000;
    for (uint64_t round = 0; round < rounds && t.best > t.target; round++) {
      float scale = 2 * powf(8, (float)round / (float)rounds), top = (float)t.width,
            tau = fminf(4, 1 + top / 20);
      for (int32_t size = 0; size <= n; size++)
        t.energy[size] = scale * (expf(fminf(((float)size - top) / tau, 30)) + 0.3f * (float)size / top);
      if (!wander(W, &t, work / rounds))
        break;
    }
    memset(t.child, -1, (size_t)(n + 1) * sizeof *t.child);
    for (int32_t v = 0; v < n; v++)
      link_child(&t, v, t.best_parent[v]);
    for (int32_t read = n, write = n; write > 0; read--)
      for (int32_t c = t.child[read == n ? n : order[read]]; c >= 0; c = t.sibling[c])
        order[--write] = c;
    width = t.best;
  }
  aw_free(t.adjacent);
  aw_free(t.higher);
  aw_free(block);
  aw_free(t.energy);
  return width;
}
