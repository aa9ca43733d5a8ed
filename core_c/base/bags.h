/* The tree of maximal bags that an order gives. */
#ifndef AW_BAGS_H
#define AW_BAGS_H

#include "base/etree.h"

/* Free the result with aw_bags_release. A graph without vertices gets one empty bag. */
bool aw_bags_build(aw_bags *bags, const aw_graph *graph, const int32_t *order);

#endif
