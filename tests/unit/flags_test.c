// The flag parser as the commands use it. protoc's own spellings are covered by testdata/cli.
#include "unit.h"

#include "cli/flags.h"

typedef struct Settings {
  bool fixes;
  Str baseline;
  PathList rules, operands;
} Settings;

static bool take_rule(const FlagUse *use) {
  VECTOR_PUSH(use->reporter->arena, &((Settings *)use->target)->rules, use->value);
  return flag_has_text(use);
}

static const Flag FLAGS[] = {
    {.name = "--fix", .letter = 'f', FLAG_SETS(Settings, fixes)},
    {.name = "--baseline", .value = "FILE", FLAG_STORES(Settings, baseline), .is_single = true},
    {.name = "--rules", .letter = 'r', .value = "NAMES", .take = take_rule},
    {.name = "--list", .is_final = true},
};

// Returns the error, "finished" after a final flag, or "".
static const char *parse(Arena *arena, const char *line, Settings *settings) {
  Console console = {.reporter = {.arena = arena}};
  FlagGroup group = FLAG_GROUP("Flags", FLAGS, settings);
  FlagParser parser = {
      .console = &console, .program = "cproto try", .groups = &group, .group_count = 1};
  PathList arguments = {0};
  for (Str rest = str_from(line), word; str_split(&rest, ' ', &word);)
    VECTOR_PUSH(arena, &arguments, str_copy(arena, word));
  *settings = (Settings){0};
  FlagsOutcome outcome = flags_parse(&parser, arguments, &settings->operands);
  assert_int_equal(console.reporter.error_count, outcome == FLAGS_BAD);
  if (outcome == FLAGS_BAD)
    return console.reporter.list.items[0]->message;
  return outcome == FLAGS_FINISHED ? "finished" : "";
}

static void fills_in_the_settings(void **state) {
  Settings s;
  assert_string_equal(parse(*state, "a --fix -rx --rules y - --baseline=b=c -r z", &s), "");
  assert_true(s.fixes);
  assert_str_is(s.baseline, "b=c");
  assert_int_equal(s.rules.count, 3);
  assert_str_is(s.rules.items[0], "x");
  assert_str_is(s.rules.items[1], "y");
  assert_str_is(s.rules.items[2], "z");
  assert_int_equal(s.operands.count, 2);
  assert_str_is(s.operands.items[1], "-");
}

static void two_dashes_end_the_flags(void **state) {
  Settings s;
  assert_string_equal(parse(*state, "-- --fix --", &s), "");
  assert_false(s.fixes);
  assert_int_equal(s.operands.count, 2);
}

static void nothing_is_read_after_a_final_flag(void **state) {
  Settings s;
  assert_string_equal(parse(*state, "--list --fix --bad", &s), "finished");
  assert_false(s.fixes);
}

static void explains_mistakes(void **state) {
  static const char *const PAIRS[][2] = {
      {"--fix=false", "--fix takes no value"},
      {"-fx", "-f takes no value"},
      {"--baseline", "--baseline needs a value; write --baseline=FILE"},
      {"-r --fix", "-r needs a value; write -rNAMES"},
      {"--baseline=", "the FILE of --baseline must not be empty"},
      {"--baseline=a --baseline=b", "--baseline may be given only once"},
      {"--base=a", "unknown flag \"--base\"; \"cproto try --help\" lists them"},
      {"--rule=a", "unknown flag \"--rule\"; did you mean \"--rules\"?"},
      {"-list", "unknown flag \"-list\"; did you mean \"--list\"?"},
  };
  for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
    Settings s;
    assert_string_equal(parse(*state, PAIRS[i][0], &s), PAIRS[i][1]);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(fills_in_the_settings),
      UNIT_TEST(two_dashes_end_the_flags),
      UNIT_TEST(nothing_is_read_after_a_final_flag),
      UNIT_TEST(explains_mistakes),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
