// Asks git for a blob by its path.
#include "project/git_file.h"

#include "base/path.h"
#include "project/git_revision.h"

Str git_file_read(Arena *arena, Str revision, Str place) {
  Reporter unused = {.arena = arena};
  GitRevision found;
  if (!git_revision_find(arena, revision, &found, &unused))
    return (Str){0};

  Str path = path_between(arena, path_without_last_slash(found.top), place);
  Str name = str_format(arena, "%s:%.*s", found.object.data, STR_ARG(path));
  Process call = git_prepare(&found.repository, GIT_WORDS("cat-file", "blob", name.data), NULL);
  return git_revision_run(&found, &call, &unused) ? call.output : (Str){0};
}
