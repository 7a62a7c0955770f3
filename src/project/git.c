// It takes four calls of git, however many files there are: two at once to find the repository and
// the revision, one to list the files, and one to read them all. The revision reaches git on
// standard input only, so it can never be taken for a flag.
#include "project/git.h"

#include "base/ascii.h"
#include "base/buffer.h"
#include "base/number.h"
#include "compile/walk.h"
#include "os/file.h"
#include "os/process.h"

typedef struct Git {
  Arena *arena;
  Reporter *reporter;
  Str revision;
  Str top;         // The repository's folder.
  Str object;      // The revision's hash.
  Buffer requests; // A line for each file to be read.
  PathList paths;  // Where each of those belongs.
} Git;

static Process prepare(Git *git, const char *const *words, const Str *input) {
  Process process = {.input = input, .input_count = input != NULL, .captures_errors = true};
  VECTOR_PUSH(git->arena, &process.arguments, "git");
  for (; *words; words++)
    VECTOR_PUSH(git->arena, &process.arguments, *words);
  return process;
}

#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static bool report_git_failure(Git *git, const Process *process) {
  Str said = str_trim(process->errors);
  said = str_before(said, '\n');
  return report_failure(git->reporter, NO_SPAN, "cannot read \"git:%s\": git %s%s%.*s",
                        git->revision.data, process_failure_text(git->arena, process),
                        said.size ? ": " : "", STR_ARG(said));
}

static bool run(Git *git, Process *process) {
  return process_run(git->arena, process) || report_git_failure(git, process);
}

// Whether it is the name of a branch, a tag or a commit, and is safe to paste into a command.
static bool is_plain_name(Str revision) {
  for (size_t i = 0; i < revision.size; i++)
    if (!ascii_is_word(revision.data[i]) && (!i || !str_has_byte(STR("./-"), revision.data[i])))
      return false;
  return true;
}

static bool report_unknown_revision(Git *git, bool is_shallow) {
  const char *revision = git->revision.data;
  if (!is_shallow)
    return report_failure(git->reporter, NO_SPAN,
                          "git has no revision \"%s\"; check the spelling, or fetch it", revision);
  if (!is_plain_name(git->revision))
    return report_failure(git->reporter, NO_SPAN,
                          "this shallow clone has no revision \"%s\"; get the history with \"git "
                          "fetch --unshallow\"",
                          revision);
  bool is_remote = str_starts_with(git->revision, STR("origin/"));
  return report_failure(
      git->reporter, NO_SPAN,
      "this shallow clone has no revision \"%s\"; run \"git fetch --depth=1 origin "
      "%s\", and use --against=git:FETCH_HEAD",
      revision, revision + (is_remote ? STR("origin/").size : 0));
}

static bool find_revision(Git *git) {
  Str request = str_format(git->arena, "%s\n", git->revision.data);
  Process calls[] = {
      prepare(git, WORDS("rev-parse", "--is-shallow-repository", "--show-toplevel"), NULL),
      prepare(git, WORDS("cat-file", "--batch-check=%(objecttype) %(objectname)"), &request),
  };
  process_run_all(git->arena, calls, COUNT_OF(calls), COUNT_OF(calls));
  FOR_EACH(const Process, call, calls, COUNT_OF(calls))
    if (!process_succeeded(call))
      return report_git_failure(git, call);
  Str rest = calls[0].output;
  Str is_shallow = {0};
  if (!str_split(&rest, '\n', &is_shallow) || !str_ends_with(rest, STR("\n")))
    return report_failure(git->reporter, NO_SPAN,
                          "cannot read \"git:%s\": the current folder is not in a work tree",
                          git->revision.data);
  git->top = str_copy(git->arena, str_take(rest, rest.size - 1));

  Str answer = str_trim(calls[1].output);
  Str type = {0};
  if (str_ends_with(answer, STR(" missing")) || str_ends_with(answer, STR(" ambiguous")) ||
      !str_split(&answer, ' ', &type))
    return report_unknown_revision(git, str_is(is_shallow, "true"));
  if (str_is(type, "blob") || (str_is(type, "tree") && str_has_byte(git->revision, ':')))
    return report_failure(git->reporter, NO_SPAN,
                          "\"%s\" is a file or a folder; give git only the revision, and choose "
                          "folders with -I and the paths",
                          git->revision.data);
  git->object = answer;
  return true;
}

static void request_object(Git *git, Str object, Str path) {
  buffer_format(&git->requests, "%.*s\n", STR_ARG(object));
  VECTOR_PUSH(git->arena, &git->paths, path);
}

// Asked for by its path, a file is found through any links that stay inside the repository.
static void request_path(Git *git, Str path) {
  Str inside = path_rebase(git->arena, path, git->top, STR(""));
  if (inside.data && !str_has_byte(inside, '\n'))
    request_object(git, str_format(git->arena, "%.*s:%s", STR_ARG(git->object), inside.data), path);
}

// git does not list what lies behind a link to a folder, so the work tree supplies the names.
static void request_behind_link(Git *git, Str link) {
  PathList paths = {0};
  Reporter ignored = {.arena = git->arena}; // The walk of the inputs has reported the same.
  if (file_status(link.data).kind == FILE_FOLDER)
    walk_find_protos(git->arena, link, &paths, &ignored);
  FOR_EACH(const Str, path, paths.items, paths.count)
    request_path(git, *path);
}

