#include "upper/search/tournament.h"

#include <math.h>
#include <string.h>

#include "upper/tuning.h"

/* How a challenger begins. PATH and TREE lay out the torso of the first order afresh. They are first tried in
   this sequence, since the first three can be far narrower than the first order. */
enum { PATH, SWEEP, TREE, DISSECTION, ONE_SIDE };
static_assert(ONE_SIDE + 1 == AW_OPENINGS, "each opening has its record");
enum { OPENING_STAGES = 2 }; /* those that count for the opening */

void aw_tournament_clear(aw_tournament *t) {

  aw_refiner_free(&t->leader);
  aw_refiner_free(&t->challenger);
  AW_FREE(t->first_order, t->history);
  t->first_order = NULL, t->history = NULL;
}

static bool has_leader(const aw_tournament *t) {
  return t->leader.torso.net;
}

/* Torsos grow finer as the search goes on. */
static bool freeze(aw_task *task, const aw_tournament *t, aw_refiner *refiner, double fineness) {
  double seconds = FIRST_TORSO_SECONDS + (double)t->work / (1000 * AW_MILLISECOND);
  double live = fineness * LIVE_VERTICES * sqrt(seconds);
  return aw_refiner_freeze(task, refiner, &t->piece->graph, live, t->history);
}

/* Coarse torsos are quick but soon give no more, so they take turns with fine ones. */
static bool refreeze(aw_task *task, aw_tournament *t, aw_refiner *refiner) {
  int32_t n = t->piece->graph.n, *order = aw_torso_order(task, &refiner->torso, refiner->order, n);
  if (!order)
    return false;
  aw_free(refiner->order);
  refiner->order = order;
  aw_refiner_note_cuts(task, refiner, n, t->history);
  double factor = pow(LIVE_RANGE, aw_random_unit(&task->random));
  refiner->is_fine = !refiner->is_fine;
  return freeze(task, t, refiner, refiner->is_fine ? factor : 1 / factor);
}

static bool refine(aw_task *task, aw_tournament *t, aw_refiner *refiner, aw_bandit *methods, uint64_t work) {
  return (refiner->work <= refiner->thaw_at || refreeze(task, t, refiner)) &&
         aw_refine(task, refiner, methods, work, refiner->rating.top > aw_piece_width(task, t->piece));
}

static void offer(aw_task *task, aw_tournament *t, const int32_t *order, const char *source) {
  if (aw_offer(task, t->piece, order, source))
    t->seen_width = aw_piece_width(task, t->piece);
}

void aw_tournament_publish(aw_task *task, aw_tournament *t) {
  if (!has_leader(t) || t->leader.rating.top > aw_piece_width(task, t->piece))
    return;
  int32_t *order = aw_torso_order(task, &t->leader.torso, t->leader.order, t->piece->graph.n);
  if (order)
    offer(task, t, order, "multilevel");
  aw_free(order);
  t->published_at = t->work;
}

/* Frozen vertices keep their sequence, so all later orders gain by the sorting. */
static bool begin(aw_task *task, aw_tournament *t) {
  const aw_graph *graph = &t->piece->graph;
  if (!AW_NEW(t->history, graph->n) || !AW_NEW(t->first_order, graph->n))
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
  aw_refiner_note_cuts(task, leader, n, t->history);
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
  return freeze(task, t, leader, 1);
}

/* The style that suits a graph is anything from loose to straight, so the first two sweeps try both, and most
   later ones stay near the best. */
static aw_sweep_style draw_sweep(aw_task *task, const aw_tournament *t) {
  if (t->sweeps < 2)
    return t->sweeps ? aw_loose_sweep() : aw_straight_sweep();
  return aw_draw_sweep(&task->random, t->best_front && t->sweeps % 4 ? &t->best_sweep : NULL);
}

/* The best of a few sweeps, or of more on a small piece. */
static bool sweep(aw_task *task, aw_tournament *t, int32_t *order) {
  const aw_graph *graph = &t->piece->graph;
  int32_t *trial, top = t->leader.rating.top, limit = (int32_t)(START_GIVE_UP * top), found = 0;
  uint64_t end = task->spent + SWEEP_WORK;
  if (!AW_NEW(trial, graph->n))
    return false;
  for (int i = 0; !aw_stopped(task) && (i < SWEEPS || task->spent < end); i++, t->sweeps++) {
    aw_sweep_style style = draw_sweep(task, t);
    int32_t front = aw_sweep(task, graph, style, limit, trial);
    if (front < 0)
      continue;
    memcpy(order, trial, (size_t)graph->n * sizeof *order);
    found = limit = front;
    if (!t->best_front || front < t->best_front)
      t->best_front = front, t->best_sweep = style;
    if (2 * front < aw_piece_width(task, t->piece))
      offer(task, t, order, "sweep");
  }
  aw_free(trial);
  return found;
}

