/* In a dense graph the block programme's cost is set by how many small sets have a boundary within k, and a
   minor that is much wider than k has far fewer than one that is only just so. This engine leaps up in k
   while that is cheap, and tunes the ratio of the minor's size to k as it goes. */
#include <math.h>

#include "lower/exact_minors/refuter.h"
#include "lower/lower.h"
#include "lower/tuning.h"

typedef struct {
  double ratio, turn; /* vertices for each unit of k; and the factor to try next */
  int32_t leap;
} leaper;

/* The ratio is cut to what the chain can give. */
static aw_verdict attempt(aw_refuter *r, double *ratio, int32_t k, uint64_t work) {
  int32_t most = r->chain.base.n, size = (int32_t)fmin(most, fmax(k + 2, *ratio * (k + 1)));
  *ratio = size / (k + 1.0);
  if (size != r->chain.minor.n && !aw_contractions_seek(&r->chain, r->task, most - size))
    return AW_GAVE_UP;
  return aw_refute(r, k, work);
}

static bool step(aw_refuter *r, leaper *l) {
  int32_t lower = aw_lower_bound(r->task), gap = aw_piece_width(r->task, r->piece) - lower;
  if (gap <= 0 || lower + 1 >= r->chain.base.n)
    return false;
  int32_t k = lower + (l->leap < gap / LEAP_GAP_PART ? l->leap : gap / LEAP_GAP_PART);
  uint64_t allowance = aw_refuter_allowance(r, ALLOWANCE_PART), before = r->task->spent;
  aw_verdict verdict = attempt(r, &l->ratio, k, allowance);
  uint64_t cost = r->task->spent - before;
  if (verdict == AW_TOO_WIDE && cost < allowance / LEAP_EASY_PART) {
    l->leap = l->leap < gap ? 2 * l->leap + 1 : l->leap;
    return true;
  }
  l->leap /= 2;
  if (verdict == AW_FITS)
    l->ratio *= LEAP_GROWTH;
  if (verdict != AW_UNDECIDED)
    return verdict != AW_GAVE_UP;
  /* The next ratio gets the same chance, and takes over if it succeeds. */
  double other =
      l->ratio * pow(l->turn, LEAP_LEAST_TURNS + LEAP_MORE_TURNS * aw_random_unit(&r->task->random));
  verdict = attempt(r, &other, k, allowance);
  if (verdict == AW_TOO_WIDE)
    l->ratio = other;
  else
    l->turn = 1 / l->turn;
  return verdict != AW_GAVE_UP;
}

static void work_on(aw_refuter *r) {
  leaper l = {.ratio = LEAP_FIRST_RATIO, .turn = LEAP_TURN};
  while (aw_refuter_goes_on(r) && step(r, &l))
    ;
}

void aw_leap_engine(aw_task *task) {
  aw_refute_pieces(task, work_on);
}
