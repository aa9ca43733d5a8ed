#include "upper/search/polish.h"

#include <math.h>

#include "exact/blocks.h"
#include "upper/anneal/anneal.h"
#include "upper/search/gather.h"
#include "upper/starts/starts.h"

enum { SIZES = 8, INTENSITIES = 7, THOROUGH = 2, LARGEST_KERNEL = 16384, POOLED_WHOLE = 300 };
/* What is done to a region: annealing at one of three heats, annealing of a fresh start, filling a pool, or
 * an exact repair. */
enum { HOT, WARM, COOL, RESTART, POOL, REPAIR, METHODS };

#define LEAST_WORK_PER_VERTEX 1000.0
#define RESTART_WORK_PER_END 30.0
#define REPAIR_WORK_PER_END 15.0
#define HOTTEST 0.8
#define LAST_COLD_FOR_TABLES 300 /* the small tables count too */
#define TOLERANCE 1e-9

aw_judge aw_judge_for(aw_objective objective, int32_t width) {
  return (aw_judge){objective, objective == AW_WIDTH ? 0.2 * sqrt(width + 1) : 1 / log(2)};
}

bool aw_is_better(aw_judge judge, aw_score a, aw_score b) {
  if (judge.objective != AW_TOTAL_TABLE && a.top != b.top)
    return a.top < b.top;
  return a.crowd < b.crowd - TOLERANCE;
}

/* Below the top of the whole tree only the crowd counts. An equal result is taken, so that the tree drifts.
 */
static bool is_acceptable(aw_judge judge, aw_score after, aw_score before, double top) {
  if (judge.objective != AW_TOTAL_TABLE && fmax(after.top, before.top) >= top && after.top != before.top)
    return after.top < before.top;
  return after.crowd <= before.crowd + TOLERANCE;
}

/* Regions double in size from three times the widest bag. One that would hold most of what fits holds all of
 * it, and those after it are 0. */
static int32_t region_size(const aw_tree *tree, int step) {
  double room = fmin(LARGEST_KERNEL, sqrt((double)aw_memory_left())), most = fmin(tree->piece->graph.n, room);
  double size = ldexp(3 * tree->bags[tree->peak].size + 16, step);
  if (step && size / 2 * 1.3 >= most)
    return 0;
  if (size * 1.3 >= most)
    return (int32_t)fmax(1, most);
  return (int32_t)(size < 64 ? size : 64 * round(size / 64)); /* whole words cost no more */
}

static int choose_shape(aw_bandit *shapes, const aw_tree *tree, uint64_t work, int32_t *sizes,
                        double *costs) {
  for (int step = 0; step < SIZES; step++) {
    int32_t size = sizes[step] = region_size(tree, step);
    double cost = size * LEAST_WORK_PER_VERTEX * (1 + size / 1024.0);
    for (int i = 0; i < INTENSITIES; i++, cost *= 4)
      costs[step * INTENSITIES + i] = cost <= (double)work || (!step && !i) ? cost : 0;
  }
  return aw_bandit_choose(shapes, costs, SIZES * INTENSITIES);
}

/* The squares of the arms' prior shares stand in for their costs. A small piece has a pool of its own. */
static int choose_method(aw_bandit *methods, const aw_tree *tree, int32_t size, double work, bool thorough) {
  const aw_piece *piece = tree->piece;
  int32_t widest = tree->bags[tree->peak].size;
  double priors[METHODS] = {
      [HOT] = thorough ? 9 : 0.3,
      [WARM] = 1,
      [COOL] = thorough ? 0.1 : 1,
      [RESTART] = work > RESTART_WORK_PER_END * size * widest,
      [POOL] = !piece->weights && piece->graph.n > POOLED_WHOLE && aw_suits_pool(size, widest),
      [REPAIR] =
          12 * (!piece->weights && size <= AW_BLOCK_VERTICES && work > REPAIR_WORK_PER_END * size * widest)};
  return aw_bandit_choose(methods, priors, METHODS);
}

/* Mostly a widest bag. The total table also depends on the others, in proportion to their tables. */
static int32_t choose_seed(aw_task *task, const aw_tree *tree, aw_judge judge) {
  double depth =
      -log(1 - aw_random_unit(&task->random)) * judge.softness * (judge.objective == AW_WIDTH ? 0.5 : 2);
  return aw_tree_next_above(tree, aw_random_below(&task->random, tree->bag_end), fmax(0, tree->top - depth));
}

