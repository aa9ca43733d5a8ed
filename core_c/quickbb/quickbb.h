/* Gogate and Dechter's branch and bound over elimination orders. */
#ifndef AW_QUICKBB_H
#define AW_QUICKBB_H

#include "solver/problem.h"

/* Engine: solves the widest piece, then the next, until the bounds meet. */
void aw_quickbb_engine(aw_task *task);

#endif
