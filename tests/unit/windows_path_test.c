// Paths by the rules of Windows. The build compiles base/path.c with those for this program.
#include "unit.h"

#include "base/path.h"

typedef struct Example {
  const char *given, *expected;
} Example;

static void cleans_paths_with_volumes(void **state) {
  static const Example EXAMPLES[] = {
      {"a\\.\\b\\\\c", "a/b/c"},
      {"C:\\a\\", "C:/a/"},
      {"C:\\.", "C:/"},
      {"c:a", "c:a"},
      {"C:", "C:"},
      {"\\\\host\\share\\.\\a", "//host/share/a"},
      {"//host/share", "//host/share"},
      {"\\\\?\\C:\\a", "C:/a"},
      {"\\\\?\\UNC\\host\\share\\a", "//host/share/a"},
      {"\\\\.\\pipe\\a", "//./pipe/a"},
      {"///a", "/a"},
  };
  FOR_EACH(const Example, example, EXAMPLES, COUNT_OF(EXAMPLES))
    assert_str_is(path_clean(*state, str_from(example->given)), example->expected);
}

static void takes_paths_apart(void **state) {
  assert_str_is(path_name(STR("a/b\\c.exe")), "c.exe");
  assert_str_is(path_name(STR("C:c.exe")), "c.exe");
  assert_str_is(path_folder(STR("C:\\a")), "C:");
  assert_str_is(path_folder(STR("C:")), "");
  assert_str_is(path_trim(STR("C:/a/")), "C:/a");
  assert_str_is(path_trim(STR("C:/")), "C:/");
  assert_str_is(path_join(*state, STR("a\\"), STR("b")), "a\\b");
}

static void keeps_a_drive_out_of_the_current_folder(void **state) {
  assert_null(path_rebase(*state, STR("C:/a.proto"), STR(""), STR("")).data);
  assert_null(path_rebase(*state, STR("C:a.proto"), STR(""), STR("root")).data);
  assert_str_is(path_rebase(*state, STR("C:/a/b.proto"), STR("C:/"), STR("")), "a/b.proto");
}

static void relates_absolute_paths(void **state) {
  static const Example FROM_C_A[] = {
      {"..\\b", "C:/b"},
      {"..\\..\\..", "C:"},
      {"\\b", "C:/b"},
      {"c:b", "C:/a/b"},
      {"c:\\b", "C:/b"},
      {"D:\\b\\..\\c", "D:/c"},
      {"\\\\host\\share\\..\\b", "//host/share/b"},
  };
  FOR_EACH(const Example, example, FROM_C_A, COUNT_OF(FROM_C_A))
    assert_str_is(path_absolute(*state, STR("C:/a"), str_from(example->given)), example->expected);

  assert_str_is(path_between(*state, STR("C:/a/b"), STR("c:/A/c")), "../c");
  assert_str_is(path_between(*state, STR("C:/a"), STR("C:")), "..");
  assert_str_is(path_between(*state, STR("C:/a"), STR("D:/a")), "D:/a");
  assert_str_is(path_between(*state, STR("C:/a"), STR("D:")), "D:/");
}

static void finds_names_that_are_not_plain_files(void **state) {
  (void)state;
  static const char *const FAULTY[] = {"C:a",      "a.txt:stream", "a/NUL",     "a\\nul .txt",
                                       "aux.pb.h", "com1/a",       "LPT\u00b2", "a./b",
                                       ".. /a",    "a?",           "a\tb",      "CONOUT$"};
  FOR_EACH(const char *const, name, FAULTY, COUNT_OF(FAULTY))
    assert_non_null(path_windows_fault(str_from(*name)));

  static const char *const PLAIN[] = {"com/example/A.java", "null.h", "com10", "./a/../.b",
                                      "a.nul"};
  FOR_EACH(const char *const, name, PLAIN, COUNT_OF(PLAIN))
    assert_null(path_windows_fault(str_from(*name)));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(cleans_paths_with_volumes),
      UNIT_TEST(takes_paths_apart),
      UNIT_TEST(keeps_a_drive_out_of_the_current_folder),
      UNIT_TEST(relates_absolute_paths),
      UNIT_TEST(finds_names_that_are_not_plain_files),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
