// Tests of text edits and of their diffs.
#include "sources.h"

#include "edit/diff.h"

static EditList edits_on(void **state, Str text) {
  return edits_start(*state, source_from(*state, text));
}

// The first place where `part` stands.
static Span span_of(const EditList *edits, const char *part) {
  size_t at = str_find(edits->text, str_from(part));
  assert_true(at != STR_NOT_FOUND);
  return (Span){(uint32_t)at, (uint32_t)(at + strlen(part))};
}

static void replace(EditList *edits, const char *part, const char *text) {
  edits_replace(edits, span_of(edits, part), str_from(text));
}

static Str result(EditList *edits) {
  assert_int_equal(edits_settle(edits), 0);
  return edits_apply(edits);
}

static Str diff_of(EditList *edits, const char *path) {
  Buffer out = {.arena = edits->arena};
  assert_int_equal(edits_settle(edits), 0);
  diff_append(&out, edits, path);
  return buffer_view(&out);
}

static void edits_are_ordered_by_place(void **state) {
  EditList edits = edits_on(state, STR("a b c"));
  replace(&edits, "c", "C");
  replace(&edits, "a", "A");
  edits_insert(&edits, 0, STR("1"));
  edits_insert(&edits, 0, STR("2"));
  assert_str_is(result(&edits), "12A b C");
}

static void overlaps_are_joined_or_dropped(void **state) {
  EditList edits = edits_on(state, STR("abcdefgh"));
  replace(&edits, "abc", "");
  replace(&edits, "cd", "");
  replace(&edits, "fg", "X");
  replace(&edits, "gh", "Y");
  assert_int_equal(edits_settle(&edits), 1);
  assert_str_is(edits_apply(&edits), "eXh");
}

static void encodings_and_line_ends_stay(void **state) {
  static const Str CASES[][2] = {
      {STR_INIT("\xef\xbb\xbfx\n"), STR_INIT("\xef\xbb\xbfy\nz\n")},
      {STR_INIT("x\r\n"), STR_INIT("y\r\nz\r\n")},
      {STR_INIT("a\r\nx"), STR_INIT("a\r\ny\r\nz")},
      {STR_INIT("a\r\nx\nb\r\n"), STR_INIT("a\r\ny\nz\nb\r\n")},
      {STR_INIT("a\rx\r"), STR_INIT("a\ry\rz\r")},
      {STR_INIT("//\xff\rx\r"), STR_INIT("//\xff\ry\rz\r")},
      {STR_INIT("\xff\xfex\0\r\0\n\0"), STR_INIT("\xff\xfey\0\r\0\n\0z\0\r\0\n\0")},
      {STR_INIT("\xfe\xff\xd8\x3d\xde\x01\0x"), STR_INIT("\xfe\xff\xd8\x3d\xde\x01\0y\0\n\0z")},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    EditList edits = edits_on(state, CASES[i][0]);
    assert_str_equal(result(&edits), CASES[i][0]);
    replace(&edits, "x", "y\nz");
    assert_str_equal(result(&edits), CASES[i][1]);
  }
}

static void a_statement_takes_its_space_along(void **state) {
  static const char *const CASES[][2] = {
      {"a;\n  x;\nb;\n", "a;\nb;\n"},
      {"a;\n\nx;\n\nb;\n", "a;\n\nb;\n"},
      {"a;\r\n\r\nx;\r\n\r\nb;\r\n", "a;\r\n\r\nb;\r\n"},
      {"a;\nx;\n\nb;\n", "a;\n\nb;\n"},
      {"a;\n\nx;\ny;\n\nb;\n", "a;\n\nb;\n"},
      {"a {\n  x;\n\n  b;\n}", "a {\n  b;\n}"},
      {"a {\n  b;\n\n  x;\n}", "a {\n  b;\n}"},
      {"x;\n\nb;\n", "b;\n"},
      {"a;\n\nx;\n", "a;\n"},
      {"a; x; b;", "a; b;"},
      {"a; x;\n", "a;\n"},
      {"  x; // Why.\n", "  // Why.\n"},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    EditList edits = edits_on(state, str_from(CASES[i][0]));
    edits_delete_statement(&edits, span_of(&edits, "x;"));
    if (strstr(CASES[i][0], "y;"))
      edits_delete_statement(&edits, span_of(&edits, "y;"));
    assert_str_is(result(&edits), CASES[i][1]);
  }
}

static void near_changes_share_a_hunk(void **state) {
  EditList edits = edits_on(state, STR("a\nb\nc\nd\ne\nf\ng\nh\ni\nj\nk\nl\nm\nn\no\np\nq\n"));
  replace(&edits, "a", "A");
  replace(&edits, "b", "B");
  replace(&edits, "i", "new\ni");
  replace(&edits, "p\n", "");
  assert_str_is(diff_of(&edits, "a.proto"),
                "--- a.proto\n+++ a.proto\n"
                "@@ -1,11 +1,12 @@\n-a\n-b\n+A\n+B\n c\n d\n e\n f\n g\n h\n+new\n i\n j\n k\n"
                "@@ -13,5 +14,4 @@\n m\n n\n o\n-p\n q\n");
}

static void a_diff_keeps_odd_line_ends(void **state) {
  EditList edits = edits_on(state, STR("a\r\nb"));
  edits_insert(&edits, 4, STR("\nc"));
  assert_str_is(diff_of(&edits, "a"), "--- a\n+++ a\n@@ -1,2 +1,3 @@\n a\r\n-b\n"
                                      "\\ No newline at end of file\n+b\r\n+c\n"
                                      "\\ No newline at end of file\n");
}

static void a_diff_quotes_an_odd_path(void **state) {
  EditList edits = edits_on(state, STR(""));
  edits_insert(&edits, 0, STR("a\n"));
  assert_str_is(diff_of(&edits, "it's \n"),
                "--- \"it's \\n\"\n+++ \"it's \\n\"\n@@ -0,0 +1,1 @@\n+a\n");
}

static void no_change_gives_no_diff(void **state) {
  EditList edits = edits_on(state, STR("a\nb\n"));
  replace(&edits, "b", "b");
  assert_str_is(diff_of(&edits, "a"), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(edits_are_ordered_by_place),   UNIT_TEST(overlaps_are_joined_or_dropped),
      UNIT_TEST(encodings_and_line_ends_stay), UNIT_TEST(a_statement_takes_its_space_along),
      UNIT_TEST(near_changes_share_a_hunk),    UNIT_TEST(a_diff_keeps_odd_line_ends),
      UNIT_TEST(a_diff_quotes_an_odd_path),    UNIT_TEST(no_change_gives_no_diff),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
