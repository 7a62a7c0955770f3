// The Windows side of os/, on Windows or under Wine. There is no cmocka for it, so CHECK stands in.
//
// The program is also the child in the tests of processes: its first argument then names a role.
#include "base/buffer.h"
#include "os/folder.h"
#include "os/output.h"
#include "os/process.h"
#include "os/terminal.h"
#include "os/windows/win32.h"

#include <stdio.h>

#define CHECK(condition) check(condition, #condition, __LINE__)

static bool has_failed;
static const char *self;

static void check(bool holds, const char *text, int line) {
  if (!holds)
    printf("windows_test.c:%d: %s\n", line, text);
  has_failed |= !holds;
}

static int write_file(Arena *arena, const char *path, const char *text) {
  OutputBatch batch = {.arena = arena};
  output_stage(&batch, path, str_from(text));
  return output_commit(&batch);
}

static size_t count_entries(Arena *arena, const char *path) {
  Folder folder;
  return folder_read(arena, path, &folder) == 0 ? folder.entries.count : SIZE_MAX;
}

// ---- The child's roles ----

static int print_arguments(char **words, int count) {
  for (int i = 2; i < count; i++)
    terminal_write(STREAM_OUTPUT, (Str){words[i], strlen(words[i]) + 1});
  return 0;
}

// The limit is so short that some reads outlast it.
static int copy_input(void) {
  for (;;) {
    char bytes[1000];
    size_t size = sizeof bytes;
    int error = terminal_read(bytes, &size, 1);
    if (error == ETIMEDOUT)
      continue;
    if (error || !size)
      return error;
    terminal_write(STREAM_OUTPUT, (Str){bytes, size});
  }
}

// Stages an output, and presses Ctrl+C.
static int get_interrupted(Arena *arena) {
  OutputBatch batch = {.arena = arena};
  output_make_folder(&batch, "unfinished");
  output_stage(&batch, "unfinished/a", STR("a"));
  FreeConsole();
  AllocConsole();
  SetConsoleCtrlHandler(NULL, FALSE);
  GenerateConsoleCtrlEvent(CTRL_C_EVENT, 0);
  Sleep(20000);
  return 1;
}

static int play_role(Arena *arena, char **words, int count) {
  Str role = str_from(words[1]);
  if (str_is(role, "arguments"))
    return print_arguments(words, count);
  if (str_is(role, "copy"))
    return copy_input();
  if (str_is(role, "variable"))
    return terminal_write(STREAM_OUTPUT, str_from(terminal_variable("greeting")));
  if (str_is(role, "interrupted"))
    return get_interrupted(arena);
  return (int)STATUS_ACCESS_VIOLATION;
}

// ---- Processes ----

static Process process_for(Arena *arena, const char *path, const char *const *words, size_t count) {
  Process process = {.path = path, .captures_errors = true};
  VECTOR_PUSH(arena, &process.arguments, path);
  FOR_EACH(const char *const, word, words, count)
    VECTOR_PUSH(arena, &process.arguments, *word);
  return process;
}

static Process child_as(Arena *arena, const char *role) {
  return process_for(arena, self, &role, 1);
}

static void check_arguments_arrive(Arena *arena, const char *path, const char *const *words,
                                   size_t count) {
  Buffer expected = {.arena = arena};
  for (size_t i = 1; i < count; i++)
    buffer_append(&expected, (Str){words[i], strlen(words[i]) + 1});

  Process process = process_for(arena, path, words, count);
  CHECK(process_run(arena, &process));
  CHECK(str_equal(process.output, buffer_view(&expected)));
}

static void passes_any_argument_to_a_program(Arena *arena) {
  static const char *const WORDS[] = {
      "arguments", "", "a b", "\"", "a\\\"b", "C:\\a b\\", "\\\\", "%OS%", "a\nb\t", "é日本😀", "*"};
  check_arguments_arrive(arena, self, WORDS, COUNT_OF(WORDS));
}

