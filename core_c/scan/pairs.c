/* From what a file lists to a simple graph's edges. */
#include "base/memory.h"
#include "scan/scan.h"

uint64_t aw_clique_pairs(const int32_t *members, const int64_t *ends, size_t count, int32_t *pairs) {
  uint64_t total = 0;
  int64_t start = 0;
  for (size_t c = 0; c < count; start = ends[c++]) {
    total += (uint64_t)((ends[c] - start) * (ends[c] - start - 1) / 2);
    for (int64_t i = start; pairs && i < ends[c]; i++)
      for (int64_t j = start; j < i; j++) {
        *pairs++ = members[j];
        *pairs++ = members[i];
      }
  }
  return total;
}

/* Groups the greater ends by the lesser. Afterwards end[v] is where the group of v ends. */
static bool group(const int32_t *pairs, size_t count, int32_t n, uint32_t *end, int32_t *greater) {
  for (size_t i = 0; i < 2 * count; i += 2) {
    if ((uint32_t)pairs[i] >= (uint32_t)n || (uint32_t)pairs[i + 1] >= (uint32_t)n)
      return false;
    end[1 + (pairs[i] < pairs[i + 1] ? pairs[i] : pairs[i + 1])]++;
  }
  for (int32_t v = 0; v < n; v++)
    end[v + 1] += end[v];
  for (size_t i = 0; i < 2 * count; i += 2) {
    bool rising = pairs[i] < pairs[i + 1];
    greater[end[pairs[i + !rising]]++] = pairs[i + rising];
  }
  return true;
}

int64_t aw_simplify(int32_t *pairs, size_t count, int32_t vertex_count, size_t *loops) {
  uint32_t *end = NULL;
  int32_t *greater = NULL;
  bool *seen = NULL;
  int64_t kept = -1;
  *loops = 0;
  if (count < UINT32_MAX && vertex_count >= 0 && AW_NEW(end, (size_t)vertex_count + 1) &&
      AW_NEW(greater, count) && AW_NEW(seen, vertex_count) &&
      group(pairs, count, vertex_count, end, greater)) {
    kept = 0;
    uint32_t start = 0;
    for (int32_t v = 0; v < vertex_count; start = end[v++]) {
      for (uint32_t i = start; i < end[v]; i++) {
        int32_t u = greater[i];
        *loops += u == v;
        if (u != v && !seen[u]) {
          seen[u] = true;
          pairs[2 * kept] = v;
          pairs[2 * kept++ + 1] = u;
        }
      }
      for (uint32_t i = start; i < end[v]; i++)
        seen[greater[i]] = false;
    }
  }
  AW_FREE(end, greater, seen);
  return kept;
}
