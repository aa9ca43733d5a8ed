#ifndef AW_LOWER_ENGINE_H
#define AW_LOWER_ENGINE_H

#include "solver/problem.h"

/* Engine: raises the lower bound with ever larger contractions of the widest piece, each solved exactly. */
void aw_contraction_engine(aw_task *task);

#endif
