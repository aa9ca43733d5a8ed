#include <assert.h>
#include <string.h>

#include "base/text.h"
#include "problem/minor_check.h"
#include "problem/state.h"

static aw_part *part_of(const aw_task *task, const aw_piece *piece) {
  return task->problem->parts.all[piece->index];
}

const aw_options *aw_problem_options(const aw_task *task) {
  return &task->problem->options;
}

int32_t aw_lower_bound(const aw_task *task) {
  return atomic_load_explicit(&task->problem->incumbent.proved, memory_order_relaxed);
}

int32_t aw_enough(const aw_task *task) {
  int32_t lower = aw_lower_bound(task), target = task->problem->options.target_width;
  return lower > target ? lower : target;
}

int32_t aw_piece_width(const aw_task *task, const aw_piece *piece) {
  return atomic_load_explicit(&part_of(task, piece)->width, memory_order_relaxed);
}

int32_t aw_final_k(const aw_task *task, const aw_piece *piece) {
  int32_t target = task->problem->options.target_width;
  return target >= 0 ? target : aw_piece_width(task, piece) - 1;
}

bool aw_is_open(const aw_task *task, const aw_piece *piece, int32_t k) {
  int32_t width = aw_piece_width(task, piece);
  return width > k && width > aw_enough(task);
}

const aw_piece *aw_widest_piece(aw_task *task) {
  aw_problem *problem = task->problem;
  pthread_mutex_lock(&problem->lock);
  const aw_part *part = problem->parts.widest < 0 ? NULL : problem->parts.all[problem->parts.widest];
  bool wanted = part && (problem->options.objective != AW_WIDTH || part->cost.width > aw_enough(task) ||
                         problem->incumbent.width == INT32_MAX);
  pthread_mutex_unlock(&problem->lock);
  return wanted ? &part->piece : NULL;
}

const aw_piece *aw_whole_graph(const aw_task *task) {
  return &task->problem->parts.all[0]->piece;
}

aw_cost aw_piece_best(aw_task *task, const aw_piece *piece, int32_t *order) {
  const aw_part *part = part_of(task, piece);
  pthread_mutex_lock(&task->problem->lock);
  if (order)
    memcpy(order, part->order, (size_t)piece->graph.n * sizeof *order);
  aw_cost cost = part->cost;
  pthread_mutex_unlock(&task->problem->lock);
  return cost;
}

/* The incumbent is served under the lock, so that an engine which finds no piece left to narrow knows that
   the order has been published. */
static void publish_locked(aw_task *task, const char *source) {
  aw_problem *problem = task->problem;
  aw_parts *parts = &problem->parts;
  int32_t width = parts->widest < 0 ? 0 : parts->all[parts->widest]->cost.width;
  aw_objective objective = problem->options.objective;
  if (objective == AW_FLOPS || (objective == AW_WIDTH && width >= problem->incumbent.width))
    return;
  int32_t *order = aw_parts_assemble(parts);
  if (order)
    aw_incumbent_offer(&problem->incumbent, order, source);
  task->spent += aw_measure_work(&problem->instance.graph);
}

void aw_publish(aw_task *task, const char *source) {
  bool was_essential = aw_memory_essential(true);
  pthread_mutex_lock(&task->problem->lock);
  publish_locked(task, source);
  pthread_mutex_unlock(&task->problem->lock);
  aw_memory_essential(was_essential);
}

/* The incumbent rearranges an order for kept vertices and layers, and then measures another than the piece's.
 */
static bool is_whole(const aw_problem *problem, const aw_part *part) {
  return part->parent < 0 && !problem->instance.keep_count && !problem->instance.layers;
}

