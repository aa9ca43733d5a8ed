/* Climbs a sequence of contractions from its small end. A minor that fits in the lower bound is opened up.
   One that seems not to is put to the block programme, and if that takes too long, it is contracted along
   every edge that annealing cannot make use of, which leaves a smaller graph that is probably as wide (after
   Tamaki 2023). */
#include <string.h>

#include "lower/exact_minors/refuter.h"
#include "lower/lower.h"
#include "lower/tuning.h"
#include "upper/upper.h"

enum { BASE_WORDS = AW_BASE_VERTICES / 64 };

typedef struct {
  aw_refuter *refuter;
  aw_task *task;
  aw_contractions *chain;
  aw_word *needed; /* pairs of base vertices whose branch sets, once merged, fit in the lower bound */
  int32_t stride;  /* contractions to undo at once */
} climber;

static int32_t anneal(climber *c, uint64_t work) {
  return aw_anneal_order(c->task, &c->chain->minor, c->chain->order, aw_lower_bound(c->task), work);
}

static bool open_up(climber *c, int32_t steps) {
  memset(c->needed, 0, (size_t)c->chain->base.n * BASE_WORDS * sizeof *c->needed);
  return aw_contractions_seek(c->chain, c->task, c->chain->done > steps ? c->chain->done - steps : 0);
}

/* The edge at a vertex of least degree that loses the fewest other edges, among those not known to be needed.
   Writes its ends in the minor and a base vertex in each. */
static bool choose_edge(climber *c, int32_t ends[2], int32_t members[2]) {
  const aw_contractions *chain = c->chain;
  const aw_graph *minor = &chain->minor;
  int W = aw_words(minor->n);
  aw_word *rows = aw_graph_matrix(minor, W), *untried = aw_graph_matrix(minor, W);
  int64_t best = INT64_MAX;
  for (int32_t a = 0; rows && untried && a < chain->base.n; a++)
    AW_EACH (BASE_WORDS, b, AW_ROW(BASE_WORDS, c->needed, a)) {
      aw_remove(AW_ROW(W, untried, chain->branch[a]), chain->branch[b]);
      aw_remove(AW_ROW(W, untried, chain->branch[b]), chain->branch[a]);
    }
  for (int32_t v = 0; rows && untried && v < minor->n; v++) {
    int64_t first = (int64_t)aw_degree(minor, v) << 48;
    if (first <= best)
      AW_EACH (W, u, AW_ROW(W, untried, v)) {
        int64_t common = aw_count_and(W, AW_ROW(W, rows, u), AW_ROW(W, rows, v));
        int64_t score =
            first | common << 32 | aw_degree(minor, u) << 16 | aw_random_below(&c->task->random, 1 << 16);
        if (score < best) {
          best = score;
          ends[0] = v;
          ends[1] = u;
        }
      }
  }
  for (int32_t a = 0; best != INT64_MAX && a < chain->base.n; a++)
    if (chain->branch[a] == ends[0] || chain->branch[a] == ends[1])
      members[chain->branch[a] == ends[1]] = a;
  aw_free(rows);
  aw_free(untried);
  aw_spend(c->task, 20 * (uint64_t)chain->base.n + 8 * aw_graph_size(minor));
  return best != INT64_MAX;
}

static bool shrink(climber *c, uint64_t allowance) {
  aw_contractions *chain = c->chain;
  uint64_t end = c->task->spent + allowance, trial = allowance / SHRINK_TRIAL_PART;
  int32_t ends[2], members[2], lower = aw_lower_bound(c->task);
  while (c->task->spent < end && !aw_stopped(c->task) && aw_lower_bound(c->task) == lower &&
         choose_edge(c, ends, members)) {
    if (!aw_contractions_merge(chain, c->task, ends[0], ends[1]))
      return false;
    if (anneal(c, trial / SHRINK_ANNEAL_PART) > lower && aw_refute(c->refuter, lower, trial) != AW_FITS)
      continue;
    aw_add(AW_ROW(BASE_WORDS, c->needed, members[0]), members[1]);
    if (!aw_contractions_seek(chain, c->task, chain->done - 1))
      return false;
    if (anneal(c, trial / SHRINK_ANNEAL_PART / SHRINK_UNDO_PART) <= lower)
      break;
  }
  return true;
}

/* One round. False when the climb is over. */
static bool step(climber *c) {
  aw_contractions *chain = c->chain;
  uint64_t allowance = aw_refuter_allowance(c->refuter);
  int32_t width = anneal(c, allowance / CLIMB_ANNEAL_PART), lower = aw_lower_bound(c->task);
  if (width < 0)
    return false;
  if (width <= lower) {
    aw_refuter_offer(c->refuter);
    return chain->done && open_up(c, c->stride > lower - width ? c->stride : lower - width);
  }
  uint64_t before = c->task->spent;
  aw_verdict verdict = aw_refute(c->refuter, width - 1, allowance);
  if (verdict == AW_TOO_WIDE && c->task->spent - before < allowance / CLIMB_EASY_PART &&
      c->stride < chain->minor.n / CLIMB_STRIDE_PART)
    c->stride *= 2;
  if (verdict != AW_UNDECIDED)
    return verdict != AW_GAVE_UP;
  c->stride = (c->stride + 1) / 2;
  /* Each contraction takes at most one unit off the treewidth, and the minor has more vertices than its
   * width. */
  if (width > lower + 1)
    return aw_contractions_seek(chain, c->task, chain->done + width - lower - 1);
  return shrink(c, allowance);
}

static void work_on(aw_refuter *r) {
  climber c = {.refuter = r, .task = r->task, .chain = &r->chain, .stride = 1};
  if (AW_NEW(c.needed, r->chain.base.n * BASE_WORDS))
    while (aw_refuter_goes_on(r) && step(&c))
      ;
  aw_free(c.needed);
}

void aw_climb_engine(aw_task *task) {
  aw_refute_pieces(task, work_on);
}
