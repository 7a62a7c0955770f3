// Spreading work over threads.
#include "unit.h"

#include "os/threads.h"

static void count_visit(void *visits, Arena *arena, size_t item) {
  (void)arena;
  ((uint8_t *)visits)[item]++;
}

static void each_item_is_visited_once(void **state) {
  static const size_t COUNTS[] = {0, 1, 3, 511, 512, 5001};
  FOR_EACH(const size_t, count, COUNTS, COUNT_OF(COUNTS)) {
    for (unsigned threads = 1; threads < 20; threads += 6) {
      uint8_t *visits = arena_zeroed(*state, *count + 1);
      threads_for_each(*state, threads, *count, count_visit, visits);
      for (size_t item = 0; item <= *count; item++)
        assert_int_equal(visits[item], item < *count);
    }
  }
}

static void exhaust_last_item(void *context, Arena *arena, size_t item) {
  (void)context;
  arena_alloc(arena, item == 99 ? SIZE_MAX : 1);
}

static void run_exhausting_items(void *arena) {
  threads_for_each(arena, 4, 100, exhaust_last_item, NULL);
}

static void a_thread_out_of_memory_fails_its_caller(void **state) {
  assert_false(arena_guard(*state, run_exhausting_items, *state));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(each_item_is_visited_once),
      UNIT_TEST(a_thread_out_of_memory_fails_its_caller),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
