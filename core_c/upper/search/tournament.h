/* The multilevel search of one piece. The leader, its best decomposition, is refined without end. Beside it
   one challenger at a time is made from a fresh start, and refined in stages of doubling length for as long
   as it keeps up with the best that any has done by the same stage. */
#ifndef AW_TOURNAMENT_H
#define AW_TOURNAMENT_H

#include "upper/search/openings.h"

enum { AW_STAGES = 24 };

/* Starts zeroed but for `piece`, which is connected and has no weights. */
typedef struct {
  const aw_piece *piece;
  uint64_t work, last_gain;
  int32_t *first_order, first_width; /* as a rule by minimum degree, which freezes best */
  int failures;                      /* for want of memory, or since too little is left to refine */

  aw_refiner leader;
  aw_bandit leader_methods;
  uint64_t leader_work, published_at;
  bool is_gaining;    /* it is new, or its last step gained much */
  int32_t seen_width; /* of the piece, when it last had nothing to teach the leader */

  aw_refiner challenger;
  aw_bandit challenger_methods;
  int stage;
  uint64_t challenger_work;  /* its opening included */
  uint64_t stage_work;       /* of the first stage */
  double records[AW_STAGES]; /* the least score after each stage, or 0 */
  aw_openings openings;
} aw_tournament;

/* Does a step, and offers what it finds. On a large piece it may hold news back, to merge a burst. */
void aw_tournament_step(aw_task *task, aw_tournament *tournament);
/* Offers the leader if it has news. */
void aw_tournament_publish(aw_task *task, aw_tournament *tournament);
/* Frees the memory. The tournament can go on afterwards. */
void aw_tournament_clear(aw_tournament *tournament);

#endif
