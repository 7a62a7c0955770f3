// `cproto breaking --against=git:...`, on a repository made here. It is skipped without git.
#include "unit.h"

#include "harness/scratch.h"
#include "os/process.h"
#include "project/git.h"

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
      "GIT_DIR",           "GIT_WORK_TREE",        "GIT_INDEX_FILE",
      "GIT_COMMON_DIR",    "GIT_OBJECT_DIRECTORY", "XDG_CONFIG_HOME",
      "GIT_CONFIG_GLOBAL", "GIT_EXEC_PATH"};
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

#define BOTH_ROOTS "-Iproto -Ivendor "

// Leaves `topic` checked out, with the work tree's edit committed. `trunk` has gained a field
// since.
static void part_branches(Arena *arena) {
  git(arena, "branch --move trunk");
  git(arena, "checkout -b topic");
  commit(arena);
  git(arena, "checkout trunk");
  scratch_write(arena, "vendor/money.proto",
                STR(SCHEMA("message Money { int64 a = 1; bool b = 2; }")));
  commit(arena);
  git(arena, "checkout topic");
}

static void three_dots_mean_the_merge_base(void **state) {
  Arena *arena = start(state);
  part_branches(arena);
  const char *renamed = RENAMED("proto/shop/order.proto");
  expect(arena, BOTH_ROOTS "--against=git:trunk vendor", 1,
         "vendor/money.proto:1:28: field \"Money.b\" was deleted; reserve its number, 2, and its "
         "name [FIELD_NO_DELETE_UNLESS_NUMBER_RESERVED]\n",
         "");
  expect(arena, BOTH_ROOTS "--against=git:trunk...HEAD", 1, renamed, "");
  expect(arena, BOTH_ROOTS "--against=git:trunk...", 1, renamed, "");
  expect(arena, BOTH_ROOTS "--against=git:...trunk", 1, renamed, "");
  expect(arena, BOTH_ROOTS "--against=git:trunc...HEAD", 2, "",
         "cproto: git has no revision \"trunc\"; check the spelling, or fetch it\n");
  expect(
      arena, BOTH_ROOTS "--against=git:trunk..HEAD", 2, "",
      "cproto: \"trunk..HEAD\" is a range; for the commit where two branches parted, write three "
      "dots, as in git:main...HEAD\n");

  git(arena, "checkout --orphan stranger");
  commit(arena);
  expect(arena, BOTH_ROOTS "--against=git:trunk...HEAD", 2, "",
         "cproto: the two sides of \"trunk...HEAD\" have no commit in common\n");
}

static void a_shallow_clone_is_told_how_to_reach_the_merge_base(void **state) {
  Arena *arena = start(state);
  part_branches(arena);
  git(arena, "clone --no-local --depth=1 . ../one");
  git(arena, "clone --no-local --depth=1 --no-single-branch . ../all");

  enter("../one");
  expect(arena, BOTH_ROOTS "--against=git:trunk...HEAD", 2, "",
         "cproto: this shallow clone has no revision \"trunk\"; get it and its history with \"git "
         "fetch --unshallow origin HEAD trunk:refs/remotes/origin/trunk\"\n");
  git(arena, "fetch --unshallow origin HEAD trunk:refs/remotes/origin/trunk");
  expect(arena, BOTH_ROOTS "--against=git:trunk...HEAD", 1, RENAMED("proto/shop/order.proto"), "");

  enter("../all");
  expect(arena, BOTH_ROOTS "--against=git:trunk...HEAD", 2, "",
         "cproto: this shallow clone does not reach back to where \"trunk...HEAD\" parted; get the "
         "history with \"git fetch --unshallow\"\n");
}

