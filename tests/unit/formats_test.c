// The error formats, with the worst that a path or a message can hold.
#include "unit.h"

#include "base/scan.h"
#include "diag/formats.h"

#define NASTY "a\"\\<&%,:\n\r\x1b\x7f\xff\xc3\xa9\xe2\x80\xa8\xef\xbf\xbf"

static Source *new_source(Arena *arena, const char *path, const char *text) {
  Source *source = ARENA_NEW(arena, Source);
  *source = (Source){.path = path, .origin = ORIGIN_MEMORY};
  source->text = scan_padded_copy(arena, str_from(text));
  return source;
}

static bool collect(void *context, Str text) {
  buffer_append(context, text);
  return true;
}

static Str printed(const Reporter *reporter, Printing printing) {
  Buffer out = {.arena = reporter->arena};
  printing.sink = collect;
  printing.context = &out;
  assert_true(formats_write(reporter->arena, reporter->list, &printing));
  return buffer_view(&out);
}

static Str written(const Reporter *reporter, ErrorFormat format) {
  return printed(reporter, (Printing){.format = format});
}

// An error with a note, a finding about a whole file, and an error about none.
static Reporter sample(Arena *arena) {
  Reporter r = {.arena = arena, .source = new_source(arena, "a.proto", "one\ntwo three\n")};
  Diagnostic *error = report_error(&r, (Span){8, 13}, "bad");
  report_note(&r, error, r.source, (Span){0, 3}, "see");
  report_message(&r, SEVERITY_WARNING, "RULE", NO_SPAN, "whole");
  r.source = NULL;
  report_error(&r, NO_SPAN, "nowhere");
  return r;
}

static Reporter nasty(Arena *arena) {
  Reporter r = {.arena = arena, .source = new_source(arena, "/" NASTY, "")};
  report_error(&r, NO_SPAN, "%s", NASTY);
  return r;
}

static void assert_contains(Str text, const char *part) {
  if (str_find(text, str_from(part)) == STR_NOT_FOUND)
    fail_msg("no %s in:\n%.*s", part, STR_ARG(text));
}

static void json_has_an_object_a_line(void **state) {
  Reporter r = sample(*state);
  assert_str_is(written(&r, FORMAT_JSON),
                "{\"path\":\"a.proto\",\"start_line\":2,\"start_column\":5,\"end_line\":2,"
                "\"end_column\":10,\"type\":\"COMPILE\",\"message\":\"bad\",\"severity\":\"error\","
                "\"notes\":[{\"path\":\"a.proto\",\"start_line\":1,\"start_column\":1,"
                "\"end_line\":1,\"end_column\":4,\"message\":\"see\"}]}\n"
                "{\"path\":\"a.proto\",\"start_line\":1,\"start_column\":1,\"end_line\":1,"
                "\"end_column\":1,\"type\":\"RULE\",\"message\":\"whole\","
                "\"severity\":\"warning\"}\n"
                "{\"path\":\"\",\"start_line\":1,\"start_column\":1,\"end_line\":1,"
                "\"end_column\":1,\"type\":\"COMPILE\",\"message\":\"nowhere\","
                "\"severity\":\"error\"}\n");
}

static void json_is_escaped(void **state) {
  Reporter r = nasty(*state);
  assert_contains(written(&r, FORMAT_JSON),
                  "\"message\":\"a\\\"\\\\<&%,:\\u000a\\u000d\\u001b\\u007f\xef\xbf\xbd\xc3\xa9"
                  "\\u2028\xef\xbf\xbf\"");
}

static void github_has_a_command_a_line(void **state) {
  Reporter r = sample(*state);
  assert_str_is(written(&r, FORMAT_GITHUB),
                "::error file=a.proto,line=2,col=5,endLine=2,endColumn=10,title=COMPILE::bad"
                "%0Aa.proto:1:1: note: see\n"
                "::warning file=a.proto,title=RULE::whole\n"
                "::error title=COMPILE::nowhere\n");
}

