#ifndef AW_EXACT_ENGINE_H
#define AW_EXACT_ENGINE_H

#include "solver/problem.h"

/* Engine: asks whether the widest piece fits in one unit less, or in the target width, until the answer is
 * no. */
void aw_blocks_engine(aw_task *task);

#endif
