// Collecting generated files, and staging them.
#include "generate/location.h"

#include "base/sort.h"
#include "base/suggest.h"
#include "generate/zip.h"
#include "os/file.h"

struct GeneratedFile {
  Str name;
  const char *flag; // That made it.
  Str original;
  bool is_filler;
  Buffer edited; // Stands for `original` once it has an arena.
};

Str location_path(Arena *arena, Str typed) {
  bool is_archive = str_ends_with(typed, STR(".zip")) || str_ends_with(typed, STR(".jar")) ||
                    str_ends_with(typed, STR(".srcjar"));
  bool needs_slash = typed.size && !is_archive && !str_ends_with(typed, STR("/"));
  return str_format(arena, "%.*s%s", STR_ARG(typed), needs_slash ? "/" : "");
}

// Collecting.

static GeneratedFile *add_file(Arena *arena, Location *location, Str name, Str content,
                               const char *flag) {
  GeneratedFile *file = ARENA_NEW(arena, GeneratedFile);
  *file = (GeneratedFile){.name = name, .flag = flag, .original = content};
  str_map_add(arena, &location->by_name, name, file);
  VECTOR_PUSH(arena, &location->files, file);
  return file;
}

static Buffer *editable(Arena *arena, GeneratedFile *file) {
  if (!file->edited.arena) {
    file->edited.arena = arena;
    buffer_append(&file->edited, file->original);
  }
  return &file->edited;
}

static void annotate(Location *location, const Entry *entry, const Insertion *insertion,
                     const char *flag, Annotator *annotator, Reporter *reporter) {
  Arena *arena = reporter->arena;
  Str name = str_format(arena, "%.*s.pb.meta", STR_ARG(entry->name));
  GeneratedFile *meta = str_map_get(&location->by_name, name);
  if (!meta && !entry->annotations.count)
    return;
  if (!meta)
    meta = add_file(arena, location, name, STR(""), flag);
  if (!annotations_update(annotator, editable(arena, meta), insertion, &entry->annotations))
    report_warning(reporter, WARNING_GENERATED_ANNOTATIONS, NO_SPAN,
                   "%s: \"%s\" is not a GeneratedCodeInfo in binary or text format, so its "
                   "offsets do not allow for the insertion",
                   flag, name.data);
}

static bool insert(Location *location, const Entry *entry, const char *flag, Annotator *annotator,
                   Reporter *reporter) {
  GeneratedFile *file = str_map_get(&location->by_name, entry->name);
  if (!file)
    return report_failure(
        reporter, NO_SPAN,
        "%s: cannot insert into \"%.*s\", which has not been generated for \"%s\"; "
        "the flag that generates it must come first and name the same location",
        flag, STR_ARG(entry->name), location->path.data);
  Insertion insertion;
  if (!insertion_apply(editable(reporter->arena, file), entry->point, entry->content, &insertion))
    return report_failure(reporter, NO_SPAN, "%s: \"%.*s\" has no @@protoc_insertion_point(%.*s)",
                          flag, STR_ARG(entry->name), STR_ARG(entry->point));
  annotate(location, entry, &insertion, flag, annotator, reporter);
  return true;
}

bool location_apply(Location *location, const Entry *entry, const char *flag, Annotator *annotator,
                    Reporter *reporter) {
  if (!entry->name.size)
    return report_failure(reporter, NO_SPAN, "%s: the plugin sent %s with no file name", flag,
                          entry->point.size ? "an insertion" : "a first entry");
  if (str_has_byte(entry->name, '\0') || str_has_byte(entry->point, '\0'))
    return report_failure(reporter, NO_SPAN, "%s: the plugin sent a name with a NUL byte in it",
                          flag);
  if (entry->point.size)
    return insert(location, entry, flag, annotator, reporter);

  GeneratedFile *earlier = str_map_get(&location->by_name, entry->name);
  if (!earlier)
    add_file(reporter->arena, location, entry->name, entry->content, flag)->is_filler =
        entry->is_filler;
  else if (earlier->is_filler && !entry->is_filler)
    *earlier = (GeneratedFile){.name = entry->name, .flag = flag, .original = entry->content};
  else if (!entry->is_filler)
    return report_failure(reporter, NO_SPAN, "%s: \"%.*s\" was already generated for \"%s\", by %s",
                          flag, STR_ARG(entry->name), location->path.data, earlier->flag);
  return true;
}

