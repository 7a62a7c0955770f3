// The cases' inputs, and seeded mutants of them, have the properties in harness/properties.h.
#include "unit.h"

#include "base/ascii.h"
#include "base/escape.h"
#include "harness/properties.h"

#include <stdio.h>
#include <stdlib.h>

enum { SOURCE_MUTANTS = 3000, SET_MUTANTS = 2000, LARGEST_PARENT = 4000 };

typedef Finding Check(Arena *arena, Str input);

typedef struct Trial {
  Arena *scratch;
  uint64_t random;
  StrList sources, sets; // Of the cases that compile.
} Trial;

// Knuth's linear congruential generator: the same mutants on every machine.
static size_t pick(Trial *trial, size_t count) {
  trial->random = trial->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return count ? (size_t)(trial->random >> 33) % count : 0;
}

static Finding require(Trial *trial, Check *check, Str input) {
  Finding finding = check(trial->scratch, input);
  if (finding.fault) {
    Buffer shown = {.arena = trial->scratch};
    escape_append(&shown, input);
    fwrite(shown.data, 1, shown.size, stderr);
    fail_msg("\n%s, for the input above", finding.fault);
  }
  return finding;
}

static void check_cases(Arena *arena, Trial *trial) {
  CaseList cases = cases_read_all(arena);
  FOR_EACH(const Case, c, cases.items, cases.count) {
    arena_reset(trial->scratch);
    Str text = sources_join(arena, c);
    if (!text.size || text.size > LARGEST_PARENT)
      continue;
    Str set = require(trial, check_sources, text).set;
    if (set.data)
      VECTOR_PUSH(arena, &trial->sources, text);
    if (set.data && set.size <= LARGEST_PARENT)
      VECTOR_PUSH(arena, &trial->sets, str_copy(arena, set));
  }
}

// The line, word or byte around a random place.
static Str pick_piece(Trial *trial, Str text, bool is_line) {
  size_t start = pick(trial, text.size);
  size_t end = start + 1;
  while (start > 0 &&
         (is_line ? text.data[start - 1] != '\n'
                  : ascii_is_word(text.data[start]) && ascii_is_word(text.data[start - 1])))
    start--;
  while (end < text.size &&
         (is_line ? text.data[end - 1] != '\n'
                  : ascii_is_word(text.data[start]) && ascii_is_word(text.data[end])))
    end++;
  return (Str){text.data + start, end - start};
}

// Drops a piece, or puts another in its place or before it.
static Str mutate_source(Trial *trial) {
  Str text = trial->sources.items[pick(trial, trial->sources.count)];
  Str donor = pick(trial, 2) ? text : trial->sources.items[pick(trial, trial->sources.count)];
  bool is_line = pick(trial, 2);
  Str old = pick_piece(trial, text, is_line);
  Buffer out = {.arena = trial->scratch};
  buffer_append(&out, str_between(text.data, old.data));
  size_t kind = pick(trial, 4);
  if (kind == 0)
    buffer_push(&out, (char)pick(trial, 256));
  else if (kind != 1)
    buffer_append(&out, pick_piece(trial, donor, is_line));
  buffer_append(&out,
                str_between(kind == 2 ? old.data : old.data + old.size, text.data + text.size));
  return buffer_view(&out);
}

// Changes bytes in place, so that most lengths still hold and the loader is reached.
static Str mutate_set(Trial *trial) {
  Buffer out = {.arena = trial->scratch};
  buffer_append(&out, trial->sets.items[pick(trial, trial->sets.count)]);
  char *byte = buffer_reserve(&out, 1) - out.size + pick(trial, out.size);
  *byte = (char)(pick(trial, 2) ? *byte ^ 1 << pick(trial, 8) : (int)pick(trial, 20));
  return buffer_view(&out);
}

// Both verdicts must be common, or the mutants test little.
static void check_mutants(Trial *trial, Str (*mutate)(Trial *), Check *check, size_t count) {
  size_t accepted = 0;
  for (size_t i = 0; i < count; i++) {
    arena_reset(trial->scratch);
    accepted += require(trial, check, mutate(trial)).set.data != NULL;
  }
  assert_in_range(accepted, count / 20, count - count / 20);
}

static void properties_hold(void **state) {
  const char *seed = getenv("CPROTO_SEED");
  Trial trial = {.scratch = arena_child(*state), .random = seed ? strtoull(seed, NULL, 10) : 1};
  check_cases(*state, &trial);
  if (!trial.sources.count || !trial.sets.count) {
    fail_msg("no case compiles");
    return;
  }
  check_mutants(&trial, mutate_source, check_sources, SOURCE_MUTANTS);
  check_mutants(&trial, mutate_set, check_descriptor_set, SET_MUTANTS);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(properties_hold),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
