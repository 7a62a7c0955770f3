// The walk takes real folders before linked ones, so that a file that can be reached both ways
// gets its real name, whatever order the file system lists them in.
#include "compile/walk.h"

#include "base/map.h"
#include "base/sort.h"
#include "os/folder.h"

typedef struct Walk {
  Arena *arena, *scratch;
  Reporter *reporter;
  WalkFilter filter;
  PathList *files;
  PathList folders, links; // Still to be entered.
  StrMap entered;          // By device and inode.
} Walk;

// Following such a link would bring in all that lies beside the folder asked for.
static bool leads_upward(Arena *scratch, Str folder, Str link) {
  Str here = folder_resolve(scratch, path_or_dot(folder).data);
  Str target = folder_resolve(scratch, link.data);
  return here.data && target.data && path_rebase(scratch, here, target, STR("")).data;
}

static bool is_first_visit(Walk *walk, const Folder *folder) {
  const uint64_t identity[] = {folder->device, folder->inode};
  Str key = str_copy(walk->arena, (Str){(const char *)identity, sizeof identity});
  return !str_map_add(walk->arena, &walk->entered, key, walk);
}

static void take_entry(Walk *walk, Str folder, const FolderEntry *entry) {
  bool is_folder = entry->kind == FILE_FOLDER;
  if (entry->name.data[0] == '.' || entry->kind == FILE_OTHER ||
      (!is_folder && !str_ends_with(entry->name, STR(".proto"))))
    return;

  Str path = path_join(walk->arena, folder, entry->name);
  if (walk->filter.skips && walk->filter.skips(walk->filter.context, walk->scratch, path))
    return;

  if (!is_folder)
    VECTOR_PUSH(walk->arena, walk->files, path);
  else if (!entry->is_link)
    VECTOR_PUSH(walk->arena, &walk->folders, path);
  else if (!leads_upward(walk->scratch, folder, path))
    VECTOR_PUSH(walk->arena, &walk->links, path);
}

static void enter(Walk *walk, Str path) {
  arena_reset(walk->scratch);
  Folder folder;
  int error = folder_read(walk->scratch, path_or_dot(path).data, &folder);
  if (error)
    report_error(walk->reporter, NO_SPAN, "cannot list the folder \"%s\": %s",
                 path_or_dot(path).data, file_error_text(walk->scratch, error));
  else if (is_first_visit(walk, &folder))
    FOR_EACH(const FolderEntry, entry, folder.entries.items, folder.entries.count)
      take_entry(walk, path, entry);
}

static void enter_all(Walk *walk, Str top) {
  enter(walk, top);
  while (walk->folders.count)
    enter(walk, walk->folders.items[--walk->folders.count]);
}

bool walk_find_protos_except(Arena *arena, Str folder, WalkFilter filter, PathList *paths,
                             Reporter *reporter) {
  Walk walk = {.arena = arena,
               .scratch = arena_child(arena),
               .reporter = reporter,
               .filter = filter,
               .files = paths};
  size_t first = paths->count;
  size_t errors_before = reporter->error_count;

  enter_all(&walk, path_clean(arena, folder));
  while (walk.links.count) {
    PathList links = walk.links;
    walk.links = (PathList){0};
    SORT(walk.scratch, links.items, links.count, compare_strs);
    FOR_EACH(const Str, link, links.items, links.count)
      enter_all(&walk, *link);
  }

  if (paths->count > first)
    SORT(walk.scratch, paths->items + first, paths->count - first, compare_strs);
  arena_release(walk.scratch);
  return reporter->error_count == errors_before;
}
