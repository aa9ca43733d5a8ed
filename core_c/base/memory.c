#include "base/memory.h"

#include <assert.h>
#include <string.h>

#include "base/pages.h"

enum { ALIGNMENT = 32 };

/* Sits just below each block, so that any thread can return it to the right budget. */
typedef struct {
  aw_budget *budget;
  size_t bytes;
  size_t shift; /* from the start of the system's block */
} header;

enum { OVERHEAD = sizeof(header) + ALIGNMENT };

static _Thread_local aw_budget *current;
static _Thread_local bool essential;

void aw_memory_enter(aw_budget *budget) {
  current = budget;
}

bool aw_memory_essential(bool on) {
  bool old = essential;
  essential = on;
  return old;
}

uint64_t aw_memory_left(void) {
  if (!current)
    return UINT64_MAX / 2;
  uint64_t used = atomic_load(&current->used);
  return used < current->limit ? current->limit - used : 0;
}

static void refund(aw_budget *budget, size_t bytes) {
  assert(!budget || atomic_load(&budget->used) >= bytes);
  if (budget)
    atomic_fetch_sub(&budget->used, bytes);
}

static bool charge(aw_budget *budget, size_t bytes) {
  if (!budget || atomic_fetch_add(&budget->used, bytes) + bytes <= budget->limit || essential)
    return true;
  refund(budget, bytes);
  return false;
}

static size_t shift_for(const char *raw) {
  return sizeof(header) + (-((uintptr_t)raw + sizeof(header)) & (ALIGNMENT - 1));
}

static void *label(char *raw, aw_budget *budget, size_t bytes) {
  char *block = raw + shift_for(raw);
  ((header *)(void *)block)[-1] = (header){budget, bytes, shift_for(raw)};
  return block;
}

static bool too_large(size_t count, size_t size) {
  return size && count > SIZE_MAX / 4 / size;
}

void *aw_alloc(size_t count, size_t size) {
  size_t bytes = count * size + OVERHEAD;
  if (too_large(count, size) || !charge(current, bytes))
    return NULL;
  char *raw = aw_take_pages(bytes);
  if (!raw)
    refund(current, bytes);
  return raw ? label(raw, current, bytes) : NULL;
}

void *aw_resize(void *block, size_t count, size_t size) {
  if (!block)
    return aw_alloc(count, size);
  header old = ((header *)block)[-1];
  size_t bytes = count * size + OVERHEAD, extra = bytes > old.bytes ? bytes - old.bytes : 0;
  if (too_large(count, size) || (extra && !charge(old.budget, extra)))
    return NULL;
  char *raw = aw_resize_pages((char *)block - old.shift, old.bytes, bytes);
  refund(old.budget, !raw ? extra : extra ? 0 : old.bytes - bytes);
  if (!raw)
    return NULL;
  if (shift_for(raw) != old.shift)
    memmove(raw + shift_for(raw), raw + old.shift, (extra ? old.bytes : bytes) - OVERHEAD);
  return label(raw, old.budget, bytes);
}

void aw_free(void *block) {
  if (!block)
    return;
  header old = ((header *)block)[-1];
  refund(old.budget, old.bytes);
  aw_return_pages((char *)block - old.shift, old.bytes);
}

void aw_free_all(void *const *blocks, size_t count) {
  for (size_t i = 0; i < count; i++)
    aw_free(blocks[i]);
}

bool aw_grow(void *block, size_t *capacity, size_t count, size_t size) {
  void *old;
  memcpy(&old, block, sizeof old);
  size_t wanted = count + count / 2 + 8;
  void *grown = aw_resize(old, wanted, size);
  if (!grown)
    return false;
  memcpy(block, &grown, sizeof grown);
  *capacity = wanted;
  return true;
}
