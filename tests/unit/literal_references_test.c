// What the names inside an option's braces stand for, and the fixes offered for misspelt ones.
#include "unit.h"

#include "compile/compiler.h"
#include "model/element.h"

static const char SCHEMA[] = "syntax = 'proto2';\n"
                             "import 'google/protobuf/any.proto';\n"
                             "import 'google/protobuf/descriptor.proto';\n"
                             "enum Colour { option allow_alias = true; GREEN = 0; LIME = 0; }\n"
                             "message Rule {\n"
                             "  repeated Colour colours = 1;\n"
                             "  optional google.protobuf.Any any = 2;\n"
                             "  optional group Part = 3 {}\n"
                             "  extensions 100;\n"
                             "}\n"
                             "extend Rule { optional int32 extra = 100; }\n"
                             "extend google.protobuf.FileOptions { optional Rule rule = 5000; }\n"
                             "option (rule) = ";

static Compiler *compile_literal(Arena *arena, const char *literal, Str *text) {
  *text = str_format(arena, "%s%s;", SCHEMA, literal);
  Compiler *compiler = cproto_new();
  cproto_add_file(compiler, "a.proto", text->data, text->size);
  cproto_add_input(compiler, "a.proto");
  compiler->settings.records_references = true;
  compiler_run(compiler, 0);
  return compiler;
}

static void each_name_is_a_reference(void **state) {
  Str text;
  Compiler *compiler = compile_literal(
      *state, "{ colours: [LIME, 0] Part {} [ extra ]: 1 any { [type.googleapis.com/Rule] {} } }",
      &text);
  assert_int_equal(compiler->reporter.error_count, 0);

  Buffer found = {.arena = *state};
  const File *file = compiler->schema.inputs.items[0];
  FOR_EACH(const Reference, reference, file->references.items, file->references.count) {
    Str written = str_drop(str_take(text, reference->span.end), reference->span.start);
    if (reference->span.start >= strlen(SCHEMA))
      buffer_format(&found, "%.*s=%s ", STR_ARG(written),
                    element_full_name(*state, reference->element));
  }
  cproto_free(compiler);
  assert_str_is(buffer_view(&found), "colours=Rule.colours LIME=LIME Part=Rule.Part extra=extra "
                                     "any=Rule.any Rule=Rule ");
}

static Str fix_for(Arena *arena, const char *literal) {
  Str text;
  Compiler *compiler = compile_literal(arena, literal, &text);
  assert_int_equal(compiler->reporter.list.count, 1);
  Str fix = str_copy(arena, compiler->reporter.list.items[0]->fix.text);
  cproto_free(compiler);
  return fix;
}

static void a_near_name_is_the_fix(void **state) {
  assert_str_is(fix_for(*state, "{ colors: GREEN }"), "colours");
  assert_str_is(fix_for(*state, "{ colours: GREN }"), "GREEN");
  assert_str_is(fix_for(*state, "{ colours: PURPLE }"), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(each_name_is_a_reference),
      UNIT_TEST(a_near_name_is_the_fix),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
