// Staged outputs: what a commit, a failure and a signal leave on disk.
#include "unit.h"

#include "harness/scratch.h"
#include "os/file.h"
#include "os/output.h"
#include "os/overwrite.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { STRANGER = 65534, SIZE_LIMIT = 4 };

static const char *folder;

// Each test runs in a fresh folder that holds "old".
static int enter_folder(void **state) {
  unit_make_arena(state);
  folder = scratch_create(*state);
  harness_require(chdir(folder) == 0, folder);
  scratch_write(*state, "old", STR("before"));
  return 0;
}

static int leave_folder(void **state) {
  chmod(folder, 0700);
  harness_require(chdir("/") == 0, "/");
  scratch_remove(*state, folder);
  return unit_free_arena(state);
}

#define FOLDER_TEST(test) cmocka_unit_test_setup_teardown(test, enter_folder, leave_folder)

// "name=content " for each regular file.
static Str listing(Arena *arena) {
  Buffer out = {.arena = arena};
  StrList names = scratch_list(arena, folder);
  FOR_EACH(const Str, name, names.items, names.count) {
    Str content = scratch_read(arena, str_copy(arena, *name).data);
    buffer_format(&out, "%.*s=%.*s ", STR_ARG(*name), STR_ARG(content));
  }
  return buffer_view(&out);
}

static int write_one(Arena *arena, const char *path, Str bytes) {
  OutputBatch batch = {.arena = arena};
  output_stage(&batch, path, bytes);
  return output_commit(&batch);
}

static void stage_several(OutputBatch *batch) {
  output_write(output_open(batch, "old"), STR("after"));
  output_make_folder(batch, "sub");
  output_stage(batch, "sub/new", STR("fresh"));
}

// Returns the wait status of a process that exits with what `work` returns.
static int in_child(Arena *arena, int (*work)(Arena *arena, int argument), int argument) {
  pid_t child = fork();
  if (child == 0)
    _exit(work(arena, argument));
  int status = 0;
  assert_int_equal(waitpid(child, &status, 0), child);
  return status;
}

static void replaces_only_at_the_commit(void **state) {
  OutputBatch batch = {.arena = *state};
  stage_several(&batch);
  assert_str_is(scratch_read(*state, "old"), "before");
  assert_int_equal(file_status("sub/new").kind, FILE_MISSING);
  assert_int_equal(output_commit(&batch), 0);
  output_abandon(&batch);
  assert_str_is(listing(*state), "old=after sub/new=fresh ");
}

static void pieces_of_all_sizes_keep_their_order(void **state) {
  OutputBatch batch = {.arena = *state};
  Output *output = output_open(&batch, "old");
  Buffer all = {.arena = *state};
  for (size_t i = 0; i < 100; i++) {
    size_t start = all.size;
    buffer_fill(&all, (char)i, ((size_t)1 << i * 7 % 20) - 1);
    assert_true(output_write(output, str_drop(buffer_view(&all), start)));
  }
  assert_int_equal(output_commit(&batch), 0);
  assert_true(str_equal(scratch_read(*state, "old"), buffer_view(&all)));
}

static void abandoning_leaves_no_trace(void **state) {
  OutputBatch batch = {.arena = *state};
  stage_several(&batch);
  output_abandon(&batch);
  assert_str_is(listing(*state), "old=before ");
  assert_int_equal(file_status("sub").kind, FILE_MISSING);
}

static void one_failure_stops_all(void **state) {
  OutputBatch batch = {.arena = *state};
  stage_several(&batch);
  assert_false(output_write(output_open(&batch, "missing/file"), STR("x")));
  assert_int_equal(output_commit(&batch), ENOENT);
  assert_string_equal(batch.failed_path, "missing/file");
  assert_str_is(listing(*state), "old=before ");
}

static void a_failed_rename_takes_back_new_files(void **state) {
  OutputBatch batch = {.arena = *state};
  output_stage(&batch, "first", STR("x"));
  output_stage(&batch, "second", STR("y"));
  assert_int_equal(mkdir("second", 0777), 0);
  assert_int_equal(output_commit(&batch), EISDIR);
  assert_str_is(listing(*state), "old=before ");
}

