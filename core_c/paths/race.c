/* The engine. The champion, the best tree so far, is polished region by region without end. Beside it, fresh
   starts climb a ladder: each rung anneals for longer, and the best of a few goes up. Networks differ widely
   in the starts and heats that suit them, so a method is handed on, slightly changed, by the trees that it
   won with. */
#include "paths/absorb.h"
#include "paths/paths.h"
#include "paths/polish.h"
#include "paths/slicing.h"
#include "paths/tuning.h"

enum { RUNGS = 16 };

/* Absent while its tree has no pairs. */
typedef struct {
  aw_path tree;
  aw_method method;
} candidate;

typedef struct {
  aw_task *task;
  aw_path published; /* of the whole network: the best that this race has seen */
  uint64_t published_at;
  double published_flops; /* the champion's at that time */
  bool unpublished;
  const char *source;

  aw_simplified simplified;
  const aw_network *network; /* its core, on which all trees below are */
  aw_piece graph;
  int32_t most_steps; /* of a region; falls when memory is short */
  bool merging_pays;
  struct {
    double flops; /* the best that it has led to, up to the first rung */
    bool annealed;
  } recipes[AW_TREE_RECIPES];
  int surveyed;
  candidate champion;
  struct {
    candidate leader;
    int seen;
  } rungs[RUNGS];
  uint64_t polish_work, ladder_work;
} race;

static void clear_ladder(race *r) {
  for (int rung = 0; rung < RUNGS; rung++) {
    aw_path_free(&r->rungs[rung].leader.tree);
    r->rungs[rung].seen = 0;
  }
}

static void clear(race *r) {
  clear_ladder(r);
  aw_path_free(&r->champion.tree);
  aw_index_graph_free(&r->graph);
  aw_simplified_free(&r->simplified);
  r->network = NULL;
}

static void publish(race *r) {
  if (!r->unpublished)
    return;
  bool was_essential = aw_memory_essential(true);
  aw_path whole;
  if (aw_path_init(&whole, r->simplified.whole) && aw_expand(&r->simplified, &r->champion.tree, &whole) &&
      aw_offer_path(r->task, &whole, r->source) &&
      aw_path_is_better(r->simplified.whole, &whole, &r->published))
    aw_path_copy(&r->published, &whole, r->simplified.whole);
  aw_path_free(&whole);
  aw_memory_essential(was_essential);
  r->unpublished = false;
  r->published_at = r->task->spent;
  r->published_flops = r->champion.tree.log2_flops;
}

/* Publishing measures the whole network, so a burst of small gains goes out as one. */
static void share_news(race *r) {
  uint64_t silence = r->task->spent - r->published_at;
  if ((double)silence > WORK_PER_PLAN * (double)aw_network_work(r->simplified.whole) &&
      (silence > LONGEST_SILENCE || fabs(r->published_flops - r->champion.tree.log2_flops) > NOTABLE_GAIN))
    publish(r);
  aw_weigh_search(r->task);
}

static bool challenge(race *r, const aw_path *tree) {
  bool wins = aw_path_is_better(r->network, tree, &r->champion.tree);
  if (wins)
    aw_path_copy(&r->champion.tree, tree, r->network);
  return wins;
}

static bool adopt_published(race *r) {
  aw_path tree;
  bool ok = aw_path_init(&tree, r->network) && aw_restrict(&r->simplified, &r->published, &tree) &&
            aw_settle(r->task, r->network, &tree);
  if (ok && challenge(r, &tree))
    r->unpublished = true, r->source = "absorption";
  aw_path_free(&tree);
  return ok;
}

/* log2 of the operations of one slice, beside which the absorbing steps must not matter. */
static double slice_flops(const race *r) {
  const aw_network *whole = aw_problem_network(r->task);
  double flops = r->published.log2_flops;
  for (int32_t i = 0; i < whole->m; i++)
    flops -= r->published.sliced[i] ? (double)whole->weights[i] / whole->bit : 0;
  return flops;
}

