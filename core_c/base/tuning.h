/* The numbers that decide how fast the search is, and never what it may claim. Each folder of engines, and
   exact/, has a table of its own. Work is in the units of base/task.h. */
#ifndef AW_TUNING_H
#define AW_TUNING_H

#include <assert.h>
#include <stdlib.h>

#include "base/task.h"

/* Declares a constant with its sensible range. In the `tune` build, the variable AW_<name> overrides it. */
#ifdef AW_TUNABLE
#define AW_TUNE(type, name, value, least, most)                                                              \
  static type name = (value);                                                                                \
  __attribute__((constructor)) static void tune_##name(void) {                                               \
    const char *text = getenv("AW_" #name);                                                                  \
    if (text && (atof(text) < (least) || atof(text) > (most)))                                               \
      abort();                                                                                               \
    name = text ? (type)atof(text) : name;                                                                   \
  }                                                                                                          \
  static_assert((least) <= (value) && (value) <= (most), #name)
#else
#define AW_TUNE(type, name, value, least, most)                                                              \
  static const type name = (value);                                                                          \
  static_assert((least) <= (value) && (value) <= (most), #name)
#endif

/* For measurements that must not depend on the machine: the first engine's work that ends the search, or 0.
 */
AW_TUNE(uint64_t, WORK_LIMIT, 0, 0, 1e15);

/* Slices grow with the work that an engine has done. */
AW_TUNE(uint64_t, SHORTEST_SLICE, 500000, 1e4, 1e7);
AW_TUNE(uint64_t, LONGEST_SLICE, 20000000, 1e6, 5e7);
AW_TUNE(uint64_t, WORK_PER_SLICE_GROWTH, 16, 1, 1000);

/* Splitting. The sizes are vertices plus edge ends; larger pieces go to the engines as they are. */
AW_TUNE(uint64_t, SPLIT_WORK, 100000000, 0, 1e9);
AW_TUNE(uint64_t, SEPARATOR_WORK, 20000000, 0, 1e9);
AW_TUNE(uint64_t, SPLIT_SIZE_WITH_MATRIX, 600000, 0, 1e7);
AW_TUNE(uint64_t, SPLIT_SIZE_WITH_LISTS, 80000, 0, 1e7);
AW_TUNE(int32_t, SEPARATOR_MISSING_EDGES, 200, 0, 1e4); /* beyond one for each of its vertices */
AW_TUNE(int32_t, CHEAP_DEGREE, 6, 2, 100);              /* vertices above it draw on the reduction's work */
AW_TUNE(uint64_t, REDUCTION_WORK, 50000000, 0, 1e9);
AW_TUNE(uint64_t, REDUCTION_WORK_PER_SIZE, 100, 0, 1e4);

/* How near a proof looks: not at all up to one ratio of the bounds, and fully from the other, within a gap.
 */
AW_TUNE(double, HOPELESS_RATIO, 0.5, 0, 0.7);
AW_TUNE(double, HOPEFUL_RATIO, 0.8, 0.71, 1);
AW_TUNE(double, GAP_BY_CONTRACTION, 5, 1, 100);
AW_TUNE(double, GAP_BY_BLOCKS, 16, 1, 100);
AW_TUNE(double, CHANCE_OF_LARGE_PIECE, 0.1, 0, 1);
AW_TUNE(double, DENSE_WIDTH, 0.4, 0,
        1); /* the part of a piece's vertices from which contraction does not pay */

/* Shares of the threads. An engine has stalled once this part of its work has passed since it moved a bound.
 */
AW_TUNE(double, STALLED, 0.9, 0, 1);
AW_TUNE(double, LEAP_STALLED, 0.7, 0, 1);
AW_TUNE(double, SHARE_OF_OTHER_ROLE, 0.1, 0.001, 1);
AW_TUNE(uint64_t, UPPER_OPENING, 40, 0, 1e4); /* in measurements of the graph */
AW_TUNE(double, UPPER_SHARE_STALLED, 0.4, 0.001, 1);
AW_TUNE(double, QUICKBB_SHARE, 0.02, 0.001, 1);
AW_TUNE(double, BLOCKS_SHARE, 0.02, 0.001, 1);
AW_TUNE(double, BLOCKS_BONUS_SPARSE, 0.6, 0, 10); /* bonuses are added in full when a proof looks near */
AW_TUNE(double, BLOCKS_BONUS_DENSE, 2, 0, 10);
AW_TUNE(double, BLOCKS_BONUS_BESIDE_CUTS, 0.8, 0, 10);
AW_TUNE(double, CUTS_SHARE, 0.1, 0.001, 1);
AW_TUNE(double, CUTS_BONUS, 4, 0, 10);
AW_TUNE(double, CLIMB_SHARE, 0.05, 0.001, 1);
AW_TUNE(double, CLIMB_SHARE_STALLED, 0.025, 0.001, 1);
AW_TUNE(double, CLIMB_BONUS_SPARSE, 1.5, 0, 10);
AW_TUNE(double, CLIMB_BONUS_DENSE, 0.4, 0, 10);
AW_TUNE(double, LEAP_SHARE, 0.08, 0.001, 1);
AW_TUNE(double, LEAP_SHARE_STALLED, 0.015, 0.001, 1);
AW_TUNE(double, CROSSING_SHARE, 0.1, 0.001, 1);
AW_TUNE(double, GROWING_SHARE, 0.35, 0.001, 10);
AW_TUNE(double, GROWING_SHARE_STALLED, 0.025, 0.001, 1);
AW_TUNE(double, GROWING_PENALTY, 10, 0, 100);
AW_TUNE(uint64_t, GROWING_LARGE_SIZE, 1000000, 0, 1e12);
AW_TUNE(double, GROWING_LARGE_DEGREE, 4.5, 1, 1000); /* above it, the share on a large piece falls */

#endif
