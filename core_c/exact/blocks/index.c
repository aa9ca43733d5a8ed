#include "exact/blocks/index.h"

#include <assert.h>

#include "base/memory.h"
#include "exact/sets.h"

enum { LANES = 256, MOST_PLANES = 13, GROUP = 8 };

/* The columns of a page. SPARE holds k minus the boundary's size and SIZE the block's size, a bit a column.
 */
enum { NONE, EVERY, ALIVE, SPARE, SIZE = SPARE + MOST_PLANES, VERTEX = SIZE + MOST_PLANES };
#define IN_BOUNDARY(index, v) ((uint32_t)(VERTEX + (v)))
#define IN_HULL(index, v) ((uint32_t)(VERTEX + (index)->n + (v)))

/* Macros, since a function that passes vectors has a different calling convention with AVX than without. */
#define ANY(lanes) (((lanes)[0] | (lanes)[1] | (lanes)[2] | (lanes)[3]) != 0)
#define FULL_ADDER(sum, carry, a, b)                                                                         \
  do {                                                                                                       \
    aw_lanes first_ = (a), second_ = (b), half_ = first_ ^ second_;                                          \
    carry = (first_ & second_) | (half_ & sum);                                                              \
    sum ^= half_;                                                                                            \
  } while (0)

bool aw_index_start(aw_index *index, int32_t n, int32_t k) {
  *index = (aw_index){.n = n, .k = k, .W = aw_words(n), .planes = 4};
  while (n >> index->planes)
    index->planes++;
  assert(index->planes <= MOST_PLANES);
  return AW_NEW(index->columns[0], n + GROUP) && AW_NEW(index->columns[1], n + GROUP);
}

void aw_index_free(aw_index *index) {
  for (size_t i = 0; i < index->page_count; i++)
    aw_free(index->pages[i]);
  AW_FREE(index->pages, index->rows, index->blocks, index->found, index->columns[0], index->columns[1]);
}

static bool make_room(aw_index *index) {
  size_t count = index->count + 1;
  if (!AW_RESERVE(index->rows, index->row_capacity, 2 * count * (size_t)index->W) ||
      !AW_RESERVE(index->blocks, index->block_capacity, count) ||
      !AW_RESERVE(index->found, index->found_capacity, count))
    return false;
  if (index->count < index->page_count * LANES)
    return true;
  aw_lanes *page;
  if (!AW_RESERVE(index->pages, index->page_capacity, index->page_count + 1) ||
      !AW_NEW(page, VERTEX + 2 * index->n))
    return false;
  page[EVERY] = ~page[NONE];
  index->pages[index->page_count++] = page;
  return true;
}

bool aw_index_add(aw_index *index, uint32_t block, const aw_word *set, const aw_word *hull) {
  if (!make_room(index))
    return false;
  int W = index->W;
  size_t entry = index->count++, word = entry % LANES / 64;
  aw_word bit = (aw_word)1 << entry % 64;
  aw_lanes *page = index->pages[entry / LANES];
  aw_copy(W, AW_ROW(W, index->rows, 2 * entry), set);
  aw_copy(W, AW_ROW(W, index->rows, 2 * entry + 1), hull);
  index->blocks[entry] = block;
  int32_t size = 0, spare = index->k;
  AW_EACH (W, v, hull) {
    bool inside = aw_has(set, v);
    page[IN_HULL(index, v)][word] |= bit;
    page[IN_BOUNDARY(index, v)][word] |= inside ? 0 : bit;
    size += inside;
    spare -= !inside;
  }
  assert(spare >= 0 && size + index->k + 1 < index->n); /* so that no counter overflows */
  for (int p = 0; p < index->planes; p++) {
    page[SPARE + p][word] |= spare >> p & 1 ? bit : 0;
    page[SIZE + p][word] |= size >> p & 1 ? bit : 0;
  }
  page[ALIVE][word] |= bit;
  index->work += 50 + 3 * (uint64_t)(size + index->k - spare);
  return true;
}