static bool set_up(race *r) {
  const aw_network *whole = aw_problem_network(r->task);
  publish(r);
  clear(r);
  const aw_network *core = &r->simplified.core.network;
  bool ok = aw_absorb(r->task, &r->simplified, whole, slice_flops(r) - ABSORBED_BITS - log2(whole->n), NULL);
  if (ok && core->n < 3) {
    aw_simplified_free(&r->simplified);
    ok = aw_absorb(r->task, &r->simplified, whole, -INFINITY, NULL);
  }
  r->network = core;
  r->most_steps = core->n - 1 < LARGEST_TREE_REGION ? core->n - 1 : LARGEST_TREE_REGION;
  r->champion.method = aw_draw_method(&r->task->random);
  if (!ok || !aw_path_init(&r->champion.tree, core) || !adopt_published(r)) {
    clear(r);
    return false;
  }
  if (!aw_index_graph(r->task, core, &r->graph))
    aw_index_graph_free(&r->graph);
  aw_simplified merged = {0};
  r->merging_pays = r->graph.graph.n &&
                    aw_absorb(r->task, &merged, core, slice_flops(r) - MERGING_BITS, &r->graph.graph) &&
                    merged.core.network.n <= MERGING_WORTH * core->n;
  aw_simplified_free(&merged);
  return true;
}

static bool polish(race *r, aw_path *tree, int32_t steps, bool restart, aw_method method, double work) {
  method.merges &= r->merging_pays;
  double before = tree->log2_flops;
  int64_t largest = tree->largest;
  if (!aw_polish_tree(r->task, r->network, tree, steps, restart, &method, (uint64_t)work) &&
      !aw_stopped(r->task)) {
    clear_ladder(r);
    r->most_steps -= r->most_steps > 2 * SMALLEST_TREE_REGION ? r->most_steps / 2 : 0;
    aw_spend(r->task, AW_MILLISECOND);
  }
  return aw_path_is_better(r->network, tree, &(aw_path){.log2_flops = before, .largest = largest});
}

static double draw_between(race *r, double least, double most) {
  return least < most ? aw_between(least, most, aw_random_unit(&r->task->random)) : most;
}

/* One region, of a random size and heat. The longer the polishing has gone on, the more a region may take. */
static bool polish_region(race *r, candidate *c, uint64_t work_so_far) {
  aw_random *random = &r->task->random;
  int32_t steps = (int32_t)draw_between(r, SMALLEST_TREE_REGION, r->most_steps);
  double least =
      fmax(LEAST_WORK_PER_STEP * steps, REGION_WORK_PER_PASS * (double)aw_network_work(r->network));
  double work =
      draw_between(r, least, fmax(least, POLISH_PART * (double)work_so_far * steps / r->most_steps));
  aw_method method = aw_random_below(random, 2) ? aw_draw_method(random) : c->method;
  aw_mutate(random, &method);
  return polish(r, &c->tree, steps, aw_random_unit(random) < RESTART_CHANCE, method, work);
}

static double rung_work(const race *r, int rung) {
  return FIRST_RUNG_PER_STEP * r->network->n * pow(RUNG_GROWTH, rung);
}

/* Each is annealed once, the most promising first, and from then on drawn by its rank. */
static int draw_recipe(race *r) {
  int chosen = -1;
  double total = 0;
  for (int recipe = 0; recipe < AW_TREE_RECIPES; recipe++)
    if (!r->recipes[recipe].annealed && isfinite(r->recipes[recipe].flops) &&
        (chosen < 0 || r->recipes[recipe].flops < r->recipes[chosen].flops))
      chosen = recipe;
  if (chosen >= 0) {
    r->recipes[chosen].annealed = true;
    return chosen;
  }
  for (int recipe = 0; recipe < AW_TREE_RECIPES; recipe++) {
    int rank = 1;
    for (int other = 0; other < AW_TREE_RECIPES; other++)
      rank += r->recipes[other].flops < r->recipes[recipe].flops;
    double odds = pow(rank, -RECIPE_DECAY);
    chosen = aw_random_unit(&r->task->random) * (total += odds) < odds ? recipe : chosen;
  }
  return chosen;
}

static void judge(race *r, const candidate *c, int rung) {
  if (!rung)
    r->recipes[c->method.recipe].flops = fmin(r->recipes[c->method.recipe].flops, c->tree.log2_flops);
  if (challenge(r, &c->tree))
    r->champion.method = c->method, r->unpublished = true, r->source = "restart";
}

static bool start(race *r, candidate *c, double work) {
  bool ok = r->graph.graph.n && aw_path_init(&c->tree, r->network) &&
            aw_start_tree(r->task, r->network, &r->graph, &c->method, (uint64_t)work, &c->tree) &&
            aw_settle(r->task, r->network, &c->tree);
  if (ok)
    judge(r, c, 0);
  return ok;
}

