/* Minor-min-width with the least-common-neighbours rule, for graphs of any size. */
#ifndef AW_MINOR_MIN_WIDTH_H
#define AW_MINOR_MIN_WIDTH_H

#include "solver/problem.h"

/* Returns the bound, 0 without memory, and writes the minor whose least degree it is. */
int32_t aw_contraction_degree(aw_task *task, const aw_graph *graph, int32_t *branch);

/* Runs it once on the piece and reports the bound. */
void aw_prove_by_degree(aw_task *task, const aw_piece *piece);

#endif
