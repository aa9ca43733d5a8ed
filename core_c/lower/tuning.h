/* The numbers that decide how fast the lower bound rises, and never what it may claim. Work is in the units
   of base/task.h. */
#ifndef AW_LOWER_TUNING_H
#define AW_LOWER_TUNING_H

#include "base/tuning.h"

/* Climbing and leaping. A "part" divides. */
AW_TUNE(uint64_t, SHRINK_UNDO_PART, 2, 1, 100); /* of a trial's annealing, once its contraction is undone */
AW_TUNE(int32_t, LEAP_GAP_PART, 2, 2, 100);     /* of the gap between the bounds, at most, for one leap */
AW_TUNE(uint64_t, LEAP_EASY_PART, 2, 1, 1000);  /* a refutation this cheap doubles the leap */
AW_TUNE(double, LEAP_LEAST_TURNS, 0.5, 0, 10);  /* the next ratio is this many turns away */
AW_TUNE(double, LEAP_MORE_TURNS, 2, 0, 10);     /* and up to so many more, at random */

/* Routing. */
AW_TUNE(double, ROUTING_REPORTING, 0.5, 0, 0.9);   /* the last part of a long run, in which it reports */
AW_TUNE(double, ROUTING_RESTART_WORK, 0.5, 0, 10); /* of all so far, at most, for a new start's first round */

/* Eigenvalues. */
AW_TUNE(double, SPECTRAL_MOST_WORK, 1e12, 1e6, 1e15);  /* of a factorisation */
AW_TUNE(double, SPECTRAL_MARGIN_GROWTH, 4, 1.1, 100);  /* after a bound that was not confirmed */
AW_TUNE(int, SPECTRAL_STEP_LEVELLINGS, 2, 0, 100);     /* after each step on the weights */
AW_TUNE(double, SPECTRAL_LEAST_SPREAD, 1e-3, 1e-6, 1); /* of the last eigenvalue; with less, steps end */
AW_TUNE(double, SPECTRAL_RESOLUTION, 2, 0, 10); /* Lanczos steps for each root of the spread over the band */

#endif
