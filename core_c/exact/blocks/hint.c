/* Seeds the search with the subtrees of a known order that stay within width k. They are true blocks, so they
   change no answer, but where the order is only a little too wide the search starts next to a solution. */
#include <string.h>

#include "base/etree.h"
#include "exact/blocks/state.h"

static void offer_subtrees(aw_blocks *b, const aw_etree *tree, aw_word *sets, bool *too_wide) {
  int W = b->W;
  for (int32_t i = 0; i < b->n; i++) {
    int32_t v = b->store->hint[i], parent = tree->parent[v];
    aw_word *set = AW_ROW(W, sets, 2 * v), *hull = set + W;
    aw_add(set, v);
    aw_or(W, hull, hull, set);
    aw_or(W, hull, hull, AW_ROW(W, b->rows, v));
    too_wide[v] |= tree->higher[v] > b->k || aw_has(b->root, v);
    if (!too_wide[v])
      aw_store_offer(b, set, hull, AW_HINTED - v, NULL, 0);
    if (parent >= 0) {
      too_wide[parent] |= too_wide[v];
      aw_or(2 * W, AW_ROW(W, sets, 2 * parent), AW_ROW(W, sets, 2 * parent), set);
    }
  }
}

bool aw_offer_hint(aw_blocks *b) {
  const aw_graph *graph = b->question->graph;
  int32_t *root = b->paths, root_size = 0;
  AW_EACH (b->W, v, b->root)
    root[root_size++] = v;
  aw_etree tree = {0};
  aw_word *sets = NULL;
  bool *too_wide = NULL,
       ok = AW_NEW(b->store->hint, b->n) && AW_NEW(sets, 2 * b->n * b->W) && AW_NEW(too_wide, b->n);
  if (ok)
    memcpy(b->store->hint, b->question->hint, (size_t)b->n * sizeof *b->store->hint);
  ok = ok && aw_order_end_in(graph, b->store->hint, root, root_size) &&
       aw_etree_build(&tree, graph, NULL, b->store->hint);
  if (ok)
    offer_subtrees(b, &tree, sets, too_wide);
  b->work += 2 * aw_measure_work(graph);
  aw_etree_free(&tree);
  aw_free(sets);
  aw_free(too_wide);
  return ok;
}
