// What errors and progress look like when standard error is a terminal, which no case can arrange.
#include "unit.h"

#include "harness/scratch.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static _Noreturn void become_cproto(const char *folder, int terminal, const char *flag,
                                    const char *variable) {
  const char *const environment[] = {variable, NULL};
  if (chdir(folder) == 0 && dup2(terminal, STDERR_FILENO) >= 0)
    execle(CPROTO_BINARY, "cproto", "-oout.pb", "--plugin=protoc-gen-slow", "a.proto", flag,
           (char *)NULL, environment);
  _exit(127);
}

// `variable` is the whole environment.
static Str errors_on_terminal(Arena *arena, Str schema, const char *flag, const char *variable) {
  int screen = posix_openpt(O_RDWR | O_NOCTTY);
  if (screen < 0)
    skip();
  assert_true(grantpt(screen) == 0 && unlockpt(screen) == 0);
  int terminal = open(ptsname(screen), O_RDWR | O_NOCTTY);
  assert_true(terminal >= 0);
  const char *folder = scratch_create(arena);
  scratch_write(arena, str_format(arena, "%s/a.proto", folder).data, schema);
  const char *plugin = str_format(arena, "%s/protoc-gen-slow", folder).data;
  scratch_write(arena, plugin, STR("#!/bin/sh\n" CASE_PATH "/sleep $NAP\nexit 3\n"));
  chmod(plugin, 0700);

  pid_t child = fork();
  if (child == 0)
    become_cproto(folder, terminal, flag, variable);
  close(terminal);

  Buffer text = {.arena = arena};
  for (ssize_t got; (got = read(screen, buffer_reserve(&text, 256), 256)) > 0;)
    text.size += (size_t)got;
  int status;
  assert_int_equal(waitpid(child, &status, 0), child);
  close(screen);
  scratch_remove(arena, folder);
  assert_true(WIFEXITED(status) && WEXITSTATUS(status) == 1);
  return buffer_view(&text);
}

static void shows_the_line_and_colours_it_if_allowed(void **state) {
  static const struct {
    const char *flag, *variable;
    bool has_color;
  } RUNS[] = {
      {"-I.", "TERM=xterm", true},
      {"-I.", "NO_COLOR=", true},
      {"-I.", "NO_COLOR=1", false},
      {"-I.", "TERM=dumb", false},
      {"--color=never", "TERM=xterm", false},
      {"--color=always", "NO_COLOR=1", true},
  };
  for (size_t i = 0; i < COUNT_OF(RUNS); i++) {
    Str text = errors_on_terminal(*state, STR("oops;\n"), RUNS[i].flag, RUNS[i].variable);
    assert_true(str_find(text, STR("1 | oops;")) != STR_NOT_FOUND);
    assert_int_equal(str_has_byte(text, '\x1b'), RUNS[i].has_color);
  }
}

static void shows_progress_on_one_line_and_clears_it(void **state) {
  Str text = errors_on_terminal(*state, STR(""), "--slow_out=.", "NAP=1.5");
  size_t cleared = str_find_last_byte(text, 'K');
  assert_true(str_starts_with(text, STR("\r\033[Kcproto: generating, ")));
  assert_false(str_has_byte(str_take(text, cleared), '\n'));
  assert_true(str_find(str_drop(text, cleared), STR("generating")) == STR_NOT_FOUND);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(shows_the_line_and_colours_it_if_allowed),
      UNIT_TEST(shows_progress_on_one_line_and_clears_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