/* Large frozen subtrees tangle a path, but a fine torso is dear and most graphs have no narrow path. So the
   first path is only a trial, on a coarse one. */
static bool is_trial(const aw_tournament *t) {
  return t->opening == PATH && t->openings[PATH].uses == 1;
}

static bool lay_out_afresh(aw_task *task, aw_tournament *t, bool as_path) {
  double fineness = !as_path ? 1 : is_trial(t) ? TRIAL_FINENESS : PATH_FINENESS;
  memcpy(t->challenger.order, t->first_order, (size_t)t->piece->graph.n * sizeof *t->first_order);
  return freeze(task, t, &t->challenger, fineness) &&
         aw_refiner_restart(task, &t->challenger, as_path, (int32_t)(t->leader.record * (1 + STAGE_MARGIN)),
                            t->work / EFFORT_PART);
}

static bool open_challenger(aw_task *task, aw_tournament *t) {
  const aw_graph *graph = &t->piece->graph;
  aw_refiner *challenger = &t->challenger;
  if (!AW_NEW(challenger->order, graph->n))
    return false;
  switch (t->opening) {
  case SWEEP:
    return sweep(task, t, challenger->order) && freeze(task, t, challenger, 1);
  case DISSECTION:
    return aw_dissect(task, graph, challenger->order) && freeze(task, t, challenger, 1);
  case ONE_SIDE:
    return aw_one_side_first(task, graph, challenger->order) && freeze(task, t, challenger, 1);
  default:
    return lay_out_afresh(task, t, t->opening == PATH);
  }
}

/* Ties come only at first, and then each thread begins with another opening: the first scout with PATH. A
   trial that went well is followed up at once. */
static int choose_opening(const aw_task *task, aw_tournament *t) {
  if (t->openings[PATH].uses == 1 && t->trial_went_well) {
    t->openings[PATH].uses++;
    return PATH;
  }
  double next[AW_OPENINGS];
  int32_t first = task->lane ^ (aw_problem_options(task)->threads > 1);
  for (int i = 0; i < AW_OPENINGS; i++)
    next[(i + first) % AW_OPENINGS] = i;
  return aw_choose_start(t->openings, next, AW_OPENINGS, LEFT_OUT_OPENINGS);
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
  count_for_leader(t);
  bool goes_on = loser.torso.net && loser.work < t->work / YOUNG_LEADER_PART &&
                 loser.record < t->leader.record * (1 + LEADER_MARGIN / OPENING_STAGES);
  if (goes_on)
    begin_stages(t, OPENING_STAGES);
  return goes_on;
}

static void challenge(aw_task *task, aw_tournament *t) {
  aw_refiner *challenger = &t->challenger;
  uint64_t start = task->spent;
  bool goes_on;
  if (challenger->order) {
    goes_on = refine(task, t, challenger, &t->challenger_methods, (t->stage_work << t->stage) / 4);
  } else {
    t->opening = choose_opening(task, t);
    t->stage = 0;
    t->challenger_work = 0;
    if ((goes_on = open_challenger(task, t)))
      begin_stages(t, 0);
  }
  t->challenger_work += task->spent - start;
  if (t->stage < OPENING_STAGES) {
    aw_credit_start(&t->openings[t->opening], goes_on ? challenger->record : 2 * t->leader.record);
    t->openings[t->opening].work += task->spent - start + aw_measure_work(&t->piece->graph);
  }
  if (goes_on && is_trial(t) && !t->stage) {
    t->trial_went_well = challenger->record < PATH_MARGIN * t->leader.record;
    goes_on = challenger->record < t->leader.record;
    if (t->trial_went_well)
      count_for_leader(t);
  }
  if (goes_on && challenger->record < t->leader.record &&
      challenger->rating.soft_top < t->leader.rating.soft_top)
    goes_on = take_the_lead(t);
  else if (goes_on)
    goes_on = challenger->work < (t->stage_work << t->stage) - t->stage_work || passes_stage(t);
  if (goes_on)
    return;
  aw_refiner_note_cuts(task, challenger, t->piece->graph.n, t->history);
  aw_refiner_free(challenger);
}

void aw_tournament_step(aw_task *task, aw_tournament *t) {
  uint64_t start = task->spent;
  double record = t->leader.record;
  double share =
      aw_problem_options(task)->threads > 1 && !is_scout(task) ? LEADER_SHARE_BESIDE_SCOUT : LEADER_SHARE;
  bool ok = (t->first_order || begin(task, t)) && catch_up(task, t);
  if (!has_leader(t)) /* a scout does not make up for that later */
    t->leader_work = (uint64_t)(share * (double)t->work);
  if (ok && has_leader(t) && (double)t->leader_work <= share * (double)t->work) {
    ok = refine(task, t, &t->leader, &t->leader_methods, t->work / EFFORT_PART);
    t->leader_work += task->spent - start;
  } else if (ok) {
    challenge(task, t);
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
