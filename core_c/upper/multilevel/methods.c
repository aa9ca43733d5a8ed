#include "upper/multilevel/methods.h"

#include <math.h>

#include "upper/tuning.h"

/* Cycles on the whole torso: near the layout or far from it; placement alone; and along a path, near the
   layout or afresh. Then a cycle on a window. */
enum { NEAR, FAR, PLACE, NEAR_PATH, FRESH_PATH, WINDOW, METHODS };

/* A guess, for the least effort. Only the coarse levels are rotated. */
static double cycle_work(const aw_torso *torso, int32_t size) {
  double slots = torso->layout.count, taken = fmin(size, slots);
  return CYCLE_WORK_PER_PIN * aw_pin_count(&torso->graph) * taken / slots +
         CYCLE_WORK_PER_SLOT * fmin(taken, ROTATED_LEVEL);
}

static double draw_effort(aw_random *random, const aw_torso *torso, int32_t size, uint64_t work) {
  double most = fmin(MOST_EFFORT, fmax(1, (double)work / cycle_work(torso, size)));
  return pow(most, aw_random_unit(random));
}

static aw_cycle draw_cycle(aw_random *random, int method, double effort) {
  bool is_near = method == NEAR || method == NEAR_PATH || (method == WINDOW && aw_random_below(random, 2));
  bool as_path = method == NEAR_PATH || method == FRESH_PATH;
  aw_cycle cycle = {.depth = INT32_MAX,
                    .loyalty = is_near ? (as_path ? PATH_LOYALTY : NEAR_LOYALTY) : FAR_LOYALTY,
                    .as_path = as_path,
                    .sweeps = LEAST_SWEEPS * effort,
                    .rounds = as_path || method == PLACE ? 0 : (int32_t)(LEAST_ROUNDS * effort)};
  cycle.loyalty *= aw_random_factor(random, LOYALTY_RANGE);
  cycle.heat = (as_path ? PATH_HEAT : FIRST_HEAT) * aw_random_factor(random, HEAT_RANGE);
  if (method == FRESH_PATH)
    cycle.loyalty = 0, cycle.sweeps *= FRESH_PATH_EFFORT;
  else if (method == PLACE)
    cycle.depth = 0, cycle.sweeps *= ONE_LEVEL_EFFORT;
  else if (method == WINDOW && !aw_random_below(random, 3))
    cycle.depth = 0, cycle.rounds *= ONE_LEVEL_EFFORT;
  else if (is_near && !as_path && aw_random_below(random, 2))
    cycle.depth = 1 + aw_random_below(random, NEAR_DEPTH);
  return cycle;
}

/* Branches tangle a long layout, and a path is no shape for any other. */
static bool suits(int method, int32_t slots, bool is_long) {
  return method == NEAR_PATH || method == FRESH_PATH ? is_long
                                                     : method != WINDOW || slots >= WINDOW_SLOTS * 3 / 2;
}

static void set_favours(int *favour, bool is_long) {
  favour[NEAR] = is_long ? 0 : NEAR_FAVOUR;
  favour[FAR] = FAR_FAVOUR;
  favour[PLACE] = is_long ? 0 : PLACE_FAVOUR;
  favour[NEAR_PATH] = NEAR_PATH_FAVOUR;
  favour[FRESH_PATH] = FRESH_PATH_FAVOUR;
  favour[WINDOW] = is_long ? LONG_WINDOW_FAVOUR : WINDOW_FAVOUR;
}

aw_refinement aw_draw_refinement(aw_random *random, aw_bandit *methods, const aw_torso *torso, bool is_long,
                                 bool is_first, uint64_t work) {
  int32_t window = (int32_t)(WINDOW_SLOTS * aw_random_factor(random, WINDOW_RANGE));
  double costs[METHODS];
  for (int i = 0; i < METHODS; i++) {
    bool is_open = suits(i, torso->layout.count, is_long) && !(LEFT_OUT_CYCLES >> i & 1);
    costs[i] = is_open ? cycle_work(torso, i == WINDOW ? window : INT32_MAX) : 0;
  }
  costs[PLACE] *= PLACE_PART;
  set_favours(methods->favour, is_long);
  int method = aw_bandit_choose(methods, costs, METHODS), surest = is_long ? NEAR_PATH : NEAR;
  method = is_first && costs[surest] > 0 ? surest : method;
  int32_t size = method == WINDOW ? window : INT32_MAX;
  return (aw_refinement){method, size, draw_cycle(random, method, draw_effort(random, torso, size, work))};
}

aw_cycle aw_draw_restart(aw_random *random, const aw_torso *torso, bool as_path, uint64_t work) {
  aw_cycle cycle =
      draw_cycle(random, as_path ? FRESH_PATH : FAR, draw_effort(random, torso, INT32_MAX, work));
  cycle.loyalty *= START_LOYALTY;
  return cycle;
}