static void github_is_escaped(void **state) {
  Reporter r = nasty(*state);
  assert_str_is(written(&r, FORMAT_GITHUB),
                "::error file=/a\"\\<&%25%2C%3A%0A\\x0d\\x1b\\x7f\\xff\xc3\xa9\\u2028\\uffff,"
                "title=COMPILE::a\"\\<&%25,:%0A\\x0d\\x1b\\x7f\\xff\xc3\xa9\\u2028\\uffff\n");
}

static void sarif_is_one_document(void **state) {
  Reporter r = sample(*state);
  Str text = written(&r, FORMAT_SARIF);
  assert_true(str_starts_with(text, STR("{\"version\":\"2.1.0\",")));
  assert_str_is(
      str_drop(text, str_find(text, STR("\"rules\""))),
      "\"rules\":[{\"id\":\"COMPILE\"},{\"id\":\"RULE\"}]}},\n"
      "\"columnKind\":\"unicodeCodePoints\",\"results\":[\n"
      "{\"ruleId\":\"COMPILE\",\"level\":\"error\",\"message\":{\"text\":\"bad\"},\"locations\":[{"
      "\"physicalLocation\":{\"artifactLocation\":{\"uri\":\"a.proto\"},\"region\":{"
      "\"startLine\":2,\"startColumn\":5,\"endLine\":2,\"endColumn\":10}}}],\"relatedLocations\":[{"
      "\"id\":0,\"message\":{\"text\":\"see\"},\"physicalLocation\":{\"artifactLocation\":{"
      "\"uri\":\"a.proto\"},\"region\":{\"startLine\":1,\"startColumn\":1,\"endLine\":1,"
      "\"endColumn\":4}}}],"
      "\"partialFingerprints\":{\"primaryLocationLineHash\":\"af5da2a4d84882fa:1\"}},\n"
      "{\"ruleId\":\"RULE\",\"level\":\"warning\",\"message\":{\"text\":\"whole\"},\"locations\":[{"
      "\"physicalLocation\":{\"artifactLocation\":{\"uri\":\"a.proto\"},\"region\":{"
      "\"startLine\":1}}}],"
      "\"partialFingerprints\":{\"primaryLocationLineHash\":\"52edc6ab17b56a89:1\"}},\n"
      "{\"ruleId\":\"COMPILE\",\"level\":\"error\",\"message\":{\"text\":\"nowhere\"},"
      "\"partialFingerprints\":{\"primaryLocationLineHash\":\"a35bbea7c4f08490:1\"}}\n"
      "]}]}\n");
}

static void sarif_paths_are_uris(void **state) {
  Reporter r = nasty(*state);
  assert_contains(written(&r, FORMAT_SARIF), "\"uri\":\"file:///a%22%5C%3C%26%25%2C%3A%0A%0D%1B%7F"
                                             "%FF%C3%A9%E2%80%A8%EF%BF%BF\"");
}

static void sarif_columns_count_characters(void **state) {
  Reporter r = {.arena = *state,
                .source = new_source(*state, "a", "\xef\xbb\xbf\t\xc3\xa9 one two")};
  report_error(&r, (Span){11, 14}, "later");
  report_error(&r, (Span){7, 10}, "earlier");
  Str text = written(&r, FORMAT_SARIF);
  assert_contains(text, "\"startColumn\":8,\"endLine\":1,\"endColumn\":11");
  assert_contains(text, "\"startColumn\":4,\"endLine\":1,\"endColumn\":7");
}

static RuleHelp describe(Arena *arena, const char *name) {
  return (RuleHelp){str_format(arena, "short %s", name).data, "full {0}", "help"};
}

