// Choosing what `cproto breaking` looks for: sets of rules, exemptions and custom options.
#include "unit.h"

#include "breaking/breaking.h"
#include "compile/compiler.h"

#define P3 "syntax = 'proto3'; package p; "

static Compiler *compile(const char *text) {
  Compiler *compiler = cproto_new();
  tree_add_memory_file(&compiler->arena, &compiler->tree, STR("a.proto"), str_from(text));
  compiler_add_input(compiler, STR("a.proto"), 0);
  if (!compiler_run(compiler, 0))
    fail_msg("%s\n%s", text, compiler->reporter.list.items[0]->message);
  return compiler;
}

// The names are separated by spaces.
static BreakRuleSet named(BreakDialect dialect, const char *names) {
  BreakRuleSet set = {0};
  for (Str rest = str_from(names), name; str_split(&rest, ' ', &name);)
    assert_true(rule_set_add_named(&set, dialect, name));
  return set;
}

static size_t count_named(BreakDialect dialect, const char *name) {
  BreakRuleSet set = named(dialect, name);
  size_t count = 0;
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    count += rule_set_has(&set, rule);
  return count;
}

// A line for each finding: "LINE RULE: message".
static Str findings(Arena *arena, BreakingJob job, const char *rules, const char *before,
                    const char *after) {
  Compiler *old = compile(before);
  Compiler *present = compile(after);
  BreakRuleSet set = named(job.dialect, rules);
  job.before = &old->schema;
  job.after = &present->schema;
  job.rules = &set;
  Reporter reporter = {.arena = arena};
  breaking_compare(&job, &reporter);

  Buffer lines = {.arena = arena};
  FOR_EACH(Diagnostic *const, finding, reporter.list.items, reporter.list.count) {
    Position start = {0};
    Position end = {0};
    diagnostic_locate(arena, *finding, &start, &end);
    buffer_format(&lines, "%u %s: %s\n", (unsigned)start.line, (*finding)->name,
                  (*finding)->message);
  }
  cproto_free(old);
  cproto_free(present);
  return buffer_finish(&lines);
}

// ---- Names ----

// As `buf config ls-breaking-rules` counts them.
static void categories_have_as_many_rules_as_in_buf(void **state) {
  (void)state;
  static const struct {
    const char *name;
    size_t in_v1, in_v2;
  } CATEGORIES[] = {{"FILE", 49, 51}, {"PACKAGE", 49, 51}, {"WIRE_JSON", 21, 22}, {"WIRE", 14, 15}};
  for (size_t i = 0; i < COUNT_OF(CATEGORIES); i++) {
    assert_int_equal(count_named(DIALECT_BUF_V1, CATEGORIES[i].name), CATEGORIES[i].in_v1);
    assert_int_equal(count_named(DIALECT_BUF_V2, CATEGORIES[i].name), CATEGORIES[i].in_v2);
  }
  assert_int_equal(count_named(DIALECT_BUF_V2, "CSR"), 32);
  assert_int_equal(count_named(DIALECT_BUF_V1, "FIELD_SAME_LABEL"), 3);
  assert_int_equal(count_named(DIALECT_BUF_V1, "FILE_SAME_PHP_GENERIC_SERVICES"), 0);
  assert_int_equal(count_named(DIALECT_BUF_V2, "MESSAGE_SAME_MESSAGE_SET_WIRE_FORMAT"), 0);
}

static void a_dialect_knows_only_its_own_names(void **state) {
  BreakRuleSet set = {0};
  assert_false(rule_set_add_named(&set, DIALECT_BUF_V1, STR("CSR")));
  assert_false(rule_set_add_named(&set, DIALECT_BUF_V1, STR("FIELD_SAME_DEFAULT")));
  assert_false(rule_set_add_named(&set, DIALECT_BUF_V2, STR("FIELD_SAME_LABEL")));
  assert_false(rule_set_add_named(&set, DIALECT_BUF_V2, STR("FIELD_SAME_NUMBER")));
  assert_false(rule_set_add_named(&set, DIALECT_BUF_V2, STR("wire")));
  assert_false(rule_set_add_named(&set, DIALECT_CPROTO, STR("")));
  assert_string_equal(rule_set_suggest(*state, DIALECT_BUF_V2, STR("PAKAGE")),
                      "; did you mean \"PACKAGE\"?");
}

