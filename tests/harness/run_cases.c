// The case driver: checks cproto against case files, or records their results again.
#include "base/hash.h"
#include "base/number.h"
#include "harness/transcript.h"
#include "os/folder.h"

#include <stdio.h>
#include <stdlib.h>

static const char USAGE[] =
    "usage: run_cases [FLAG...] FILE...\n"
    "  --only=TEXT    take the cases whose name contains TEXT\n"
    "  --every=N      take a sample of one case in N\n"
    "  --skip=FILE    leave out the cases that the lines of FILE describe\n"
    "  --record       record cproto's messages, and all results of `own` cases\n"
    "  --protoc=PATH  the same, and record the other cases' results from this protoc\n"
    "  --cproto=PATH  test this program, such as a script that starts another system's cproto\n"
    "  --path=FOLDER  take the plugins and tools from there";

enum { CONTEXT_LINES = 3, DIFFERING_LINES = 12 };

typedef struct Driver {
  Arena *arena;   // Lasts for a file.
  Arena *scratch; // Lasts for a run.
  Str only;
  bool records;
  size_t every;
  Str skip_rules;
  const char *cproto, *protoc;
  const char *path;
  size_t passed, failed;
} Driver;

// Returns false.
static bool complain(const Driver *driver, const Case *c, const Run *run, const char *problem) {
  printf("%s:%u: %.*s: %s\n  $ %.*s\n", driver->path, c->line, STR_ARG(c->name), problem,
         STR_ARG(run->command));
  return false;
}

static void print_lines(char mark, Str text, size_t most) {
  for (Str line; text.size && most && str_split(&text, '\n', &line); most--)
    printf("  %c %.*s\n", mark, STR_ARG(line));
}

// Shows both from the first line that differs.
static void print_difference(Arena *arena, Transcript expected, Transcript actual) {
  Str a = str_format(arena, "%.*s%.*s", STR_ARG(expected.effects), STR_ARG(expected.messages));
  Str b = str_format(arena, "%.*s%.*s", STR_ARG(actual.effects), STR_ARG(actual.messages));
  size_t starts[CONTEXT_LINES + 1] = {0}; // Of the latest lines in common, then of the next.
  for (size_t at = 0; at < a.size && at < b.size && a.data[at] == b.data[at]; at++) {
    if (a.data[at] == '\n') {
      memmove(starts, starts + 1, CONTEXT_LINES * sizeof *starts);
      starts[CONTEXT_LINES] = at + 1;
    }
  }
  print_lines(' ', str_drop(str_take(a, starts[CONTEXT_LINES]), starts[0]), CONTEXT_LINES);
  print_lines('-', str_drop(a, starts[CONTEXT_LINES]), DIFFERING_LINES);
  print_lines('+', str_drop(b, starts[CONTEXT_LINES]), DIFFERING_LINES);
}

static bool fits_verdict(const Outcome *outcome, Verdict verdict) {
  if (verdict == VERDICT_OWN)
    return outcome->status >= 0;
  if (verdict == VERDICT_REJECT)
    return outcome->status == 1 && outcome->errors.size;
  bool warns = str_find(outcome->errors, STR("warning")) != STR_NOT_FOUND;
  return outcome->status == 0 && warns == (verdict == VERDICT_WARN);
}

static bool wrote_no_more(const Outcome *ours, const Outcome *theirs) {
  FOR_EACH(const CaseFile, file, ours->written.items, ours->written.count)
    if (!case_file_find(&theirs->written, file->name))
      return false;
  return true;
}

static bool record_from_protoc(const Driver *driver, const Case *c, Run *run, const Outcome *ours) {
  Outcome theirs = execute(driver->scratch, driver->protoc, &c->files, run->command);
  if (!fits_verdict(&theirs, c->verdict))
    return complain(driver, c, run, "the title is not what protoc does");
  // What protoc leaves behind when it fails is an upper bound, not a result to match.
  bool failed_cleanly = theirs.status == 1 && ours->status == 1 && wrote_no_more(ours, &theirs);
  Transcript result = transcribe(driver->scratch, run, failed_cleanly ? ours : &theirs);
  run->expected.effects = str_copy(driver->arena, result.effects);
  return true;
}

// cproto's word is taken only where protoc has no say, so a wrong result cannot be recorded.
static void record_from_cproto(const Driver *driver, const Case *c, Run *run, Transcript actual) {
  if (c->verdict == VERDICT_OWN)
    run->expected.effects = str_copy(driver->arena, actual.effects);
  if (str_equal(run->expected.effects, actual.effects))
    run->expected.messages = str_copy(driver->arena, actual.messages);
}