static void a_branch_may_be_on_a_remote_only(void **state) {
  Arena *arena = start(state);
  part_branches(arena);
  git(arena, "clone . ../clone");
  enter("../clone");
  const char *renamed = RENAMED("proto/shop/order.proto");
  expect(arena, BOTH_ROOTS "--against=git:trunk proto", 1, renamed, "");
  expect(arena, BOTH_ROOTS "--against=git:trunk~1", 1, renamed, "");

  git(arena, "remote rename origin upstream");
  expect(arena, BOTH_ROOTS "--against=git:trunk proto", 1, renamed, "");
  git(arena, "remote add -f fork ../repo");
  expect(arena, BOTH_ROOTS "--against=git:trunk", 2, "",
         "cproto: only remotes have \"trunk\"; name one, such as \"fork/trunk\" or "
         "\"upstream/trunk\"\n");

  // The local branch is the one meant, even if its history is too short.
  git(arena, "branch trunk HEAD~1");
  expect(arena, BOTH_ROOTS "--against=git:trunk~1", 2, "",
         "cproto: git has no revision \"trunk~1\"; check the spelling, or fetch it\n");
}

static void a_hook_may_enter_a_subfolder(void **state) {
  Arena *arena = start(state);
  const char *folder = ((Fixture *)*state)->folder;
  const char *words = "--against=git:HEAD -I. -I../vendor";
  git(arena, "worktree add ../linked");

  enter("proto");
  setenv("GIT_DIR", ".git", 1);
  expect(arena, words, 1, RENAMED("shop/order.proto"), "");
  setenv("GIT_WORK_TREE", ".", 1);
  expect(arena, words, 1, RENAMED("shop/order.proto"), "");
  unsetenv("GIT_WORK_TREE");

  enter("../../linked/proto");
  setenv("GIT_DIR", str_format(arena, "%s/repo/.git/worktrees/linked", folder).data, 1);
  expect(arena, words, 0, "", "");
  scratch_write(arena, "shop/order.proto", STR(ORDER("sum")));
  expect(arena, words, 1, RENAMED("shop/order.proto"), "");
}

// As on a server, whose hook unpacks what was pushed.
static void the_environment_may_name_a_repository_elsewhere(void **state) {
  Arena *arena = start(state);
  scratch_write(arena, "../unpacked/proto/shop/order.proto", STR(ORDER("sum")));
  scratch_write(arena, "../unpacked/vendor/money.proto",
                STR(SCHEMA("message Money { int64 a = 1; }")));
  enter("../unpacked");
  setenv("GIT_DIR", "../repo/.git", 1);
  expect(arena, BOTH_ROOTS "--against=git:HEAD", 1, RENAMED("proto/shop/order.proto"), "");
}

static void what_a_sparse_checkout_leaves_out_is_not_deleted(void **state) {
  Arena *arena = start(state);
  scratch_write(arena, "other/s.proto", STR(SCHEMA("package other; service S {}")));
  scratch_write(arena, "proto/t.proto", STR(SCHEMA("service T {}")));
  commit(arena);
  git(arena, "sparse-checkout init --cone");
  git(arena, "sparse-checkout set proto");

  // Only the old version imports a file that is left out.
  scratch_write(arena, "proto/shop/order.proto",
                STR(SCHEMA("message Cash { int64 a = 1; } message Order { Cash sum = 1; }")));
  const char *words = "-Iproto -Ivendor -Iother --no_warn=missing_root --against=git:HEAD";
  expect(arena, words, 0, "", "");
  harness_require(unlink("proto/t.proto") == 0, "t.proto");
  expect(arena, words, 1,
         "proto/t.proto: service \"T\" was deleted with its file [PACKAGE_SERVICE_NO_DELETE]\n",
         "");
}

static void write_cash(Arena *arena, const char *folder, const char *type, const char *scalar) {
  scratch_write(arena, str_format(arena, "%s/api/cash.proto", folder).data,
                STR(SCHEMA("import public 'unit.proto';")));
  scratch_write(arena, str_format(arena, "%s/api/unit.proto", folder).data,
                str_format(arena, SCHEMA("message %s { %s a = 1; }"), type, scalar));
}

#define BILL(type) STR(SCHEMA("import 'cash.proto'; message Bill { " type " due = 1; }"))

