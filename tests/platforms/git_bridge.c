// git.exe for the tests under Wine, where Git for Windows is not to be had. It runs the host's git.
//
// Wine can start a Linux program, but can neither wait for it nor give it a pipe. So a shell script
// does the work through files in a scratch folder, and leaves the exit status in the last of them.
#include "base/buffer.h"
#include "os/file.h"
#include "os/output.h"
#include "os/terminal.h"
#include "os/windows/win32.h"

enum { FAILURE = 128, MOST_MILLISECONDS = 60000, PAUSE = 2 };

// Wine shows the host's top folder as drive Z.
#define HOST_DRIVE "Z:"

static void append_word(Buffer *script, Str word) {
  buffer_append_text(script, " '");
  FOR_EACH(const char, c, word.data, word.size)
    buffer_append(script, *c == '\'' ? STR("'\\''") : (Str){c, 1});
  buffer_push(script, '\'');
}

static Str script_for(Arena *arena, const char *folder, char **words, int count) {
  Buffer script = {.arena = arena};
  buffer_append_text(&script, "PATH=/usr/bin:/bin; at=");
  buffer_format(&script, "'%s'; git", folder + strlen(HOST_DRIVE));
  for (int i = 1; i < count; i++)
    append_word(&script, str_from(words[i]));
  buffer_append_text(&script, " <$at/input >$at/output 2>$at/errors\n"
                              "echo $? >$at/next; mv $at/next $at/status\n");
  return buffer_finish(&script);
}

static Str contents_of(Arena *arena, const char *path) {
  FileContents contents = {.bytes = STR("")};
  file_read(arena, path, INT32_MAX, &contents);
  return contents.bytes;
}

static bool run_script(Arena *arena, const char *script, const char *status) {
  Str line = str_format(arena, "sh %s", script + strlen(HOST_DRIVE));
  PROCESS_INFORMATION started;
  CreateProcessW(HOST_DRIVE L"\\bin\\sh", wide_text(arena, line), NULL, NULL, FALSE, 0, NULL, NULL,
                 &(STARTUPINFOW){.cb = sizeof(STARTUPINFOW)}, &started);

  for (int waited = 0; waited < MOST_MILLISECONDS; waited += PAUSE) {
    if (file_status(status).kind == FILE_REGULAR)
      return true;
    Sleep(PAUSE);
  }
  return false;
}

// Git for Windows prints paths with a drive and slashes.
static void write_with_drives(Str output) {
  for (Str line; output.size && str_split(&output, '\n', &line);) {
    terminal_write(STREAM_OUTPUT, str_starts_with(line, STR("/")) ? STR(HOST_DRIVE) : STR(""));
    terminal_write(STREAM_OUTPUT, line);
    terminal_write(STREAM_OUTPUT, STR("\n"));
  }
}

static bool prints_paths(char **words, int count) {
  for (int i = 1; i < count; i++)
    if (strcmp(words[i], "rev-parse") == 0)
      return true;
  return false;
}

int main(int count, char **words) {
  Arena arena = {0};
  words = terminal_arguments(&count, words);
  SetEnvironmentVariableW(L"TMPDIR", HOST_DRIVE L"/tmp");

  OutputBatch scratch = {.arena = &arena};
  const char *folder;
  FileContents input;
  if (output_scratch_folder(&scratch, "git-bridge-", &folder) ||
      file_read_standard_input(&arena, INT32_MAX, &input))
    return FAILURE;

  const char *script = output_scratch_file(&scratch, folder, "script");
  const char *output = output_scratch_file(&scratch, folder, "output");
  const char *errors = output_scratch_file(&scratch, folder, "errors");
  const char *status = output_scratch_file(&scratch, folder, "status");
  OutputBatch batch = {.arena = &arena};
  output_stage(&batch, script, script_for(&arena, folder, words, count));
  output_stage(&batch, output_scratch_file(&scratch, folder, "input"), input.bytes);
  bool has_run = output_commit(&batch) == 0 && run_script(&arena, script, status);

  if (prints_paths(words, count))
    write_with_drives(contents_of(&arena, output));
  else
    terminal_write(STREAM_OUTPUT, contents_of(&arena, output));
  terminal_write(STREAM_ERRORS, contents_of(&arena, errors));

  int exit_status = has_run ? (int)strtol(contents_of(&arena, status).data, NULL, 10) : FAILURE;
  output_abandon(&scratch);
  return exit_status;
}
