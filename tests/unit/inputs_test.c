// Naming inputs as the commands do, and the failures that a case cannot arrange.
#include "unit.h"

#include "compile/inputs.h"
#include "compile/roots.h"
#include "harness/execute.h"
#include "harness/scratch.h"

#include <unistd.h>

typedef struct Fixture {
  Compiler *compiler;
  Reporter reporter;
  const char *folder; // The current one.
} Fixture;

static int enter_fixture(void **state) {
  Compiler *compiler = cproto_new();
  Arena *arena = &compiler->arena;
  Fixture *f = *state = ARENA_NEW(arena, Fixture);
  *f = (Fixture){compiler, {.arena = arena}, scratch_create(arena)};
  harness_require(chdir(f->folder) == 0, f->folder);
  scratch_write(arena, "src/a.proto", STR("four"));
  scratch_write(arena, "src/b.proto", STR("seven.."));
  scratch_write(arena, "vendor/c.proto", STR(""));
  scratch_make_parents(arena, "empty/");
  return 0;
}

static int leave_fixture(void **state) {
  const Fixture *f = *state;
  harness_require(chdir("/") == 0, "/");
  scratch_remove(f->reporter.arena, f->folder);
  cproto_free(f->compiler);
  return 0;
}

#define FIXTURE_TEST(test) cmocka_unit_test_setup_teardown(test, enter_fixture, leave_fixture)

// The inputs as "name:size ...", or else the first error.
static const char *named(Fixture *f, const char *root, const char *line, InputRules rules) {
  Arena *arena = f->reporter.arena;
  PathList arguments = {0};
  for (Str rest = str_from(line), word; str_split(&rest, ' ', &word);)
    VECTOR_PUSH(arena, &arguments, str_copy(arena, word));
  assert_true(roots_add(f->compiler, str_from(root), &f->reporter));
  if (!inputs_add(f->compiler, arguments, rules, &f->reporter))
    return f->reporter.list.items[0]->message;
  Buffer list = {.arena = arena};
  FOR_EACH(const Input, input, f->compiler->inputs.items, f->compiler->inputs.count)
    buffer_format(&list, "%s:%u ", input->name.data, (unsigned)input->size);
  return buffer_finish(&list).data;
}

static void sizes_are_known_however_a_file_is_named(void **state) {
  assert_string_equal(named(*state, "src", "src/a.proto b.proto", (InputRules){0}),
                      "a.proto:4 b.proto:7 ");
  assert_string_equal(named(*state, "src", "empty/../src", (InputRules){0}),
                      "a.proto:4 b.proto:7 a.proto:4 b.proto:7 ");
}

static void repeats_can_be_dropped(void **state) {
  assert_string_equal(named(*state, "src", "b.proto src", (InputRules){.drops_repeats = true}),
                      "b.proto:7 a.proto:4 ");
}

static void files_beyond_the_roots_can_be_skipped(void **state) {
  assert_string_equal(named(*state, "src", ".", (InputRules){.skips_unrooted = true}),
                      "a.proto:4 b.proto:7 ");
}

static void skipping_all_is_an_error(void **state) {
  assert_string_equal(named(*state, "empty", ".", (InputRules){.skips_unrooted = true}),
                      "no .proto file in the folder \".\" is under a root; check -I");
}

static void a_folder_that_cannot_be_listed_is_an_error(void **state) {
  Fixture *f = *state;
  assert_false(walk_find_protos(f->reporter.arena, STR("gone"), &(PathList){0}, &f->reporter));
  assert_string_equal(f->reporter.list.items[0]->message,
                      "cannot list the folder \"gone\": No such file or directory");
}

static void a_set_of_two_gibibytes_is_not_read(void **state) {
  Fixture *f = *state;
  assert_int_equal(truncate("vendor/c.proto", (off_t)1 << 31), 0);
  assert_false(roots_add_set(f->compiler, STR("vendor/c.proto"), &f->reporter));
  assert_string_equal(f->reporter.list.items[0]->message,
                      "cannot read the descriptor set \"vendor/c.proto\": it is 2 GiB or more");
}

static void running_out_of_memory_is_an_error(void **state) {
#if defined(ARENA_SANITIZED) || !defined(__linux__)
  (void)state;
  skip(); // The address space cannot be limited.
#else
  Outcome outcome =
      execute(*state, CPROTO_BINARY, &(CaseFileList){0},
              STR("! sh -c 'ulimit -v 60000; $CPROTO -Ia.proto=/dev/zero -o out.pb a.proto'"));
  assert_int_equal(outcome.status, 1);
  assert_str_is(outcome.errors, "cproto: out of memory\n");
  assert_int_equal(outcome.written.count, 0);
#endif
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(sizes_are_known_however_a_file_is_named),
      FIXTURE_TEST(repeats_can_be_dropped),
      FIXTURE_TEST(files_beyond_the_roots_can_be_skipped),
      FIXTURE_TEST(skipping_all_is_an_error),
      FIXTURE_TEST(a_folder_that_cannot_be_listed_is_an_error),
      FIXTURE_TEST(a_set_of_two_gibibytes_is_not_read),
      UNIT_TEST(running_out_of_memory_is_an_error),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
