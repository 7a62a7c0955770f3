// Running command lines. No shell is involved: the words, quotes and `&&` are read here.
#include "harness/execute.h"

#include "base/ascii.h"

#include <fcntl.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

enum { SECONDS_UNTIL_HUNG = 120, PIPE_CHUNK_SIZE = 4096, CANNOT_RUN = 127 };

typedef VECTOR(const char *) WordList;

typedef struct Variable {
  const char *name, *value;
} Variable;

typedef struct Sandbox {
  Arena *arena;
  const char *compiler;
  const char *top;  // Holds `work`, so that a file written to ".." is seen.
  const char *work; // The current folder of each step.
  const char *input_path, *errors_path;
  Variable variables[4];
  Buffer output;
} Sandbox;

static const char *case_path = CASE_PATH;

void execute_use_path(const char *folder) {
  case_path = folder;
}

static Str replace_all(Arena *arena, Str text, const char *from, const char *to) {
  Buffer out = {.arena = arena};
  for (size_t at; (at = str_find(text, str_from(from))) != STR_NOT_FOUND;) {
    buffer_append(&out, str_take(text, at));
    buffer_append_text(&out, to);
    text = str_drop(text, at + strlen(from));
  }
  buffer_append(&out, text);
  return buffer_finish(&out);
}

static Str expand_variables(const Sandbox *box, Str text) {
  FOR_EACH(const Variable, variable, box->variables, COUNT_OF(box->variables))
    text = replace_all(box->arena, text, variable->name, variable->value);
  return text;
}

static Str restore_variables(const Sandbox *box, Str text) {
  FOR_EACH(const Variable, variable, box->variables, COUNT_OF(box->variables))
    text = replace_all(box->arena, text, variable->value, variable->name);
  return text;
}

// Takes one word, in which quotes and backslashes work as in a shell.
static const char *take_word(const Sandbox *box, Str *line) {
  Buffer word = {.arena = box->arena};
  char quote = 0;
  size_t at = 0;
  for (; at < line->size && (quote || line->data[at] != ' '); at++) {
    char c = line->data[at];
    if (quote ? c == quote : c == '\'' || c == '"')
      quote = (char)(quote ? 0 : c);
    else if (c == '\\' && !quote && at + 1 < line->size)
      buffer_push(&word, line->data[++at]);
    else
      buffer_push(&word, c);
  }
  if (quote)
    harness_fail("a quote is not closed in: %.*s", STR_ARG(*line));
  *line = str_trim(str_drop(*line, at));
  return expand_variables(box, buffer_finish(&word)).data;
}

static bool starts_with_assignment(Str line) {
  size_t at = 0;
  while (at < line.size && (ascii_is_upper(line.data[at]) || line.data[at] == '_'))
    at++;
  return at > 0 && str_starts_with(str_drop(line, at), STR("="));
}

// The case's own assignments, then what it always gets. The first of a name counts.
static WordList take_environment(const Sandbox *box, Str *line) {
  static const char *const INHERITED[] = {"ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS",
                                          "LLVM_PROFILE_FILE"};
  WordList environment = {0};
  bool has_path = false;
  while (starts_with_assignment(*line)) {
    has_path |= str_starts_with(*line, STR("PATH="));
    VECTOR_PUSH(box->arena, &environment, take_word(box, line));
  }
  if (!has_path)
    VECTOR_PUSH(box->arena, &environment, str_format(box->arena, "PATH=%s", case_path).data);
  for (size_t i = 0; i < COUNT_OF(INHERITED); i++) {
    const char *value = getenv(INHERITED[i]);
    if (value)
      VECTOR_PUSH(box->arena, &environment,
                  str_format(box->arena, "%s=%s", INHERITED[i], value).data);
  }
  VECTOR_PUSH(box->arena, &environment, NULL);
  return environment;
}

// Takes the words up to and including the next `&&`.
static WordList take_arguments(const Sandbox *box, Str *line) {
  WordList arguments = {0};
  const char *program = box->compiler;
  if (str_starts_with(*line, STR("! "))) {
    take_word(box, line);
    program = str_format(box->arena, "%s/%s", case_path, take_word(box, line)).data;
  }
  VECTOR_PUSH(box->arena, &arguments, program);
  while (line->size) {
    const char *word = take_word(box, line);
    if (strcmp(word, "&&") == 0)
      break;
    VECTOR_PUSH(box->arena, &arguments, word);
  }
  VECTOR_PUSH(box->arena, &arguments, NULL);
  return arguments;
}

