// Windows passes a program one line of text, which the program splits. So each argument is quoted
// for the rules of the C library, in which backslashes are special only before a quote:
//
//   a b       "a b"
//   say "x"   "say \"x\""
//   C:\a b\   "C:\a b\\"
//
// A batch file is run by cmd.exe, which has rules of its own. Between quotes it leaves & | < > ^ (
// ) alone, and ! too once delayed expansion is off. But nothing can protect a quote, a % or a line
// break, so those are refused.
#include "os/windows/command.h"

#include "base/ascii.h"
#include "base/buffer.h"
#include "base/path.h"
#include "os/windows/environment.h"
#include "os/windows/win32.h"

enum { LONGEST_LINE = 32766, LONGEST_BATCH_LINE = 8191 };

// ---- The line ----

// Whether it means itself to both the C library and cmd.exe.
static bool is_plain(Str argument) {
  FOR_EACH(const char, c, argument.data, argument.size)
    if (!ascii_is_word(*c) && !str_has_byte(STR("+-./:@\\"), *c))
      return false;
  return argument.size > 0;
}

static void append_backslashes(Buffer *line, size_t count) {
  while (count--)
    buffer_push(line, '\\');
}

static void append_quoted(Buffer *line, Str argument) {
  size_t backslashes = 0; // Just before the current character.
  buffer_push(line, '"');
  FOR_EACH(const char, c, argument.data, argument.size) {
    if (*c == '"')
      append_backslashes(line, backslashes + 1);
    backslashes = *c == '\\' ? backslashes + 1 : 0;
    buffer_push(line, *c);
  }

  append_backslashes(line, backslashes);
  buffer_push(line, '"');
}

static void append_arguments(Buffer *line, Str program, const TextList *arguments) {
  append_quoted(line, program);
  for (size_t i = 1; i < arguments->count; i++) {
    Str argument = str_from(arguments->items[i]);
    buffer_push(line, ' ');
    if (is_plain(argument))
      buffer_append(line, argument);
    else
      append_quoted(line, argument);
  }
}

// ---- Batch files ----

// `path` is from full_path(), so it has lost the trailing dots and blanks that could hide this.
static bool is_batch_file(Str path) {
  Str extension = str_after_last(path, '.');
  return str_equal_ignoring_case(extension, STR("bat")) ||
         str_equal_ignoring_case(extension, STR("cmd"));
}

static bool is_safe_for_batch(Str path, const TextList *arguments) {
  static const char UNSAFE[] = "\"%\r\n";
  for (size_t i = 1; i < arguments->count; i++)
    if (strpbrk(arguments->items[i], UNSAFE))
      return false;
  return !strpbrk(path.data, UNSAFE);
}

// From the system's folder, and never from a search.
static Str path_of_cmd(Arena *arena) {
  wchar_t folder[MAX_PATH] = L"";
  GetSystemDirectoryW(folder, COUNT_OF(folder));
  return str_format(arena, "%s\\cmd.exe", narrow_text(arena, folder).data);
}

// ---- The environment ----

static bool sets_variable(const TextList *variables, const char *setting) {
  Str name = str_before(str_from(setting), '=');
  FOR_EACH(const char *const, variable, variables->items, variables->count)
    if (str_equal_ignoring_case(str_before(str_from(*variable), '='), name))
      return true;
  return false;
}

static wchar_t *environment_with(Arena *arena, const TextList *variables) {
  Buffer block = {.arena = arena};
  for (const char *setting = environment_block(); *setting; setting += strlen(setting) + 1)
    if (!sets_variable(variables, setting))
      buffer_append(&block, (Str){setting, strlen(setting) + 1});
  FOR_EACH(const char *const, variable, variables->items, variables->count)
    buffer_append(&block, (Str){*variable, strlen(*variable) + 1});
  return wide_text(arena, buffer_view(&block));
}

// ---- The whole ----

// A path that was given may lack its extension too.
static Str file_to_run(Arena *arena, const char *path) {
  Str full = full_path(arena, path);
  return full_path(arena, program_find(arena, full.size ? full.data : "./"));
}

int command_for(Arena *arena, const Process *process, Command *command) {
  Str file = file_to_run(arena, process->path);
  bool is_batch = is_batch_file(file);
  if (is_batch && !is_safe_for_batch(file, &process->arguments))
    return COMMAND_IS_UNSAFE;

  Buffer line = {.arena = arena};
  if (is_batch)
    buffer_append_text(&line, "cmd.exe /d /e:on /v:off /s /c \"");
  append_arguments(&line, file, &process->arguments);
  if (is_batch)
    buffer_push(&line, '"');

  if (is_batch)
    file = path_of_cmd(arena);
  else if (file.size >= MAX_PATH && !path_is_slash(file.data[0]))
    file = str_format(arena, "\\\\?\\%s", file.data);

  *command = (Command){wide_text(arena, file), wide_text(arena, buffer_view(&line)), NULL};
  if (process->variables.count)
    command->environment = environment_with(arena, &process->variables);
  return wcslen(command->line) > (is_batch ? LONGEST_BATCH_LINE : LONGEST_LINE) ? E2BIG : 0;
}