static void sarif_describes_rules_and_doubles_braces(void **state) {
  Reporter r = {.arena = *state};
  report_note(&r, report_message(&r, SEVERITY_ERROR, "RULE", NO_SPAN, "no \"{\""), NULL, NO_SPAN,
              "}{");
  Str text = printed(&r, (Printing){.format = FORMAT_SARIF, .describe_rule = describe});
  assert_contains(text,
                  "[{\"id\":\"RULE\",\"shortDescription\":{\"text\":\"short RULE\"},"
                  "\"fullDescription\":{\"text\":\"full {{0}}\"},\"help\":{\"text\":\"help\"}}]");
  assert_contains(text, "\"message\":{\"text\":\"no \\\"{{\\\"\"}");
  assert_contains(text, "\"message\":{\"text\":\"}}{{\"}");
}

static void sarif_fingerprints_outlast_a_move_and_tell_twins_apart(void **state) {
  Reporter r = {.arena = *state, .source = new_source(*state, "a.proto", "\n\n\n\none\ntwo\n")};
  report_error(&r, (Span){4, 7}, "bad");
  report_error(&r, (Span){8, 11}, "bad");
  Str text = written(&r, FORMAT_SARIF);
  assert_contains(text, "\"af5da2a4d84882fa:1\""); // As on line 2, in sarif_is_one_document().
  assert_contains(text, "\"af5da2a4d84882fa:2\"");
}

static Str from_subfolder(Arena *arena, ErrorFormat format, const char *path, SourceOrigin origin) {
  Reporter r = {.arena = arena, .source = new_source(arena, path, "")};
  r.source->origin = origin;
  report_error(&r, NO_SPAN, "bad");
  return printed(
      &r, (Printing){.format = format, .top = STR("/repo"), .current_folder = STR("/repo/proto")});
}

static void services_get_paths_from_the_top_of_the_repository(void **state) {
  static const struct {
    const char *path, *expected;
    SourceOrigin origin;
  } PATHS[] = {
      {"a.proto", "proto/a.proto", ORIGIN_DISK},
      {"./shop/a.proto", "proto/shop/a.proto", ORIGIN_DISK},
      {"../vendor/a.proto", "vendor/a.proto", ORIGIN_DISK},
      {"../../outside/a.proto", "../outside/a.proto", ORIGIN_DISK},
      {"/repo/vendor/a.proto", "vendor/a.proto", ORIGIN_DISK},
      {"/repository/a.proto", "/repository/a.proto", ORIGIN_DISK},
      {"deleted.proto", "proto/deleted.proto", ORIGIN_MEMORY},
      {"git:main:a.proto", "git%3Amain%3Aa.proto", ORIGIN_MEMORY},
  };
  for (size_t i = 0; i < COUNT_OF(PATHS); i++)
    assert_str_equal(from_subfolder(*state, FORMAT_GITHUB, PATHS[i].path, PATHS[i].origin),
                     str_format(*state, "::error file=%s,title=COMPILE::bad\n", PATHS[i].expected));

  Str sarif = from_subfolder(*state, FORMAT_SARIF, "a.proto", ORIGIN_DISK);
  assert_contains(sarif, "{\"uri\":\"proto/a.proto\",\"uriBaseId\":\"%SRCROOT%\"}");
  assert_contains(sarif,
                  "],\"originalUriBaseIds\":{\"%SRCROOT%\":{\"uri\":\"file:///repo/\"}}}]}\n");
  assert_contains(from_subfolder(*state, FORMAT_JSON, "a.proto", ORIGIN_DISK),
                  "\"path\":\"a.proto\"");
}

static void junit_names_each_test_once(void **state) {
  Reporter r = {.arena = *state, .source = new_source(*state, "a", "one")};
  report_error(&r, (Span){0, 3}, "first");
  report_error(REPORTER_FOR(&r, new_source(*state, "b", "one")), (Span){0, 3}, "elsewhere");
  report_error(&r, (Span){0, 3}, "second");
  Str text = written(&r, FORMAT_JUNIT);
  assert_contains(text, "classname=\"a\" name=\"COMPILE_1_1\">");
  assert_contains(text, "classname=\"b\" name=\"COMPILE_1_1\">");
  assert_contains(text, "classname=\"a\" name=\"COMPILE_1_1 #2\">");
}