void aw_index_retire(aw_index *index, uint32_t entry) {
  assert(entry < index->count && aw_index_is_kept(index, entry));
  index->pages[entry / LANES][ALIVE][entry % LANES / 64] &= ~((aw_word)1 << entry % 64);
}

bool aw_index_is_kept(const aw_index *index, uint32_t entry) {
  return index->pages[entry / LANES][ALIVE][entry % LANES / 64] >> entry % 64 & 1;
}

/* A sum over columns for each entry: its SPARE or SIZE or 0, plus one for each listed column that is set (or,
   if `inverted`, clear). No sum exceeds n, as a kept block has fewer than n - k - 1 vertices. */
typedef struct {
  int base;
  bool inverted;
  const uint32_t *columns;
  int32_t count; /* a multiple of GROUP */
} tally;

AW_INLINE tally list_columns(int W, uint32_t *columns, const aw_word *vertices, uint32_t first, int base,
                             bool inverted) {
  int32_t count = 0;
  AW_EACH (W, v, vertices)
    columns[count++] = first + (uint32_t)v;
  while (count % GROUP)
    columns[count++] = inverted ? EVERY : NONE;
  return (tally){base, inverted, columns, count};
}

/* Harley and Seal's carry-save adders: about five operations a column. */
AW_INLINE void add_up(const aw_lanes *page, const tally *t, bool inverted, int planes, aw_lanes *sum) {
  const aw_lanes *base = page + t->base;
  int step = t->base != NONE;
  for (int p = 3; p < planes; p++)
    sum[p] = base[p * step];
  aw_lanes ones = base[0], twos = base[step], fours = base[2 * step], a, b, c, d, carry;
  for (const uint32_t *column = t->columns; column < t->columns + t->count; column += GROUP) {
#define INPUT(i) (inverted ? ~page[column[i]] : page[column[i]])
    FULL_ADDER(ones, a, INPUT(0), INPUT(1));
    FULL_ADDER(ones, b, INPUT(2), INPUT(3));
    FULL_ADDER(twos, c, a, b);
    FULL_ADDER(ones, a, INPUT(4), INPUT(5));
    FULL_ADDER(ones, b, INPUT(6), INPUT(7));
    FULL_ADDER(twos, d, a, b);
    FULL_ADDER(fours, carry, c, d);
#undef INPUT
    for (int p = 3; p < planes; p++) {
      a = sum[p] & carry;
      sum[p] ^= carry;
      carry = a;
    }
  }
  sum[0] = ones;
  sum[1] = twos;
  sum[2] = fours;
}

/* For 0 <= least < 2^planes. */
AW_INLINE void at_least(const aw_lanes *number, int planes, int32_t least, aw_lanes *result) {
  aw_lanes answer = ~(aw_lanes){0};
  for (int p = 0; p < planes; p++)
    answer = least >> p & 1 ? answer & number[p] : answer | number[p];
  *result = answer;
}

AW_INLINE void collect(aw_index *index, size_t page, const aw_lanes *lanes) {
  for (uint32_t word = 0; word < LANES / 64; word++)
    for (aw_word rest = (*lanes)[word]; rest; rest &= rest - 1)
      index->found[index->found_count++] =
          (uint32_t)page * LANES + word * 64 + (uint32_t)__builtin_ctzll(rest);
}

