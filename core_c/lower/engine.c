/* Climbs a sequence of contractions from its small end. A minor that fits in the lower bound is opened up. One that
   seems not to is put to the block programme, and if that takes too long, it is contracted along every edge that
   annealing cannot make use of, which leaves a smaller graph that is probably as wide (after Tamaki 2023). */
#include "lower/engine.h"

#include <string.h>

#include "exact/blocks.h"
#include "lower/contractions.h"
#include "lower/minor_min_width.h"
#include "upper/upper.h"

enum { BASE_VERTICES = 1024, BASE_WORDS = BASE_VERTICES / 64 };

typedef struct {
  aw_task *task;
  const aw_piece *piece;
  aw_contractions chain;
  int32_t *branch;  /* of the piece's size */
  aw_word *needed;  /* pairs of base vertices whose branch sets, once merged, fit in the lower bound */
  int32_t order[BASE_VERTICES];
  int32_t stride;   /* contractions to undo at once */
  uint64_t started; /* the task's work when it took up the piece */
  uint64_t deadline;
  int32_t k;
} climber;

/* What one attempt may cost grows with the work so far, so no attempt holds up the rest for long. */
static uint64_t allowance(const climber *c) {
  return AW_MILLISECOND / 4 + (c->task->spent - c->started) / 6;
}

static bool is_wanted(const aw_task *task, const void *context) {
  const climber *c = context;
  return task->spent < c->deadline && aw_lower_bound(task) <= c->k &&
         aw_memory_left() > aw_problem_options(task)->memory_limit / 4;
}

static aw_verdict decide(climber *c, int32_t k, uint64_t work) {
  aw_contractions *chain = &c->chain;
  aw_question question = {.graph = &chain->minor, .k = c->k = k, .wanted = is_wanted, .context = c};
  c->deadline = c->task->spent + work;
  aw_verdict verdict = aw_decide_width(c->task, &question, chain->order);
  if (verdict == AW_TOO_WIDE) {
    aw_contractions_branches(chain, c->branch);
    aw_prove(c->task, c->piece, k + 1, c->branch, "contraction");
  }
  return verdict;
}

static int32_t anneal(climber *c, uint64_t work) {
  return aw_anneal_order(c->task, &c->chain.minor, c->chain.order, aw_lower_bound(c->task), work);
}

static bool open_up(climber *c, int32_t steps) {
  memset(c->needed, 0, (size_t)c->chain.base.n * BASE_WORDS * sizeof *c->needed);
  return aw_contractions_seek(&c->chain, c->task, c->chain.done > steps ? c->chain.done - steps : 0);
}

/* The edge at a vertex of least degree that loses the fewest other edges, among those not known to be needed. Writes
   its ends in the minor and a base vertex in each. */
static bool choose_edge(climber *c, int32_t ends[2], int32_t members[2]) {
  const aw_contractions *chain = &c->chain;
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
        int64_t score = first | common << 32 | aw_degree(minor, u) << 16 | aw_random_below(&c->task->random, 1 << 16);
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

static bool shrink(climber *c) {
  aw_contractions *chain = &c->chain;
  uint64_t end = c->task->spent + allowance(c), trial = allowance(c) / 32;
  int32_t ends[2], members[2], lower = aw_lower_bound(c->task);
  while (c->task->spent < end && !aw_stopped(c->task) && aw_lower_bound(c->task) == lower &&
         choose_edge(c, ends, members)) {
    if (!aw_contractions_merge(chain, c->task, ends[0], ends[1]))
      return false;
    if (anneal(c, trial / 4) > lower && decide(c, lower, trial) != AW_FITS)
      continue;
    aw_add(AW_ROW(BASE_WORDS, c->needed, members[0]), members[1]);
    if (!aw_contractions_seek(chain, c->task, chain->done - 1))
      return false;
    if (anneal(c, trial / 8) <= lower)
      break;
  }
  return true;
}

/* One round. False when the climb is over. */
static bool step(climber *c) {
  aw_contractions *chain = &c->chain;
  int32_t lower = aw_lower_bound(c->task), width = anneal(c, allowance(c) / 16);
  if (width < 0)
    return false;
  if (width <= lower) {
    if (!chain->done && chain->base.n == c->piece->graph.n)
      aw_offer(c->task, c->piece, chain->order, "contraction");
    return chain->done && open_up(c, c->stride);
  }
  uint64_t before = c->task->spent;
  aw_verdict verdict = decide(c, width - 1, allowance(c));
  if (verdict == AW_TOO_WIDE && c->task->spent - before < allowance(c) / 8)
    c->stride = c->stride < chain->minor.n / 8 ? 2 * c->stride : c->stride;
  if (verdict == AW_TOO_WIDE || verdict == AW_FITS)
    return true;
  int32_t back = c->stride / 2, room = chain->base.n - 1 - chain->done;
  c->stride = back ? back : 1;
  if (back && width > lower + 1)
    return aw_contractions_seek(chain, c->task, chain->done + (back < room ? back : room));
  return shrink(c);
}

static void climb(aw_task *task, const aw_piece *piece) {
  climber c = {.task = task, .piece = piece, .stride = 1};
  if (aw_contractions_start(&c.chain, task, &piece->graph, BASE_VERTICES) && AW_NEW(c.branch, piece->graph.n) &&
      AW_NEW(c.needed, c.chain.base.n * BASE_WORDS) && aw_greedy_order(task, &c.chain.minor, AW_MIN_DEGREE, c.chain.order)) {
    c.started = task->spent;
    while (aw_spend(task, 1000) && aw_piece_width(task, piece) > aw_enough(task) && step(&c))
      ;
  }
  aw_contractions_free(&c.chain);
  aw_free(c.branch);
  aw_free(c.needed);
}

void aw_contraction_engine(aw_task *task) {
  for (const aw_piece *piece; aw_pass(task) && (piece = aw_widest_piece(task));) {
    aw_prove_by_degree(task, piece);
    climb(task, piece);
  }
}