/* An order of the unsplit graph goes straight to the incumbent, whose measurement serves the piece too. */
static bool measure_offer(aw_problem *problem, const aw_part *part, const int32_t *order, const char *source,
                          aw_cost *cost) {
  int32_t n = part->piece.graph.n, *copy;
  if (!is_whole(problem, part))
    return aw_parts_measure(&problem->parts, part, order, cost,
                            aw_incumbent_interruption(&problem->incumbent));
  if (!AW_NEW(copy, n))
    return false;
  *cost = aw_incumbent_offer(&problem->incumbent, memcpy(copy, order, (size_t)n * sizeof *order), source);
  return cost->width >= 0;
}

bool aw_offer(aw_task *task, const aw_piece *piece, const int32_t *order, const char *source) {
  aw_problem *problem = task->problem;
  aw_part *part = part_of(task, piece);
  aw_cost cost;
  bool was_essential = aw_memory_essential(true);
  bool better = measure_offer(problem, part, order, source, &cost);
  task->spent += aw_measure_work(&piece->graph);
  pthread_mutex_lock(&problem->lock);
  problem->lost_an_offer |= !better;
  better = better && aw_cost_is_less(problem->options.objective, cost, part->cost);
  if (better) {
    aw_parts_improve(&problem->parts, part, order, cost);
    if (!is_whole(problem, part))
      publish_locked(task, source);
    task->last_success = task->spent;
  }
  pthread_mutex_unlock(&problem->lock);
  aw_memory_essential(was_essential);
  return better;
}

static char *degree_proof(void) {
  aw_text text = {0};
  aw_write(&text, "{\"kind\":\"degree\"}");
  return aw_text_finish(&text);
}

void aw_prove(aw_task *task, const aw_piece *piece, aw_evidence evidence, const char *source) {
  aw_problem *problem = task->problem;
  assert(!evidence.proof || (evidence.minor && problem->options.certify));
  if (evidence.bound <= aw_lower_bound(task)) {
    aw_free(evidence.proof);
    return;
  }
  bool was_essential = aw_memory_essential(true);
  aw_certificate certificate = {
      evidence.bound, aw_parts_lift(&problem->parts, part_of(task, piece), evidence.branch),
      problem->options.certify && !evidence.minor ? degree_proof() : evidence.proof};
  aw_minor_verdict verdict = !certificate.branch
                                 ? AW_MINOR_UNCHECKED
                                 : aw_check_minor(&problem->instance.graph, certificate.branch,
                                                  evidence.minor, evidence.bound, &task->spent);
  if (verdict == AW_IS_NO_MINOR)
    aw_incumbent_contradict(&problem->incumbent);
  if (verdict == AW_IS_MINOR && aw_instance_export_branches(&problem->instance, certificate.branch))
    aw_incumbent_prove(&problem->incumbent, &certificate, source);
  AW_FREE(certificate.branch, certificate.proof);
  task->spent += 20 * (uint64_t)problem->instance.graph.n;
  task->last_success = task->spent;
  aw_memory_essential(was_essential);
}

/* The engine's proof is about what it offered, so that must have reached the incumbent. */
void aw_prove_least_tables(aw_task *task) {
  aw_problem *problem = task->problem;
  pthread_mutex_lock(&problem->lock);
  if (!problem->lost_an_offer && problem->incumbent.width != INT32_MAX &&
      !aw_cost_is_less(problem->options.objective, problem->parts.all[0]->cost, problem->incumbent.cost))
    aw_incumbent_stop(&problem->incumbent, AW_EXHAUSTED);
  pthread_mutex_unlock(&problem->lock);
}

void aw_take_suggestion(aw_task *task) {
  aw_problem *problem = task->problem;
  int32_t *order = problem->suggestion ? atomic_exchange(&problem->suggestion, NULL) : NULL;
  if (!order)
    return;
  bool was_essential = aw_memory_essential(true);
  pthread_mutex_lock(&problem->lock);
  aw_parts_adopt(&problem->parts, order, problem->options.objective);
  aw_incumbent_offer(&problem->incumbent, order, "peer");
  publish_locked(task, "peer");
  pthread_mutex_unlock(&problem->lock);
  aw_memory_essential(was_essential);
}