static int compare_names(const void *a, const void *b) {
  return str_compare(((const Entry *)a)->name, ((const Entry *)b)->name);
}

static bool is_folder(const Location *location) {
  return str_ends_with(location->path, STR("/"));
}

static Str path_in(Arena *arena, const Location *location, Str name) {
  return str_format(arena, "%s%.*s", location->path.data, STR_ARG(name));
}

EntryList location_contents(Arena *arena, const Location *location) {
  // The bytes are protoc's, so that the archives are equal.
  static const Entry MANIFEST = {
      .name = STR_INIT("META-INF/MANIFEST.MF"),
      .content = STR_INIT("Manifest-Version: 1.0\nCreated-By: 1.6.0 (protoc)\n\n")};
  EntryList contents = {0};
  for (size_t i = 0; i < location->files.count; i++) {
    const GeneratedFile *file = location->files.items[i];
    if (file->is_filler && is_folder(location) &&
        file_status(path_in(arena, location, file->name).data).kind != FILE_MISSING)
      continue;

    Str content = file->edited.arena ? buffer_view(&file->edited) : file->original;
    VECTOR_PUSH(arena, &contents, (Entry){.name = file->name, .content = content});
  }
  if (str_ends_with(location->path, STR(".jar")) && !str_map_get(&location->by_name, MANIFEST.name))
    VECTOR_PUSH(arena, &contents, MANIFEST);
  SORT(arena, contents.items, contents.count, compare_names);
  return contents;
}

// Staging.

static bool may_escape(Str name) {
  return str_find(name, STR("..")) != STR_NOT_FOUND;
}

static const char *flag_behind(const Location *location, Str name) {
  const GeneratedFile *file = str_map_get(&location->by_name, name);
  return file->flag;
}

static bool check_written(int error, const char *flag, const char *path, Reporter *reporter) {
  return !error || report_failure(reporter, NO_SPAN, "%s: cannot write \"%s\": %s", flag, path,
                                  file_error_text(reporter->arena, error));
}

static bool stage_archive(const Location *location, const EntryList *contents, bool allows_escape,
                          OutputBatch *batch, Reporter *reporter) {
  const char *path = location->path.data;
  FOR_EACH(const Entry, entry, contents->items, contents->count)
    if (!allows_escape && may_escape(entry->name))
      report_warning(reporter, WARNING_ARCHIVE_ENTRY, NO_SPAN,
                     "%s: the entry \"%.*s\" has \"..\" in its name, so it may leave the folder "
                     "that \"%s\" is unpacked in",
                     flag_behind(location, entry->name), STR_ARG(entry->name), path);
  Buffer archive = {.arena = reporter->arena};
  if (!zip_write(&archive, contents))
    return report_failure(
        reporter, NO_SPAN,
        "%s: \"%s\" would be 4 GiB or larger, or hold a name of 64 KiB or longer; "
        "write to a folder",
        location->flag, path);
  return check_written(output_stage(batch, path, buffer_view(&archive)), location->flag, path,
                       reporter);
}

// Why a name cannot be a file in the folder, or NULL.
static const char *fault_of_name(const Location *location, Str name, bool allows_escape) {
  if (!allows_escape && may_escape(name))
    return "has \"..\" in it, so it might lie outside the output folder; pass "
           "--unsafe_allow_out_dir_escape to allow that";
  if (str_ends_with(name, STR("/")))
    return "ends in a slash";

  for (size_t at = 0; at < name.size; at++)
    if (name.data[at] == '/' && str_map_get(&location->by_name, str_take(name, at)))
      return "needs a folder where a file is generated";
  return path_windows_fault(name);
}

