#include "upper/search/race.h"

#include <math.h>

#include "upper/tuning.h"

aw_race *aw_race_new(aw_task *task, const aw_piece *piece) {
  aw_race *race;
  if (!AW_NEW(race, 1))
    return NULL;
  race->piece = race->tournament.piece = piece;
  race->criterion = aw_criterion_for(aw_problem_options(task)->objective, aw_piece_width(task, piece));
  if (AW_NEW(race->order, piece->graph.n) && AW_NEW(race->trial, piece->graph.n) &&
      aw_region_init(&race->region, piece->graph.n))
    return race;
  aw_race_free(race);
  return NULL;
}

void aw_race_free(aw_race *race) {
  if (!race)
    return;
  aw_ladder_clear(race);
  aw_tournament_clear(&race->tournament);
  aw_tree_free(&race->champion.tree);
  aw_region_free(&race->region);
  AW_FREE(race->order, race->trial, race);
}

/* Whether the first has less of the objective than the second, whatever its soft top. */
static bool beats(aw_criterion criterion, aw_score a, aw_score b) {
  return criterion.objective == AW_WIDTH ? a.top < b.top : aw_is_better(criterion, a, b);
}

static aw_score published_score(aw_task *task, const aw_race *race) {
  aw_cost cost = aw_piece_best(task, race->piece, NULL);
  return (aw_score){race->criterion.objective == AW_WIDTH ? cost.width + 1 : cost.log2_max_table,
                    cost.log2_total_table};
}

static void publish_champion(aw_task *task, aw_race *race) {
  if (!race->unpublished || (aw_stopped(task) && race->piece->graph.n >= LARGE_PIECE))
    return;
  bool was_essential = aw_memory_essential(true);
  if (aw_tree_order(task, &race->champion.tree, race->trial))
    aw_offer(task, race->piece, race->trial, "annealing");
  aw_memory_essential(was_essential);
  race->unpublished = false;
  race->published_at = race->work;
}

void aw_race_publish(aw_task *task, aw_race *race) {
  publish_champion(task, race);
  aw_tournament_publish(task, &race->tournament);
}

static void rescore_champion(aw_task *task, aw_race *race) {
  aw_candidate *champion = &race->champion;
  if (race->criterion.objective == AW_WIDTH)
    champion->score.top = aw_tree_top(&champion->tree);
  else
    champion->score = aw_tree_score(task, &champion->tree, race->criterion.softness);
  race->unpublished = beats(race->criterion, champion->score, published_score(task, race));
}

/* Makes `order` the champion. Without memory for its tree, a new order is offered as it is. */
static void set_champion(aw_task *task, aw_race *race, bool is_new) {
  aw_tree tree;
  if (!aw_tree_build(task, &tree, race->piece, race->order)) {
    aw_ladder_clear(race);
    if (is_new)
      aw_offer(task, race->piece, race->order, "annealing");
    return;
  }
  aw_tree_free(&race->champion.tree);
  race->champion.tree = tree;
  rescore_champion(task, race);
}

static void challenge(aw_task *task, aw_race *race, const aw_candidate *challenger) {
  aw_candidate *champion = &race->champion;
  if (champion->tree.bags)
    champion->score = aw_tree_score(task, &champion->tree, race->criterion.softness);
  if ((!champion->tree.bags || aw_is_better(race->criterion, challenger->score, champion->score)) &&
      aw_tree_order(task, &challenger->tree, race->order))
    set_champion(task, race, true);
}

/* Takes up a better order from a start, another thread, another engine or the caller. Under max_table a
 * smaller total does not count here: the champion may have paid it to be rid of one of its largest tables. */
static void catch_up(aw_task *task, aw_race *race) {
  aw_score published = published_score(task, race), own = race->champion.score;
  bool behind = race->criterion.objective == AW_TOTAL_TABLE ? aw_is_better(race->criterion, published, own)
                                                            : published.top < own.top;
  if (race->champion.tree.bags && !behind)
    return;
  aw_piece_best(task, race->piece, race->order);
  set_champion(task, race, false);
}

