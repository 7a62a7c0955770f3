// `cproto breaking --against=git:...`, on a repository made here. It is skipped without git.
#include "unit.h"

#include "harness/scratch.h"
#include "os/process.h"

#include <stdlib.h>
#include <unistd.h>

#define SCHEMA(body) "syntax = 'proto3'; " body "\n"
#define ORDER(field) SCHEMA("import 'money.proto'; message Order { Money " field " = 1; }")
#define RENAMED(path) path ":1:64: field \"Order.total\" was renamed to \"sum\" [FIELD_SAME_NAME]\n"

typedef struct Fixture {
  Arena arena;
  const char *folder;
} Fixture;

// The words are separated by spaces.
static Process run(Arena *arena, const char *program, const char *words) {
  Process process = {.captures_errors = true};
  VECTOR_PUSH(arena, &process.arguments, program);
  for (Str rest = str_from(words), word; str_split(&rest, ' ', &word);)
    VECTOR_PUSH(arena, &process.arguments, str_copy(arena, word).data);
  process_run(arena, &process);
  return process;
}

static void git(Arena *arena, const char *words) {
  Process process = run(arena, "git", words);
  if (!process_succeeded(&process))
    fail_msg("git %s: %s", words, process.errors.data);
}

static void commit(Arena *arena) {
  git(arena, "add --all");
  git(arena, "-c user.name=test -c user.email=test@example.invalid commit --message=step");
}

static void enter(const char *folder) {
  harness_require(chdir(folder) == 0, folder);
}

static void expect(Arena *arena, const char *words, int status, const char *output,
                   const char *errors) {
  Process process = run(arena, CPROTO_BINARY, str_format(arena, "breaking %s", words).data);
  assert_str_is(process.errors, errors);
  assert_str_is(process.output, output);
  assert_int_equal(process.end, PROCESS_EXITED);
  assert_int_equal(process.code, status);
}

// Whoever runs the tests may have settings, or be in a hook of another repository.
static int make_fixture(void **state) {
  static const char *const INHERITED[] = {
      "GIT_DIR",          "GIT_WORK_TREE",        "GIT_INDEX_FILE",
      "GIT_COMMON_DIR",   "GIT_OBJECT_DIRECTORY", "XDG_CONFIG_HOME",
      "GIT_CONFIG_GLOBAL"};
  Fixture *f = *state = test_calloc(1, sizeof *f);
  f->folder = scratch_create(&f->arena);
  FOR_EACH(const char *const, name, INHERITED, COUNT_OF(INHERITED))
    unsetenv(*name);
  setenv("HOME", f->folder, 1);
  setenv("GIT_CEILING_DIRECTORIES", f->folder, 1);
  setenv("GIT_CONFIG_NOSYSTEM", "1", 1);
  enter(f->folder);
  return 0;
}

static int free_fixture(void **state) {
  Fixture *f = *state;
  enter("/");
  scratch_remove(&f->arena, f->folder);
  arena_release(&f->arena);
  test_free(f);
  return 0;
}

#define GIT_TEST(test) cmocka_unit_test_setup_teardown(test, make_fixture, free_fixture)

// Commits two roots, enters the repository, and renames a field in the work tree.
static Arena *start(void **state) {
  Arena *arena = &((Fixture *)*state)->arena;
  if (!program_find_all(arena, "git").count)
    skip();
  scratch_write(arena, "repo/proto/shop/order.proto", STR(ORDER("total")));
  scratch_write(arena, "repo/vendor/money.proto", STR(SCHEMA("message Money { int64 a = 1; }")));
  enter("repo");
  git(arena, "init");
  commit(arena);
  scratch_write(arena, "proto/shop/order.proto", STR(ORDER("sum")));
  return arena;
}

static void several_roots_from_any_folder(void **state) {
  Arena *arena = start(state);
  expect(arena, "--against=git:HEAD -Iproto -Ivendor", 1, RENAMED("proto/shop/order.proto"), "");
  expect(arena, "--against=git:HEAD -Iproto -Ivendor --level=wire", 0, "", "");
  expect(arena, "--against=git:HEAD -Iproto -Ivendor vendor", 0, "", "");
  enter("proto");
  expect(arena, "--against=git:HEAD -I. -I../vendor", 1, RENAMED("shop/order.proto"), "");
  enter("shop");
  expect(arena, "--against=git:HEAD -I.. -I../../vendor", 1, RENAMED("../shop/order.proto"), "");
  // The symbol may be in what this folder leaves out, so the waiver is not stale.
  expect(arena, "--against=git:HEAD -I.. -I../../vendor --level=wire --waive=RPC_NO_DELETE:S.F", 0,
         "", "");
  expect(arena, "--against=git:HEAD -Ix=. -I../../vendor", 1, RENAMED("order.proto"), "");
  expect(arena, "--against=git:HEAD -I../../vendor -I../../..", 1,
         RENAMED("../../../repo/proto/shop/order.proto"), "");
}

static void any_revision_is_text(void **state) {
  Arena *arena = start(state);
  git(arena, "update-ref refs/tags/--output=x HEAD");
  commit(arena);
  const char *renamed = RENAMED("proto/shop/order.proto");
  expect(arena, "-Iproto:vendor --against=git:HEAD", 0, "", "");
  expect(arena, "-Iproto:vendor --against=git:HEAD~1", 1, renamed, "");
  expect(arena, "-Iproto:vendor --against=git:HEAD~1^{tree}", 1, renamed, "");
  expect(arena, "-Iproto:vendor --against=git:--output=x", 1, renamed, "");
  expect(arena, "-Iproto:vendor --against=git:--help", 2, "",
         "cproto: git has no revision \"--help\"; check the spelling, or fetch it\n");
  expect(arena, "-Iproto:vendor --against=git:HEAD:proto", 2, "",
         "cproto: \"HEAD:proto\" is a file or a folder; give git only the revision, and choose "
         "folders with -I and the paths\n");
}

