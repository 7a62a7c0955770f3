// Asks git once what it ignores in a folder, so that its rules need not be written a second time.
#include "project/git.h"

#include "project/git_call.h"

bool git_find_ignored(Arena *arena, Str folder, GitIgnored *ignored, Reporter *reporter) {
  *ignored = (GitIgnored){0};
  GitRepository repository = git_repository_of(arena, folder);
  Process call = git_prepare(
      &repository,
      GIT_WORDS("ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"),
      NULL);
  VECTOR_PUSH(arena, &call.variables, "LC_ALL=C"); // Its complaint is read below.
  if (!process_run(arena, &call)) {
    if (str_find(call.errors, STR("not a git repository")) != STR_NOT_FOUND)
      return true;

    // git refuses to list a folder that lies inside an ignored one.
    Process question = git_prepare(&repository, GIT_WORDS("check-ignore", "--quiet", "."), NULL);
    ignored->is_everything = process_run(arena, &question);
    if (ignored->is_everything)
      return true;
    return report_failure(reporter, NO_SPAN, "cannot tell which files git ignores: %s",
                          git_failure_text(arena, &call));
  }

  for (Str rest = call.output, path; str_split(&rest, '\0', &path) && path.size;) {
    if (str_is(path, "./"))
      ignored->is_everything = true;
    str_map_add(arena, &ignored->paths, path_without_last_slash(path), path.data);
  }
  return true;
}

bool git_ignores(const GitIgnored *ignored, Str path) {
  for (; path.size; path = path_folder(path))
    if (str_map_get(&ignored->paths, path))
      return true;
  return ignored->is_everything;
}