// An entry is "MODE TYPE HASH\tPATH".
static void request_entry(Git *git, Str entry) {
  Str mode, type, hash;
  if (!str_split(&entry, ' ', &mode) || !str_split(&entry, ' ', &type) ||
      !str_split(&entry, '\t', &hash) || !str_is(type, "blob"))
    return;
  bool is_link = str_is(mode, "120000");
  bool is_proto = str_ends_with(entry, STR(".proto"));
  Str path = is_link || is_proto ? path_rebase(git->arena, entry, STR(""), git->top) : (Str){0};
  if (!path.data)
    return;
  if (!is_link)
    request_object(git, hash, path);
  else if (is_proto)
    request_path(git, path);
  else
    request_behind_link(git, path);
}

static bool list_files(Git *git, PathList places) {
  Process call = prepare(git,
                         WORDS("--literal-pathspecs", "ls-tree", "-r", "-z", "--full-tree",
                               str_copy(git->arena, git->object).data, "--"),
                         NULL);
  size_t fixed_count = call.arguments.count;
  FOR_EACH(const Str, place, places.items, places.count) {
    Str inside = path_rebase(git->arena, *place, git->top, STR(""));
    if (path_rebase(git->arena, git->top, *place, STR("")).data)
      VECTOR_PUSH(git->arena, &call.arguments, ".");
    else if (inside.data)
      VECTOR_PUSH(git->arena, &call.arguments, inside.data);
  }
  if (call.arguments.count == fixed_count)
    return report_failure(
        git->reporter, NO_SPAN,
        "no root is in the current folder's repository, \"%s\"; run this from the "
        "one that holds the schemas",
        git->top.data);
  if (!run(git, &call))
    return false;
  for (Str rest = call.output, entry; str_split(&rest, '\0', &entry);)
    request_entry(git, entry);
  return true;
}

// An answer is "KIND SIZE\nBYTES\n", or "REQUEST missing\n". Only a blob is a file.
static bool take_answer(Git *git, Str *rest, Str request, Str path, OldFileList *files) {
  Str line, kind;
  uint64_t size;
  if (!str_split(rest, '\n', &line))
    return false;
  if (str_ends_with(line, STR(" missing")))
    return str_has_byte(request, ':'); // A path may be new, but a listed file must be there.
  if (!str_split(&line, ' ', &kind) || !number_parse_integer(line, &size) || size >= rest->size)
    return false;
  if (str_is(kind, "blob"))
    VECTOR_PUSH(git->arena, files, (OldFile){.place = path, .text = str_take(*rest, size)});
  *rest = str_drop(*rest, size + 1);
  return true;
}

static bool read_files(Git *git, OldFileList *files) {
  Str requests = buffer_view(&git->requests);
  Process call = prepare(
      git,
      WORDS("cat-file", "--batch=%(objecttype) %(objectsize)", "--follow-symlinks", "--buffer"),
      &requests);
  if (!run(git, &call))
    return false;
  Str answers = call.output;
  FOR_EACH(const Str, path, git->paths.items, git->paths.count) {
    Str request = {0};
    str_split(&requests, '\n', &request);
    if (!take_answer(git, &answers, request, *path, files))
      return report_failure(
          git->reporter, NO_SPAN,
          "git cannot supply \"%s\" as of \"%s\"; the clone is partial or damaged", path->data,
          git->revision.data);
  }
  return true;
}

bool git_read_protos(Arena *arena, Str revision, PathList places, OldFileList *files,
                     Reporter *reporter) {
  Git git = {.arena = arena,
             .reporter = reporter,
             .revision = str_copy(arena, revision),
             .requests.arena = arena};
  if (!revision.size || str_has_byte(revision, '\n') || str_has_byte(revision, '\0'))
    return report_failure(reporter, NO_SPAN,
                          "\"git:\" must be followed by a revision on one line, as in git:main");
  return find_revision(&git) && list_files(&git, places) &&
         (!git.paths.count || read_files(&git, files));
}

bool git_find_ignored(Arena *arena, Str folder, GitIgnored *ignored, Reporter *reporter) {
  *ignored = (GitIgnored){0};
  Process call = prepare(&(Git){.arena = arena},
                         WORDS("-C", str_copy(arena, path_or_dot(folder)).data, "ls-files", "-z",
                               "--others", "--ignored", "--exclude-standard", "--directory"),
                         NULL);
  VECTOR_PUSH(arena, &call.variables, "LC_ALL=C");
  if (!process_run(arena, &call))
    return str_find(call.errors, STR("not a git repository")) != STR_NOT_FOUND ||
           report_failure(reporter, NO_SPAN, "cannot tell which files git ignores: git %s",
                          process_failure_text(arena, &call));

  for (Str rest = call.output, path; str_split(&rest, '\0', &path) && path.size;) {
    if (str_is(path, "./"))
      ignored->is_everything = true;
    if (str_ends_with(path, STR("/")))
      path.size--;
    str_map_add(arena, &ignored->paths, path, path.data);
  }
  return true;
}

bool git_ignores(const GitIgnored *ignored, Str path) {
  for (; path.size; path = path_folder(path))
    if (str_map_get(&ignored->paths, path))
      return true;
  return ignored->is_everything;
}
