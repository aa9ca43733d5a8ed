#include "solver/portfolio.h"

#include <math.h>

#include "base/tuning.h"
#include "exact/blocks.h"
#include "lower/lower.h"
#include "lower/minor_min_width.h"
#include "paths/paths.h"
#include "problem/state.h"
#include "quickbb/quickbb.h"
#include "solver/scheduler.h"
#include "upper/upper.h"

static double whole_share(aw_task *task, double idle) {
  (void)task, (void)idle;
  return 1;
}

static double quickbb_share(aw_task *task, double idle) {
  (void)task, (void)idle;
  return QUICKBB_SHARE;
}

/* An addition to the share of an exact engine, which grows as a proof comes near. The bounds must be close
   both as a ratio and in units, and a piece that the block programme cannot take whole is seldom proved.
   Where the width is a large part of the piece, no contraction that keeps it is much smaller than the piece.
 */
static double proof_bonus(aw_task *task, double if_sparse, double if_dense) {
  const aw_piece *piece = aw_widest_piece(task);
  if (!piece)
    return 0;
  bool sparse = aw_piece_width(task, piece) < DENSE_WIDTH * piece->graph.n;
  double lower = aw_lower_bound(task) + 1.0, upper = task->problem->incumbent.width + 1.0;
  double by_ratio = fmin(1, fmax(0, (lower / upper - HOPELESS_RATIO) / (HOPEFUL_RATIO - HOPELESS_RATIO)));
  double gap = sparse ? GAP_BY_CONTRACTION : GAP_BY_BLOCKS,
         closeness = by_ratio * gap / fmax(gap, upper - lower);
  double chance = closeness * closeness * (piece->graph.n <= AW_BLOCK_VERTICES ? 1 : CHANCE_OF_LARGE_PIECE);
  return chance * (sparse ? if_sparse : if_dense);
}

static double for_role(const aw_task *task, aw_role role) {
  aw_role wanted = aw_problem_options(task)->role;
  return wanted == AW_BOTH || wanted == role ? 1 : SHARE_OF_OTHER_ROLE;
}

/* On a large graph the first gain takes seconds, and waiting for it is no stall. */
static double upper_share(aw_task *task, double idle) {
  bool is_opening = task->spent < UPPER_OPENING * aw_measure_work(&aw_whole_graph(task)->graph);
  return for_role(task, AW_UPPER) * (idle < STALLED || is_opening ? 1 : UPPER_SHARE_STALLED);
}

static bool suits_cuts(aw_task *task) {
  const aw_piece *piece = aw_widest_piece(task);
  return piece && aw_is_dense(task, piece);
}

static double cuts_share(aw_task *task, double idle) {
  (void)idle;
  return for_role(task, AW_LOWER) *
         (suits_cuts(task) && !task->stalled ? CUTS_SHARE + proof_bonus(task, 0, CUTS_BONUS) : BLOCKS_SHARE);
}

static double blocks_share(aw_task *task, double idle) {
  (void)idle;
  return for_role(task, AW_LOWER) *
         (BLOCKS_SHARE + proof_bonus(task, BLOCKS_BONUS_SPARSE,
                                     suits_cuts(task) ? BLOCKS_BONUS_BESIDE_CUTS : BLOCKS_BONUS_DENSE));
}

static double climb_share(aw_task *task, double idle) {
  double share = idle < STALLED ? CLIMB_SHARE : CLIMB_SHARE_STALLED;
  return for_role(task, AW_LOWER) * (share + proof_bonus(task, CLIMB_BONUS_SPARSE, CLIMB_BONUS_DENSE));
}

static double leap_share(aw_task *task, double idle) {
  return for_role(task, AW_LOWER) * (idle < LEAP_STALLED ? LEAP_SHARE : LEAP_SHARE_STALLED);
}

static double crossing_share(aw_task *task, double idle) {
  (void)idle;
  return for_role(task, AW_LOWER) * CROSSING_SHARE;
}

/* Routing and eigenvalues move the bound in rare, long steps, so they judge their own progress. They seldom
   close a gap, and give way when a proof is near. */
static double growing_share(aw_task *task, double idle) {
  (void)idle;
  double share = task->stalled ? GROWING_SHARE_STALLED : GROWING_SHARE;
  const aw_piece *piece = aw_widest_piece(task);
  if (piece && aw_graph_size(&piece->graph) >
                   GROWING_LARGE_SIZE) /* their rounds cost by the edge, and gain by the vertex */
    share *= fmin(1, GROWING_LARGE_DEGREE * piece->graph.n / piece->graph.first[piece->graph.n]);
  return for_role(task, AW_LOWER) * share / (1 + proof_bonus(task, GROWING_PENALTY, GROWING_PENALTY));
}

static void degree_engine(aw_task *task) {
  const aw_piece *piece = aw_widest_piece(task);
  if (piece)
    aw_prove_by_degree(task, piece);
}

#define SCHEDULE(problem, ...)                                                                               \
  aw_schedule(problem, (aw_engine[]){__VA_ARGS__}, sizeof((aw_engine[]){__VA_ARGS__}) / sizeof(aw_engine))

/* QuickBB leaves no proof, so the block programme finds one of the bound that it has reached. */
static bool catch_up_on_proof(aw_problem *problem) {
  if (problem->incumbent.stop || !aw_incumbent_lacks_proof(&problem->incumbent))
    return true;
  return SCHEDULE(problem, {aw_blocks_engine, blocks_share, true}, {aw_climb_engine, climb_share, true},
                  {aw_leap_engine, leap_share, false}, {aw_cuts_engine, cuts_share, true});
}

bool aw_run_portfolio(aw_problem *problem) {
  const aw_engine degree = {degree_engine, whole_share, false};
  switch (problem->options.algorithm) {
  case AW_AUTO:
    if (problem->options.objective == AW_FLOPS)
      return SCHEDULE(problem, degree, {aw_paths_engine, whole_share, true},
                      {aw_subsets_engine, whole_share, false});
    if (problem->options.objective != AW_WIDTH)
      return SCHEDULE(problem, degree, {aw_upper_engine, whole_share, true});
    return SCHEDULE(problem, {aw_upper_engine, upper_share, true}, {aw_blocks_engine, blocks_share, true},
                    {aw_climb_engine, climb_share, true}, {aw_leap_engine, leap_share, false},
                    {aw_cuts_engine, cuts_share, true}, {aw_quickbb_engine, quickbb_share, false},
                    {aw_crossing_engine, crossing_share, false}, {aw_spectral_engine, growing_share, false},
                    {aw_routing_engine, growing_share, false});
  case AW_QUICKBB:
    return SCHEDULE(problem, degree, {aw_quickbb_engine, whole_share, false}) && catch_up_on_proof(problem);
  default:
    return SCHEDULE(problem, degree, {aw_heuristic_engine, whole_share, false});
  }
}
