/* The caller's graph as the solver holds it. */
#ifndef AW_INSTANCE_H
#define AW_INSTANCE_H

#include "base/etree.h"

/* Vertices can be eliminated last, in one bag, at width k exactly when the graph with a clique on them has
   treewidth at most k. So `graph` includes that clique, and no engine needs to know of it. */
typedef struct {
  aw_graph graph;
  int64_t *weights; /* or NULL */
  int32_t *keep, keep_count;
} aw_instance;

/* False, with nothing to free, on a vertex out of range or kept twice, or without memory. */
bool aw_instance_build(aw_instance *instance, const aw_input *input, const int32_t *keep, int32_t keep_count);
void aw_instance_free(aw_instance *instance);

#endif