static _Noreturn void become_step(const Sandbox *box, WordList arguments, WordList environment,
                                  int output) {
  int input = open(box->input_path, O_RDONLY | O_CLOEXEC);
  int errors = open(box->errors_path, O_WRONLY | O_APPEND | O_CLOEXEC);
  if (input >= 0 && errors >= 0 && dup2(input, STDIN_FILENO) >= 0 &&
      dup2(output, STDOUT_FILENO) >= 0 && dup2(errors, STDERR_FILENO) >= 0 && close(output) == 0 &&
      chdir(box->work) == 0) {
    umask(022);
    alarm(SECONDS_UNTIL_HUNG);
    execve(arguments.items[0], (char *const *)arguments.items, (char *const *)environment.items);
  }
  _exit(CANNOT_RUN);
}

static int run_step(Sandbox *box, Str *line) {
  WordList environment = take_environment(box, line);
  WordList arguments = take_arguments(box, line);
  int ends[2];
  harness_require(pipe(ends) == 0, "pipe");
  pid_t child = fork();
  harness_require(child >= 0, "fork");
  if (child == 0) {
    close(ends[0]);
    become_step(box, arguments, environment, ends[1]);
  }
  close(ends[1]);
  ssize_t got;
  while ((got = read(ends[0], buffer_reserve(&box->output, PIPE_CHUNK_SIZE), PIPE_CHUNK_SIZE)) > 0)
    box->output.size += (size_t)got;
  close(ends[0]);
  int status;
  harness_require(waitpid(child, &status, 0) == child, "waitpid");
  return WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
}

static const char *work_path(const Sandbox *box, Str name) {
  return str_format(box->arena, "%s/%.*s", box->work, STR_ARG(name)).data;
}

static bool is_on_disk(const CaseFile *file) {
  return !str_is(file->name, STDIN_NAME) && !str_ends_with(file->name, STR("/"));
}

static void write_inputs(const Sandbox *box, const CaseFileList *files) {
  scratch_make_parents(box->arena, work_path(box, STR("")));
  const CaseFile *input = case_file_find(files, STR(STDIN_NAME));
  scratch_write(box->arena, box->input_path, input ? input->bytes : STR(""));
  scratch_write(box->arena, box->errors_path, STR(""));
  FOR_EACH(const CaseFile, file, files->items, files->count) {
    const char *path = work_path(box, file->name);
    if (is_on_disk(file))
      scratch_write(box->arena, path, file->bytes);
    else
      scratch_make_parents(box->arena, path);
    if (file->is_executable)
      harness_require(chmod(path, 0755) == 0, path);
  }
}

static void collect_changes(const Sandbox *box, const CaseFileList *files, Outcome *outcome) {
  StrList found = scratch_list(box->arena, box->top);
  FOR_EACH(const Str, entry, found.items, found.count) {
    const char *path = str_format(box->arena, "%s/%s", box->top, entry->data).data;
    if (strcmp(path, box->input_path) == 0 || strcmp(path, box->errors_path) == 0)
      continue;
    Str name = str_starts_with(*entry, STR("case/")) ? str_drop(*entry, strlen("case/"))
                                                     : str_format(box->arena, "../%s", entry->data);
    Str bytes = scratch_read(box->arena, path);
    const CaseFile *before = case_file_find(files, name);
    if (!before || !str_equal(before->bytes, bytes))
      VECTOR_PUSH(box->arena, &outcome->written,
                  (CaseFile){.name = name, .bytes = restore_variables(box, bytes)});
  }
  FOR_EACH(const CaseFile, file, files->items, files->count)
    if (is_on_disk(file) && access(work_path(box, file->name), F_OK) != 0)
      VECTOR_PUSH(box->arena, &outcome->removed, file->name);
}

Outcome execute(Arena *arena, const char *compiler, const CaseFileList *files, Str command) {
  const char *top = scratch_create(arena);
  const char *work = str_format(arena, "%s/case", top).data;
  Sandbox box = {
      .arena = arena,
      .compiler = compiler,
      .top = top,
      .work = work,
      .input_path = str_format(arena, "%s/.stdin", top).data,
      .errors_path = str_format(arena, "%s/.stderr", top).data,
      .variables = {{"$PWD", work},
                    {"$INCLUDE", BUILTIN_FOLDER},
                    {"$PLUGINS", case_path},
                    {"$CPROTO", compiler}},
      .output = {.arena = arena},
  };
  write_inputs(&box, files);
  Outcome outcome = {0};
  do
    outcome.status = run_step(&box, &command);
  while (command.size && outcome.status == 0);
  outcome.output = restore_variables(&box, buffer_finish(&box.output));
  outcome.errors = restore_variables(&box, scratch_read(arena, box.errors_path));
  collect_changes(&box, files, &outcome);
  scratch_remove(arena, top);
  return outcome;
}