static void our_dialect_takes_the_nearest_level_for_a_category(void **state) {
  (void)state;
  assert_int_equal(count_named(DIALECT_CPROTO, "FILE"), BREAK_RULE_COUNT);
  assert_int_equal(count_named(DIALECT_CPROTO, "PACKAGE"), count_named(DIALECT_CPROTO, "source"));
  assert_int_equal(count_named(DIALECT_CPROTO, "WIRE_JSON"), count_named(DIALECT_CPROTO, "Json"));
  assert_int_equal(count_named(DIALECT_CPROTO, "FIELD_SAME_CTYPE"), 1);
}

// ---- Leaving things out ----

static void a_rule_fires_alone_when_graver_ones_are_left_out(void **state) {
  assert_str_is(findings(*state, (BreakingJob){0}, "MESSAGE_NO_DELETE FIELD_SAME_TYPE",
                         P3 "message Gone {} message M { int32 a = 1; }",
                         P3 "message M { string b = 1; }"),
                "1 MESSAGE_NO_DELETE: message \"p.Gone\" was deleted\n"
                "1 FIELD_SAME_TYPE: field \"p.M.a\" changed type from int32 to string, which "
                "differs on the wire\n");
}

static bool exempts_renaming(void *context, const BreakRule *rule, const File *file, bool is_old) {
  assert_str_is(file->base.name, "a.proto");
  return is_old == *(const bool *)context && strcmp(rule->name, "FIELD_SAME_NAME") == 0;
}

static void either_version_of_a_file_may_be_exempt(void **state) {
  bool versions[] = {false, true};
  FOR_EACH(bool, is_old, versions, COUNT_OF(versions)) {
    BreakingJob job = {.is_exempt = exempts_renaming, .exempt_context = is_old};
    assert_str_is(
        findings(*state, job, "json", P3 "message M { int32 a = 1; }",
                 P3 "message M { int32 b = 1; }"),
        "1 FIELD_SAME_JSON_NAME: field \"p.M.a\" changed its JSON name from \"a\" to \"b\"\n");
  }
}

static void unstable_packages_may_be_ignored(void **state) {
  static const struct {
    const char *name;
    bool is_unstable;
  } PACKAGES[] = {{"p.v1alpha", true}, {"p.v2beta3", true},  {"p.v1p1beta1", true},
                  {"p.v1test", true},  {"p.v1", false},      {"p.beta", false},
                  {"v1beta", false},   {"p.v1beta.q", false}};
  for (size_t i = 0; i < COUNT_OF(PACKAGES); i++) {
    Str after = str_format(*state, "syntax = 'proto3'; package %s;", PACKAGES[i].name);
    Str before = str_format(*state, "%s service S {}", after.data);
    BreakingJob job = {.ignores_unstable_packages = true};
    assert_int_equal(findings(*state, job, "wire", before.data, after.data).size == 0,
                     PACKAGES[i].is_unstable);
  }
}

// ---- Custom options ----

#define OPTIONS                                                                                    \
  P3 "import 'google/protobuf/descriptor.proto';"                                                  \
     "message Route { string get = 1; string body = 2; map<string, int32> limits = 3; }"           \
     "enum Need { ANY = 0; ALWAYS = 1; ONCE = 2; }"                                                \
     "extend google.protobuf.MethodOptions { Route route = 5000; int32 other = 5001; }"            \
     "extend google.protobuf.FieldOptions { repeated Need need = 5000; }"                          \
     "extend google.protobuf.FileOptions { string owner = 5000 [retention = RETENTION_SOURCE]; }"
#define METHOD(options) OPTIONS "service S { rpc F(Route) returns (Route) {" options "} }"
#define FIELD(options) OPTIONS "message M { int32 a = 1 " options "; }"