AW_INLINE bool find_larger_kernel(int W, aw_index *index, const aw_word *hull, int32_t boundary_size,
                                  size_t *next) {
  tally t = list_columns(W, index->columns[0], hull, IN_HULL(index, 0), NONE, true);
  index->found_count = 0;
  index->work += 20 + 2 * (uint64_t)t.count;
  while (*next && !index->found_count) {
    const aw_lanes *page = index->pages[--*next];
    aw_lanes lanes;
    at_least(page + SPARE, index->planes, index->k - boundary_size, &lanes);
    lanes &= page[ALIVE];
    /* Vertices with close numbers tend to be in the same hulls, so each round takes them far apart. */
    int32_t round = 0, stride = t.count / GROUP;
    for (; round < stride && ANY(lanes); round++)
      for (int32_t i = 0; i < GROUP; i++)
        lanes &= page[t.columns[round + i * stride]];
    index->work += 8 + 6 * (uint64_t)round;
    if (ANY(lanes))
      collect(index, *next, &lanes);
  }
  return index->found_count > 0;
}
AW_DISPATCH(bool, find_larger, (aw_index * index, const aw_word *hull, int32_t boundary_size, size_t *next),
            (index, hull, boundary_size, next))

bool aw_index_find_larger(aw_index *index, const aw_word *hull, int32_t boundary_size, size_t *page) {
  return find_larger(index->W, index, hull, boundary_size, page);
}

/* Write X for the query, T for an entry and f for the size of a boundary. Each test counts over a set of
   vertices or over its complement, whichever is smaller: T fits on X:  |boundary T - hull X| <= k + 1 - f(X),
   or  spare T + |boundary T & hull X| >= f(X) - 1 X fits on T:  spare T + |boundary X & hull T| >= f(X) - 1,
   or  |T| + |V - boundary X - hull T| >= n - k - 1 */
AW_INLINE bool find_fitting_kernel(int W, aw_index *index, const aw_word *set, const aw_word *hull,
                                   bool has_hole) {
  int32_t n = index->n, k = index->k, planes = index->planes;
  aw_set boundary, outside, elsewhere;
  aw_minus(W, boundary, hull, set);
  aw_fill(W, outside, n);
  aw_minus(W, elsewhere, outside, boundary);
  aw_minus(W, outside, outside, hull);
  int32_t f = aw_count(W, boundary);
  bool by_outside = 2 * aw_count(W, outside)<n, by_elsewhere = 2 * f> n;
  tally onto_query = list_columns(W, index->columns[0], by_outside ? outside : hull, IN_BOUNDARY(index, 0),
                                  by_outside ? NONE : SPARE, false);
  tally onto_entry = list_columns(W, index->columns[1], by_elsewhere ? elsewhere : boundary,
                                  IN_HULL(index, 0), by_elsewhere ? SIZE : SPARE, by_elsewhere);
  index->found_count = 0;
  for (size_t i = 0; i < index->page_count; i++) {
    const aw_lanes *page = index->pages[i];
    aw_lanes sum[MOST_PLANES], fits, within, smaller, fits_back;
    add_up(page, &onto_query, false, planes, sum);
    at_least(sum, planes, by_outside ? k + 2 - f : f - 1, &fits);
    at_least(sum, planes, by_outside ? 1 : k, &within);
    if (by_outside) {
      fits = ~fits;
      within = ~within;
    }
    if (by_elsewhere)
      add_up(page, &onto_entry, true, planes, sum);
    else
      add_up(page, &onto_entry, false, planes, sum);
    at_least(sum, planes, by_elsewhere ? n - k - 1 : f - 1, &fits_back);
    fits = (fits | fits_back) & page[ALIVE];
    if (!has_hole && ANY(fits)) {
      at_least(page + SPARE, planes, k - f + 1, &smaller);
      fits &= ~(within & smaller);
    }
    if (ANY(fits))
      collect(index, i, &fits);
  }
  index->work += 50 + index->page_count * (uint64_t)(25 + onto_query.count + onto_entry.count);
  return true;
}
AW_DISPATCH(bool, find_fitting, (aw_index * index, const aw_word *set, const aw_word *hull, bool has_hole),
            (index, set, hull, has_hole))

void aw_index_find_fitting(aw_index *index, const aw_word *set, const aw_word *hull, bool has_hole) {
  find_fitting(index->W, index, set, hull, has_hole);
}
