#include "upper/search/tournament.h"

#include <math.h>
#include <string.h>

#include "upper/tuning.h"

enum { OPENING_STAGES = 2 }; /* those that count for the opening */

void aw_tournament_clear(aw_tournament *t) {
  aw_refiner_free(&t->leader);
  aw_refiner_free(&t->challenger);
  aw_free(t->first_order);
  t->first_order = NULL;
}

static bool has_leader(const aw_tournament *t) {
  return t->leader.torso.net;
}

/* Torsos grow finer as the search goes on. */
static double usual_live(const aw_tournament *t) {
  return LIVE_VERTICES * sqrt(FIRST_TORSO_SECONDS + (double)t->work / (1000 * AW_MILLISECOND));
}

/* Coarse torsos are quick but soon give no more, so they take turns with fine ones. */
static bool refreeze(aw_task *task, aw_tournament *t, aw_refiner *refiner) {
  int32_t n = t->piece->graph.n, *order = aw_torso_order(task, &refiner->torso, refiner->order, n);
  if (!order)
    return false;
  aw_free(refiner->order);
  refiner->order = order;
  double factor = pow(LIVE_RANGE, aw_random_unit(&task->random));
  refiner->is_fine = !refiner->is_fine;
  double rays = refiner->is_fine ? STAR_RAYS * aw_random_factor(&task->random, STAR_RANGE) : INT32_MAX;
  return aw_refiner_freeze(task, refiner, &t->piece->graph,
                           usual_live(t) * (refiner->is_fine ? factor : 1 / factor), (int32_t)rays);
}

static bool refine(aw_task *task, aw_tournament *t, aw_refiner *refiner, aw_bandit *methods, uint64_t work) {
  return (refiner->work <= refiner->thaw_at || refreeze(task, t, refiner)) &&
         aw_refine(task, refiner, methods, work, refiner->rating.top > aw_piece_width(task, t->piece));
}

void aw_tournament_publish(aw_task *task, aw_tournament *t) {
  if (!has_leader(t) || t->leader.rating.top > aw_piece_width(task, t->piece))
    return;
  int32_t *order = aw_torso_order(task, &t->leader.torso, t->leader.order, t->piece->graph.n);
  if (order && aw_offer(task, t->piece, order, "multilevel"))
    t->seen_width = aw_piece_width(task, t->piece);
  aw_free(order);
  t->published_at = t->work;
}

/* Frozen vertices keep their sequence, so all later orders gain by the sorting. */
static bool begin(aw_task *task, aw_tournament *t) {
  const aw_graph *graph = &t->piece->graph;
  if (!AW_NEW(t->first_order, graph->n))
    return false;
  t->first_width = aw_piece_best(task, t->piece, t->first_order).width;
  return aw_sort_in_postorder(graph, t->first_order, task->stop) && aw_spend(task, aw_measure_work(graph));
}

/* Every second thread is a scout: it leaves others' leaders to them, and looks for a better one. */
static bool is_scout(const aw_task *task) {
  return task->lane % 2;
}

/* Takes up a narrower order from the champion, another thread, another engine or the caller. */
static bool catch_up(aw_task *task, aw_tournament *t) {
  aw_refiner *leader = &t->leader;
  int32_t n = t->piece->graph.n, width = aw_piece_width(task, t->piece);
  if (has_leader(t) && (width == t->seen_width || leader->rating.top <= width + 1))
    return true;
  if (is_scout(task)) {
    aw_refiner_free(leader);
    leader->record = leader->rating.soft_top = leader->rating.top = width + 1; /* for challengers to beat */
    return true;
  }
  if (!leader->order && !AW_NEW(leader->order, n))
    return false;
  t->seen_width = aw_piece_best(task, t->piece, leader->order).width;
  if (t->seen_width == t->first_width)
    memcpy(leader->order, t->first_order, (size_t)n * sizeof *t->first_order);
  leader->record = 0;
  return aw_refiner_freeze(task, leader, &t->piece->graph, usual_live(t), INT32_MAX);
}

static bool passes_stage(aw_tournament *t) {
  double score = t->challenger.record, *record = &t->records[t->stage];
  *record = *record > 0 ? fmin(*record, score) : score;
  return t->challenger.work < t->work / CHALLENGER_PART &&
         score <= *record * (1 + STAGE_MARGIN / (1 << t->stage)) &&
         score <= t->leader.record * (1 + LEADER_MARGIN / (1 + t->stage)) && ++t->stage < AW_STAGES;
}