static void passes_text_to_a_batch_file_or_refuses(Arena *arena) {
  write_file(arena, "a b&c.cmd", str_format(arena, "@\"%s\" %%*\r\n", self).data);
  static const char *const WORDS[] = {"arguments", "",    "a&echo>made", "a|b",     "<a>",
                                      "^",         "(a)", "!OS!",        "a=b,c;d", "C:\\a b\\"};
  check_arguments_arrive(arena, "a b&c.cmd", WORDS, COUNT_OF(WORDS));

  static const char *const REFUSED[] = {"\"&echo>made", "%OS%", "a\necho>made", "a\rb"};
  static const char *const SPELLINGS[] = {"a b&c.cmd", "a b&c", "a b&c.CMD. ."};
  FOR_EACH(const char *const, word, REFUSED, COUNT_OF(REFUSED)) {
    FOR_EACH(const char *const, path, SPELLINGS, COUNT_OF(SPELLINGS)) {
      Process process = process_for(arena, *path, word, 1);
      CHECK(!process_run(arena, &process) && process.end == PROCESS_NOT_STARTED);
      CHECK(strstr(process_failure_text(arena, &process), "is a batch file"));
    }
  }
  CHECK(file_status("made").kind == FILE_MISSING);
}

static void serves_many_large_pipes_at_once(Arena *arena) {
  enum { COUNT = 24, SIZE = 300000 }; // More pipes than one wait for handles could watch.
  char *bytes = arena_alloc(arena, SIZE);
  for (size_t i = 0; i < SIZE; i++)
    bytes[i] = (char)(i % 251);
  const Str pieces[] = {{bytes, 10}, {bytes + 10, 0}, {bytes + 10, SIZE - 10}};

  Process processes[COUNT];
  FOR_EACH(Process, process, processes, COUNT) {
    *process = child_as(arena, "copy");
    process->input = pieces;
    process->input_count = COUNT_OF(pieces);
  }
  process_run_all(arena, processes, COUNT, COUNT);

  FOR_EACH(const Process, process, processes, COUNT) {
    CHECK(process_succeeded(process) && !process->left_input_unread);
    CHECK(str_equal(process->output, (Str){bytes, SIZE}));
  }
}

static void tells_how_a_child_ended(Arena *arena) {
  static const size_t INPUT_SIZES[] = {1, 4000000};
  FOR_EACH(const size_t, size, INPUT_SIZES, COUNT_OF(INPUT_SIZES)) {
    Process crash = child_as(arena, "crash");
    crash.input = &(Str){arena_zeroed(arena, *size), *size};
    crash.input_count = 1;
    CHECK(!process_run(arena, &crash) && crash.left_input_unread);
    CHECK(strcmp(process_failure_text(arena, &crash), "crashed (access violation)") == 0);
  }

  Process greeter = child_as(arena, "variable");
  VECTOR_PUSH(arena, &greeter.variables, "GREETING=grüß");
  CHECK(process_run(arena, &greeter) && str_is(greeter.output, "grüß"));
}

static void cleans_up_after_ctrl_c(Arena *arena) {
  Process process = child_as(arena, "interrupted");
  CHECK(!process_run(arena, &process));
  CHECK(strcmp(process_failure_text(arena, &process), "was interrupted") == 0);
  CHECK(count_entries(arena, ".") == 0);
}

static void looks_in_the_current_folder_only_for_plugins(Arena *arena) {
  write_file(arena, "planted.bat", "");
  CHECK(program_find_plugin(arena, "planted") != NULL);
  CHECK(program_find(arena, "planted") == NULL);
  CHECK(program_is_self(self) && !program_is_self("planted.bat"));
}

// ---- Files ----

static void replaces_a_file_that_another_program_holds(Arena *arena) {
  write_file(arena, "a", "old bytes");
  HANDLE held = CreateFileW(L"a", GENERIC_READ, FILE_SHARE_READ | FILE_SHARE_WRITE, NULL,
                            OPEN_EXISTING, 0, NULL);
  CHECK(write_file(arena, "a", "new") == 0);
  CloseHandle(held);
  CHECK(file_holds("a", STR("new")) && count_entries(arena, ".") == 1);
}

static void takes_a_batch_back_if_one_file_is_locked(Arena *arena) {
  write_file(arena, "first", "old");
  write_file(arena, "locked", "old");
  OutputBatch batch = {.arena = arena};
  output_stage(&batch, "first", STR("new"));
  output_stage(&batch, "fresh", STR("new"));
  output_stage(&batch, "locked", STR("new"));

  HANDLE held = CreateFileW(L"locked", GENERIC_READ, FILE_SHARE_READ, NULL, OPEN_EXISTING, 0, NULL);
  CHECK(output_commit(&batch) != 0 && strcmp(batch.failed_path, "locked") == 0);
  CloseHandle(held);
  CHECK(file_holds("first", STR("old")) && file_holds("locked", STR("old")));
  CHECK(count_entries(arena, ".") == 2);
}

