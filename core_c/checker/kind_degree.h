/* Kind "degree": the first vertex of any order has `bound` neighbours. */
#ifndef CHECKER_KIND_DEGREE_H
#define CHECKER_KIND_DEGREE_H

#include "minor.h"

static void check_degree(const char *proof, int bound) {
  (void)proof;
  for (int v = 0; v < n; v++)
    demand(first[v + 1] - first[v] >= (size_t)bound, "a vertex has fewer neighbours than the bound");
}

#endif
