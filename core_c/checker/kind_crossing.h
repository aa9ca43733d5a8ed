/* Kind "crossing": rows and columns that all touch, and a border for each (Theorem 6). */
#ifndef CHECKER_KIND_CROSSING_H
#define CHECKER_KIND_CROSSING_H

#include "minor.h"

/* Reads disjoint paths, and returns how many. Each of their vertices gets 1 + the number of its path. */
static int read_paths(const char *proof, const char *name, int *path_of) {
  int count = 0;
  for (member(proof, name); item(count); count++) {
    int previous = -1;
    for (int64_t i = 0; item(i); i++) {
      int v = number(n);
      bool joined = !i;
      for (size_t j = first[v]; j < first[v + 1]; j++)
        joined |= neighbours[j] == previous;
      demand(joined && !path_of[v], "a path has a gap, or a vertex is on two paths of one family");
      path_of[previous = v] = count + 1;
    }
    demand(previous >= 0, "a path is empty");
  }
  return count;
}

static void check_crossing(const char *proof, int bound) {
  int *row_of = allocate((size_t)n, sizeof *row_of), *column_of = allocate((size_t)n, sizeof *column_of);
  int row_count = read_paths(proof, "\"rows\"", row_of),
      column_count = read_paths(proof, "\"columns\"", column_of);
  demand(row_count >= bound && column_count >= bound && row_count > 1 && column_count > 1,
         "there are too few rows or columns");
  demand((uint64_t)row_count * (uint64_t)column_count <= first[n] + (size_t)n,
         "a row and a column do not touch");
  bool *touch = allocate((size_t)row_count * (size_t)column_count, sizeof *touch);
  int *at_border = allocate((size_t)row_count + (size_t)column_count, sizeof *at_border);
  for (int v = 0; v < n; v++) {
    demand(!row_of[v] || !column_of[v] || (row_of[v] > 1 && column_of[v] > 1), "a border meets another path");
    for (size_t i = first[v]; i <= first[v + 1]; i++) {
      int u = i < first[v + 1] ? neighbours[i] : v;
      if (row_of[v] && column_of[u])
        touch[(size_t)(row_of[v] - 1) * (size_t)column_count + (size_t)column_of[u] - 1] = true;
      if (row_of[v] && row_of[u] == 1)
        at_border[row_of[v] - 1] = true;
      if (column_of[v] && column_of[u] == 1)
        at_border[row_count + column_of[v] - 1] = true;
    }
  }
  for (int i = 0; i < row_count + column_count; i++)
    demand(at_border[i], "a path does not touch its border");
  for (size_t i = 0; i < (size_t)row_count; i++)
    for (size_t j = 0; j < (size_t)column_count; j++)
      demand(touch[i * (size_t)column_count + j] || !i != !j, "a row and a column do not touch");
}

#endif
