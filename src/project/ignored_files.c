// A list of the folders that git has been asked about.
#include "project/ignored_files.h"

#include "project/git.h"

typedef struct AskedFolder {
  Str path;
  GitIgnored ignored;
} AskedFolder;

struct GitIgnoreCache {
  Reporter *reporter;
  VECTOR(AskedFolder) folders;
};

GitIgnoreCache *ignored_files_start(Reporter *reporter) {
  GitIgnoreCache *cache = ARENA_NEW(reporter->arena, GitIgnoreCache);
  cache->reporter = reporter;
  return cache;
}

bool ignored_files_has(GitIgnoreCache *cache, Arena *scratch, Str path) {
  // The latest comes first, since it is where the present walk has started.
  for (size_t i = cache->folders.count; i-- > 0;) {
    const AskedFolder *folder = &cache->folders.items[i];
    Str rest = path_rebase(scratch, path, folder->path, STR(""));
    if (rest.data && !git_ignores(&folder->ignored, path_folder(rest)))
      return git_ignores(&folder->ignored, rest);
  }

  Arena *arena = cache->reporter->arena;
  AskedFolder folder = {.path = str_copy(arena, path_through_last_slash(path))};
  if (!git_find_ignored(arena, path_or_dot(folder.path), &folder.ignored, cache->reporter) ||
      folder.ignored.is_everything)
    folder.ignored = (GitIgnored){0};
  VECTOR_PUSH(arena, &cache->folders, folder);
  return git_ignores(&folder.ignored, path_name(path));
}
