// Encodings, positions, and finding files by name.
#include "sources.h"

#include "base/hash.h"
#include "harness/scratch.h"
#include "source/builtin.h"
#include "source/tree.h"

#include <errno.h>

static void converts_marked_utf16(void **state) {
  Source *little = source_from(*state, STR("\xff\xfez\0\xe9\0\x3d\xd8\0\xde"));
  Source *big = source_from(*state, STR("\xfe\xff\0z\0\xe9\xd8\x3d\xde\0"));
  assert_true(little->encoding == ENCODING_UTF16_LE && big->encoding == ENCODING_UTF16_BE);
  assert_str_is(little->text, "z\xc3\xa9\xf0\x9f\x98\x80");
  assert_str_equal(big->text, little->text);
}

static void refuses_malformed_utf16(void **state) {
  static const Str BAD[] = {STR_INIT("\xff\xfez"), STR_INIT("\xff\xfe\x3d\xd8"),
                            STR_INIT("\xff\xfe\0\xdez\0")};
  FOR_EACH(const Str, bytes, BAD, COUNT_OF(BAD))
    assert_false(source_decode(*state, &(Source){0}, scan_padded_copy(*state, *bytes)));
}

static void cr_ends_lines_where_a_comment_would_swallow_the_file(void **state) {
  Source *only_cr = source_from(*state, STR("// a\rb\r"));
  assert_true(only_cr->had_only_cr);
  assert_str_is(only_cr->text, "// a\nb\n");
  assert_str_is(source_from(*state, STR("// a\rb\r\n"))->text, "// a\rb\r\n");
  assert_str_is(source_from(*state, STR("'//'\rb\r"))->text, "'//'\rb\r");
}

static void positions_match_a_plain_count_in_any_order(void **state) {
  enum { SIZE = 4000 };
  static const char ALPHABET[] = "aaaaa\t\t\n\r\xc3"; // And the NUL.
  char text[SIZE];
  Position expected[SIZE + 1] = {{0}};
  for (size_t i = 0; i < SIZE; i++) {
    text[i] = ALPHABET[hash_integer(i) % sizeof ALPHABET];
    Position at = expected[i];
    at.column = text[i] == '\t' ? (at.column / 8 + 1) * 8 : at.column + 1;
    expected[i + 1] = text[i] == '\n' ? (Position){at.line + 1, 0} : at;
  }
  Source *source = source_from(*state, (Str){text, SIZE});
  for (uint32_t i = 0; i <= SIZE * 2; i++) {
    uint32_t offset = i <= SIZE ? i : hash_integer(i) % (SIZE + 1);
    Position actual = source_position(*state, source, offset);
    assert_int_equal(actual.line, expected[offset].line);
    assert_int_equal(actual.column, expected[offset].column);
  }
}

static void finds_the_line_around_an_offset(void **state) {
  static const char *const LINES[] = {"a\tb", "a\tb", "a\tb", "a\tb", "", "c", "c", "c"};
  Source *source = source_from(*state, STR("a\tb\n\nc"));
  for (uint32_t offset = 0; offset < COUNT_OF(LINES); offset++)
    assert_str_is(source_slice(source, source_line(*state, source, offset)), LINES[offset]);
}

static void import_names_have_one_spelling(void **state) {
  (void)state;
  static const Str BAD[] = {STR_INIT(""),   STR_INIT("./a"),  STR_INIT("a//b"), STR_INIT("a/../b"),
                            STR_INIT("a/"), STR_INIT("a\\b"), STR_INIT("a\0b")};
  FOR_EACH(const Str, name, BAD, COUNT_OF(BAD))
    assert_false(import_name_is_plain(*name));
  assert_true(import_name_is_plain(STR("a/..b/.c")));
}

static Source load(Arena *arena, const SourceTree *tree, const char *name, int error) {
  Source source = {.name = str_from(name)};
  assert_int_equal(tree_load(tree, arena, arena, &source), error);
  return source;
}

static void memory_comes_before_roots_and_roots_before_built_ins(void **state) {
  Arena *arena = *state;
  const char *folder = scratch_create(arena);
  static const char *const FILES[] = {"one/a", "one/b",   "two/b",
                                      "two/c", "one/c/d", "two/google/protobuf/any.proto"};
  for (size_t i = 0; i < COUNT_OF(FILES); i++)
    scratch_write(arena, str_format(arena, "%s/%s", folder, FILES[i]).data, str_from(FILES[i]));
  SourceTree tree = {0};
  tree_add_root(arena, &tree, STR(""), str_format(arena, "%s/one", folder));
  tree_add_root(arena, &tree, STR(""), str_format(arena, "%s/two", folder));
  tree_add_memory_file(arena, &tree, STR("a"), STR("memory"));

  assert_str_is(load(arena, &tree, "a", 0).text, "memory");
  assert_str_is(load(arena, &tree, "b", 0).text, "one/b");
  assert_str_is(load(arena, &tree, "c", 0).text, "two/c");
  assert_int_equal(load(arena, &tree, "google/protobuf/any.proto", 0).origin, ORIGIN_DISK);
  assert_int_equal(load(arena, &tree, DESCRIPTOR_PROTO_NAME, 0).origin, ORIGIN_BUILTIN);
  load(arena, &tree, "../two/b", ENOENT);

  Source dropped = load(arena, &tree, "b", 0);
  dropped.text = (Str){0};
  assert_true(source_ensure_text(arena, &dropped));
  assert_str_is(dropped.text, "one/b");
  scratch_remove(arena, folder);
  dropped.text = (Str){0};
  assert_false(source_ensure_text(arena, &dropped));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(converts_marked_utf16),
      UNIT_TEST(refuses_malformed_utf16),
      UNIT_TEST(cr_ends_lines_where_a_comment_would_swallow_the_file),
      UNIT_TEST(positions_match_a_plain_count_in_any_order),
      UNIT_TEST(finds_the_line_around_an_offset),

      UNIT_TEST(import_names_have_one_spelling),
      UNIT_TEST(memory_comes_before_roots_and_roots_before_built_ins),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
