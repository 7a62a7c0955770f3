// The formatter on seeded variations of one schema, and its check on results that are harmful.
#include "sources.h"

#include "compile/compiler.h"
#include "edit/compare.h"
#include "format/proof.h"
#include "fuzz/formatting.h"
#include "random.h"

#include <stdio.h>

enum { SHAKEN_FILES = 3000, TEXT_PAIRS = 3000 };

// It compiles, and has every kind of statement. Each space may be shaken.
static const char SCHEMA[] =
    "syntax = 'proto2' ; option java_package = 'a' 'b' ; import 'google/protobuf/descriptor.proto' "
    "; option ( p . tag ) = 1 ; package p ; ; option go_package = 'c' ; option ( tag ) = - 2 ; "
    "option ( pick ) . b = 1 ; option ( pick ) . a = 2 ; "
    "message M { oneof o { int32 a = 1 ; int32 b = 2 ; } ; repeated . p . M m = 3 ; "
    "repeated string s = 4 [ deprecated = true ] ; map < string , M > n = 5 ; "
    "optional group G = 6 [ deprecated = true , json_name = 'g' ] { } ; reserved 7 , 8 to 9 ; "
    "reserved 'x' 'y' ; extensions 100 to max ; enum E { A = - 1 ; ; } message N { } } "
    "extend M { optional int32 e = 100 ; } "
    "extend google . protobuf . FileOptions { repeated int32 tag = 5000 ; optional M pick = 5001 ; "
    "} extend google . protobuf . MethodOptions { optional M rule = 5000 ; } "
    "service S { rpc Get ( M ) returns ( stream . p . M ) ; rpc Put ( M ) returns ( M ) { "
    "option ( rule ) = { a : 1 , m { } ; m : [ < b : - 2 > , { s : [ ] s : [ 'a' 'b' , 'c' ] } ] "
    "[ p . e ] : 3 s : 'd' 'e' m < s : [ 'f' ] > } ; } }";

static const char *const TRIVIA[] = {
    "\n",
    "\n\n\n",
    "\r\n",
    "\t",
    " // a\n",
    "\n// b\n",
    "\n// c\n\n",
    "\n\n// d  \n\n",
    " // e */ f\n// g\n",
    " // h /* i\n",
    " /* j */",
    "\n/* k */ ",
    "\n/* l\n * m\n */\n",
    " /* n\n\n\to */ ",
    "\n// caf\xe9\n",
    "/**/",
    // The markers come last.
    "\n// cproto:format off\n",
    " // cproto:format on\n",
    " /* clang-format off */ ",
    "\n/* clang-format on */",
};

static Str shake(Arena *arena, Random *random) {
  size_t kinds = COUNT_OF(TRIVIA) - (random_below(random, 3) ? 4 : 0);
  size_t rarity = 2 + random_below(random, 30);
  Buffer out = {.arena = arena};
  for (Str rest = str_from(SCHEMA), token; str_split(&rest, ' ', &token);) {
    buffer_append(&out, token);
    buffer_push(&out, ' ');
    bool ends_something = str_has_byte(STR(";{}"), token.data[0]);
    while (!random_below(random, ends_something ? 2 : rarity))
      buffer_append_text(&out, TRIVIA[random_below(random, kinds)]);
  }
  return buffer_view(&out);
}

static Str descriptor_of(Arena *arena, Str text) {
  Compiler *compiler = cproto_new();
  assert_non_null(compiler);
  assert_int_equal(cproto_add_file(compiler, "a.proto", text.data, text.size), CPROTO_OK);
  assert_int_equal(cproto_add_input(compiler, "a.proto"), CPROTO_OK);
  assert_int_equal(cproto_compile(compiler, 0), CPROTO_OK);

  const uint8_t *bytes;
  size_t size;
  assert_int_equal(cproto_descriptor_set(compiler, &bytes, &size), CPROTO_OK);
  Str set = str_copy(arena, (Str){(const char *)bytes, size});
  cproto_free(compiler);
  return set;
}

static void shaken_files_settle_and_keep_their_meaning(void **state) {
  Random random = random_seeded();
  Arena *scratch = arena_child(*state);
  Str wanted = descriptor_of(*state, str_from(SCHEMA));
  for (size_t i = 0; i < SHAKEN_FILES; i++) {
    arena_reset(scratch);
    Str text = shake(scratch, &random);
    FormatStyle style = {(unsigned)random_below(&random, 5), (Indentation)random_below(&random, 3)};

    Str result;
    const char *fault = check_formatting(scratch, text, style, &result);
    if (fault || !result.data) {
      fwrite(text.data, 1, text.size, stderr);
      fail_msg("\n%s, for the input above", fault ? fault : "a syntax error");
    }
    if (i % 10 == 0)
      assert_str_equal(descriptor_of(scratch, result), wanted);
  }
}