static void keeps_hard_links(Arena *arena) {
  write_file(arena, "a", "old bytes");
  CHECK(CreateHardLinkW(L"b", L"a", NULL));
  CHECK(write_file(arena, "a", "new") == 0 && file_holds("b", STR("new")));
}

static void refuses_two_names_for_one_file(Arena *arena) {
  static const char *const PAIRS[][2] = {{"a", "A"}, {"é", "É"}};
  for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
    OutputBatch batch = {.arena = arena};
    output_stage(&batch, PAIRS[i][0], STR("lower"));
    output_stage(&batch, PAIRS[i][1], STR("upper"));
    CHECK(output_commit(&batch) == FILE_CLASHES_IN_CASE && count_entries(arena, ".") == 0);
  }
}

static void makes_no_file_that_others_cannot_open(Arena *arena) {
  static const char *const NAMES[] = {"CON", "aux.pb", "a:stream.pb.", "ab:stream", "a "};
  FOR_EACH(const char *const, name, NAMES, COUNT_OF(NAMES))
    CHECK(write_file(arena, *name, "text") != 0);
  CHECK(write_file(arena, "NUL", "text") == 0 && count_entries(arena, ".") == 0);
}

static void spells_paths_for_the_system(Arena *arena) {
  (void)arena;
  static const struct {
    const char *path;
    const wchar_t *wide;
  } PATHS[] = {
      {"C:/a/../aux.proto", L"\\\\?\\C:\\aux.proto"},
      {"C:", L"\\\\?\\C:\\"},
      {"C:\\a\\", L"\\\\?\\C:\\a\\"},
      {"//host/share/a/./b", L"\\\\?\\UNC\\host\\share\\a\\b"},
      {"\\\\?\\C:\\a/b", L"\\\\?\\C:\\a\\b"},
      {"nul", L"\\\\.\\NUL"},
  };
  for (size_t i = 0; i < COUNT_OF(PATHS); i++) {
    wchar_t *wide = wide_path_new(PATHS[i].path);
    CHECK(wcscmp(wide, PATHS[i].wide) == 0);
    free(wide);
  }
}

// ---- The driver ----

// Each test gets an empty current folder, and leaves only files in it.
static void run_in_new_folder(Arena *arena, void (*test)(Arena *)) {
  OutputBatch scratch = {.arena = arena};
  const char *folder;
  CHECK(output_scratch_folder(&scratch, "cproto-test-", &folder) == 0);
  CHECK(SetCurrentDirectoryW(wide_text(arena, str_from(folder))));
  if (has_failed)
    return;

  test(arena);

  Folder left;
  if (folder_read(arena, folder, &left) == 0)
    FOR_EACH(const FolderEntry, entry, left.entries.items, left.entries.count)
      output_scratch_file(&scratch, folder, entry->name.data);
  SetCurrentDirectoryW(L"..");
  output_abandon(&scratch);
}

int main(int count, char **words) {
  static void (*const TESTS[])(Arena *) = {
      passes_any_argument_to_a_program,
      passes_text_to_a_batch_file_or_refuses,
      serves_many_large_pipes_at_once,
      tells_how_a_child_ended,
      cleans_up_after_ctrl_c,
      looks_in_the_current_folder_only_for_plugins,
      replaces_a_file_that_another_program_holds,
      takes_a_batch_back_if_one_file_is_locked,
      keeps_hard_links,
      refuses_two_names_for_one_file,
      makes_no_file_that_others_cannot_open,
      spells_paths_for_the_system,
  };
  Arena arena = {0};
  words = terminal_arguments(&count, words);
  if (count > 1)
    return play_role(&arena, words, count);

  wchar_t own_path[MAX_PATH];
  GetModuleFileNameW(NULL, own_path, MAX_PATH);
  self = narrow_text(&arena, own_path).data;

  size_t failed = 0;
  for (size_t i = 0; i < COUNT_OF(TESTS); i++) {
    has_failed = false;
    run_in_new_folder(&arena, TESTS[i]);
    failed += has_failed;
  }
  printf("%zu passed, %zu failed\n", COUNT_OF(TESTS) - failed, failed);
  return failed != 0;
}