static Str option_findings(Arena *arena, const char *before, const char *after) {
  const Str names[] = {STR("p.route"), STR("(p.need)"), STR(".p.owner"), STR("(p.route)")};
  BreakingJob job = {.options = names, .option_count = COUNT_OF(names)};
  return findings(arena, job, "wire", before, after);
}

static void a_named_option_may_not_change(void **state) {
  assert_str_is(
      option_findings(*state, METHOD("option (route).get = '/a';"),
                      METHOD("\noption (other) = 1;\noption (route) = { get: '/b' body: '*' };")),
      "3 OPTION_SAME_VALUE: method \"p.S.F\" changed (p.route) from { get: \"/a\" } to "
      "{ get: \"/b\" body: \"*\" }\n");
  assert_str_is(option_findings(*state, METHOD("option (route).get = '/a';"), METHOD("")),
                "1 OPTION_SAME_VALUE: method \"p.S.F\" no longer sets (p.route), which was "
                "{ get: \"/a\" }\n");
  assert_str_is(option_findings(*state, FIELD(""), FIELD("[(need) = ALWAYS, (need) = ONCE]")),
                "1 OPTION_SAME_VALUE: field \"p.M.a\" now sets (p.need) to ALWAYS, ONCE\n");
  assert_str_is(
      option_findings(*state, OPTIONS "option (owner) = 'a';", OPTIONS "option (owner) = 'b';"),
      "1 OPTION_SAME_VALUE: file \"a.proto\" changed (p.owner) from \"a\" to \"b\"\n");
}

static void another_spelling_or_another_option_is_no_change(void **state) {
  assert_str_is(
      option_findings(*state,
                      METHOD("option (route) = { get: '/a' body: '*' limits { key: 'x' } "
                             "limits { key: 'y' } };"),
                      METHOD("option (route).body = '*'; option (.p.route).get = '/' 'a';"
                             "option (route).limits = { key: 'y' };"
                             "option (route).limits = { key: 'x' }; option (other) = 1;")),
      "");
}

static const char *complaint(Arena *arena, const char *name, bool is_partial) {
  Compiler *compiler = compile(OPTIONS);
  BreakingJob job = {
      .before = &compiler->schema, .after = &compiler->schema, .is_partial = is_partial};
  Reporter reporter = {.arena = arena};
  bool is_accepted = breaking_check_option(&job, (Word){str_from(name), NO_SPAN}, &reporter);
  assert_int_equal(is_accepted, !reporter.error_count);
  cproto_free(compiler);
  if (!reporter.list.count)
    return "";
  const Diagnostic *first = reporter.list.items[0];
  return str_format(arena, "%s: %s", SEVERITY_NAMES[first->severity], first->message).data;
}

static void an_unknown_option_is_refused(void **state) {
  assert_string_equal(complaint(*state, "(p.route)", false), "");
  assert_string_equal(complaint(*state, "p.rout", true),
                      "error: neither version has a custom option called \"p.rout\"; did you mean "
                      "\"p.route\"?");
  assert_string_equal(complaint(*state, "owner", false),
                      "error: neither version has a custom option called \"owner\"; did you mean "
                      "\"p.owner\"?");
  assert_string_equal(
      complaint(*state, "p.Route.get", false),
      "error: neither version has a custom option called \"p.Route.get\"; give a full "
      "name, such as google.api.http");
  assert_string_equal(complaint(*state, "google.api.http", true),
                      "warning: the files that are compared have no custom option called "
                      "\"google.api.http\"");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(categories_have_as_many_rules_as_in_buf),
      UNIT_TEST(a_dialect_knows_only_its_own_names),
      UNIT_TEST(our_dialect_takes_the_nearest_level_for_a_category),
      UNIT_TEST(a_rule_fires_alone_when_graver_ones_are_left_out),
      UNIT_TEST(either_version_of_a_file_may_be_exempt),
      UNIT_TEST(unstable_packages_may_be_ignored),
      UNIT_TEST(a_named_option_may_not_change),
      UNIT_TEST(another_spelling_or_another_option_is_no_change),
      UNIT_TEST(an_unknown_option_is_refused),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
