/* Looks ahead from a block for a bramble. Call a connected set beyond the boundary a witness if every
   boundary vertex has a neighbour in it. If witnesses touch pairwise, then with the boundary as a clique they
   form a bramble, and some bag holds the boundary and meets them all. The search tries every way to do that
   with the room that a bag has left, and makes a new witness whenever the known ones are all met. */
#include <assert.h>

#include "exact/blocks/state.h"

enum { MOST_ROOM = 8 };

typedef struct {
  aw_set spared;  /* tried for the bag already, in this branch or above */
  aw_set choices; /* the vertices of one witness that are still to try */
  int32_t vertex; /* the one on trial */
} level;

AW_INLINE bool find_full_component(int W, aw_blocks *b, const aw_word *boundary, const aw_word *rest,
                                   aw_word *full) {
  aw_set starts, hull;
  aw_and(W, starts, AW_ROW(W, b->rows, aw_first(W, boundary)), rest);
  while (!aw_empty(W, starts)) {
    aw_reach_from(W, b->rows, aw_first(W, starts), rest, full, hull);
    b->work += 20 + (uint64_t)(aw_count(W, full) * (1 + W));
    if (aw_subset(W, boundary, hull))
      return true;
    aw_minus(W, starts, starts, full);
  }
  return false;
}

/* Grows a small witness within `rest` as the next row of `witnesses`. False if it finds none that touches the
 * others. */
AW_INLINE bool add_witness(int W, aw_blocks *b, const aw_word *boundary, const aw_word *rest, int32_t count) {
  aw_set full, lacking, frontier, hull, chosen;
  if (count == AW_WITNESSES || !find_full_component(W, b, boundary, rest, full))
    return false;
  aw_copy(W, lacking, boundary);
  aw_copy(W, frontier, full);
  aw_clear(W, hull);
  aw_clear(W, chosen);
  for (int32_t touched = 0;;) {
    int32_t best = -1, best_gain = -1;
    if (aw_empty(W, lacking)) {
      while (touched < count && aw_meet(W, hull, AW_ROW(W, b->witnesses, touched)))
        touched++;
      if (touched == count)
        break;
      aw_copy(W, lacking, AW_ROW(W, b->witnesses, touched));
      best_gain = 0;
    }
    bool only_to_touch = !best_gain;
    b->work += 10 + (uint64_t)(aw_count(W, frontier) * (1 + W));
    AW_EACH (W, v, frontier) {
      int32_t gain = aw_count_and(W, AW_ROW(W, b->rows, v), lacking);
      best = gain > best_gain ? v : best;
      best_gain = gain > best_gain ? gain : best_gain;
    }
    if (best < 0)
      return false;
    aw_add(chosen, best);
    aw_or(W, hull, hull, AW_ROW(W, b->rows, best));
    aw_or(W, hull, hull, chosen);
    aw_minus(W, lacking, lacking, only_to_touch ? lacking : hull);
    aw_and(W, frontier, hull, full);
    aw_minus(W, frontier, frontier, chosen);
  }
  assert(aw_subset(W, boundary, hull) && aw_subset(W, chosen, rest));
  aw_copy(W, AW_ROW(W, b->witnesses, count), chosen);
  return true;
}

/* The witness within `rest` that leaves the fewest choices, or -1. */
AW_INLINE int32_t unmet_witness(int W, aw_blocks *b, const aw_word *rest, const aw_word *spared,
                                int32_t count) {
  int32_t best = -1, fewest = INT32_MAX;
  for (int32_t i = 0; i < count; i++) {
    const aw_word *witness = AW_ROW(W, b->witnesses, i);
    int32_t choices = aw_subset(W, witness, rest) ? aw_count_minus(W, witness, spared) : INT32_MAX;
    best = choices < fewest ? i : best;
    fewest = choices < fewest ? choices : fewest;
  }
  b->work += 15 + (uint64_t)(count * (1 + W));
  return best;
}

AW_INLINE bool is_dead_end_kernel(int W, aw_blocks *b, const aw_word *set, const aw_word *hull,
                                  uint64_t work) {
  aw_set boundary, rest;
  aw_minus(W, boundary, hull, set);
  aw_minus(W, rest, b->all, hull);
  int32_t room = b->k + 1 - aw_count(W, boundary), count = 0;
  if (room > MOST_ROOM)
    return false;
  AW_EACH (W, v, boundary)
    if (aw_count_and(W, AW_ROW(W, b->rows, v), rest) <= room)
      return false; /* these neighbours meet every witness */
  level levels[MOST_ROOM + 1];
  aw_clear(W, levels[0].spared);
  uint64_t end = b->work + work;
  for (int32_t depth = 0; b->work < end; depth++) {
    level *l = &levels[depth];
    int32_t witness = unmet_witness(W, b, rest, l->spared, count);
    if (witness < 0 && !add_witness(W, b, boundary, rest, witness = count++))
      return false;
    aw_minus(W, l->choices, AW_ROW(W, b->witnesses, witness), l->spared);
    while (depth == room || aw_empty(W, l->choices)) {
      if (!depth--)
        return true;
      aw_add(rest, (--l)->vertex);
    }
    l->vertex = aw_first(W, l->choices);
    aw_remove(l->choices, l->vertex);
    aw_remove(rest, l->vertex);
    aw_add(l->spared, l->vertex);
    aw_copy(W, l[1].spared, l->spared);
  }
  return false;
}
AW_SPECIALISE(bool, is_dead_end, (aw_blocks * b, const aw_word *set, const aw_word *hull, uint64_t work),
              (b, set, hull, work))

bool aw_is_dead_end(aw_blocks *b, const aw_word *set, const aw_word *hull, uint64_t work) {
  return is_dead_end(b->W, b, set, hull, work);
}
