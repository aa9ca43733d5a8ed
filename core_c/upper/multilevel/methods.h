/* The kinds of cycle, and the choice among them. */
#ifndef AW_METHODS_H
#define AW_METHODS_H

#include "upper/multilevel/cycle.h"
#include "upper/multilevel/torso.h"
#include "upper/search/bandit.h"

typedef struct {
  int method;   /* the bandit's arm */
  int32_t size; /* of the window, in slots; INT32_MAX for all */
  aw_cycle cycle;
} aw_refinement;

/* The kind that `methods` chooses: a quick one, or one of up to about `work`. A layout's first cycle is a
 * near one. */
aw_refinement aw_draw_refinement(aw_random *random, aw_bandit *methods, const aw_torso *torso, bool is_long,
                                 bool is_first, uint64_t work);
/* A cycle that owes little to the layout, and as a path nothing. */
aw_cycle aw_draw_restart(aw_random *random, const aw_torso *torso, bool as_path, uint64_t work);

#endif
