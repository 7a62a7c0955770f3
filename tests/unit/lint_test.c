// Every lint rule against its own examples, and the documentation against the program.
#include "unit.h"

#include "base/ascii.h"
#include "base/glob.h"
#include "compile/compiler.h"
#include "lint/explain.h"
#include "lint/lint.h"
#include "os/file.h"

#define PROJECT_FOLDER TESTDATA_FOLDER "/.."

static void add_file(Compiler *compiler, const LintRule *rule, Str name, Str body) {
  bool is_proto3 =
      !str_starts_with(body, STR("syntax")) && strcmp(rule->name, "SYNTAX_SPECIFIED") != 0;
  Str text = str_format(&compiler->arena, "%s%.*s", is_proto3 ? "syntax = \"proto3\";\n" : "",
                        STR_ARG(body));
  tree_add_memory_file(&compiler->arena, &compiler->tree, name, text);
  compiler_add_input(compiler, name, 0);
}

static size_t count_findings(const LintRule *rule, const char *example) {
  Compiler *compiler = cproto_new();
  Str name = STR("example.proto");
  Buffer body = {.arena = &compiler->arena};
  for (Str rest = str_from(example), line; str_split(&rest, '\n', &line);) {
    if (!str_ends_with(line, STR(".proto"))) {
      buffer_format(&body, "%.*s\n", STR_ARG(line));
      continue;
    }
    if (body.size)
      add_file(compiler, rule, name, buffer_view(&body));
    name = str_drop(line, strlen("// "));
    body.size = 0;
  }
  add_file(compiler, rule, name, buffer_view(&body));
  compiler->settings.keeps_syntax = true;
  if (!compiler_run(compiler, 0))
    fail_msg("an example of %s does not compile:\n%s", rule->name, example);
  LintJob job = {.rules = lint_rule_bit(rule)};
  size_t count = lint_run(&compiler->arena, &compiler->schema, &job).count;
  cproto_free(compiler);
  return count;
}

static void each_rule_reports_its_bad_example_only(void **state) {
  (void)state;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT) {
    const Explanation *explanation = explanation_of(rule);
    assert_non_null(explanation);
    if (!count_findings(rule, explanation->bad))
      fail_msg("%s accepts its bad example", rule->name);
    if (count_findings(rule, explanation->good))
      fail_msg("%s reports its good example", rule->name);
  }
}

static void presets_have_bufs_sizes(void **state) {
  (void)state;
  assert_int_equal(__builtin_popcountll(lint_rules_named(STR("buf-minimal"))), 5);
  assert_int_equal(__builtin_popcountll(lint_rules_named(STR("buf-basic"))), 26);
  assert_int_equal(__builtin_popcountll(lint_rules_named(STR("buf-standard"))), 34);
  assert_int_equal(__builtin_popcountll(lint_rules_named(STR("buf-comments"))), 7);
}

static void no_preset_both_wants_and_forbids_prefixes(void **state) {
  (void)state;
  assert_false(lint_rule_named(STR("ENUM_VALUE_PREFIX"))->presets &
               lint_rule_named(STR("ENUM_NESTED_VALUE_NO_PREFIX"))->presets);
}

static Str read_whole(Arena *arena, const char *path) {
  FileContents contents;
  assert_int_equal(file_read(arena, path, SOURCE_SIZE_LIMIT, &contents), 0);
  return contents.bytes;
}

static void assert_page_holds(Arena *arena, const char *path, Str part) {
  if (str_find(read_whole(arena, path), part) == STR_NOT_FOUND)
    fail_msg("%s should hold:\n%.*s", path, STR_ARG(part));
}

static void docs_list_the_rules(void **state) {
  Buffer list = {.arena = *state};
  buffer_append_text(&list, "\n\n");
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT) {
    assert_true(rule == LINT_RULES || strcmp(rule[-1].name, rule->name) < 0);
    Str line = str_format(*state, "- `%s` (%s%s): %s\n", rule->name, explain_presets(*state, rule),
                          rule->severity == SEVERITY_WARNING ? "; warning" : "", rule->summary);
    assert_page_holds(*state, PROJECT_FOLDER "/docs/lint.md", line);
    buffer_append(&list, line);
  }

  buffer_push(&list, '\n');
  assert_page_holds(*state, PROJECT_FOLDER "/docs/lint.md", buffer_view(&list));
}

static void docs_show_every_setting(void **state) {
  Str schema = read_whole(*state, PROJECT_FOLDER "/src/project/schema/config.proto");
  size_t count = 0;
  for (Str line; str_split(&schema, '\n', &line);) {
    line = str_trim(line);
    if (!str_starts_with(line, STR("optional ")) && !str_starts_with(line, STR("repeated ")))
      continue;

    Str type = str_before(str_drop(line, strlen("optional ")), ' ');
    Str name = str_after_last(str_trim(str_before(line, '=')), ' ');
    bool is_message =
        ascii_is_upper(type.data[0]) && !str_is(type, "Level") && !str_is(type, "Severity");
    assert_page_holds(*state, PROJECT_FOLDER "/docs/configuration.md",
                      str_format(*state, "%.*s%s", STR_ARG(name), is_message ? " {" : ": "));
    count++;
  }
  assert_true(count > 0);
}

static void patterns_cover_paths(void **state) {
  (void)state;
  static const struct {
    const char *pattern, *path;
    bool covers;
  } CASES[] = {
      {"", "a.proto", true},
      {"old", "old/deep/a.proto", true},
      {"old", "older/a.proto", false},
      {"old", "new/old/a.proto", false},
      {"old/a.proto/b", "old/a.proto", false},
      {"*_test.proto", "a_test_test.proto", true},
      {"*_test.proto", "old/a_test.proto", false},
      {"a*b*", "ab", true},
      {"a*b", "abc", false},
      {"**/*_test.proto", "a_test.proto", true},
      {"**/v1/*.proto", "v1/x/v1/a.proto", true},
      {"a/**/b/**/c", "a/b/x/b/y", false},
      {"a/**", "a/b.proto", true},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++)
    if (glob_covers(str_from(CASES[i].pattern), str_from(CASES[i].path)) != CASES[i].covers)
      fail_msg("\"%s\" against \"%s\"", CASES[i].pattern, CASES[i].path);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(each_rule_reports_its_bad_example_only),
      UNIT_TEST(presets_have_bufs_sizes),
      UNIT_TEST(no_preset_both_wants_and_forbids_prefixes),
      UNIT_TEST(docs_list_the_rules),
      UNIT_TEST(docs_show_every_setting),
      UNIT_TEST(patterns_cover_paths),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
