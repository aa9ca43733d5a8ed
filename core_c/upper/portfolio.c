/* The upper-bound engine: greedy starts, then annealing runs of growing length. */
#include "upper/greedy/greedy.h"
#include "upper/upper.h"

void aw_upper_engine(aw_task *task) {
  const aw_piece *last = NULL;
  uint64_t work = 0;
  for (const aw_piece *piece; (piece = aw_widest_piece(task)) && aw_spend(task, 1000); last = piece) {
    int32_t *order;
    if (!AW_NEW(order, piece->graph.n))
      return;
    work = piece == last ? work + work / 4 : AW_MILLISECOND;
    if (aw_min_fill(task, &piece->graph, &(aw_fill_rule){0}, order))
      aw_offer(task, piece, order, "min_fill");
    int32_t width = aw_piece_best(task, piece, order).width;
    if (piece->graph.n < 10000 && aw_anneal_order(task, &piece->graph, order, width - 1, work) >= 0)
      aw_offer(task, piece, order, "annealing");
    aw_free(order);
  }
}
