/* The plans that come before any search. */
#include "paths/paths.h"
#include "paths/slicing.h"
#include "paths/subsets.h"
#include "paths/tree.h"
#include "paths/tuning.h"

void aw_plan_by_order(aw_task *task, const int32_t *order, const char *source) {
  const aw_network *network = aw_problem_network(task);
  bool was_essential = aw_memory_essential(true);
  aw_path path;
  if (aw_path_init(&path, network) && aw_tree_of_order(task, network, order, &path) &&
      aw_settle(task, network, &path))
    aw_offer_path(task, &path, source);
  aw_path_free(&path);
  aw_memory_essential(was_essential);
}

void aw_plan_by_piece(aw_task *task, const char *source) {
  const aw_piece *piece = aw_widest_piece(task);
  bool was_essential = aw_memory_essential(true);
  int32_t *order;
  if (AW_NEW(order, aw_problem_network(task)->m)) {
    if (piece)
      aw_piece_best(task, piece, order);
    aw_plan_by_order(task, order, source);
  }
  aw_free(order);
  aw_memory_essential(was_essential);
}

void aw_first_plan(aw_task *task) {
  aw_plan_by_piece(task, "min-degree");
  if (aw_problem_network(task)->n <= TENSORS_AT_ONCE)
    aw_solve_subsets(task, false);
}
