// Finding a repository, and calling git on it.
//
// git gives a hook GIT_DIR, but not always GIT_WORK_TREE, and either may be relative. With GIT_DIR
// alone, git takes the current folder for the top of the work tree. So once a hook has done
// `cd proto`, every file would seem to have moved. We then name the repository ourselves.
#include "project/git_call.h"

#include "os/file.h"
#include "os/folder.h"
#include "os/terminal.h"
#include "project/git.h"

// In a submodule or a linked work tree, .git is a file that names the real folder.
static bool is_top_of_work_tree(Arena *arena, Str folder) {
  return file_status(str_format(arena, "%.*s/.git", STR_ARG(folder)).data).kind == FILE_REGULAR ||
         file_status(str_format(arena, "%.*s/.git/HEAD", STR_ARG(folder)).data).kind !=
             FILE_MISSING;
}

Str git_find_work_tree(Arena *arena, Str folder) {
  folder = path_without_last_slash(folder);
  while (!is_top_of_work_tree(arena, folder)) {
    if (folder.size <= path_volume(folder).size)
      return (Str){0};
    folder = path_folder(folder);
  }
  return str_copy(arena, folder);
}

static void add_flag(GitRepository *repository, const char *name, Str value) {
  VECTOR_PUSH(repository->arena, &repository->flags, name);
  VECTOR_PUSH(repository->arena, &repository->flags, str_copy(repository->arena, value).data);
}

GitRepository git_repository_at(Arena *arena, Str git_folder, Str work_tree) {
  GitRepository repository = {.arena = arena};
  add_flag(&repository, "--git-dir", git_folder);
  add_flag(&repository, "--work-tree", str_format(arena, "%.*s/", STR_ARG(work_tree)));
  return repository;
}

// The top of the work tree, if the environment would lead git astray. Otherwise the data is NULL.
static Str find_hidden_work_tree(Arena *arena, Str folder) {
  if (!*terminal_variable("GIT_DIR") ||
      path_is_absolute(str_from(terminal_variable("GIT_WORK_TREE"))))
    return (Str){0};
  Str place = folder_resolve(arena, folder.data);
  Str top = place.data ? git_find_work_tree(arena, place) : (Str){0};

  // At the top, and outside a hook, GIT_DIR is the user's own choice of repository.
  bool is_in_hook = *terminal_variable("GIT_EXEC_PATH") && *terminal_variable("GIT_INDEX_FILE");
  return is_in_hook || !str_equal(top, folder_resolve(arena, ".")) ? top : (Str){0};
}

GitRepository git_repository_of(Arena *arena, Str folder) {
  folder = str_copy(arena, path_or_dot(folder));
  Str top = find_hidden_work_tree(arena, folder);
  GitRepository repository = {.arena = arena};
  if (top.data)
    repository = git_repository_at(arena, str_format(arena, "%s/.git", top.data), top);
  add_flag(&repository, "-C", folder);
  return repository;
}

Process git_prepare(const GitRepository *repository, const char *const *words, const Str *input) {
  Arena *arena = repository->arena;
  Process call = {.input = input, .input_count = input ? 1 : 0, .captures_errors = true};
  VECTOR_PUSH(arena, &call.arguments, "git");
  FOR_EACH(const char *const, flag, repository->flags.items, repository->flags.count)
    VECTOR_PUSH(arena, &call.arguments, *flag);
  for (; *words; words++)
    VECTOR_PUSH(arena, &call.arguments, *words);
  return call;
}

const char *git_failure_text(Arena *arena, const Process *call) {
  Str said = str_before(str_trim(call->errors), '\n');
  return str_format(arena, "git %s%s%.*s", process_failure_text(arena, call), said.size ? ": " : "",
                    STR_ARG(said))
      .data;
}
