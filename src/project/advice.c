// Only failures come here, so it may look around on the disk and run git.
#include "project/advice.h"

#include "base/sort.h"
#include "os/folder.h"
#include "project/config_file.h"
#include "project/git.h"

// ---- buf.yaml ----

static Str buf_config_in(Arena *arena, Str folder) {
  const Str names[] = {BUF_WORKSPACE_NAME, BUF_CONFIG_NAME};
  FOR_EACH(const Str, name, names, COUNT_OF(names)) {
    Str path = path_clean(arena, path_join(arena, folder, *name));
    if (file_status(path.data).kind == FILE_REGULAR)
      return path;
  }
  return (Str){0};
}

static PathList subfolders(Arena *arena) {
  Folder here = {0};
  PathList names = {0};
  if (folder_read(arena, ".", &here) == 0)
    FOR_EACH(const FolderEntry, entry, here.entries.items, here.entries.count)
      if (entry->kind == FILE_FOLDER && entry->name.data[0] != '.')
        VECTOR_PUSH(arena, &names, entry->name);
  SORT(arena, names.items, names.count, compare_strs);
  return names;
}

// In the current folder or above it, or else in the folders that were walked.
static Str find_buf_config(const Project *project) {
  Arena *arena = project->arena;
  const Config *config = &project->config;
  Str above = config_file_of_buf_above(arena, config->current_folder);
  if (above.data)
    return config_spell_place(arena, config, above);

  PathList folders = project->paths.count ? project->paths : subfolders(arena);
  FOR_EACH(const Str, folder, folders.items, folders.count) {
    Str path = buf_config_in(arena, *folder);
    if (path.data)
      return path;
  }
  return (Str){0};
}

void advice_on_buf_config(Project *project) {
  Str path =
      project->has_sought_config && !project->config.source ? find_buf_config(project) : (Str){0};
  if (!path.data)
    return;

  Reporter *reporter = project->reporter;
  Str text =
      str_format(project->arena, "%s was not read; to use its modules and rules, pass --config=%s",
                 path_name(path).data, path.data);
  Diagnostic *note = report_message(reporter, SEVERITY_NOTE, NULL, NO_SPAN, text.data);

  DiagnosticList *list = &reporter->list;
  for (size_t i = list->count - 1; i > 0; i--)
    list->items[i] = list->items[i - 1];
  list->items[0] = note;
}

// ---- A name in two files ----

static Str text_at(Arena *arena, const Diagnostic *place) {
  bool has_text = place->source && place->span.start != NO_OFFSET &&
                  source_ensure_text(arena, place->source) &&
                  place->span.end <= place->source->text.size;
  return has_text ? source_slice(place->source, place->span) : (Str){0};
}

// Such an error points at the name, and its note at the same name in another file.
static bool is_about_two_definitions(Arena *arena, const Diagnostic *error) {
  if (error->severity != SEVERITY_ERROR || !error->note || error->note->source == error->source)
    return false;
  Str name = text_at(arena, error);
  return name.size && str_equal(name, text_at(arena, error->note));
}

static bool has_walked(const Project *project) {
  FOR_EACH(const Str, path, project->paths.items, project->paths.count)
    if (file_status(path->data).kind == FILE_FOLDER)
      return true;
  return !project->paths.count;
}

// The first of the error's two files that git ignores, or NULL.
static const char *ignored_copy(const Project *project, const GitIgnored *ignored,
                                const Diagnostic *error) {
  Str here = project->config.current_folder;
  const char *paths[] = {error->source->path, error->note->source->path};
  FOR_EACH(const char *const, path, paths, COUNT_OF(paths)) {
    Str place = path_absolute(project->arena, here, str_from(*path));
    if (path_is_within(place, here) &&
        git_ignores(ignored, path_between(project->arena, here, place)))
      return *path;
  }
  return NULL;
}

void advice_on_copies(Project *project) {
  Arena *arena = project->arena;
  DiagnosticList twice = {0};
  const DiagnosticList *all = &project->compiler->reporter.list;
  FOR_EACH(Diagnostic *const, error, all->items, all->count)
    if (is_about_two_definitions(arena, *error))
      VECTOR_PUSH(arena, &twice, *error);
  if (!twice.count || !has_walked(project))
    return;

  // Without git, there is only the general advice.
  GitIgnored ignored = {0};
  if (!project->git_ignores)
    git_find_ignored(arena, STR("."), &ignored, &(Reporter){.arena = arena});
  if (ignored.is_everything)
    ignored = (GitIgnored){0};

  bool has_ignored_copy = false;
  FOR_EACH(Diagnostic *const, each, twice.items, twice.count) {
    Diagnostic *error = *each;
    const char *copy = ignored_copy(project, &ignored, error);
    if (!copy)
      continue;
    has_ignored_copy = true;
    error->message =
        str_format(arena, "%.*s; git ignores \"%s\", so pass --skip-git-ignored to leave it out",
                   STR_ARG(str_before_last(str_from(error->message), ';')), copy)
            .data;
  }

  if (!has_ignored_copy)
    report_message(project->reporter, SEVERITY_NOTE, NULL, NO_SPAN,
                   "if a folder holds copies, leave it out with --ignore=FOLDER, or with "
                   "--skip-git-ignored if git ignores it");
}