static void the_last_output_of_a_name_wins(void **state) {
  OutputBatch batch = {.arena = *state};
  output_stage(&batch, "old", STR("one"));
  output_stage(&batch, "./old", STR("two"));
  assert_int_equal(output_commit(&batch), 0);
  assert_str_is(listing(*state), "old=two ");
}

static void keeps_the_mode_and_heeds_the_umask(void **state) {
  mode_t mask = umask(027);
  assert_int_equal(chmod("old", 0767), 0);
  assert_int_equal(write_one(*state, "old", STR("after")), 0);
  assert_int_equal(write_one(*state, "new", STR("")), 0);
  umask(mask);
  struct stat info;
  assert_int_equal(stat("old", &info), 0);
  assert_int_equal(info.st_mode & 07777, 0767);
  assert_int_equal(stat("new", &info), 0);
  assert_int_equal(info.st_mode & 07777, 0640);
}

static void writes_through_symbolic_links(void **state) {
  assert_int_equal(mkdir("sub", 0777), 0);
  assert_int_equal(symlink("../old", "sub/near"), 0);
  assert_int_equal(symlink("sub/near", "far"), 0);
  assert_int_equal(symlink("target", "sub/dangling"), 0);
  assert_int_equal(symlink("loop", "loop"), 0);
  assert_int_equal(write_one(*state, "far", STR("after")), 0);
  assert_int_equal(write_one(*state, "sub/dangling", STR("made")), 0);
  assert_int_equal(write_one(*state, "loop", STR("x")), ELOOP);
  assert_str_is(listing(*state), "old=after sub/target=made ");
}

static void keeps_hard_links(void **state) {
  assert_int_equal(link("old", "twin"), 0);
  assert_int_equal(write_one(*state, "old", STR("much longer")), 0);
  assert_str_is(listing(*state), "old=much longer twin=much longer ");
  assert_int_equal(write_one(*state, "old", STR("less")), 0);
  assert_str_is(listing(*state), "old=less twin=less ");
}

static void writes_to_pipes_and_devices(void **state) {
  assert_int_equal(mkfifo("pipe", 0666), 0);
  int reader = open("pipe", O_RDONLY | O_NONBLOCK);
  assert_int_equal(write_one(*state, "pipe", STR("piped")), 0);
  char got[8] = {0};
  assert_int_equal(read(reader, got, sizeof got), 5);
  assert_string_equal(got, "piped");
  close(reader);
  assert_int_equal(write_one(*state, "/dev/null", STR("gone")), 0);
  assert_int_equal(file_status("/dev/null").kind, FILE_OTHER);
  assert_int_equal(write_one(*state, ".", STR("x")), EISDIR);
}

static int append_to_standard_output(Arena *arena, int flags) {
  dup2(open("old", flags), STDOUT_FILENO);
  return write_one(arena, "/dev/stdout", STR("+1")) | write_one(arena, "/dev/fd/1", STR("+2"));
}

static void shares_a_redirected_standard_output(void **state) {
  assert_int_equal(in_child(*state, append_to_standard_output, O_WRONLY | O_APPEND), 0);
  assert_str_is(listing(*state), "old=before+1+2 ");
}

// Permissions do not bind root.
static int write_unprivileged(Arena *arena, int expected) {
  if (geteuid() == 0 && setuid(STRANGER) != 0)
    return 1;
  return write_one(arena, "old", STR("after")) != expected;
}

static void writes_a_file_in_a_read_only_folder(void **state) {
  assert_int_equal(chmod("old", 0666) | chmod(".", 0555), 0);
  assert_int_equal(in_child(*state, write_unprivileged, 0), 0);
  assert_str_is(listing(*state), "old=after ");
}

static void keeps_the_owner(void **state) {
  assert_int_equal(chmod("old", 0666) | chmod(".", 0777), 0);
  assert_int_equal(in_child(*state, write_unprivileged, 0), 0);
  struct stat info;
  assert_int_equal(stat("old", &info), 0);
  assert_int_equal(info.st_uid, geteuid());
  assert_str_is(listing(*state), "old=after ");
}

