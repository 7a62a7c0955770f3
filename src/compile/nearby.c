// Looking around on the disk.
#include "compile/nearby.h"

#include "base/sort.h"
#include "os/folder.h"
#include "source/builtin.h"

PathList nearby_list_folder(Arena *arena, Str path) {
  Folder folder = {0};
  PathList names = {0};
  if (folder_read(arena, path_or_dot(path).data, &folder) == 0)
    FOR_EACH(const FolderEntry, entry, folder.entries.items, folder.entries.count)
      VECTOR_PUSH(arena, &names, entry->name);

  SORT(arena, names.items, names.count, compare_strs);
  return names;
}

void nearby_add_folder(Arena *arena, const SourceTree *tree, Str folder, PathList *found) {
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = path_rebase(arena, folder, root->prefix, root->path);
    PathList names = path.data ? nearby_list_folder(arena, path) : (PathList){0};
    FOR_EACH(const Str, entry, names.items, names.count)
      if (str_ends_with(*entry, STR(".proto")) && found->count < MOST_FILES_SEARCHED)
        VECTOR_PUSH(arena, found, path_join(arena, folder, *entry));
  }
}

void nearby_add_builtins(Arena *arena, const SourceTree *tree, PathList *found) {
  if (tree->hides_builtins)
    return;
  FOR_EACH(const BuiltinFile, file, BUILTIN_FILES, BUILTIN_FILE_COUNT)
    VECTOR_PUSH(arena, found, file->name);
}

bool nearby_peek(Arena *arena, const SourceTree *tree, Source *source) {
  SourceTree on_disk = *tree;
  on_disk.loader = NULL;
  on_disk.streams = NULL;
  return import_name_is_plain(source->name) && !tree_load(&on_disk, arena, arena, source);
}
