// Searching upward for a file, and reading it.
#include "project/config_file.h"

#include "os/folder.h"

Str config_file_above(Arena *arena, Str folder, Str name) {
  for (;; folder = path_folder(folder)) {
    Str place = path_absolute(arena, folder, name);
    if (file_status(place.data).kind != FILE_MISSING)
      return place;
    if (folder.size <= path_volume(folder).size)
      return (Str){0};
  }
}

Str config_file_of_buf_above(Arena *arena, Str folder) {
  Str module = config_file_above(arena, folder, BUF_CONFIG_NAME);
  Str workspace = config_file_above(arena, folder, BUF_WORKSPACE_NAME);
  bool is_nearer = !workspace.data || path_folder(module).size > path_folder(workspace).size;
  return is_nearer ? module : workspace;
}

Source *config_file_read(Str path, Reporter *reporter) {
  Source *source = source_new(reporter->arena, path, ORIGIN_MEMORY);
  int error = source_read_text(reporter->arena, source);
  if (!error)
    return source;

  report_error(reporter, NO_SPAN, "cannot read the configuration \"%s\": %s", source->path,
               source_error_text(reporter->arena, error));
  return NULL;
}

Str config_file_folder(Arena *arena, Str path) {
  // A pipe is in no folder that its paths could mean.
  bool is_regular = file_status(path.data).kind == FILE_REGULAR;
  Str folder = path_join(arena, is_regular ? path_through_last_slash(path) : STR(""), STR("."));
  return path_without_last_slash(folder_resolve(arena, folder.data));
}
