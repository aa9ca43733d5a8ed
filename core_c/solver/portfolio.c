#include "solver/portfolio.h"

#include <math.h>

#include "exact/blocks.h"
#include "exact/engine.h"
#include "lower/lower.h"
#include "lower/minor_min_width.h"
#include "quickbb/quickbb.h"
#include "solver/scheduler.h"
#include "solver/state.h"
#include "upper/upper.h"

/* The gaps between the bounds from which a proof is still in reach. */
enum { GAP_BY_CONTRACTION = 5, GAP_BY_BLOCKS = 16 };

static double whole_share(aw_task *task, double idle) {
  (void)task, (void)idle;
  return 1;
}

static double small_share(aw_task *task, double idle) {
  (void)task, (void)idle;
  return 0.02;
}

/* Where the width is a large part of the piece, no contraction that keeps it is much smaller than the piece.
 */
static bool contraction_pays(aw_task *task) {
  const aw_piece *piece = aw_widest_piece(task);
  return piece && aw_piece_width(task, piece) < 0.4 * piece->graph.n;
}

/* From 0 to 1: how near a proof looks. The bounds must be close both as a ratio and in units, and a piece
   that the block programme cannot take whole is seldom proved. */
static double promise(aw_task *task) {
  const aw_piece *piece = aw_widest_piece(task);
  double lower = aw_lower_bound(task) + 1.0, upper = task->problem->incumbent.width + 1.0;
  double near = contraction_pays(task) ? GAP_BY_CONTRACTION : GAP_BY_BLOCKS;
  double closeness = fmin(1, fmax(0, (lower / upper - 0.5) / 0.3)) * near / fmax(near, upper - lower);
  return closeness * closeness * (piece && piece->graph.n <= AW_BLOCK_VERTICES ? 1 : 0.1);
}

static double for_role(const aw_task *task, aw_role role) {
  aw_role wanted = aw_problem_options(task)->role;
  return wanted == AW_BOTH || wanted == role ? 1 : 0.1;
}

static double upper_share(aw_task *task, double idle) {
  return for_role(task, AW_UPPER) * (idle < 0.9 ? 1 : 0.4);
}

static double blocks_share(aw_task *task, double idle) {
  (void)idle;
  return for_role(task, AW_LOWER) * (0.02 + promise(task) * (contraction_pays(task) ? 0.6 : 2));
}

static double climb_share(aw_task *task, double idle) {
  return for_role(task, AW_LOWER) *
         ((idle < 0.9 ? 0.05 : 0.025) + promise(task) * (contraction_pays(task) ? 1.5 : 0.4));
}

static double leap_share(aw_task *task, double idle) {
  return for_role(task, AW_LOWER) * (idle < 0.7 ? 0.08 : 0.015);
}

static void degree_engine(aw_task *task) {
  const aw_piece *piece = aw_widest_piece(task);
  if (piece)
    aw_prove_by_degree(task, piece);
}

#define SCHEDULE(problem, ...)                                                                               \
  aw_schedule(problem, (aw_engine[]){__VA_ARGS__}, sizeof((aw_engine[]){__VA_ARGS__}) / sizeof(aw_engine))

bool aw_run_portfolio(aw_problem *problem) {
  const aw_engine degree = {degree_engine, whole_share, false};
  switch (problem->options.algorithm) {
  case AW_AUTO:
    if (problem->options.objective != AW_WIDTH)
      return SCHEDULE(problem, degree, {aw_upper_engine, whole_share, true});
    return SCHEDULE(problem, {aw_upper_engine, upper_share, true}, {aw_blocks_engine, blocks_share, false},
                    {aw_climb_engine, climb_share, true}, {aw_leap_engine, leap_share, false},
                    {aw_quickbb_engine, small_share, false});
  case AW_QUICKBB:
    return SCHEDULE(problem, degree, {aw_quickbb_engine, whole_share, false});
  default:
    return SCHEDULE(problem, degree, {aw_heuristic_engine, whole_share, false});
  }
}
