/* What engines see of the job. The graph is cut into pieces, each a minor of it, whose greatest treewidth is
   the graph's (unless the lower bound is already that high). Engines work on pieces, and report here. */
#ifndef AW_PROBLEM_H
#define AW_PROBLEM_H

#include "base/etree.h"
#include "base/network.h"
#include "base/task.h"

/* Fixed while engines run. Pieces are connected, except that under a table objective or a one-shot heuristic
   the only piece is the whole graph. */
typedef struct {
  aw_graph graph;
  const int64_t *weights; /* log2 of the domain sizes, in AW_WEIGHT_ONE; only under a table objective */
  int32_t index;          /* in the tree of parts */
} aw_piece;

const aw_options *aw_problem_options(const aw_task *task);
/* A piece that holds the upper bound up, or NULL when none is wider than aw_enough. Ties are stable. */
const aw_piece *aw_widest_piece(aw_task *task);
/* The graph before it was cut into pieces, for aw_prove and its size. */
const aw_piece *aw_whole_graph(const aw_task *task);

/* Every piece has an order from the start. */
int32_t aw_piece_width(const aw_task *task, const aw_piece *piece);
/* Copies the best order (unless `order` is NULL) and returns its cost. */
aw_cost aw_piece_best(aw_task *task, const aw_piece *piece, int32_t *order);
/* Measures the order, keeps it if it is better, and says whether it was. Costs about aw_measure_work of the
   piece, plus that of the whole graph when the upper bound falls. Once the task is stopped it still works on
   a small graph, and for the first order. */
bool aw_offer(aw_task *task, const aw_piece *piece, const int32_t *order, const char *source);

/* The lower bound of the whole graph. Under `certify`, only one that has a proof counts. */
int32_t aw_lower_bound(const aw_task *task);
/* No piece needs to get narrower than this: the lower bound, or the target width if that is higher. */
int32_t aw_enough(const aw_task *task);
/* The width k at which "the piece does not fit in k" ends the search. */
int32_t aw_final_k(const aw_task *task, const aw_piece *piece);
/* False once the piece is known to fit in k, or is narrow enough as it is. */
bool aw_is_open(const aw_task *task, const aw_piece *piece, int32_t k);

/* That a minor of a piece has treewidth at least `bound`. */
typedef struct {
  int32_t bound;
  /* Maps each vertex of the piece to a branch set (numbered below the piece's size) or -1. NULL: to itself.
   */
  const int32_t *branch;
  const aw_graph *minor; /* on those numbers; NULL if its least degree is the reason */
  char *proof;           /* JSON about `minor`, from aw_alloc; NULL if there is none */
} aw_evidence;

/* Confirms that the minor is one, and then publishes the bound. Takes over the proof. */
void aw_prove(aw_task *task, const aw_piece *piece, aw_evidence evidence, const char *source);
/* Reports that no order beats the best one under the table objective, which ends the search. */
void aw_prove_least_tables(aw_task *task);

/* Under AW_FLOPS: the cliques as a network, whose indices are the vertices of the only piece. */
const aw_network *aw_problem_network(const aw_task *task);
/* Copies the best path if it is better than the cost in `path`, and says whether it was. */
bool aw_best_path(aw_task *task, aw_path *path);
/* Costs the path, whatever it claims, and publishes it if it is within the limit and better. Still works once
   the task is stopped. False: it is no such path, or without memory. */
bool aw_offer_path(aw_task *task, aw_path *path, const char *source);
/* Reports that no path within the limit has fewer operations, which ends the search if the best has as few.
 */
void aw_prove_least_flops(aw_task *task, double log2_flops);
/* Ends the search if the caller has asked for that once this task's work outweighs the contraction. */
void aw_weigh_search(aw_task *task);

#endif