static void refuses_a_read_only_file(void **state) {
  assert_int_equal(chmod("old", 0444) | chmod(".", 0777), 0);
  assert_int_equal(in_child(*state, write_unprivileged, EACCES), 0);
  assert_str_is(listing(*state), "old=before ");
}

static int write_past_the_limit(Arena *arena, int limit) {
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){(rlim_t)limit, (rlim_t)limit});
  return write_one(arena, "old", STR("after")) != EFBIG;
}

static void running_out_of_room_keeps_the_old_bytes(void **state) {
  assert_int_equal(in_child(*state, write_past_the_limit, SIZE_LIMIT), 0);
  assert_str_is(listing(*state), "old=before ");
  assert_int_equal(link("old", "twin"), 0);
  assert_int_equal(in_child(*state, write_past_the_limit, SIZE_LIMIT), 0);
  assert_str_is(listing(*state), "old=before twin=before ");
}

static void a_source_that_changed_is_not_replaced(void **state) {
  for (int links = 1; links <= 2; links++) {
    scratch_write(*state, "old", STR("before"));
    scratch_write(*state, "saved", STR("first"));
    assert_true(links == 1 || link("saved", "twin") == 0);
    OutputBatch batch = {.arena = *state};
    output_stage_source(&batch, "old", STR("before"), STR("after"));
    output_stage_source(&batch, "saved", STR("first"), STR("edited"));
    scratch_write(*state, "saved", STR("again"));

    assert_int_equal(output_commit(&batch), FILE_HAS_CHANGED);
    assert_string_equal(batch.failed_path, "saved");
    assert_str_is(listing(*state),
                  links == 1 ? "old=before saved=again " : "old=before saved=again twin=again ");
  }
}

static void a_source_that_was_deleted_stays_so(void **state) {
  OutputBatch batch = {.arena = *state};
  output_stage_source(&batch, "gone", STR("before"), STR("after"));
  assert_int_equal(output_commit(&batch), FILE_HAS_CHANGED);
  assert_str_is(listing(*state), "old=before ");
}

static int edit_two_sources(Arena *arena, int limit) {
  setrlimit(RLIMIT_FSIZE, &(struct rlimit){(rlim_t)limit, (rlim_t)limit});
  OutputBatch batch = {.arena = arena};
  output_stage_source(&batch, "old", STR("before"), STR("after"));
  output_stage_source(&batch, "second", STR("short"), STR("much, much longer"));
  return output_commit(&batch) != EFBIG;
}

static void linked_sources_change_all_or_none(void **state) {
  const char *untouched = "old=before old2=before second=short second2=short ";
  scratch_write(*state, "second", STR("short"));
  assert_int_equal(link("old", "old2") | link("second", "second2"), 0);
  assert_int_equal(in_child(*state, edit_two_sources, 8), 0);
  assert_str_is(listing(*state), untouched);

  // A failure in the last step, after both have been overwritten.
  OutputBatch batch = {.arena = *state};
  output_stage_source(&batch, "old", STR("before"), STR("after"));
  output_stage_source(&batch, "second", STR("short"), STR("much longer"));
  output_stage(&batch, "blocked", STR("text"));
  assert_int_equal(mkdir("blocked", 0700), 0);
  assert_int_equal(output_commit(&batch), EISDIR);
  assert_str_is(listing(*state), untouched);
}

static void unchanged_files_can_be_left_alone(void **state) {
  uint64_t inode = file_status("old").inode;
  OutputBatch batch = {.arena = *state, .mode = OUTPUT_KEEPS_UNCHANGED};
  output_stage(&batch, "old", STR("before"));
  output_stage(&batch, "new", STR(""));
  assert_int_equal(output_commit(&batch), 0);
  assert_int_equal(file_status("old").inode, inode);

  output_stage(&batch, "old", STR("BEFORE"));
  assert_int_equal(output_commit(&batch), 0);
  assert_str_is(listing(*state), "new= old=BEFORE ");
}

