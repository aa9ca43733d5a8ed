/* The race on one piece. The champion, the best tree so far, is polished without end. Beside it, fresh starts
   climb a ladder: on each rung they are polished for longer, and the best of three goes up. One that beats
   the champion takes its place. The larger the piece, the more of the work goes to a multilevel tournament.
 */
#ifndef AW_RACE_H
#define AW_RACE_H

#include "upper/search/polish.h"
#include "upper/search/tournament.h"
#include "upper/starts/starts.h"

enum { AW_RUNGS = 14 };

/* A tree is absent when its `bags` are NULL. */
typedef struct {
  aw_tree tree;
  aw_score score;
} aw_candidate;

typedef struct {
  const aw_piece *piece;
  aw_criterion criterion;
  aw_region region;
  int32_t *order, *trial; /* scratch */
  uint64_t work;

  aw_tournament tournament;
  aw_bandit turns; /* of the tournament and the champion, on a large piece */

  aw_candidate champion;
  aw_polish_bandits champion_bandits;
  uint64_t champion_work, published_at;
  bool unpublished;

  aw_candidate climber;
  aw_polish_bandits climber_bandits[2]; /* on the lowest rungs, where gains are easy, and above */
  int rung, recipe;
  uint64_t climbed; /* work on this rung */
  struct {
    aw_candidate leader;
    int seen;
  } rungs[AW_RUNGS];
  aw_start_record recipes[AW_RECIPES];
} aw_race;

/* NULL without memory. */
aw_race *aw_race_new(aw_task *task, const aw_piece *piece);
void aw_race_free(aw_race *race);
void aw_race_step(aw_task *task, aw_race *race);
/* Offers the champion if it has news. On a large piece a step may hold them back, to merge a burst. */
void aw_race_publish(aw_task *task, aw_race *race);

/* Frees all trees but the champion. */
void aw_ladder_clear(aw_race *race);
/* One step of the ladder. Returns a candidate that has just finished a rung, or NULL. */
aw_candidate *aw_ladder_step(aw_task *task, aw_race *race);

#endif