// The message with which the check refuses `new` in place of `old`, or "".
static const char *verdict(Arena *arena, const char *old, const char *new) {
  Reporter *reporter = reporter_on(arena, str_from(old));
  const LosslessFile *old_file = parse_file_losslessly(arena, reporter);
  const LosslessFile *new_file = parse_file_losslessly(arena, reporter_on(arena, str_from(new)));
  assert_true(old_file && new_file);
  return proof_holds(arena, reporter, old_file, new_file) ? "" : reporter->list.items[0]->message;
}

static void the_check_refuses_each_kind_of_harm(void **state) {
  static const struct {
    const char *old, *new, *harm;
  } PAIRS[] = {
      {"enum E { A = 1; }", "enum E { A = -1; }", "change this statement"},
      {"enum E { A = 1; B = 2; }", "enum E { B = 2; A = 1; }", "change this statement"},
      {"enum E { A = 1; B = 2; }", "enum E { A = 1; }", "change this statement"},
      {"enum E { A = 1; }", "enum E { A = 1; B = 2; }", "add to this statement"},
      {"enum E {} enum F {}", "enum E {}", "the number of statements"},
      {"service S { rpc A(B) returns (C) {} }", "service S { rpc A(B) returns (C); }",
       "change this statement"},
      {"option (a) = {b: ['c', 'd']};", "option (a) = {b: ['c' 'd']};", "change this statement"},
      {"option (a) = {# b\nc: 1};", "option (a) = {# b c: 1\n};", "change this statement"},
      {"package p; option (p.a) = 1; option (a) = 2;",
       "package p; option (a) = 2; option (p.a) = 1;", "change this statement"},
      {"// a\nenum E {}", "// a\n\nenum E {}", "which comments belong"},
      {"enum E {\n\n// a\n\nA = 1; }", "enum E {\n// a\n\nA = 1; }", "which comments belong"},
      {"enum /* a */ E {}", "enum E {}", "the number of comments"},
      {"enum /* a */ E {}", "enum /* b */ E {}", "the text of a comment"},
  };
  for (size_t i = 0; i < COUNT_OF(PAIRS); i++)
    if (!strstr(verdict(*state, PAIRS[i].old, PAIRS[i].new), PAIRS[i].harm))
      fail_msg("\"%s\" is not refused for the right reason", PAIRS[i].new);

  assert_string_equal(verdict(*state, "option (a) = {b <c: 1>, // d\n};; import 'e';",
                              "import 'e'; option (a) = {b: {c: 1} /* d */};"),
                      "");
}

static Str random_lines(Arena *arena, Random *random) {
  static const char *const PIECES[] = {"a\n", " a\n", "b\n", "c", "}\n", "\n", "d e\n", "de\n"};
  Buffer out = {.arena = arena};
  for (size_t count = random_below(random, 20); count > 0; count--)
    buffer_append_text(&out, PIECES[random_below(random, COUNT_OF(PIECES))]);
  return buffer_finish(&out);
}

static void edits_lead_from_any_text_to_any_other(void **state) {
  Random random = random_seeded();
  Arena *scratch = arena_child(*state);
  for (size_t i = 0; i < TEXT_PAIRS; i++) {
    arena_reset(scratch);
    EditList edits = edits_start(scratch, source_from(scratch, random_lines(scratch, &random)));
    Str new = random_lines(scratch, &random);
    compare_add_edits(&edits, new);
    assert_str_equal(edits_apply(&edits), new);
  }
}

static void edits_touch_only_the_lines_that_differ(void **state) {
  EditList edits =
      edits_start(*state, source_from(*state, STR("a\r\nb =\r\n1\r\n\r\nc\r\n d\r\n")));
  compare_add_edits(&edits, STR("a\nb = 1\n\nc\nd\n"));

  assert_int_equal(edits.list.count, 2);
  assert_str_is(edits.list.items[0].text, "b = 1\n");
  assert_str_is(edits.list.items[1].text, "d\n");
  assert_str_is(edits_apply(&edits), "a\r\nb = 1\r\n\r\nc\r\nd\r\n");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(shaken_files_settle_and_keep_their_meaning),
      UNIT_TEST(the_check_refuses_each_kind_of_harm),
      UNIT_TEST(edits_lead_from_any_text_to_any_other),
      UNIT_TEST(edits_touch_only_the_lines_that_differ),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