static void comparing_writes_nothing(void **state) {
  OutputBatch batch = {.arena = *state, .mode = OUTPUT_ONLY_COMPARES};
  output_stage(&batch, "old", STR("before"));
  output_stage(&batch, "old", STR("befor"));
  output_make_folder(&batch, "sub");
  output_stage(&batch, "sub/new", STR(""));

  PathList stale = output_list_stale(&batch);
  assert_int_equal(stale.count, 2);
  assert_str_is(stale.items[1], "sub/new");
  assert_int_equal(output_commit(&batch), 0);
  assert_str_is(listing(*state), "old=before ");
  assert_int_equal(file_status("sub").kind, FILE_MISSING);
}

static void threads_stage_every_file(void **state) {
  OutputFile files[300];
  for (size_t i = 0; i < COUNT_OF(files); i++) {
    Str name = str_format(*state, "file%zu", i);
    files[i] = (OutputFile){.path = name.data, .bytes = name};
  }
  OutputBatch batch = {.arena = *state};
  output_stage_all(&batch, files, COUNT_OF(files), 4);
  assert_int_equal(output_commit(&batch), 0);

  assert_int_equal(scratch_list(*state, folder).count, COUNT_OF(files) + 1);
  FOR_EACH(const OutputFile, file, files, COUNT_OF(files))
    assert_str_equal(scratch_read(*state, file->path), file->bytes);
}

static int signal_before_the_commit(Arena *arena, int number) {
  OutputBatch batch = {.arena = arena};
  stage_several(&batch);
  (void)raise(number);
  return output_commit(&batch);
}

static const int FATAL_SIGNALS[] = {SIGHUP, SIGINT, SIGPIPE, SIGTERM};

static void a_signal_abandons_the_batch(void **state) {
  FOR_EACH(const int, number, FATAL_SIGNALS, COUNT_OF(FATAL_SIGNALS)) {
    int status = in_child(*state, signal_before_the_commit, *number);
    assert_true(WIFSIGNALED(status));
    assert_int_equal(WTERMSIG(status), *number);
    assert_str_is(listing(*state), "old=before ");
    assert_int_equal(file_status("sub").kind, FILE_MISSING);
  }
}

static void an_ignored_signal_stays_ignored(void **state) {
  assert_int_equal(in_child(*state, signal_before_the_commit, SIGQUIT), 0);
  assert_str_is(listing(*state), "old=after sub/new=fresh ");
}

static void scratch_files_never_stay(void **state) {
  OutputBatch batch = {.arena = *state};
  const char *path;
  assert_int_equal(output_scratch_folder(&batch, "output-test-", &path), 0);
  scratch_write(*state, output_scratch_file(&batch, path, "made"), STR("x"));
  output_scratch_file(&batch, path, "never made");
  assert_int_equal(output_commit(&batch), 0);
  assert_int_equal(file_status(path).kind, FILE_MISSING);
}

static void a_replaced_file_keeps_its_extended_attributes(void **state) {
#ifdef __linux__
  if (setxattr("old", "user.team", "shop", 4, 0) != 0)
    skip();
  assert_int_equal(write_one(*state, "old", STR("after")), 0);
  char value[8] = "";
  assert_int_equal(getxattr("old", "user.team", value, sizeof value), 4);
  assert_string_equal(value, "shop");
  assert_str_is(listing(*state), "old=after ");
#else
  (void)state;
  skip();
#endif
}

static void a_replaced_file_gains_no_acl_from_its_folder(void **state) {
#ifdef __linux__
  // Version 2, and then the owner, user 1234, the group, the mask and the others.
  static const char ACL[] =
      "\2\0\0\0\1\0\7\0\377\377\377\377\2\0\7\0\322\4\0\0\4\0\5\0\377\377\377\377"
      "\20\0\7\0\377\377\377\377\40\0\0\0\377\377\377\377";
  assert_int_equal(chmod("old", 0640), 0);
  if (setxattr(".", "system.posix_acl_default", ACL, sizeof ACL - 1, 0) != 0)
    skip();
  assert_int_equal(write_one(*state, "old", STR("after")), 0);
  assert_int_equal(getxattr("old", "system.posix_acl_access", NULL, 0), -1);
  struct stat info;
  assert_int_equal(stat("old", &info), 0);
  assert_int_equal(info.st_mode & 0777, 0640);
#else
  (void)state;
  skip();
#endif
}

