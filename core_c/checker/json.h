/* Just enough JSON. Whatever is read is then checked, so a misreading cannot prove a false bound. */
#ifndef CHECKER_JSON_H
#define CHECKER_JSON_H

#include "runtime.h"

static const char *at;

static bool accept(const char *token) {
  at += strspn(at, " \t\r\n");
  bool found = !strncmp(at, token, strlen(token));
  at += found ? strlen(token) : 0;
  return found;
}

static void expect(const char *token) {
  demand(accept(token), "a member has the wrong shape");
}

/* Moves to the value of a member. The name comes with its quotes. */
static bool seek(const char *text, const char *name) {
  for (at = text; (at = strstr(at, name));)
    if (accept(name) && accept(":"))
      return true;
  return false;
}

static void member(const char *text, const char *name) {
  demand(seek(text, name), "a member is missing");
}

/* Steps to item i of an array, or past its end. */
static bool item(int64_t i) {
  if (!i)
    expect("[");
  if (accept("]"))
    return false;
  if (i)
    expect(",");
  return true;
}

/* A whole number below `limit`. */
static int number(int limit) {
  accept("");
  char *end;
  long long value = strtoll(at, &end, 10);
  demand(end > at && value >= 0 && value < limit, "a number is missing or out of range");
  at = end;
  return (int)value;
}

#endif
