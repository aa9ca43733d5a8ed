/* Fills a pool from many short walks: from a given tree, and from fresh starts. */
#ifndef AW_GATHER_H
#define AW_GATHER_H

#include "upper/anneal/anneal.h"

/* A new bag costs the pool a pass over the graph, and large bags seldom meet. */
static inline bool aw_suits_pool(int32_t n, int32_t largest) {
  return n <= 1024 && largest <= 80;
}

/* `graph` is the kernel's. Says whether a tree small enough for the pool was found. If so, `order` and the
   kernel have it; if not, they have the tree that the kernel came with. */
bool aw_gather(aw_task *task, const aw_graph *graph, aw_kernel *kernel, aw_pool *pool, uint64_t work,
               int32_t *order);

#endif
