/* The two older lower bounds that the paper compares minor-min-width with (section 4). Both take quadratic
   time, and return -1 without memory. */
#ifndef AW_QUICKBB_DEGREE_BOUNDS_H
#define AW_QUICKBB_DEGREE_BOUNDS_H

#include "base/graph.h"

/* The greatest least degree of a subgraph. */
int32_t aw_min_width_bound(const aw_graph *graph);
/* MCSLB: the most visited neighbours that a vertex has when maximum cardinality search visits it. */
int32_t aw_max_cardinality_bound(const aw_graph *graph);

#endif
