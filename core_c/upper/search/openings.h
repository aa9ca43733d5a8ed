/* The ways in which a challenger of the tournament begins, and the choice among them. */
#ifndef AW_OPENINGS_H
#define AW_OPENINGS_H

#include "upper/multilevel/refiner.h"
#include "upper/starts/starts.h"

enum { AW_OPENINGS = 4 };

/* Starts zeroed. */
typedef struct {
  aw_start_record records[AW_OPENINGS];
  int last;
  bool is_trial; /* the last one only shows whether a dearer one is worth its work */
  bool trial_went_well;
  bool had_no_torso; /* the last one lacked memory, or found too little to refine */
  int32_t sweeps, best_front;
  aw_sweep_style best_sweep;
} aw_openings;

/* What an opening works from. */
typedef struct {
  const aw_piece *piece;
  const int32_t *first_order;
  const aw_refiner *leader;
  double live;   /* vertices of a usual torso */
  uint64_t work; /* for a cycle */
  int32_t first; /* the number of the opening that is tried first */
} aw_outset;

/* Gives the empty `challenger` an order and a torso. False if the opening does not apply or is far behind,
   at a stop, or without memory; free the challenger either way. */
bool aw_open_challenger(aw_task *task, aw_openings *openings, const aw_outset *outset,
                        aw_refiner *challenger);
/* Notes what the last opening has led to, and the further work that took. */
void aw_credit_opening(aw_openings *openings, double score, uint64_t work);

#endif
