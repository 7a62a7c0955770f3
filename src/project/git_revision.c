// Turns what the user wrote after "git:" into a hash. Besides all that git takes, that may be:
//
//   main...HEAD   The commit where the two parted. A side that is left out is HEAD.
//   main          origin/main, if only that exists, as in most clones that CI makes.
//
// The user's text reaches git on standard input only, so it can never be taken for a flag.
#include "project/git_revision.h"

#include "base/ascii.h"
#include "base/path.h"

typedef struct Search {
  Arena *arena;
  GitRevision *revision;
  Reporter *reporter;
  bool is_shallow;
} Search;

// Both are empty if git has no such object.
typedef struct GitObject {
  Str type, hash;
} GitObject;

static bool report_call(const GitRevision *revision, const Process *call, Reporter *reporter) {
  return report_failure(reporter, NO_SPAN, "cannot read \"git:%s\": %s", revision->text.data,
                        git_failure_text(revision->repository.arena, call));
}

bool git_revision_run(const GitRevision *revision, Process *call, Reporter *reporter) {
  return process_run(revision->repository.arena, call) || report_call(revision, call, reporter);
}

// ---- Looking up one name ----

static Process prepare_lookup(const Search *search, Str name) {
  Str *request = ARENA_NEW(search->arena, Str);
  *request = str_format(search->arena, "%.*s\n", STR_ARG(name));
  return git_prepare(&search->revision->repository,
                     GIT_WORDS("cat-file", "--batch-check=%(objecttype) %(objectname)"), request);
}

static GitObject read_lookup(const Search *search, const Process *call) {
  Str answer = str_trim(call->output);
  Str type;
  if (!process_succeeded(call) || str_ends_with(answer, STR(" missing")) ||
      str_ends_with(answer, STR(" ambiguous")) || !str_split(&answer, ' ', &type))
    return (GitObject){0};
  return (GitObject){type, str_copy(search->arena, answer)};
}

static GitObject look_up(const Search *search, Str name) {
  Process call = prepare_lookup(search, name);
  process_run(search->arena, &call);
  return read_lookup(search, &call);
}

// ---- A name that git does not know ----

// Whether it is the name of a branch, a tag or a commit, and is safe to paste into a command.
static bool is_plain_name(Str name) {
  for (size_t i = 0; i < name.size; i++) {
    bool is_punctuation = i > 0 && str_has_byte(STR("./-"), name.data[i]);
    if (!ascii_is_word(name.data[i]) && !is_punctuation)
      return false;
  }
  return true;
}

static bool report_unknown(const Search *search, Str name) {
  Reporter *reporter = search->reporter;
  bool is_whole = str_equal(name, search->revision->text);
  if (is_whole && str_find(name, STR("..")) != STR_NOT_FOUND)
    return report_failure(reporter, NO_SPAN,
                          "\"%.*s\" is a range; for the commit where two branches parted, write "
                          "three dots, as in git:main...HEAD",
                          STR_ARG(name));
  if (!search->is_shallow)
    return report_failure(reporter, NO_SPAN,
                          "git has no revision \"%.*s\"; check the spelling, or fetch it",
                          STR_ARG(name));
  if (!is_plain_name(name))
    return report_failure(reporter, NO_SPAN,
                          "this shallow clone has no revision \"%.*s\"; get the history with \"git "
                          "fetch --unshallow\"",
                          STR_ARG(name));

  Str branch = str_without(name, STR("origin/"));
  if (!is_whole)
    return report_failure(
        reporter, NO_SPAN,
        "this shallow clone has no revision \"%.*s\"; get it and its history with "
        "\"git fetch --unshallow origin HEAD %.*s:refs/remotes/origin/%.*s\"",
        STR_ARG(name), STR_ARG(branch), STR_ARG(branch));
  return report_failure(reporter, NO_SPAN,
                        "this shallow clone has no revision \"%.*s\"; run \"git fetch --depth=1 "
                        "origin %.*s\", and use --against=git:FETCH_HEAD",
                        STR_ARG(name), STR_ARG(branch));
}

// "main~2" may mean a remote's branch only if it is "main" that is missing, and not its history.
static bool lacks_local_branch(const Search *search, Str name) {
  Str branch = str_before(str_before(name, '~'), '^');
  if (!branch.size || str_is(branch, "HEAD"))
    return false;
  return branch.size == name.size || !look_up(search, branch).hash.size;
}