// As for a file that is mounted by itself, which a test cannot arrange.
static void overwrites_from_another_file(void **state) {
  static const char *const TEXTS[] = {"longer than before", "short", ""};
  uint64_t inode = file_status("old").inode;
  for (size_t i = 0; i < COUNT_OF(TEXTS); i++) {
    scratch_write(*state, "source", str_from(TEXTS[i]));
    assert_int_equal(overwrite_with_file("old", "source", false), 0);
    assert_str_is(scratch_read(*state, "old"), TEXTS[i]);
  }
  assert_int_equal(file_status("old").inode, inode);
  assert_int_equal(overwrite_with_file("old", "missing", false), ENOENT);
}

// A link makes the two names one file on any file system.
static void refuses_names_that_differ_in_case_and_are_one_file(void **state) {
  assert_int_equal(mkdir("gen", 0777), 0);
  assert_true(symlink("gen", "GEN") == 0 || errno == EEXIST);

  OutputBatch batch = {.arena = *state};
  output_stage(&batch, "old", STR("after"));
  output_stage(&batch, "gen/a", STR("lower"));
  output_stage(&batch, "GEN/a", STR("upper"));
  assert_int_equal(output_commit(&batch), FILE_CLASHES_IN_CASE);

  assert_string_equal(batch.failed_path, "GEN/a");
  assert_int_equal(file_status("gen/a").kind, FILE_MISSING);
  assert_true(file_holds("old", STR("before")));
}

static void writes_names_that_differ_in_case_and_are_two_files(void **state) {
  if (file_status("OLD").kind != FILE_MISSING)
    skip();

  OutputBatch batch = {.arena = *state};
  output_stage(&batch, "old", STR("first"));
  output_stage(&batch, "OLD", STR("upper"));
  output_stage(&batch, "old", STR("lower"));
  assert_int_equal(output_commit(&batch), 0);
  assert_str_is(listing(*state), "OLD=upper old=lower ");
}

int main(void) {
  FOR_EACH(const int, number, FATAL_SIGNALS, COUNT_OF(FATAL_SIGNALS))
    (void)signal(*number, SIG_DFL);
  (void)signal(SIGQUIT, SIG_IGN);
  const struct CMUnitTest tests[] = {
      FOLDER_TEST(a_replaced_file_keeps_its_extended_attributes),
      FOLDER_TEST(a_replaced_file_gains_no_acl_from_its_folder),
      FOLDER_TEST(refuses_names_that_differ_in_case_and_are_one_file),
      FOLDER_TEST(writes_names_that_differ_in_case_and_are_two_files),
      FOLDER_TEST(overwrites_from_another_file),
      FOLDER_TEST(replaces_only_at_the_commit),
      FOLDER_TEST(pieces_of_all_sizes_keep_their_order),
      FOLDER_TEST(abandoning_leaves_no_trace),
      FOLDER_TEST(one_failure_stops_all),
      FOLDER_TEST(a_failed_rename_takes_back_new_files),
      FOLDER_TEST(the_last_output_of_a_name_wins),
      FOLDER_TEST(keeps_the_mode_and_heeds_the_umask),
      FOLDER_TEST(writes_through_symbolic_links),
      FOLDER_TEST(keeps_hard_links),
      FOLDER_TEST(writes_to_pipes_and_devices),
      FOLDER_TEST(shares_a_redirected_standard_output),
      FOLDER_TEST(writes_a_file_in_a_read_only_folder),
      FOLDER_TEST(keeps_the_owner),
      FOLDER_TEST(refuses_a_read_only_file),
      FOLDER_TEST(running_out_of_room_keeps_the_old_bytes),
      FOLDER_TEST(a_source_that_changed_is_not_replaced),
      FOLDER_TEST(a_source_that_was_deleted_stays_so),
      FOLDER_TEST(linked_sources_change_all_or_none),
      FOLDER_TEST(unchanged_files_can_be_left_alone),
      FOLDER_TEST(comparing_writes_nothing),
      FOLDER_TEST(threads_stage_every_file),
      FOLDER_TEST(a_signal_abandons_the_batch),
      FOLDER_TEST(an_ignored_signal_stays_ignored),
      FOLDER_TEST(scratch_files_never_stay),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