// Makes the folders in `path` after the first `start` bytes, but for those that the `previous`
// path has too.
static int make_folders(OutputBatch *batch, Str path, size_t start, Str previous) {
  int error = 0;
  for (size_t at = start; at < path.size && !error; at++)
    if (path.data[at] == '/' && !str_starts_with(previous, str_take(path, at + 1)))
      error = output_make_folder(batch, str_copy(batch->arena, str_take(path, at)).data);
  return error;
}

int location_make_parents(OutputBatch *batch, Str path) {
  // Making a folder that exists may be refused, as on a read-only disk, so only the rest are made.
  path = path_with_slashes(batch->arena, path);
  Str existing = path_through_last_slash(path);
  while (existing.size && file_status(str_copy(batch->arena, existing).data).kind == FILE_MISSING)
    existing = path_through_last_slash(str_take(existing, existing.size - 1));
  return make_folders(batch, path, MAX(existing.size, 1), STR(""));
}

bool location_check_home(Str path, const char *setting, Reporter *reporter) {
  if (!str_starts_with(path, STR("~")) || (path.size > 1 && !str_has_byte(path, '/')))
    return true;

  Str first_folder = str_copy(reporter->arena, str_before(path, '/'));
  return file_status(first_folder.data).kind != FILE_MISSING ||
         report_failure(reporter, NO_SPAN, "%s: \"%.*s\" would make a folder called \"%s\"%s",
                        setting, STR_ARG(path), first_folder.data, suggest_shell_mistake(path));
}

static bool stage_files(const Location *location, const EntryList *contents,
                        const GenerateSettings *settings, OutputBatch *batch, Reporter *reporter) {
  OutputFile *files = ARENA_ARRAY(reporter->arena, OutputFile, contents->count);
  Str previous = location->path;
  for (size_t i = 0; i < contents->count; i++) {
    const Entry *entry = &contents->items[i];
    const char *flag = flag_behind(location, entry->name);
    Str name = path_with_slashes(reporter->arena, entry->name);
    const char *fault = fault_of_name(location, name, settings->allows_escape);
    if (fault)
      return report_failure(reporter, NO_SPAN, "%s: the generated name \"%.*s\" %s", flag,
                            STR_ARG(entry->name), fault);

    Str path = path_in(reporter->arena, location, name);
    if (!check_written(make_folders(batch, path, location->path.size, previous), flag, path.data,
                       reporter))
      return false;
    files[i] = (OutputFile){.path = path.data, .bytes = entry->content};
    previous = path;
  }

  output_stage_all(batch, files, contents->count, settings->jobs);
  for (size_t i = 0; i < contents->count; i++)
    if (files[i].error)
      return check_written(files[i].error, flag_behind(location, contents->items[i].name),
                           files[i].path, reporter);
  return true;
}

bool location_stage(const Location *location, const EntryList *contents,
                    const GenerateSettings *settings, OutputBatch *batch, Reporter *reporter) {
  Str path = location->path;
  if (!path.size)
    return report_failure(reporter, NO_SPAN,
                          "%s: the output location is empty; write \".\" for the current folder",
                          location->flag);
  if (settings->makes_folders &&
      (!location_check_home(path, location->flag, reporter) ||
       !check_written(location_make_parents(batch, path), location->flag, path.data, reporter)))
    return false;
  if (!is_folder(location))
    return stage_archive(location, contents, settings->allows_escape, batch, reporter);

  const char *bare = str_copy(reporter->arena, path_trim(path)).data;
  FileKind kind = file_status(bare).kind;
  if (kind == FILE_FOLDER || (kind == FILE_MISSING && batch->mode == OUTPUT_ONLY_COMPARES))
    return stage_files(location, contents, settings, batch, reporter);
  if (kind != FILE_MISSING)
    return report_failure(reporter, NO_SPAN,
                          "%s: \"%s\" is not a folder, and does not end in .zip, .jar or .srcjar",
                          location->flag, bare);

  const char *advice = suggest_shell_mistake(path);
  return report_failure(reporter, NO_SPAN, "%s: the output folder \"%s\" does not exist%s",
                        location->flag, bare,
                        advice ? advice : "; create it first, or pass --make_dirs");
}
