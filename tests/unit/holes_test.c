// After a syntax error, linking reports the names that are really unknown, and nothing else.
#include "sources.h"

#include "base/ascii.h"
#include "compile/compiler.h"
#include "syntax/parse.h"

static const Str LIBRARY = STR_INIT(
    "syntax = \"proto2\";\n"
    "package shop.base;\n"
    "import \"google/protobuf/descriptor.proto\";\n"
    "import public \"google/protobuf/empty.proto\";\n"
    "option java_package = \"shop\";\n"
    "extend google.protobuf.FieldOptions {\n  optional Rule rule = 5000;\n}\n"
    "enum Unit {\n  option allow_alias = true;\n  PIECE = 0;\n  ITEM = 0;\n  GRAM = 1;\n}\n"
    "message Rule {\n  required int32 least = 1;\n  optional Unit unit = 2 [default = GRAM];\n}\n"
    "message Price {\n  enum Currency {\n    EUR = 0;\n  }\n"
    "  optional Currency currency = 1 [(rule) = { least: 1 unit: ITEM }];\n"
    "  oneof amount {\n    int64 cents = 2;\n  }\n"
    "  optional group Tax = 3 {\n    optional Unit unit = 1;\n  }\n"
    "  map<string, Tax> taxes = 4;\n  extensions 100 to 200;\n  reserved \"old\";\n}\n"
    "service Prices {\n  rpc Get(google.protobuf.Empty) returns (Price) {\n"
    "    option deprecated = true;\n  }\n}\n");

static const Str USER =
    STR_INIT("syntax = \"proto2\";\n"
             "package shop;\n"
             "import \"b.proto\";\n"
             "extend base.Price {\n  optional Order order = 100;\n}\n"
             "message Order {\n  message Line {\n    optional base.Price.Tax tax = 1;\n  }\n"
             "  optional shop.base.Unit unit = 1 [default = GRAM, (base.rule).least = 2];\n"
             "  repeated Line lines = 2;\n  optional google.protobuf.Empty nothing = 3;\n}\n");

// The messages of the errors and warnings, a line each.
static Str compile(Arena *arena, Str user, Str library, size_t *count) {
  Compiler *compiler = cproto_new();
  tree_add_memory_file(&compiler->arena, &compiler->tree, STR("a.proto"), user);
  tree_add_memory_file(&compiler->arena, &compiler->tree, STR("b.proto"), library);
  compiler_add_input(compiler, STR("a.proto"), 0);
  compiler_run(compiler, 0);

  Buffer lines = {.arena = arena};
  *count = compiler->reporter.list.count;
  FOR_EACH(Diagnostic *const, each, compiler->reporter.list.items, *count)
    buffer_format(&lines, "%s\n", (*each)->message);
  cproto_free(compiler);
  return buffer_finish(&lines);
}

// Returns whether the typo made a hole.
static bool check_typo(Arena *arena, Str original, size_t at, size_t removed, const char *added) {
  Str text =
      str_format(arena, "%.*s%s%s", (int)at, original.data, added, original.data + at + removed);
  Reporter *parsing = reporter_on(arena, text);
  if (!parse_file(arena, parsing)->holes)
    return false;

  size_t count;
  bool is_user = original.data == USER.data;
  Str said = compile(arena, is_user ? text : USER, is_user ? LIBRARY : text, &count);
  if (count != parsing->list.count)
    fail_msg("the parser has %zu errors, but the compiler says:\n%s\nof:\n%s", parsing->list.count,
             said.data, text.data);
  return true;
}

static void a_hole_causes_no_other_error(void **state) {
  static const char *const STRAYS[] = {" ", "$", "{", "}", "\"", ";", "=", " x "};
  const Str originals[] = {USER, LIBRARY};
  size_t count;
  assert_str_is(compile(*state, USER, LIBRARY, &count), "");

  size_t holes = 0;
  Arena *scratch = arena_child(*state);
  FOR_EACH(const Str, text, originals, COUNT_OF(originals)) {
    for (size_t at = 0; at < text->size; at++, arena_reset(scratch)) {
      size_t word_size = 0;
      while (ascii_is_word(text->data[at + word_size]))
        word_size++;
      holes += check_typo(scratch, *text, at, 1, "");
      FOR_EACH(const char *const, stray, STRAYS, COUNT_OF(STRAYS))
        holes += check_typo(scratch, *text, at, 0, *stray);
      if (word_size && (!at || !ascii_is_word(text->data[at - 1])))
        holes += check_typo(scratch, *text, at, word_size, "");
    }
  }
  assert_true(holes > 1000);
}

static void a_hole_hides_no_other_name(void **state) {
  static const char *const TYPOS[] = {"message A { string note 2; }\n",
                                      "mesage Price { int32 cents = 1; }\n",
                                      "mesage OldCustmerList { int32 cents = 1; }\n",
                                      "message A {}}\n",
                                      "message A {},\n",
                                      "# A remark.\n",
                                      "message A (\n  int32 a = 1;\n  int32 b = 2;\n}\n",
                                      "enum E { X 0; }\n",
                                      "option java_package \"x\";\n",
                                      "message A {\n  int32 a = 1;\n",
                                      "service S { rpc Get(A) (A); }\n"};
  FOR_EACH(const char *const, typo, TYPOS, COUNT_OF(TYPOS)) {
    const char *head = "syntax = \"proto3\";\nimport \"b.proto\";\n";
    const char *use = "message Order {\n  Custmer buyer = 1;\n}\n";
    Str library = str_format(*state, "syntax = \"proto3\";\n%s", *typo);
    size_t counts[3];
    Str said[] = {
        compile(*state, str_format(*state, "%s%s%s", head, *typo, use), STR(""), &counts[0]),
        compile(*state, str_format(*state, "%s%s%s", head, use, *typo), STR(""), &counts[1]),
        compile(*state, str_format(*state, "%s%s", head, use), library, &counts[2]),
    };
    for (size_t i = 0; i < COUNT_OF(said); i++)
      if (counts[i] != 2 || str_find(said[i], STR("unknown type \"Custmer\"")) == STR_NOT_FOUND)
        fail_msg("in place %zu, %s gives:\n%s", i, *typo, said[i].data);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(a_hole_causes_no_other_error),
      UNIT_TEST(a_hole_hides_no_other_name),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