// Takes the branch from "origin", or else from the only remote that has it. Reports a failure.
static bool find_on_remote(const Search *search, Str name, GitObject *found) {
  Process call = git_prepare(&search->revision->repository, GIT_WORDS("remote"), NULL);
  if (!lacks_local_branch(search, name) || !process_run(search->arena, &call))
    return report_unknown(search, name);

  PathList candidates = {0};
  for (Str rest = call.output, remote; str_split(&rest, '\n', &remote) && remote.size;) {
    Str candidate = str_format(search->arena, "%.*s/%.*s", STR_ARG(remote), STR_ARG(name));
    GitObject object =
        look_up(search, str_format(search->arena, "refs/remotes/%s", candidate.data));
    if (!object.hash.size)
      continue;
    *found = object;
    if (str_is(remote, "origin"))
      return true;
    VECTOR_PUSH(search->arena, &candidates, candidate);
  }

  if (candidates.count > 1)
    return report_failure(search->reporter, NO_SPAN,
                          "only remotes have \"%.*s\"; name one, such as \"%s\" or \"%s\"",
                          STR_ARG(name), candidates.items[0].data, candidates.items[1].data);
  return candidates.count == 1 || report_unknown(search, name);
}

// ---- A merge base ----

static bool find_side(const Search *search, Str name, GitObject *found) {
  if (!name.size)
    name = STR("HEAD");
  *found = look_up(search, name);
  return found->hash.size || find_on_remote(search, name, found);
}

// `dots` is where "..." is in the text.
static bool find_merge_base(const Search *search, size_t dots, GitObject *found) {
  const GitRevision *revision = search->revision;
  GitObject left, right;
  if (!find_side(search, str_take(revision->text, dots), &left) ||
      !find_side(search, str_drop(revision->text, dots + STR("...").size), &right))
    return false;

  Process call = git_prepare(&revision->repository,
                             GIT_WORDS("merge-base", left.hash.data, right.hash.data), NULL);
  if (process_run(search->arena, &call)) {
    *found = (GitObject){STR("commit"), str_copy(search->arena, str_trim(call.output))};
    return true;
  }

  if (call.end != PROCESS_EXITED || call.code != 1)
    return report_call(revision, &call, search->reporter);
  if (search->is_shallow)
    return report_failure(search->reporter, NO_SPAN,
                          "this shallow clone does not reach back to where \"%s\" parted; get the "
                          "history with \"git fetch --unshallow\"",
                          revision->text.data);
  return report_failure(search->reporter, NO_SPAN,
                        "the two sides of \"%s\" have no commit in common", revision->text.data);
}

// ---- Any revision ----

// Reads three lines: whether the clone is shallow, and two paths.
static bool read_repository(Search *search, Str answer) {
  GitRevision *revision = search->revision;
  Str is_shallow, git_folder;
  if (!str_split(&answer, '\n', &is_shallow) || !str_split(&answer, '\n', &git_folder) ||
      !str_ends_with(answer, STR("\n")))
    return report_failure(search->reporter, NO_SPAN,
                          "cannot read \"git:%s\": the current folder is not in a work tree",
                          revision->text.data);

  search->is_shallow = str_is(is_shallow, "true");
  revision->git_folder = str_copy(search->arena, git_folder);
  revision->top = str_copy(search->arena, str_take(answer, answer.size - 1));
  return true;
}

bool git_revision_find(Arena *arena, Str text, GitRevision *revision, Reporter *reporter) {
  if (!text.size || str_has_byte(text, '\n') || str_has_byte(text, '\0'))
    return report_failure(reporter, NO_SPAN,
                          "\"git:\" must be followed by a revision on one line, as in git:main");
  *revision =
      (GitRevision){.text = str_copy(arena, text), .repository = git_repository_of(arena, STR(""))};
  Search search = {.arena = arena, .revision = revision, .reporter = reporter};

  // The usual revision needs only these two calls, which run at once.
  Process calls[] = {
      git_prepare(&revision->repository,
                  GIT_WORDS("rev-parse", "--is-shallow-repository", "--absolute-git-dir",
                            "--show-toplevel"),
                  NULL),
      prepare_lookup(&search, text),
  };
  process_run_all(arena, calls, COUNT_OF(calls), COUNT_OF(calls));
  FOR_EACH(const Process, call, calls, COUNT_OF(calls))
    if (!process_succeeded(call))
      return report_call(revision, call, reporter);
  if (!read_repository(&search, calls[0].output))
    return false;

  GitObject object = read_lookup(&search, &calls[1]);
  if (!object.hash.size) {
    size_t dots = str_find(text, STR("..."));
    bool is_found = dots == STR_NOT_FOUND ? find_on_remote(&search, text, &object)
                                          : find_merge_base(&search, dots, &object);
    if (!is_found)
      return false;
  }

  if (str_is(object.type, "blob") || (str_is(object.type, "tree") && str_has_byte(text, ':')))
    return report_failure(reporter, NO_SPAN,
                          "\"%s\" is a file or a folder; give git only the revision, and choose "
                          "folders with -I and the paths",
                          revision->text.data);
  revision->object = object.hash;
  return true;
}