static void deleted_and_oddly_named_files(void **state) {
  Arena *arena = start(state);
  scratch_write(arena, "proto/a \"*\xc3\xa9.proto", STR(SCHEMA("service S {}")));
  scratch_write(arena, "proto/.hidden/b.proto", STR(SCHEMA("service Hidden {}")));
  scratch_write(arena, "proto/empty.proto", STR(""));
  commit(arena);
  git(arena, "rm -r proto/a* proto/.hidden");
  expect(arena, "-Iproto:vendor --against=git:HEAD", 1,
         "proto/a \"*\xc3\xa9.proto: service \"S\" was deleted with its file "
         "[PACKAGE_SERVICE_NO_DELETE]\n",
         "");
  expect(arena, "-Iproto:vendor --against=git:HEAD proto/shop", 0, "", "");
}

static void imports_that_are_not_checked_in(void **state) {
  Arena *arena = start(state);
  git(arena, "rm -r --cached vendor");
  git(arena, "-c user.name=test -c user.email=test@example.invalid commit --message=step");
  expect(arena, "-Iproto:vendor --against=git:HEAD", 1, RENAMED("proto/shop/order.proto"), "");
}

static void links_are_followed(void **state) {
  Arena *arena = start(state);
  scratch_write(arena, "proto/shop/order.proto", STR(ORDER("total")));
  scratch_make_parents(arena, "by_file/");
  scratch_make_parents(arena, "by_folder/");
  harness_require(symlink("../proto/shop/order.proto", "by_file/o.proto") == 0, "by_file");
  harness_require(symlink("../proto/shop", "by_folder/s") == 0, "by_folder");
  commit(arena);
  scratch_write(arena, "proto/shop/order.proto", STR(ORDER("sum")));
  scratch_write(arena, "proto/shop/new.proto", STR(SCHEMA("")));
  expect(arena, "-Iby_file:vendor --against=git:HEAD by_file", 1, RENAMED("by_file/o.proto"), "");
  expect(arena, "-Iby_folder:vendor --against=git:HEAD by_folder", 1,
         RENAMED("by_folder/s/order.proto"), "");
}

static void an_old_version_that_does_not_compile(void **state) {
  Arena *arena = start(state);
  scratch_write(arena, "proto/shop/order.proto", STR(SCHEMA("import 'lost.proto';")));
  commit(arena);
  scratch_write(arena, "proto/shop/order.proto", STR(SCHEMA("")));
  Process process = run(arena, CPROTO_BINARY, "breaking -Iproto --against=git:HEAD");
  assert_int_equal(process.code, 1);
  assert_str_is(process.errors, "cproto: the old version, \"git:HEAD\", does not compile\n");
  assert_true(str_starts_with(process.output, STR("git:HEAD:shop/order.proto:1:20: ")));
}

static void a_shallow_clone_is_told_what_to_fetch(void **state) {
  Arena *arena = start(state);
  git(arena, "branch stable");
  commit(arena);
  git(arena, "clone --no-local --depth=1 . ../shallow");
  enter("../shallow");
  expect(arena, "-Iproto:vendor --against=git:HEAD~1", 2, "",
         "cproto: this shallow clone has no revision \"HEAD~1\"; get the history with \"git fetch "
         "--unshallow\"\n");
  expect(arena, "-Iproto:vendor --against=git:origin/stable", 2, "",
         "cproto: this shallow clone has no revision \"origin/stable\"; run \"git fetch --depth=1 "
         "origin stable\", and use --against=git:FETCH_HEAD\n");
  git(arena, "fetch --depth=1 origin stable");
  expect(arena, "-Iproto:vendor --against=git:FETCH_HEAD", 1, RENAMED("proto/shop/order.proto"),
         "");
}

static void faults_of_the_repository(void **state) {
  Arena *arena = start(state);
  const char *folder = ((Fixture *)*state)->folder;
  scratch_write(arena, "../outside/a.proto", STR(SCHEMA("")));
  expect(arena, "-I../outside --against=git:HEAD ../outside", 2, "",
         str_format(arena,
                    "cproto: no root is in the current folder's repository, \"%s/repo\"; run this "
                    "from the one that holds the schemas\n",
                    folder)
             .data);

  Str hash = run(arena, "git", "rev-parse HEAD:vendor/money.proto").output;
  Str object = str_format(arena, ".git/objects/%.2s/%s", hash.data,
                          str_copy(arena, str_trim(str_drop(hash, 2))).data);
  harness_require(unlink(object.data) == 0, object.data);
  expect(arena, "-Ivendor --against=git:HEAD", 2, "",
         str_format(arena,
                    "cproto: git cannot supply \"%s/repo/vendor/money.proto\" as of \"HEAD\"; the "
                    "clone is partial or damaged\n",
                    folder)
             .data);

  enter("../outside");
  Process process = run(arena, CPROTO_BINARY, "breaking --against=git:HEAD");
  assert_int_equal(process.code, 2);
  assert_true(str_starts_with(
      process.errors, STR("cproto: cannot read \"git:HEAD\": git exited with status 128: ")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      GIT_TEST(several_roots_from_any_folder),
      GIT_TEST(any_revision_is_text),
      GIT_TEST(deleted_and_oddly_named_files),
      GIT_TEST(imports_that_are_not_checked_in),
      GIT_TEST(links_are_followed),
      GIT_TEST(an_old_version_that_does_not_compile),
      GIT_TEST(a_shallow_clone_is_told_what_to_fetch),
      GIT_TEST(faults_of_the_repository),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
