// Arenas, and what grows in them.
#include "unit.h"

#include "base/vector.h"

static void allocations_are_aligned_and_apart(void **state) {
  enum { COUNT = 600 };
  uint8_t *starts[COUNT];
  for (size_t i = 0; i < COUNT; i++) { // The sizes pass ARENA_LARGE_SIZE.
    starts[i] = memset(arena_alloc(*state, i * i / 2 + 1), (uint8_t)i, i * i / 2 + 1);
    assert_int_equal((uintptr_t)starts[i] % ARENA_ALIGNMENT, 0);
  }
  for (size_t i = 0; i < COUNT; i++) {
    assert_int_equal(starts[i][0], (uint8_t)i);
    assert_int_equal(starts[i][i * i / 2], (uint8_t)i);
  }
}

static void reset_reuses_memory_and_zeroed_clears_it(void **state) {
  void *first = memset(arena_alloc(*state, 64), 0xff, 64);
  arena_reset(*state);
  void *again = arena_zeroed(*state, 64);
  assert_ptr_equal(again, first);
  assert_memory_equal(again, (char[64]){0}, 64);
}

static void release_takes_children_and_leaves_the_arena_usable(void **state) {
  Arena *arena = *state;
  arena_alloc(arena_child(arena_child(arena)), ARENA_LARGE_SIZE);
  arena_release(arena);
  assert_null(arena->children);
  assert_null(arena->blocks);
  assert_str_is(str_copy(arena, STR("again")), "again");
}

static void ask_for_too_much(void *arena) {
  arena_alloc(arena, SIZE_MAX);
}

static void ask_for_little(void *arena) {
  arena_alloc(arena, 1);
}

static void fail_twice(void *arena) {
  assert_false(arena_guard(arena, ask_for_too_much, arena));
  ask_for_too_much(arena);
}

static void running_out_reaches_the_nearest_guard(void **state) {
  assert_true(arena_guard(*state, ask_for_little, *state));
  assert_false(arena_guard(*state, ask_for_too_much, *state));
  assert_false(arena_guard(*state, ask_for_too_much, arena_child(*state)));
  assert_false(arena_guard(*state, fail_twice, *state));
  assert_null(((Arena *)*state)->escape);
}

static void vectors_keep_their_items_as_they_grow(void **state) {
  VECTOR(uint32_t) up = {0}, down = {0};
  for (uint32_t i = 0; i < 200000; i++) {
    VECTOR_PUSH(*state, &up, i);
    VECTOR_PUSH(*state, &down, ~i);
  }
  assert_int_equal(up.count, 200000);
  for (uint32_t i = 0; i < up.count; i++)
    assert_true(up.items[i] == i && down.items[i] == ~i);
}

static void buffers_format_text_of_any_size(void **state) {
  for (int width = 1; width < 300; width++) {
    Buffer out = {.arena = *state};
    buffer_push(&out, '<');
    buffer_format(&out, "%*d", width, 7);
    Str text = buffer_finish(&out);
    assert_int_equal(strlen(text.data), width + 1);
    assert_true(str_starts_with(text, STR("<")) && str_ends_with(text, STR("7")));
    assert_str_equal(str_format(*state, "<%*d", width, 7), text);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(allocations_are_aligned_and_apart),
      UNIT_TEST(reset_reuses_memory_and_zeroed_clears_it),
      UNIT_TEST(release_takes_children_and_leaves_the_arena_usable),
      UNIT_TEST(running_out_reaches_the_nearest_guard),
      UNIT_TEST(vectors_keep_their_items_as_they_grow),
      UNIT_TEST(buffers_format_text_of_any_size),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