static bool check_run(const Driver *driver, const Case *c, Run *run) {
  arena_reset(driver->scratch);
  Outcome outcome = execute(driver->scratch, driver->cproto, &c->files, run->command);
  Transcript actual = transcribe(driver->scratch, run, &outcome);
  bool fits = fits_verdict(&outcome, c->verdict);
  if (driver->protoc && c->verdict != VERDICT_OWN && !record_from_protoc(driver, c, run, &outcome))
    return false;
  if (driver->records && fits)
    record_from_cproto(driver, c, run, actual);

  if (!run->expected.effects.data && fits)
    return complain(driver, c, run,
                    c->verdict == VERDICT_OWN ? "no result yet; use --record"
                                              : "no result yet; use --protoc=PATH");
  if (fits && str_equal(run->expected.effects, actual.effects) &&
      str_equal(run->expected.messages, actual.messages))
    return true;
  complain(driver, c, run,
           fits ? "the result differs (- expected, + actual)"
                : "cproto's verdict is wrong (- expected, + actual)");
  print_difference(driver->scratch, run->expected, actual);
  return false;
}

// A rule is a case's name, "$ TEXT" for the cases with TEXT in a command, or "(executable)" for
// those that hold a script.
static bool is_covered(const Case *c, Str rule) {
  FOR_EACH(const Run, run, c->runs.items, c->runs.count)
    if (str_starts_with(rule, STR("$ ")) &&
        str_find(run->command, str_drop(rule, 2)) != STR_NOT_FOUND)
      return true;

  FOR_EACH(const CaseFile, file, c->files.items, c->files.count)
    if (file->is_executable && str_is(rule, "(executable)"))
      return true;
  return str_equal(c->name, rule);
}

static bool is_selected(const Driver *driver, const Case *c) {
  if (driver->only.size && str_find(c->name, driver->only) == STR_NOT_FOUND)
    return false;

  for (Str rest = driver->skip_rules, rule; str_split(&rest, '\n', &rule);)
    if (is_covered(c, rule))
      return false;

  // By its name, so that a new case moves no other into or out of the sample.
  return hash_str(c->name) % driver->every == 0;
}

static void check_file(Driver *driver) {
  arena_reset(driver->arena);
  CaseList cases = cases_read(driver->arena, driver->path);
  FOR_EACH(Case, c, cases.items, cases.count) {
    if (!is_selected(driver, c))
      continue;
    bool passed = true;
    FOR_EACH(Run, run, c->runs.items, c->runs.count)
      if (passed || driver->records)
        passed &= check_run(driver, c, run);
    *(passed ? &driver->passed : &driver->failed) += 1;
  }
  if (driver->records)
    scratch_write(driver->arena, driver->path, cases_format(driver->arena, &cases));
}

static const char *resolved(Arena *arena, Str path) {
  Str whole = folder_resolve(arena, path.data);
  harness_require(whole.data != NULL, path.data);
  return whole.data;
}

static void read_flag(Driver *driver, Arena *arena, Str flag) {
  Str name = {0};
  Str value = flag;
  str_split(&value, '=', &name);

  uint64_t number;
  if (str_is(flag, "--record")) {
    driver->records = true;
  } else if (value.data && str_is(name, "--only")) {
    driver->only = value;
  } else if (value.data && str_is(name, "--every") && number_parse_integer(value, &number) &&
             number) {
    driver->every = (size_t)number;
  } else if (value.data && str_is(name, "--skip")) {
    driver->skip_rules = scratch_read(arena, value.data);
  } else if (value.data && str_is(name, "--protoc")) {
    driver->protoc = resolved(arena, value);
    driver->records = true;
  } else if (value.data && str_is(name, "--cproto")) {
    driver->cproto = resolved(arena, value);
  } else if (value.data && str_is(name, "--path")) {
    execute_use_path(resolved(arena, value));
  } else {
    harness_fail("%s", USAGE);
  }
}

int main(int argc, char **argv) {
  Arena arena = {0};
  Driver driver = {.arena = arena_child(&arena),
                   .scratch = arena_child(&arena),
                   .every = 1,
                   .cproto = CPROTO_BINARY};
  for (int i = 1; i < argc; i++)
    if (argv[i][0] == '-')
      read_flag(&driver, &arena, str_from(argv[i]));

  for (int i = 1; i < argc; i++) {
    driver.path = argv[i];
    if (argv[i][0] != '-')
      check_file(&driver);
  }
  arena_release(&arena);
  if (!driver.passed && !driver.failed)
    harness_fail("no case was selected\n%s", USAGE);
  printf("%zu passed, %zu failed\n", driver.passed, driver.failed);
  return driver.failed ? EXIT_FAILURE : EXIT_SUCCESS;
}
