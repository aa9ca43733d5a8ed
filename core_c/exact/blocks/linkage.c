/* Minimum vertex cuts by augmenting paths. Each vertex has an entrance and an exit, with room for one path.
 */
#include <assert.h>

#include "exact/blocks/state.h"

typedef struct {
  int32_t *previous; /* on its path, for a used vertex; -1 at the start */
  int32_t *entered_from, *left_from, *queue;
  int32_t size, end;
} search;

/* From the entrance of a free vertex on to its exit; from that of a used one back to its predecessor's. */
AW_INLINE void pass(search *s, const aw_word *used, aw_word *left, const aw_word *to, int32_t u) {
  int32_t v = aw_has(used, u) ? s->previous[u] : u;
  if (v < 0 || aw_has(left, v) || s->end >= 0)
    return;
  aw_add(left, v);
  s->left_from[v] = u;
  s->queue[s->size++] = v;
  if (aw_has(to, v))
    s->end = v;
}

AW_INLINE bool least_cut_kernel(int W, aw_blocks *b, const aw_word *region, const aw_word *from,
                                const aw_word *to, aw_word *cut) {
  search s = {b->paths, b->paths + b->n, b->paths + 2 * b->n, b->paths + 3 * b->n, 0, 0};
  aw_set used, entered, left, next;
  aw_clear(W, used);
  for (;;) {
    aw_copy(W, entered, from);
    aw_clear(W, left);
    s.size = 0;
    s.end = -1;
    AW_EACH (W, u, from) {
      s.entered_from[u] = -1;
      pass(&s, used, left, to, u);
    }
    for (int32_t head = 0; head < s.size && s.end < 0; head++) {
      int32_t v = s.queue[head];
      aw_and(W, next, AW_ROW(W, b->rows, v), region);
      if (aw_has(used, v))
        aw_add(next, v);
      aw_minus(W, next, next, entered);
      aw_or(W, entered, entered, next);
      AW_EACH (W, u, next) {
        s.entered_from[u] = v;
        pass(&s, used, left, to, u);
      }
    }
    b->work += 20 + (uint64_t)(s.size * (10 + W));
    if (s.end < 0)
      break;
    for (int32_t v = s.end; v >= 0;) {
      int32_t u = s.left_from[v];
      v = s.previous[u] = s.entered_from[u];
      if (v == u)
        aw_remove(used, u);
      else
        aw_add(used, u);
    }
  }
  aw_minus(W, cut, entered, left);
  return true;
}
AW_SPECIALISE(bool, least_cut,
              (aw_blocks * b, const aw_word *region, const aw_word *from, const aw_word *to, aw_word *cut),
              (b, region, from, to, cut))

void aw_least_cut(aw_blocks *b, const aw_word *region, const aw_word *from, const aw_word *to, aw_word *cut) {
  least_cut(b->W, b, region, from, to, cut);
}

void aw_replace_block(aw_blocks *b, const aw_word *small, const aw_word *small_hull, const aw_word *large,
                      const aw_word *large_hull, uint32_t large_block) {
  int W = b->W;
  aw_set from, to, region, cut, set, hull;
  assert(aw_subset(W, small, large) && !aw_equal(W, small, large));
  from[0] = to[0] = region[0] = 0; /* the compiler cannot know that W is at least 1 */
  aw_minus(W, from, large_hull, large);
  aw_and(W, to, small_hull, large);
  aw_minus(W, to, to, small);
  aw_minus(W, from, from, small_hull);
  aw_minus(W, region, large, small);
  aw_or(W, region, region, from);
  aw_least_cut(b, region, from, to, cut);
  if (aw_equal(W, cut, from))
    return;
  aw_minus(W, region, large, cut);
  aw_reach(W, b->rows, small, region, set, hull);
  assert(!aw_equal(W, set, small)); /* replacement ends, since each is strictly larger */
  assert(aw_count_minus(W, hull, set) <= aw_count_minus(W, large_hull, large));
  aw_store_offer(b, set, hull, AW_PART, &large_block, 1);
}