static void junit_has_a_suite_a_file(void **state) {
  Reporter r = sample(*state);
  assert_str_is(written(&r, FORMAT_JUNIT),
                "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                "<testsuites>\n"
                "  <testsuite name=\"a.proto\" tests=\"2\" failures=\"2\" errors=\"0\">\n"
                "    <testcase classname=\"a.proto\" name=\"COMPILE_2_5\">\n"
                "      <failure type=\"COMPILE\" message=\"bad\">a.proto:2:5: bad&#10;"
                "a.proto:1:1: note: see</failure>\n"
                "    </testcase>\n"
                "    <testcase classname=\"a.proto\" name=\"RULE\">\n"
                "      <failure type=\"RULE\" message=\"whole\">a.proto: warning: whole [RULE]"
                "</failure>\n"
                "    </testcase>\n"
                "  </testsuite>\n"
                "  <testsuite name=\"\" tests=\"1\" failures=\"1\" errors=\"0\">\n"
                "    <testcase classname=\"\" name=\"COMPILE\">\n"
                "      <failure type=\"COMPILE\" message=\"nowhere\">cproto: nowhere</failure>\n"
                "    </testcase>\n"
                "  </testsuite>\n"
                "</testsuites>\n");
}

static void junit_is_escaped(void **state) {
  Reporter r = nasty(*state);
  assert_contains(written(&r, FORMAT_JUNIT), "message=\"a&quot;\\&lt;&amp;%,:&#10;\\x0d\\x1b\\x7f"
                                             "\\xff\xc3\xa9\\u2028\\uffff\"");
}

static void only_documents_are_written_for_nothing(void **state) {
  Reporter r = {.arena = *state};
  assert_str_is(written(&r, FORMAT_GCC), "");
  assert_str_is(written(&r, FORMAT_JSON), "");
  assert_str_is(written(&r, FORMAT_GITHUB), "");
  assert_true(str_ends_with(written(&r, FORMAT_SARIF), STR("\"results\":[\n]}]}\n")));
  assert_contains(written(&r, FORMAT_JUNIT), "tests=\"1\" failures=\"0\"");
}

static bool refuse(void *context, Str text) {
  (void)text;
  ++*(int *)context;
  return false;
}

static void long_lists_come_in_pieces(void **state) {
  Reporter r = {.arena = *state};
  for (int i = 0; i < 20000; i++)
    report_error(&r, NO_SPAN, "x");
  assert_int_equal(written(&r, FORMAT_GCC).size, 20000 * strlen("cproto: x\n"));
  int calls = 0;
  assert_false(formats_write(*state, r.list, &(Printing){.sink = refuse, .context = &calls}));
  assert_int_equal(calls, 1);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(json_has_an_object_a_line),
      UNIT_TEST(json_is_escaped),
      UNIT_TEST(github_has_a_command_a_line),
      UNIT_TEST(github_is_escaped),
      UNIT_TEST(sarif_is_one_document),
      UNIT_TEST(sarif_paths_are_uris),
      UNIT_TEST(sarif_columns_count_characters),
      UNIT_TEST(sarif_describes_rules_and_doubles_braces),
      UNIT_TEST(sarif_fingerprints_outlast_a_move_and_tell_twins_apart),
      UNIT_TEST(services_get_paths_from_the_top_of_the_repository),
      UNIT_TEST(junit_names_each_test_once),
      UNIT_TEST(junit_has_a_suite_a_file),
      UNIT_TEST(junit_is_escaped),
      UNIT_TEST(only_documents_are_written_for_nothing),
      UNIT_TEST(long_lists_come_in_pieces),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
