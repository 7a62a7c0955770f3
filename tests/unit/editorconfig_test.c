// The patterns of .editorconfig, and its reader on seeded nonsense.
#include "unit.h"

#include "fuzz/formatting.h"
#include "random.h"

enum { RANDOM_FILES = 5000 };

static void patterns_match_as_specified(void **state) {
  static const struct {
    const char *pattern, *path;
    bool matches;
  } ROWS[] = {
      {"*", "a/b.proto", true},
      {"*.proto", "a/b.proto", true},
      {"*.proto", "a.proto.txt", false},
      {"b.proto", "ab.proto", false},
      {"/b.proto", "a/b.proto", false},
      {"/b.proto", "b.proto", true},
      {"a/*.proto", "a/b/c.proto", false},
      {"a/*.proto", "z/a/c.proto", false},
      {"a/**.proto", "a/b/c.proto", true},
      {"a/**/c.proto", "a/c.proto", true},
      {"a/**/c.proto", "a/b/b/c.proto", true},
      {"a/**/c.proto", "a/bc.proto", false},
      {"**/c.proto", "c.proto", true},
      {"caf?.proto", "caf\xc3\xa9.proto", true},
      {"/a?b", "a/b", false},
      {"[a-c].proto", "b.proto", true},
      {"[!a-c].proto", "b.proto", false},
      {"[!a-c].proto", "d.proto", true},
      {"[a-].proto", "-.proto", true},
      {"a[b/c]d", "a[b/c]d", true},
      {"[a", "[a", true},
      {"*.{go,proto}", "a.proto", true},
      {"*.{go,proto}", "a.c", false},
      {"{a,{b,c}d,}x", "cdx", true},
      {"{a,{b,c}d,}x", "x", true},
      {"{api/*,*.go}", "api/a.proto", true},
      {"{a}", "{a}", true},
      {"{a,b", "{a,b", true},
      {"{a\\,b,c}", "a,b", true},
      {"\\*.proto", "a.proto", false},
      {"v{3..12}/*", "v12/a", true},
      {"v{3..12}/*", "v13/a", false},
      {"v{3..12}/*", "v04/a", false},
      {"{-2..2}", "-1", true},
  };
  for (size_t i = 0; i < COUNT_OF(ROWS); i++)
    if (editor_pattern_matches(*state, str_from(ROWS[i].pattern), str_from(ROWS[i].path)) !=
        ROWS[i].matches)
      fail_msg("[%s] is wrong about %s", ROWS[i].pattern, ROWS[i].path);
}

// A matcher that backtracks would never end.
static void many_wildcards_are_no_trap(void **state) {
  Buffer pattern = {.arena = *state};
  Buffer path = {.arena = *state};
  for (int i = 0; i < 100; i++) {
    buffer_append_text(&pattern, "*{a,*}");
    buffer_append_text(&path, "aa");
  }
  assert_true(editor_pattern_matches(*state, buffer_view(&pattern), buffer_view(&path)));
  buffer_push(&pattern, 'b');
  assert_false(editor_pattern_matches(*state, buffer_view(&pattern), buffer_view(&path)));
}

static void any_file_can_be_read(void **state) {
  static const char *const PIECES[] = {"\n[",  "]\nindent_size = 4",
                                       "\r\n", "\ntab_width=",
                                       "*",    "**",
                                       "/",    "?",
                                       "[",    "]",
                                       "!",    "-",
                                       "{",    "}",
                                       ",",    "..",
                                       "1",    "\\",
                                       "\xe9", "#",
                                       "=",    " ",
                                       "api",  ".proto"};
  Random random = random_seeded();
  Arena *scratch = arena_child(*state);
  for (size_t i = 0; i < RANDOM_FILES; i++) {
    arena_reset(scratch);
    Buffer text = {.arena = scratch};
    buffer_append_text(&text, PIECES[0]);
    for (size_t count = random_below(&random, 12); count > 0; count--)
      buffer_append_text(&text, PIECES[random_below(&random, COUNT_OF(PIECES))]);
    buffer_append_text(&text, PIECES[1]);

    const char *fault = check_editorconfig(scratch, buffer_view(&text));
    if (fault)
      fail_msg("%s, for: %s", fault, buffer_finish(&text).data);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(patterns_match_as_specified),
      UNIT_TEST(many_wildcards_are_no_trap),
      UNIT_TEST(any_file_can_be_read),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
