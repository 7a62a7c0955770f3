// Only the modules' folders are read, and a faulty file names none.
#include "project/old_modules.h"

#include "base/scan.h"
#include "project/config_file.h"
#include "project/git_file.h"
#include "project/yaml_fields.h"

// NULL if the old version has no such file.
static Source *read_source(Arena *arena, OldStore store, Str place) {
  if (!store.revision.data) {
    Str path = path_rebase(arena, place, store.original, store.folder);
    return path.data ? config_file_read(path, &(Reporter){.arena = arena}) : NULL;
  }

  Str bytes = git_file_read(arena, store.revision, place);
  Source *source = source_new(arena, place, ORIGIN_MEMORY);
  return bytes.data && source_decode(arena, source, scan_padded_copy(arena, bytes)) ? source : NULL;
}

static WordList module_folders(YamlFields top) {
  WordList folders = yaml_get_words(top, "directories");
  const YamlNode *modules = yaml_get_list(top, "modules");
  FOR_EACH(const YamlItem, item, modules->items.items, modules->items.count)
    VECTOR_PUSH(top.reporter->arena, &folders,
                yaml_get_word(yaml_fields_of(top.reporter, item->value, "a module"), "path"));

  if (!folders.count)
    VECTOR_PUSH(top.reporter->arena, &folders, (Word){STR("."), NO_SPAN});
  return folders;
}

static bool names_module(Arena *arena, OldStore store, Str file, Str place) {
  Reporter unused = {.arena = arena, .source = read_source(arena, store, file)};
  const YamlNode *root = unused.source ? yaml_read(&unused) : NULL;
  if (!root)
    return false;

  WordList folders = module_folders(yaml_fields_of(&unused, root, "the file"));
  FOR_EACH(const Word, folder, folders.items, unused.error_count ? 0 : folders.count)
    if (str_equal(path_absolute(arena, path_folder(file), path_or_dot(folder->text)), place))
      return true;
  return false;
}

bool old_modules_had(Arena *arena, OldStore store, Str top, Str place) {
  for (Str folder = place;; folder = path_folder(folder)) {
    if (names_module(arena, store, path_absolute(arena, folder, BUF_CONFIG_NAME), place) ||
        names_module(arena, store, path_absolute(arena, folder, BUF_WORKSPACE_NAME), place))
      return true;
    if (folder.size <= top.size)
      return false;
  }
}