static aw_cooling choose_cooling(aw_task *task, const aw_tree *tree, aw_judge judge, int heat,
                                 uint64_t work) {
  aw_cooling cooling =
      aw_draw_cooling(&task->random, tree->bags[tree->peak].size, ldexp(HOTTEST, heat), work);
  if (judge.objective != AW_WIDTH) {
    cooling.first_cold *= 0.5 * (1 + heat);
    cooling.last_cold = LAST_COLD_FOR_TABLES;
    cooling.softness =
        judge.softness * (judge.objective == AW_MAX_TABLE ? exp2(-2 * aw_random_unit(&task->random)) : 1);
  }
  return cooling;
}

static void restart(aw_task *task, aw_region *region) {
  aw_graph graph;
  if (aw_kernel_graph(task, &region->kernel, &graph) && aw_any_start(task, &graph, region->order))
    aw_kernel_plant(task, &region->kernel, region->order);
  aw_graph_free(&graph);
}

static void fill_pool(aw_task *task, aw_region *region, uint64_t work) {
  aw_graph graph;
  aw_pool pool = {.largest = region->kernel.largest - 1};
  if (aw_kernel_graph(task, &region->kernel, &graph))
    aw_gather(task, &graph, &region->kernel, &pool, work, region->order);
  aw_remove_fill(task, &region->kernel);
  aw_pool_reset(&pool, 0);
  aw_graph_free(&graph);
}

static bool is_before(const aw_task *task, const void *deadline) {
  return task->spent < *(const uint64_t *)deadline;
}

/* Starts the block programme from the kernel's tree, which `order` still describes. Only its yes is of use.
 */
static bool repair(aw_task *task, aw_region *region, uint64_t work) {
  aw_graph graph;
  uint64_t deadline = task->spent + work;
  aw_question question = {.graph = &graph,
                          .k = region->kernel.largest - 2,
                          .hint = region->order,
                          .wanted = is_before,
                          .context = &deadline};
  bool fits = aw_kernel_graph(task, &region->kernel, &graph) && question.k > 0 &&
              aw_decide_width(task, &question, region->order) == AW_FITS;
  if (fits)
    aw_kernel_plant(task, &region->kernel, region->order);
  aw_graph_free(&graph);
  return fits;
}

static void treat(aw_task *task, const aw_tree *tree, aw_region *region, aw_judge judge, int method,
                  int32_t enough, uint64_t work) {
  if (method == POOL) {
    fill_pool(task, region, work);
    return;
  }
  if (method == REPAIR) {
    if (!repair(task, region, work))
      return;
    method = COOL; /* its bags are as large as they may be, so they need settling */
    work /= 4;
  }
  if (method == RESTART)
    restart(task, region);
  aw_cooling cooling = choose_cooling(task, tree, judge, method == RESTART ? WARM : method, work);
  cooling.target = judge.objective == AW_WIDTH ? enough : -1;
  aw_anneal(task, &region->kernel, &cooling, region->order);
}

bool aw_polish(aw_task *task, aw_tree *tree, aw_region *region, aw_habits *habits, aw_judge judge,
               int32_t enough, uint64_t work) {
  uint64_t start = task->spent;
  double top = aw_tree_top(tree), costs[SIZES * INTENSITIES], gain = 0;
  int32_t sizes[SIZES];
  int shape = choose_shape(&habits->shapes, tree, work, sizes, costs);
  int32_t size = sizes[shape / INTENSITIES];
  bool thorough = shape % INTENSITIES >= THOROUGH;
  int method = choose_method(&habits->methods[thorough], tree, size, costs[shape], thorough);
  bool improved = false;
  if (aw_region_open(task, region, tree, choose_seed(task, tree, judge), size)) {
    treat(task, tree, region, judge, method, enough, (uint64_t)costs[shape]);
    aw_score before = aw_region_score(region, tree, judge.softness);
    aw_score after = aw_region_new_score(region, tree, judge.softness);
    if (is_acceptable(judge, after, before, top) && aw_region_commit(task, region, tree)) {
      gain = fmax(0, before.crowd - after.crowd) * exp((before.top - top) / judge.softness);
      improved = aw_is_better(judge, after, before);
    }
  }
  aw_region_close(region);
  aw_spend(task, 2000 + (uint64_t)tree->bag_end / 4);
  aw_bandit_report(&habits->shapes, shape, gain, task->spent - start);
  aw_bandit_report(&habits->methods[thorough], method, gain, task->spent - start);
  return improved;
}
