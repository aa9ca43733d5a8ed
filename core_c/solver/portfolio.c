#include "solver/portfolio.h"

#include "lower/minor_min_width.h"
#include "quickbb/quickbb.h"
#include "solver/scheduler.h"
#include "solver/state.h"
#include "upper/upper.h"

static double even_share(const aw_task *task, double idle) {
  (void)task, (void)idle;
  return 1;
}

static double small_share(const aw_task *task, double idle) {
  (void)task, (void)idle;
  return 0.05;
}

static void degree_engine(aw_task *task) {
  const aw_piece *piece = aw_widest_piece(task);
  if (piece)
    aw_prove_by_degree(task, piece);
}

#define SCHEDULE(problem, ...)                                                                               \
  aw_schedule(problem, (aw_engine[]){__VA_ARGS__}, sizeof((aw_engine[]){__VA_ARGS__}) / sizeof(aw_engine))

bool aw_run_portfolio(aw_problem *problem) {
  const aw_engine upper = {aw_upper_engine, even_share, true}, degree = {degree_engine, small_share, false};
  switch (problem->options.algorithm) {
  case AW_AUTO:
    if (problem->options.objective != AW_WIDTH)
      return SCHEDULE(problem, degree, upper);
    return SCHEDULE(problem, upper, degree, {aw_quickbb_engine, small_share, false});
  case AW_QUICKBB:
    return SCHEDULE(problem, {aw_quickbb_engine, even_share, false}, degree);
  default:
    return SCHEDULE(problem, {aw_heuristic_engine, even_share, false}, degree);
  }
}
