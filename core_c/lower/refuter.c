#include "lower/refuter.h"

#include "upper/upper.h"

void aw_refute_pieces(aw_task *task, void (*work_on)(aw_refuter *r)) {
  for (const aw_piece *piece; aw_pass(task) && (piece = aw_widest_piece(task));) {
    aw_refuter r = {.task = task, .piece = piece};
    if (aw_contractions_start(&r.chain, task, &piece->graph, AW_BASE_VERTICES) && AW_NEW(r.branch, piece->graph.n) &&
        aw_greedy_order(task, &r.chain.minor, AW_MIN_DEGREE, r.chain.order)) {
      r.started = task->spent;
      work_on(&r);
    }
    aw_contractions_free(&r.chain);
    aw_free(r.branch);
  }
}

bool aw_refuter_goes_on(aw_refuter *r) {
  return aw_spend(r->task, 1000) && aw_piece_width(r->task, r->piece) > aw_enough(r->task);
}

uint64_t aw_refuter_allowance(const aw_refuter *r) {
  return AW_MILLISECOND / 4 + 40 * aw_graph_size(&r->chain.minor) + (r->task->spent - r->started) / 6;
}

static bool is_wanted(const aw_task *task, const void *context) {
  const aw_refuter *r = context;
  return task->spent < r->deadline && aw_lower_bound(task) <= r->k &&
         aw_memory_left() > aw_problem_options(task)->memory_limit / 4;
}

aw_verdict aw_refute(aw_refuter *r, int32_t k, uint64_t work) {
  aw_contractions *chain = &r->chain;
  aw_question question = {.graph = &chain->minor, .k = r->k = k, .wanted = is_wanted, .context = r};
  r->deadline = r->task->spent + work;
  aw_verdict verdict = aw_decide_width(r->task, &question, chain->order);
  if (verdict == AW_TOO_WIDE) {
    aw_contractions_branches(chain, r->branch);
    aw_prove(r->task, r->piece, k + 1, r->branch, "contraction");
  }
  if (verdict == AW_FITS && chain->minor.n == r->piece->graph.n)
    aw_offer(r->task, r->piece, chain->order, "blocks");
  return verdict;
}
