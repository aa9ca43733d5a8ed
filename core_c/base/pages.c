#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include "base/pages.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The sanitizers guard only what malloc gives. */
#if defined(MADV_HUGEPAGE) && defined(MREMAP_MAYMOVE) &&                                                     \
    (defined(AW_ALWAYS_MAP) || !(defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)))
enum { HUGE_PAGE = 2 << 20, GRAIN = 64 << 10, LEAST_MAPPED = 3 << 19 };

static bool is_mapped(size_t bytes) {
  return bytes >= LEAST_MAPPED;
}

/* A tail of most of a huge page gets all of it. */
static size_t mapped_length(size_t bytes) {
  size_t unit = bytes % HUGE_PAGE >= HUGE_PAGE / 2 ? HUGE_PAGE : GRAIN;
  return (bytes + unit - 1) / unit * unit;
}

static void *map(size_t bytes) {
  size_t length = mapped_length(bytes);
  char *area = mmap(NULL, length + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (area == MAP_FAILED)
    return NULL;
  size_t lead = -(uintptr_t)area % HUGE_PAGE;
  if (lead)
    munmap(area, lead);
  munmap(area + lead + length, HUGE_PAGE - lead);
  madvise(area + lead, length, MADV_HUGEPAGE);
  return area + lead;
}

void *aw_take_pages(size_t bytes) {
  return is_mapped(bytes) ? map(bytes) : calloc(bytes, 1);
}

void aw_return_pages(void *block, size_t bytes) {
  if (is_mapped(bytes))
    munmap(block, mapped_length(bytes));
  else
    free(block);
}

void *aw_resize_pages(void *block, size_t old_bytes, size_t bytes) {
  if (!is_mapped(old_bytes) && !is_mapped(bytes))
    return realloc(block, bytes);
  if (is_mapped(old_bytes) && is_mapped(bytes)) {
    void *moved = mremap(block, mapped_length(old_bytes), mapped_length(bytes), MREMAP_MAYMOVE);
    return moved == MAP_FAILED ? NULL : moved;
  }
  void *copy = aw_take_pages(bytes);
  if (copy) {
    memcpy(copy, block, old_bytes < bytes ? old_bytes : bytes);
    aw_return_pages(block, old_bytes);
  }
  return copy;
}
#else
void *aw_take_pages(size_t bytes) {
  return calloc(bytes, 1);
}

void aw_return_pages(void *block, size_t bytes) {
  (void)bytes;
  free(block);
}

void *aw_resize_pages(void *block, size_t old_bytes, size_t bytes) {
  (void)old_bytes;
  return realloc(block, bytes);
}
#endif