static void begin_stages(aw_tournament *t, int stage) {
  t->stage = stage;
  t->stage_work = STAGE_WORK_PER_PIN * (uint64_t)aw_pin_count(&t->challenger.torso.graph);
}

/* So that the next challenger need not wait for work that has paid. */
static void count_for_leader(aw_tournament *t) {
  t->leader_work += t->challenger_work;
  t->challenger_work = 0;
}

/* Says whether the old leader goes on as the challenger: one that is not far behind and has had little work
   may yet be the better. */
static bool take_the_lead(aw_tournament *t) {
  aw_refiner loser = t->leader;
  t->leader = t->challenger;
  t->challenger = loser;
  t->is_gaining = true;
  count_for_leader(t);
  bool goes_on = loser.torso.net && loser.work < t->work / YOUNG_LEADER_PART &&
                 loser.record < t->leader.record * (1 + LEADER_MARGIN / OPENING_STAGES);
  if (goes_on)
    begin_stages(t, OPENING_STAGES);
  return goes_on;
}

/* Each thread begins with another opening. A scout goes before the thread that it serves. */
static bool open_challenger(aw_task *task, aw_tournament *t) {
  int32_t first = is_scout(task) ? task->lane - 1 : task->lane + (aw_problem_options(task)->threads > 1);
  aw_outset outset = {t->piece, t->first_order, &t->leader, usual_live(t), t->work / EFFORT_PART, first};
  t->stage = 0;
  t->challenger_work = 0;
  if (!aw_open_challenger(task, &t->openings, &outset, &t->challenger))
    return false;
  begin_stages(t, 0);
  return true;
}

/* A trial gets no stages: it takes the lead at once, or goes. */
static void challenge(aw_task *task, aw_tournament *t) {
  aw_refiner *challenger = &t->challenger;
  uint64_t start = task->spent;
  bool goes_on = challenger->order
                     ? refine(task, t, challenger, &t->challenger_methods, (t->stage_work << t->stage) / 4)
                     : open_challenger(task, t);
  t->challenger_work += task->spent - start;
  if (t->stage < OPENING_STAGES)
    aw_credit_opening(&t->openings, goes_on ? challenger->record : 2 * t->leader.record,
                      task->spent - start + aw_measure_work(&t->piece->graph));
  if (t->openings.is_trial && !t->stage) {
    goes_on = goes_on && challenger->record < t->leader.record;
    if (t->openings.trial_went_well)
      count_for_leader(t);
  }
  if (goes_on && challenger->record < t->leader.record &&
      challenger->rating.soft_top < t->leader.rating.soft_top)
    goes_on = take_the_lead(t);
  else if (goes_on)
    goes_on = challenger->work < (t->stage_work << t->stage) - t->stage_work || passes_stage(t);
  if (goes_on)
    return;
  aw_refiner_free(challenger);
}

/* A cycle on a long layout is dear, so once a sweep has had its chance, such a leader that gains is not
 * interrupted. */
static bool is_leaders_turn(const aw_tournament *t, double share) {
  return has_leader(t) &&
         ((double)t->leader_work <= share * (double)t->work ||
          (t->is_gaining && t->leader.rating.is_long && t->openings.sweeps && !t->openings.trial_went_well));
}

void aw_tournament_step(aw_task *task, aw_tournament *t) {
  uint64_t start = task->spent;
  double record = t->leader.record;
  double share =
      aw_problem_options(task)->threads > 1 && !is_scout(task) ? LEADER_SHARE_BESIDE_SCOUT : LEADER_SHARE;
  bool ok = (t->first_order || begin(task, t)) && catch_up(task, t);
  if (!has_leader(t)) /* a scout does not make up for that later */
    t->leader_work = (uint64_t)(share * (double)t->work);
  if (ok && is_leaders_turn(t, share)) {
    ok = refine(task, t, &t->leader, &t->leader_methods, t->work / EFFORT_PART);
    t->leader_work += task->spent - start;
    t->is_gaining = t->leader.record < record * (1 - QUICK_GAIN);
  } else if (ok) {
    challenge(task, t);
    ok = has_leader(t) || !t->openings.had_no_torso;
  }
  if (!ok) {
    aw_tournament_clear(t);
    t->failures++;
  }
  t->work += task->spent - start;
  t->last_gain = !record || t->leader.record < record * (1 - LEAST_PROGRESS) ? t->work : t->last_gain;
  if (t->work - t->published_at > WORK_PER_PUBLICATION * aw_measure_work(&t->piece->graph) / 2 ||
      t->leader.rating.top <= aw_enough(task) + 1 || t->piece->graph.n < LARGE_PIECE)
    aw_tournament_publish(task, t);
}
