/* Checks a certificate of a lower bound on treewidth. It shares nothing with the solver, and stands alone:

     cc -O2 checker.c -o checker && ./checker GRAPH.gr CERTIFICATE.json

   The exit status is 0 for proved, 1 for invalid, and 3 for undecided. docs/certificates.md defines the
   format, and docs/proofs.md has the theorems. A check that fails leaves through `conclude`, so a function
   that returns has found nothing wrong. All state is global: one check at a time.

   This file picks the kind of proof and, when it is compiled alone, checks the minor against the graph. Each
   kind_*.h holds the whole check of one kind, and includes all that it relies on. The parts are headers so
   that the checker is one unit, which needs no flags and no build system. */

#include "kind_blocks.h"
#include "kind_crossing.h"
#include "kind_cuts.h"
#include "kind_degree.h"
#include "kind_routing.h"
#include "kind_spectral.h"

static const struct {
  const char *name;
  void (*check)(const char *proof, int bound);
} kinds[] = {{"\"degree\"", check_degree},     {"\"blocks\"", check_blocks},
             {"\"cuts\"", check_cuts},         {"\"routing\"", check_routing},
             {"\"spectral\"", check_spectral}, {"\"crossing\"", check_crossing}};

/* Returns the bound, once the graph of n vertices and the listed edges is seen to have that treewidth or
   more. */
static int check_proof(const char *certificate) {
  member(certificate, "\"lower_bound\"");
  int bound = number(n ? n : 1);
  demand((accept(",") || accept("}")) && !seek(at, "\"lower_bound\""), "lower_bound is not one whole number");
  read_edges(certificate);
  if (!seek(certificate, "\"proof\""))
    conclude(UNDECIDED, "it has a minor but no proof");
  const char *proof = at;
  member(proof, "\"kind\"");
  for (size_t i = 0; i < sizeof kinds / sizeof *kinds; i++)
    if (accept(kinds[i].name)) {
      kinds[i].check(proof, bound);
      return bound;
    }
  conclude(INVALID, "the proof is of an unknown kind");
}

#ifdef CHECKER_AS_LIBRARY

/* For a caller that has confirmed the minor itself: the text needs only lower_bound, edges and proof. */
int check_treewidth(int vertices, const char *text, double seconds, const char **why);
int check_treewidth(int vertices, const char *text, double seconds, const char **why) {
  volatile int verdict = PROVED;
  n = vertices;
  deadline = now() + seconds;
  reason = "";
  switch (setjmp(way_out)) {
  case 0:
    check_proof(text);
    break;
  case INVALID:
    verdict = INVALID;
    break;
  default:
    verdict = UNDECIDED;
  }
  while (allocation_count)
    free(allocations[--allocation_count]);
  *why = reason;
  return verdict;
}

#else

static char *read_file(const char *path) {
  FILE *file = fopen(path, "rb");
  demand(file && !fseek(file, 0, SEEK_END) && ftell(file) >= 0, "a file cannot be read");
  size_t size = (size_t)ftell(file);
  char *text = allocate(size, 1);
  rewind(file);
  demand(fread(text, 1, size, file) == size && !fclose(file), "a file cannot be read");
  return text;
}

/* Reads the branch sets of a graph with the vertices 1..size, and sets n. Returns 1 + each vertex's set, or
   0. */
static int *read_branch_sets(const char *certificate, int size) {
  int *owner = allocate((size_t)size, sizeof *owner);
  member(certificate, "\"branch_sets\"");
  for (n = 0; item(n); n++) {
    int64_t members = 0;
    for (; item(members); members++) {
      int v = number(size + 1);
      demand(v && !owner[v], "a branch set has vertex 0, or a vertex is listed twice");
      owner[v] = n + 1;
    }
    demand(members, "a branch set is empty");
  }
  return owner;
}

static int leader_of(int *leader, int v) {
  while (leader[v] != v)
    v = leader[v] = leader[leader[v]];
  return v;
}

/* The graph is in PACE's format, "p tw N M" and then "u v", or in that of DIMACS, "p edge N M" and
   "e u v". */
static int check_files(char *graph, const char *certificate) {
  uint64_t *joined = allocate(strlen(graph) / 2 + 2, sizeof *joined);
  size_t joins = 0;
  int size = 0, parts = 0, *owner = NULL, *leader = NULL;
  for (char *line = strtok(graph, "\r\n"); (at = line); line = strtok(NULL, "\r\n")) {
    if (accept("p")) {
      demand(!owner && (accept("tw") || accept("edge") || accept("col")), "the graph is not .gr or .col");
      owner = read_branch_sets(certificate, size = number(INT32_MAX - 1));
      leader = allocate((size_t)size, sizeof *leader);
      for (int v = 1; v <= size; v++)
        leader[v] = v, parts += owner[v] > 0;
    } else if (*at && !accept("c") && !accept("n")) {
      accept("e");
      demand(owner, "the graph is not .gr or .col");
      int u = number(size + 1), v = number(size + 1);
      if (owner[u] && owner[u] == owner[v] && leader_of(leader, u) != leader_of(leader, v))
        leader[leader_of(leader, u)] = leader_of(leader, v), parts--;
      joined[joins++] = arc(owner[u], owner[v]);
      joined[joins++] = arc(owner[v], owner[u]);
    }
  }
  demand(owner && parts == n, "a branch set is not connected");
  demand(!strchr(certificate, '\\'), "an escape could hide a member");
  int bound = check_proof(certificate);
  qsort(joined, joins, sizeof *joined, compare_uint64);
  for (int v = 0; v < n; v++)
    for (size_t i = first[v]; i < first[v + 1]; i++)
      demand(
          bsearch(&(uint64_t){arc(v + 1, neighbours[i] + 1)}, joined, joins, sizeof *joined, compare_uint64),
          "the minor has an edge that the graph lacks");
  return bound;
}

int main(int count, char **arguments) {
  deadline = 1e300;
  switch (setjmp(way_out)) {
  case 0:
    demand(count == 3, "usage: checker GRAPH.gr CERTIFICATE.json");
    printf("proved: the treewidth is at least %d\n",
           check_files(read_file(arguments[1]), read_file(arguments[2])));
    return PROVED;
  case INVALID:
    printf("invalid: %s\n", reason);
    return INVALID;
  default:
    printf("undecided: %s\n", reason);
    return UNDECIDED;
  }
}

#endif
