// Paths as text.
#include "unit.h"

#include "base/path.h"

static void cleans_and_rebases_paths(void **state) {
  assert_str_is(path_clean(*state, STR("./a//b/./../c")), "a/b/../c");
  assert_str_is(path_clean(*state, STR("//a/")), "/a/");
  assert_str_is(path_clean(*state, STR(".")), "");
  assert_str_is(path_rebase(*state, STR("a/b.proto"), STR("a"), STR("x/y")), "x/y/b.proto");
  assert_str_is(path_rebase(*state, STR("b.proto"), STR("b.proto"), STR("c.proto")), "c.proto");
  assert_null(path_rebase(*state, STR("ab/c"), STR("a"), STR("")).data);
  assert_null(path_rebase(*state, STR("a/../c"), STR("a"), STR("")).data);
  assert_null(path_rebase(*state, STR("/c"), STR(""), STR("x")).data);
}

static void joins_with_one_slash(void **state) {
  static const char *const CASES[][3] = {
      {"", "b", "b"}, {"a", "b", "a/b"}, {"a/", "b", "a/b"}, {"/", "b", "/b"}, {"a", "", "a"}};
  for (size_t i = 0; i < COUNT_OF(CASES); i++)
    assert_str_is(path_join(*state, str_from(CASES[i][0]), str_from(CASES[i][1])), CASES[i][2]);
}

static void takes_paths_apart(void **state) {
  (void)state;
  assert_str_is(path_folder(STR("a/b/c.proto")), "a/b");
  assert_str_is(path_or_dot(path_folder(STR("c.proto"))), ".");
  assert_str_is(str_after_last(STR("a/b/c.proto"), '/'), "c.proto");
  assert_str_is(str_after_last(STR("c.proto"), '/'), "c.proto");
}

static void relates_absolute_paths(void **state) {
  assert_str_is(path_absolute(*state, STR("/a/b"), STR("../c/./d")), "/a/c/d");
  assert_str_is(path_absolute(*state, STR("/a"), STR("/x/")), "/x");
  assert_str_is(path_absolute(*state, STR("/a"), STR("../..")), "");
  assert_str_is(path_between(*state, STR("/a/b"), STR("/a/bc/d")), "../bc/d");
  assert_str_is(path_between(*state, STR(""), STR("/a")), "a");
  assert_str_is(path_between(*state, STR("/a"), STR("/a")), "");
  assert_true(path_is_within(STR("/a/b"), STR("/a")));
  assert_false(path_is_within(STR("/ab"), STR("/a")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(cleans_and_rebases_paths),
      UNIT_TEST(joins_with_one_slash),
      UNIT_TEST(takes_paths_apart),
      UNIT_TEST(relates_absolute_paths),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
