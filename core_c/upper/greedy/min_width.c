/* Min-width: take a vertex of least degree, and delete it without adding fill. */
#include "upper/greedy/buckets.h"
#include "upper/greedy/greedy.h"

bool aw_min_width(aw_task *task, const aw_graph *graph, int32_t *order) {
  int32_t n = graph->n, *degree = NULL;
  aw_buckets queue;
  bool ready = aw_buckets_init(&queue, n, n) && AW_NEW(degree, n);
  if (ready) {
    aw_scatter(&task->random, order, n);
    for (int32_t i = 0; i < n; i++)
      aw_buckets_put(&queue, order[i], degree[order[i]] = aw_degree(graph, order[i]));
    for (int32_t i = 0; i < n; i++) {
      int32_t v = order[i] = aw_buckets_first(&queue);
      aw_buckets_remove(&queue, v);
      if (!aw_spend(task, 30 + 8 * (uint64_t)aw_degree(graph, v)))
        continue;
      AW_NEIGHBOURS (graph, v, u)
        if (aw_buckets_hold(&queue, u))
          aw_buckets_put(&queue, u, --degree[u]);
    }
  }
  aw_free(queue.links);
  aw_free(degree);
  return ready;
}
