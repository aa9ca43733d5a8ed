/* Successive halving without a known budget: every rung gets about the same work in all. */
#include <math.h>

#include "upper/search/race.h"
#include "upper/tuning.h"

void aw_ladder_clear(aw_race *race) {
  aw_tree_free(&race->climber.tree);
  for (int rung = 0; rung < AW_RUNGS; rung++) {
    aw_tree_free(&race->rungs[rung].leader.tree);
    race->rungs[rung].seen = 0;
  }
}

/* Most of a large piece lies far from its wide bags. */
static uint64_t rung_work(const aw_race *race, int rung) {
  double n = race->piece->graph.n;
  return (uint64_t)(FIRST_RUNG_PER_VERTEX * pow(RIVALS, rung) * fmin(n, LARGE_PIECE + n / 8));
}

static int choose_recipe(aw_task *task, aw_race *race) {
  double unit = 50 * (double)aw_graph_size(&race->piece->graph), next[AW_RECIPES];
  double cube = 2 * pow(aw_piece_width(task, race->piece), 3);
  for (int r = 0; r < AW_RECIPES; r++)
    next[r] =
        (unit * aw_recipes[r].effort + cube * aw_recipes[r].fills) * (1 + aw_random_unit(&task->random));
  return aw_choose_start(race->recipes, next, AW_RECIPES, LEFT_OUT_RECIPES);
}

/* A start's cost on the scale of a tree's levels. */
static double top_of(const aw_race *race, aw_cost cost) {
  return race->criterion.objective == AW_WIDTH ? cost.width + 1 : cost.log2_max_table;
}

/* Follows a recipe for half as long as the first rung polishes, and leaves the best order in `order`. */
static double sample_recipe(aw_task *task, aw_race *race) {
  const aw_piece *piece = race->piece;
  const aw_recipe *recipe = &aw_recipes[race->recipe];
  uint64_t start = task->spent;
  double best = INFINITY;
  do {
    aw_cost cost, known = aw_piece_best(task, piece, NULL);
    aw_give_up give_up = {known.width + known.width / 3 + 8, 20 * AW_MILLISECOND + race->work / 4};
    if (!recipe->follow(task, piece, give_up, race->trial) || aw_stopped(task) ||
        !aw_measure(&piece->graph, piece->weights, race->trial, &cost))
      break;
    if (top_of(race, cost) < top_of(race, known))
      aw_offer(task, piece, race->trial, recipe->name);
    if (top_of(race, cost) < best) {
      int32_t *order = race->trial;
      race->trial = race->order, race->order = order;
      best = top_of(race, cost);
    }
  } while (aw_spend(task, aw_measure_work(&piece->graph)) && task->spent - start < rung_work(race, 0) / 2);
  return best;
}

static void start_climber(aw_task *task, aw_race *race) {
  race->recipe = choose_recipe(task, race);
  race->rung = 0;
  race->climbed = 0;
  double known = top_of(race, aw_piece_best(task, race->piece, NULL)), top = sample_recipe(task, race);
  aw_credit_start(&race->recipes[race->recipe], fmin(top, 1e9) + 1);
  double margin =
      START_MARGIN +
      1 / (1 + race->piece->graph.n / START_MARGIN_VERTICES); /* polishing gains less on a large piece */
  if (top < known && race->piece->graph.n >= LARGE_PIECE)
    return; /* it is the next champion, and a second tree is dear */
  if (top < margin * known + 4 && !aw_tree_build(task, &race->climber.tree, race->piece, race->order))
    aw_ladder_clear(race);
}

static void finish_rung(aw_race *race) {
  aw_candidate *leader = &race->rungs[race->rung].leader, loser = race->climber;
  if (!leader->tree.bags || aw_is_better(race->criterion, race->climber.score, leader->score))
    loser = *leader, *leader = race->climber;
  aw_tree_free(&loser.tree);
  race->climber = (aw_candidate){0};
  if (++race->rungs[race->rung].seen < RIVALS || race->rung + 1 == AW_RUNGS)
    return;
  race->climber = *leader;
  *leader = (aw_candidate){0};
  race->rungs[race->rung++].seen = 0;
  race->climbed = 0;
}

aw_candidate *aw_ladder_step(aw_task *task, aw_race *race) {
  uint64_t start = task->spent;
  aw_candidate *climber = &race->climber;
  if (climber->tree.bags && race->climbed >= rung_work(race, race->rung))
    finish_rung(race);
  if (!climber->tree.bags) {
    start_climber(task, race);
    race->recipes[race->recipe].work += task->spent - start;
    return NULL;
  }
  uint64_t allowed = rung_work(race, race->rung);
  aw_polish(task, &climber->tree, &race->region, &race->climber_bandits[race->rung > 1], race->criterion,
            aw_enough(task), allowed);
  race->climbed += task->spent - start;
  bool finished = race->climbed >= allowed;
  if (!race->rung) {
    race->recipes[race->recipe].work += task->spent - start;
    aw_credit_start(&race->recipes[race->recipe], aw_tree_top(&climber->tree) + 1);
  }
  if (!finished && race->champion.tree.bags && aw_tree_top(&climber->tree) >= race->champion.score.top)
    return NULL;
  climber->score = aw_tree_score(task, &climber->tree, race->criterion.softness);
  return climber;
}