static void polish_champion(aw_task *task, aw_race *race) {
  uint64_t allowed = 200 * (uint64_t)race->piece->graph.n + race->champion_work / 2;
  if (aw_polish(task, &race->champion.tree, &race->region, &race->champion_bandits, race->criterion,
                aw_enough(task), allowed))
    rescore_champion(task, race);
}

static double enough_top(const aw_task *task, const aw_race *race) {
  return race->criterion.objective == AW_WIDTH ? aw_enough(task) + 1 : -1;
}

/* Cycles do most for large pieces, and nothing for tables. */
static double tournament_share(const aw_race *race) {
  if (race->criterion.objective != AW_WIDTH || race->tournament.failures > MOST_FAILURES)
    return 0;
  return fmin(MOST_TOURNAMENT_SHARE, TOURNAMENT_SHARE_SLOPE * log2(race->piece->graph.n / TOURNAMENT_FROM));
}

static void step_champion(aw_task *task, aw_race *race) {
  uint64_t start = task->spent;
  catch_up(task, race);
  if (race->champion.tree.bags && race->champion.score.top > enough_top(task, race))
    polish_champion(task, race);
  race->champion_work += task->spent - start + 1;
}

/* A large piece has no ladder. Once the tournament is stuck, the champion takes turns with it by their gains,
 * provided that the bags are few enough to be listed. The champion's turns are long, since each may begin
 * with a new tree. */
static void step_large(aw_task *task, aw_race *race) {
  enum { TOURNAMENT, CHAMPION, ARMS };
  const aw_refiner *leader = &race->tournament.leader;
  uint64_t start = task->spent, turn = CHAMPION_TURN * aw_measure_work(&race->piece->graph);
  bool listable = leader->torso.net && (double)leader->rating.top * leader->torso.layout.count < MOST_LISTED;
  bool is_stuck = race->tournament.work > TURNS_BEFORE_CHAMPION * turn &&
                  (double)race->tournament.last_gain <= TOURNAMENT_STUCK * (double)race->tournament.work;
  double costs[ARMS] = {TOURNAMENT_PRIOR, listable && is_stuck}, before = aw_piece_width(task, race->piece);
  int arm = aw_bandit_choose(&race->turns, costs, ARMS);
  if (arm == TOURNAMENT)
    aw_tournament_step(task, &race->tournament);
  else
    aw_tournament_publish(task, &race->tournament);
  while (arm == CHAMPION && task->spent - start < turn && aw_spend(task, 1000) &&
         race->champion.score.top != enough_top(task, race))
    step_champion(task, race);
  publish_champion(task, race);
  double gain = listable ? fmin(MOST_TURN_GAIN, 1 - aw_piece_width(task, race->piece) / before) : 0;
  if (gain > 0) {
    race->turns.favour[CHAMPION] = 0;
  } else if (arm == CHAMPION) { /* it seldom gains on a tree where it has just failed */
    race->turns.favour[CHAMPION] -= race->turns.favour[CHAMPION] > -MOST_CHAMPION_MISSES;
    race->turns.gain[CHAMPION] = 0;
  }
  aw_bandit_report(&race->turns, arm, GAIN_SCALE * gain, task->spent - start);
}

void aw_race_step(aw_task *task, aw_race *race) {
  uint64_t start = task->spent;
  double share = tournament_share(race), rest = (double)(race->work - race->tournament.work);
  if (share > 0 && race->piece->graph.n >= LARGE_PIECE) {
    step_large(task, race);
  } else if ((double)race->tournament.work < share * (double)race->work - TOURNAMENT_DELAY) {
    aw_tournament_step(task, &race->tournament);
  } else if ((double)race->champion_work <= (CHAMPION_SHARE + LADDER_YIELD * fmax(0, share)) * rest) {
    step_champion(task, race);
  } else {
    publish_champion(task, race);
    aw_candidate *challenger = aw_ladder_step(task, race);
    if (challenger)
      challenge(task, race, challenger);
  }
  aw_spend(task, 1000);
  race->work += task->spent - start;
  if (race->piece->graph.n < LARGE_PIECE || race->champion.score.top <= enough_top(task, race) ||
      race->work - race->published_at > WORK_PER_PUBLICATION * aw_measure_work(&race->piece->graph))
    publish_champion(task, race);
}
