/* Greedy slicing of a fixed tree. It makes any tree fit; the annealer then finds better slices. */
#ifndef AW_SLICING_H
#define AW_SLICING_H

#include "base/network.h"
#include "base/task.h"

/* Measures the tree, after slicing greedily until it meets the limit, if the network allows that. */
bool aw_settle(aw_task *task, const aw_network *network, aw_path *tree);

#endif
