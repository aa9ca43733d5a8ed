/* Blocks on both sides of the size from which they are mapped. The sanitizer builds use malloc for all, so
   the mapping is compiled in here. */
#define AW_ALWAYS_MAP
#include "base/pages.c"

#include "tests/support/support.h"

static void check_filled(const unsigned char *block, size_t bytes, int value) {
  for (size_t i = 0; i < bytes; i += 997)
    CHECK(block[i] == value);
  CHECK(block[bytes - 1] == value);
}

int main(void) {
  static const size_t sizes[] = {1,       5000,          (3 << 19) - 1, 3 << 19,
                                 2 << 20, (2 << 20) + 1, 3 << 20,       (9 << 20) + 7};
  enum { COUNT = sizeof sizes / sizeof *sizes };
  for (int i = 0; i < COUNT * COUNT; i++) {
    size_t before = sizes[i / COUNT], after = sizes[i % COUNT];
    unsigned char *block = aw_take_pages(before);
    CHECK(block);
    check_filled(block, before, 0);
    CHECK((block = aw_resize_pages(memset(block, 7, before), before, after)));
    check_filled(block, before < after ? before : after, 7);
    aw_return_pages(memset(block, 9, after), after);
  }
  return 0;
}
