// Child processes: their streams, their ends, and running several at once.
#include "unit.h"

#include "harness/scratch.h"
#include "os/process.h"

#include <errno.h>
#include <signal.h>
#include <stdlib.h>

static Process script(Arena *arena, const char *text) {
  Process process = {0};
  VECTOR_PUSH(arena, &process.arguments, "sh");
  VECTOR_PUSH(arena, &process.arguments, "-c");
  VECTOR_PUSH(arena, &process.arguments, text);
  return process;
}

// More than any pipe holds.
static Str large_text(Arena *arena) {
  Buffer text = {.arena = arena};
  for (int i = 0; i < 500000; i++)
    buffer_format(&text, "%d\n", i);
  return buffer_view(&text);
}

static void input_and_output_flow_together(void **state) {
  const Str pieces[] = {STR("head"), STR(""), large_text(*state)};
  Process process = script(*state, "cat; echo done >&2");
  process.input = pieces;
  process.input_count = COUNT_OF(pieces);
  process.captures_errors = true;
  assert_true(process_run(*state, &process));
  assert_str_equal(process.output, str_format(*state, "head%.*s", STR_ARG(pieces[2])));
  assert_str_is(process.errors, "done\n");
  assert_false(process.left_input_unread);
}

static void input_may_be_left_unread(void **state) {
  const Str inputs[] = {STR("small"), large_text(*state)};
  FOR_EACH(const Str, input, inputs, COUNT_OF(inputs)) {
    Process process = script(*state, "exec <&-; echo early");
    process.input = input;
    process.input_count = 1;
    assert_true(process_run(*state, &process));
    assert_str_is(process.output, "early\n");
    assert_true(process.left_input_unread);
  }
}

static void arguments_and_variables_stay_text(void **state) {
  assert_int_equal(setenv("PROCESS_TEST", "outer", 1), 0);
  Process process = script(*state, "printf '%s|%s' \"$0\" \"$PROCESS_TEST\"");
  VECTOR_PUSH(*state, &process.arguments, "$(echo no) *");
  VECTOR_PUSH(*state, &process.variables, "PROCESS_TEST=a b");
  assert_true(process_run(*state, &process));
  assert_str_is(process.output, "$(echo no) *|a b");
}

static void says_how_it_ended(void **state) {
  static const char *const CASES[][2] = {
      {"exit 3", "exited with status 3"},
      {"kill -TERM $$", "was killed (SIGTERM)"},
      {"ulimit -c 0; kill -SEGV $$", "crashed (SIGSEGV)"},
      {"kill -14 $$", "was killed (signal 14)"},
  };
  (void)signal(SIGCHLD, SIG_IGN); // As some parents leave it.
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Process process = script(*state, CASES[i][0]);
    assert_false(process_run(*state, &process));
    assert_string_equal(process_failure_text(*state, &process), CASES[i][1]);
  }
}

static void explains_failures_of_the_system(void **state) {
  Process process = {.path = "/bin/sh", .end = PROCESS_CUT_OFF, .code = EFBIG};
  assert_string_equal(process_failure_text(*state, &process), "was stopped after writing 2 GiB");
  process.code = EMFILE;
  assert_str_equal(str_from(process_failure_text(*state, &process)),
                   str_format(*state, "was stopped: %s", strerror(EMFILE)));
  process.end = PROCESS_NOT_STARTED;
  assert_str_equal(str_from(process_failure_text(*state, &process)),
                   str_format(*state, "could not start: %s", strerror(EMFILE)));
}

static void several_run_at_once(void **state) {
  const char *folder = scratch_create(*state);
  // Neither end of a named pipe opens without the other.
  Process processes[] = {
      script(*state, "mkfifo \"$0/pipe\" && cat \"$0/pipe\""),
      script(*state, "exit 1"),
      script(*state, "until test -p \"$0/pipe\"; do :; done; echo met >\"$0/pipe\""),
  };
  FOR_EACH(Process, process, processes, COUNT_OF(processes))
    VECTOR_PUSH(*state, &process->arguments, folder);
  process_run_all(*state, processes, COUNT_OF(processes), 2);
  assert_str_is(processes[0].output, "met\n");
  assert_false(process_succeeded(&processes[1]));
  assert_true(process_succeeded(&processes[2]));
  scratch_remove(*state, folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(input_and_output_flow_together),    UNIT_TEST(input_may_be_left_unread),
      UNIT_TEST(arguments_and_variables_stay_text), UNIT_TEST(says_how_it_ended),
      UNIT_TEST(explains_failures_of_the_system),   UNIT_TEST(several_run_at_once),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
