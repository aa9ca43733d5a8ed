/* A state of the search for width at most k: the graph H left by the eliminations so far, with undo.
   H/v stands for H after eliminating v. */
#ifndef AW_QUICKBB_STATE_H
#define AW_QUICKBB_STATE_H

#include "base/graph.h"
#include "base/task.h"

/* Vertices and degrees fit in this many bits of a sort key. */
#define AW_VERTEX_BITS 13
#define AW_STATE_MAX_VERTICES (1 << AW_VERTEX_BITS)

typedef struct {
  aw_task *task;
  uint32_t rules_off;
  int W;
  int32_t n, k;
  aw_word *rows;
  int32_t *path, eliminated;

  /* A mark restores these four, which lie in one block. */
  aw_word *alive;
  aw_word *light;   /* alive, and of degree at most k */
  aw_word *barred;  /* light vertices v of which tw(H/v) > k is proved */
  aw_word *touched; /* had a neighbour eliminated since it was barred */

  /* Where a reduction can have become possible. */
  aw_word *unchecked; /* its neighbourhood changed, or the edges within it */
  aw_word *grown;     /* it gained a neighbour */

  aw_word *saved; /* the rows that are on the trail since the last mark */
  aw_word *trail; /* for each mark its four sets, then old rows, each followed by its vertex */
  size_t trail_size, trail_capacity;
} aw_state;

typedef struct {
  size_t trail_size;
  int32_t eliminated;
} aw_mark;

/* On failure the state is still safe to free. */
bool aw_state_init(aw_state *state, aw_task *task, const aw_graph *graph, uint32_t rules_off);
void aw_state_free(aw_state *state);
/* Starts from the graph as it now is, with nothing barred and everything unchecked. */
void aw_state_aim(aw_state *state, int32_t k);

/* Reserves all the trail that can be needed before the next mark. False: no memory. */
bool aw_state_mark(aw_state *state, aw_mark *mark);
/* Returns to a mark, which stays valid. Marks made after it must have been returned to first. */
void aw_state_undo(aw_state *state, aw_mark mark);
/* Forgets the mark that was just returned to. */
void aw_state_unmark(aw_state *state, aw_mark mark);
/* Bars v in the state that the mark stands for. */
void aw_state_bar(aw_state *state, aw_mark mark, int32_t v);

AW_INLINE bool aw_uses(const aw_state *state, uint32_t rules) {
  return (rules & ~state->rules_off) != 0;
}

AW_INLINE int32_t aw_state_left(const aw_state *state) {
  return state->n - state->eliminated;
}

/* The row of v, ready to be changed. */
AW_INLINE aw_word *aw_state_edit(int W, aw_state *state, int32_t v) {
  aw_word *row = AW_ROW(W, state->rows, v);
  if (!aw_has(state->saved, v)) {
    aw_word *entry = state->trail + state->trail_size;
    state->trail_size += (size_t)W + 1;
    aw_add(state->saved, v);
    aw_copy(W, entry, row);
    entry[W] = (aw_word)v;
  }
  return row;
}

/* After a change to the row of v. A bar is lost with the degree: the swap that carries it needs degree <= k.
 */
AW_INLINE void aw_state_weigh(int W, aw_state *state, int32_t v) {
  if (aw_count(W, AW_ROW(W, state->rows, v)) <= state->k) {
    aw_add(state->light, v);
  } else {
    aw_remove(state->light, v);
    aw_remove(state->barred, v);
  }
}

/* Eliminates a light vertex. The row of v stays as it is. */
AW_INLINE void aw_state_eliminate(int W, aw_state *state, int32_t v) {
  const aw_word *around = AW_ROW(W, state->rows, v);
  state->path[state->eliminated++] = v;
  aw_remove(state->alive, v);
  aw_remove(state->light, v);
  aw_remove(state->barred, v);
  AW_EACH (W, u, around) {
    aw_word *row = aw_state_edit(W, state, u);
    bool gains = aw_count_minus(W, around, row) > 1;
    aw_or(W, row, row, around);
    aw_remove(row, u);
    aw_remove(row, v);
    if (gains) {
      aw_add(state->grown, u);
      aw_or(W, state->unchecked, state->unchecked, row);
    }
    aw_state_weigh(W, state, u);
  }
  aw_or(W, state->unchecked, state->unchecked, around);
  aw_or(W, state->touched, state->touched, around);
  aw_spend(state->task, (uint64_t)(20 + aw_count(W, around) * (8 + 3 * W)));
}

#endif
