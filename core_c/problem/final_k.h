/* What the exact engines ask of a piece: whether it fits in width k. */
#ifndef AW_FINAL_K_H
#define AW_FINAL_K_H

#include "problem/problem.h"

/* The k at which "no" ends the search. */
static inline int32_t aw_final_k(const aw_task *task, const aw_piece *piece) {
  int32_t target = aw_problem_options(task)->target_width;
  return target >= 0 ? target : aw_piece_width(task, piece) - 1;
}

/* False once the piece is known to fit in k, or is narrow enough as it is. */
static inline bool aw_is_open(const aw_task *task, const aw_piece *piece, int32_t k) {
  int32_t width = aw_piece_width(task, piece);
  return width > k && width > aw_enough(task);
}

#endif
