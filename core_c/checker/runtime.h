/* What every part uses: the verdicts, the clock and memory. */
#ifndef CHECKER_RUNTIME_H
#define CHECKER_RUNTIME_H

#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define HOT __attribute__((target_clones("avx2", "default"))) /* uses newer instructions where it can */
#else
#define HOT
#endif

enum { PROVED = 0, INVALID = 1, UNDECIDED = 3 };

static jmp_buf way_out;
static const char *reason;
static double deadline;
static void *allocations[64];
static int allocation_count;

static _Noreturn void conclude(int verdict, const char *why) {
  reason = why;
  longjmp(way_out, verdict);
}

static void demand(bool condition, const char *fault) {
  if (!condition)
    conclude(INVALID, fault);
}

static double now(void) {
  struct timespec t;
  timespec_get(&t, TIME_UTC);
  return (double)t.tv_sec + (double)t.tv_nsec * 1e-9;
}

static void read_clock(void) {
  if (now() > deadline)
    conclude(UNDECIDED, "time ran out");
}

/* For steps that are far quicker than reading the clock. */
static void watch_clock(void) {
  static unsigned calls;
  if (++calls % 1024 == 0)
    read_clock();
}

/* Zeroed, and freed when the check ends. */
static void *allocate(size_t count, size_t size) {
  if (allocation_count == 64 || !(allocations[allocation_count] = calloc(count + 1, size)))
    conclude(UNDECIDED, "memory ran out");
  return allocations[allocation_count++];
}

static int compare_uint64(const void *a, const void *b) {
  return (*(const uint64_t *)a > *(const uint64_t *)b) - (*(const uint64_t *)a < *(const uint64_t *)b);
}

#endif