/* On a large network annealing is slow, and the shape of the start decides. So each recipe is first seen
 * bare. */
static void survey(race *r) {
  candidate c = {.method = aw_draw_method(&r->task->random)};
  c.method.recipe = r->surveyed++;
  c.method.narrows = false;
  r->recipes[c.method.recipe].flops = INFINITY;
  start(r, &c, SURVEY_PART * rung_work(r, 0));
  aw_path_free(&c.tree);
}

static aw_method inherit(race *r) {
  aw_random *random = &r->task->random;
  aw_method method = aw_draw_method(random);
  if (r->rungs[1].seen + r->rungs[2].seen && aw_random_unit(random) < INHERITING_CHANCE)
    for (int rung = 1, count = 0; rung <= RUNGS; rung++) {
      const candidate *model = rung < RUNGS ? &r->rungs[rung].leader : &r->champion;
      if (model->tree.pairs && !aw_random_below(random, ++count))
        method = model->method;
    }
  method.recipe = draw_recipe(r);
  return method;
}

/* Anneals the whole tree, in parts if it is too large, and then polishes it as the champion is. */
static void run_rung(race *r, candidate *c, int rung) {
  int32_t regions = (r->network->n - 2) / r->most_steps + 1;
  aw_mutate(&r->task->random, &c->method);
  double work = rung_work(r, rung), by_regions = rung ? RUNG_POLISH_PART * work : 0;
  for (int32_t i = 0; i < regions && !aw_stopped(r->task); i++)
    polish(r, &c->tree, r->most_steps, false, c->method, (work - by_regions) / regions);
  for (uint64_t begun = r->task->spent;
       (double)(r->task->spent - begun) < by_regions && !aw_stopped(r->task);)
    polish_region(r, c, r->task->spent - begun);
  judge(r, c, rung);
}

/* Takes the leader of a full rung one up, or else makes a start. */
static void climb(race *r) {
  int rung = RUNGS - 1;
  while (rung && r->rungs[rung - 1].seen < TREE_RIVALS)
    rung--;
  candidate c = {0};
  if (rung) {
    c = r->rungs[rung - 1].leader;
    r->rungs[rung - 1].leader.tree = (aw_path){0};
    r->rungs[rung - 1].seen = 0;
  } else {
    c.method = inherit(r);
  }
  if (rung || start(r, &c, rung_work(r, 0))) {
    publish(r);
    run_rung(r, &c, rung);
    candidate *leader = &r->rungs[rung].leader, loser = *leader;
    r->rungs[rung].seen++;
    if (!leader->tree.pairs || aw_path_is_better(r->network, &c.tree, &leader->tree))
      *leader = c, c = loser;
  }
  aw_path_free(&c.tree);
}

static void step(race *r) {
  uint64_t before = r->task->spent;
  bool polishes = (double)r->polish_work <= POLISH_SHARE * (double)(r->polish_work + r->ladder_work);
  if (polishes) {
    if (polish_region(r, &r->champion, r->polish_work))
      r->unpublished = true, r->source = "annealing";
  } else {
    publish(r);
    (r->surveyed < AW_TREE_RECIPES ? survey : climb)(r);
  }
  aw_spend(r->task, 10000);
  *(polishes ? &r->polish_work : &r->ladder_work) += r->task->spent - before;
  share_news(r);
}

void aw_paths_engine(aw_task *task) {
  race r = {.task = task};
  bool was_essential = aw_memory_essential(true), ok = aw_path_init(&r.published, aw_problem_network(task));
  aw_memory_essential(was_essential);
  while (ok && aw_problem_network(task)->n > 2 && aw_spend(task, 1000)) {
    if (aw_best_path(task, &r.published) && r.network)
      adopt_published(&r);
    bool absorbed_too_much =
        r.network && r.simplified.log2_flops > slice_flops(&r) - ABSORBED_BITS + ABSORBED_SLACK;
    if (isfinite(r.published.log2_flops) && ((r.network && !absorbed_too_much) || set_up(&r)))
      step(&r);
    else
      aw_spend(task, AW_MILLISECOND); /* until another engine gives memory back */
  }
  publish(&r);
  clear(&r);
  aw_path_free(&r.published);
}