static void a_submodule_is_read_at_its_old_commit(void **state) {
  Arena *arena = start(state);
  write_cash(arena, "../cash", "Sum", "int64");
  enter("../cash");
  git(arena, "init");
  commit(arena);
  enter("../repo");
  git(arena, "-c protocol.file.allow=always submodule add ../cash deps/cash");
  scratch_write(arena, "bills/bill.proto", BILL("Sum"));
  commit(arena);

  const char *words = "-Ibills -Ideps/cash/api --against=git:HEAD";
  scratch_write(arena, "bills/bill.proto", BILL("Amount"));
  write_cash(arena, "deps/cash", "Amount", "int64");
  expect(arena, words, 0, "", "");
  write_cash(arena, "deps/cash", "Amount", "double");
  Process process = run(arena, CPROTO_BINARY, str_format(arena, "breaking %s", words).data);
  assert_true(
      str_starts_with(process.output, STR("bills/bill.proto:1:63: field \"Bill.due\" changed "
                                          "type from Sum to Amount, which differs on the wire")));

  // It has given way to a copy.
  git(arena, "rm --force deps/cash");
  write_cash(arena, "deps/cash", "Amount", "int64");
  expect(arena, "-Ibills -Ideps/cash/api -Ideps --against=git:HEAD bills", 0, "", "");
}

static void a_submodule_may_lack_its_old_commit(void **state) {
  Arena *arena = start(state);
  const char *lost = "1111111111111111111111111111111111111111";
  git(arena, "rm -r --cached vendor");
  git(arena, str_format(arena, "update-index --add --cacheinfo 160000,%s,vendor", lost).data);
  git(arena, "-c user.name=test -c user.email=test@example.invalid commit --message=step");
  git(arena, "init vendor");
  expect(
      arena, BOTH_ROOTS "--against=git:HEAD", 1, RENAMED("proto/shop/order.proto"),
      str_format(arena,
                 "cproto: warning: the submodule \"vendor\" lacks its old commit, so its present "
                 "files stand in; run \"git fetch origin %s\" in it [old_submodule]\n",
                 lost)
          .data);
}

static void ignored_files_are_known(void **state) {
  Arena *arena = start(state);
  scratch_write(arena, ".gitignore", STR("build/\n*.tmp.proto\norder.proto\n"));
  scratch_write(arena, "proto/build/deep/a.proto", STR(""));
  scratch_write(arena, "proto/new/b.tmp.proto", STR(""));
  scratch_write(arena, "proto/new/b.proto", STR(""));
  scratch_write(arena, "../outside/c.tmp.proto", STR(""));
  static const struct {
    const char *folder, *path;
    bool is_ignored;
  } CASES[] = {
      {"", "proto/build", true},
      {"", "proto/build/deep/a.proto", true},
      {"proto", "new/b.tmp.proto", true},
      {"proto", "new/b.proto", false},
      {"proto", "shop/order.proto", false}, // It is tracked.
      {"proto/build", "deep/a.proto", true},
      {"proto/build/deep", "a.proto", true},
      {"../outside", "c.tmp.proto", false},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    GitIgnored ignored;
    assert_true(
        git_find_ignored(arena, str_from(CASES[i].folder), &ignored, &(Reporter){.arena = arena}));
    if (git_ignores(&ignored, str_from(CASES[i].path)) != CASES[i].is_ignored)
      fail_msg("wrong about %s in %s", CASES[i].path, CASES[i].folder);
  }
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
      GIT_TEST(three_dots_mean_the_merge_base),
      GIT_TEST(a_shallow_clone_is_told_how_to_reach_the_merge_base),
      GIT_TEST(a_branch_may_be_on_a_remote_only),
      GIT_TEST(a_hook_may_enter_a_subfolder),
      GIT_TEST(the_environment_may_name_a_repository_elsewhere),
      GIT_TEST(what_a_sparse_checkout_leaves_out_is_not_deleted),
      GIT_TEST(a_submodule_is_read_at_its_old_commit),
      GIT_TEST(a_submodule_may_lack_its_old_commit),
      GIT_TEST(ignored_files_are_known),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
