/* Both queries of the index against a plain scan, on many pages and with counters of every length. */
#include <string.h>

#include "base/memory.h"
#include "exact/blocks/index.h"
#include "tests/support/support.h"

enum { W_MOST = 5, ENTRIES = 2900, FAMILIES = 5 };

typedef struct {
  aw_word set[W_MOST], hull[W_MOST];
  int32_t boundary_size;
  bool kept, found;
} entry;

/* Entries are the starts of a few sequences, lightly shuffled, so that many fit each other and many just fail. */
static entry any_entry(aw_random *random, int32_t n, int32_t k, const int32_t *sequences) {
  int32_t sequence[64 * W_MOST];
  memcpy(sequence, sequences + n * aw_random_below(random, FAMILIES), (size_t)n * sizeof *sequence);
  for (int swaps = aw_random_below(random, 5); swaps--;) {
    int32_t a = aw_random_below(random, n), b = aw_random_below(random, n), held = sequence[a];
    sequence[a] = sequence[b];
    sequence[b] = held;
  }
  entry e = {.boundary_size = k - aw_random_below(random, aw_random_below(random, 8) ? 4 : k), .kept = true};
  int32_t size = 1 + aw_random_below(random, aw_random_below(random, 2) ? 4 : n - k - 2);
  for (int32_t i = 0; i < size + e.boundary_size; i++) {
    aw_add(e.hull, sequence[i]);
    if (i < size)
      aw_add(e.set, sequence[i]);
  }
  return e;
}

/* How many of b's boundary vertices lie outside a's hull. */
static int32_t beyond(const entry *a, const entry *b) {
  int32_t count = 0;
  for (int w = 0; w < W_MOST; w++)
    count += __builtin_popcountll(b->hull[w] & ~b->set[w] & ~a->hull[w]);
  return count;
}

static void mark_found(const aw_index *index, entry *entries) {
  for (size_t i = 0; i < index->found_count; i++) {
    entry *e = &entries[index->found[i]];
    CHECK(index->found[i] < index->count && e->kept && !e->found);
    e->found = true;
  }
}

/* Returns the number of entries that it found beyond the first 2,048. */
static int compare(aw_index *index, entry *entries, const entry *query, bool has_hole) {
  int late = 0;
  aw_index_find_fitting(index, query->set, query->hull, has_hole);
  mark_found(index, entries);
  for (entry *e = entries; e < entries + index->count; e++) {
    bool fits = e->kept && (query->boundary_size + beyond(query, e) <= index->k + 1 ||
                            e->boundary_size + beyond(e, query) <= index->k + 1);
    bool optional = !has_hole && e->boundary_size < query->boundary_size && !beyond(query, e);
    CHECK(e->found == fits || (fits && optional));
    late += e->found && e - entries >= 2048;
    e->found = false;
  }
  for (size_t page = index->page_count; aw_index_find_larger(index, query->hull, query->boundary_size, &page);)
    mark_found(index, entries);
  for (entry *e = entries; e < entries + index->count; e++) {
    CHECK(e->found ==
          (e->kept && aw_subset(W_MOST, query->hull, e->hull) && e->boundary_size <= query->boundary_size));
    e->found = false;
  }
  return late;
}

int main(void) {
  static entry entries[ENTRIES];
  aw_random random = {1};
  const int32_t shapes[][2] = {{20, 6}, {64, 40}, {100, 70}, {128, 31}, {200, 150}, {300, 20}, {300, 270}};
  for (size_t s = 0; s < sizeof shapes / sizeof *shapes; s++) {
    int32_t n = shapes[s][0], k = shapes[s][1], sequences[FAMILIES * 64 * W_MOST], late = 0;
    for (int32_t i = 0; i < FAMILIES * n; i++)
      sequences[i] = i % n;
    for (int32_t family = 0; family < FAMILIES; family++)
      aw_shuffle(&random, sequences + family * n, n);
    aw_index index;
    CHECK(aw_index_start(&index, n, k));
    for (uint32_t i = 0; i < ENTRIES; i++) {
      entries[i] = any_entry(&random, n, k, sequences);
      if (i % 29 == 0)
        late += compare(&index, entries, &entries[i], i % 2);
      CHECK(aw_index_add(&index, i, entries[i].set, entries[i].hull));
      uint32_t victim = (uint32_t)aw_random_below(&random, (int32_t)i + 1);
      CHECK(aw_index_is_kept(&index, victim) == entries[victim].kept);
      if (i % 7 == 0 && entries[victim].kept) {
        aw_index_retire(&index, victim);
        entries[victim].kept = false;
      }
    }
    CHECK(late > 100);
    aw_index_free(&index);
  }
  return 0;
}
