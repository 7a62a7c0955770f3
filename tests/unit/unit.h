// What every unit test includes: cmocka, an arena for each test, and assertions on Str.
#pragma once

#include "base/buffer.h"

// cmocka.h needs these first.
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

static inline int unit_make_arena(void **state) {
  *state = test_calloc(1, sizeof(Arena));
  return 0;
}

static inline int unit_free_arena(void **state) {
  arena_release(*state);
  test_free(*state);
  return 0;
}

// An entry in a list of tests. The test finds a fresh Arena in `*state`.
#define UNIT_TEST(test) cmocka_unit_test_setup_teardown(test, unit_make_arena, unit_free_arena)

static inline void unit_assert_str(Str actual, Str expected, const char *file, int line) {
  if (str_equal(actual, expected))
    return;
  print_error("expected %zu bytes:\n%.*s\n", expected.size, STR_ARG(expected));
  print_error("but got %zu:\n%.*s\n", actual.size, STR_ARG(actual));
  _fail(file, line);
}

#define assert_str_equal(actual, expected) unit_assert_str(actual, expected, __FILE__, __LINE__)
#define assert_str_is(actual, text) assert_str_equal(actual, str_from(text))
