/* Kind "routing": spanning trees on which no vertex carries much (Theorem 4). */
#ifndef CHECKER_KIND_ROUTING_H
#define CHECKER_KIND_ROUTING_H

#include "weights.h"

/* Returns the parent of v, or v for the root. */
static int read_parent(int v) {
  size_t place = 0, degree = first[v + 1] - first[v];
  for (; *at >= 'A' && *at <= 'Z' && place <= degree; at++)
    place = 26 * place + (size_t)(*at - 'A');
  demand(*at >= 'a' && *at <= 'z', "a tree is cut short or misspelt");
  place = 26 * place + (size_t)(*at++ - 'a');
  demand(place <= degree, "a tree has an edge that the minor lacks");
  return place ? neighbours[first[v] + place - 1] : v;
}

static void check_routing(const char *proof, int bound) {
  int64_t *weight = read_numbers(proof, "\"weights\"", (size_t)n), total = total_of(weight), trees = 0;
  int64_t *cost = allocate((size_t)n, sizeof *cost), *below = allocate((size_t)n, sizeof *below);
  int *parent = allocate((size_t)n, sizeof *parent), *waiting = allocate((size_t)n, sizeof *waiting);
  for (member(proof, "\"trees\""); item(trees); trees++) {
    demand(trees < 1 << 26, "there are more trees than the format allows");
    read_clock();
    int roots = 0, done = 0;
    expect("\"");
    for (int v = 0; v < n; v++)
      below[v] = weight[v], waiting[v] = 0;
    for (int v = 0; v < n; v++)
      *((parent[v] = read_parent(v)) == v ? &roots : &waiting[parent[v]]) += 1;
    expect("\"");
    /* A vertex is done once its children are, which on a cycle is never. */
    for (int leaf = 0; leaf < n; leaf++)
      for (int v = leaf; !waiting[v]; v = parent[v], done++) {
        cost[v] += 2 * below[v] - weight[v] < total ? 2 * below[v] - weight[v] : total;
        below[parent[v]] += below[v];
        waiting[v] = -1;
        waiting[parent[v]]--;
      }
    demand(roots == 1 && done == n, "a tree is not a spanning tree");
  }
  demand_shortfall(cost, trees * total, bound);
}

#endif
