// project/config.h does the finding and the reading. The places where it may look are looked at
// here first, so that a configuration which appears or changes is noticed.
#include "lsp/workspace/settings.h"

#include "project/config_file.h"
#include "project/selection.h"

// The nearest folder that has any such file, with a slash at its end; or the empty path.
static Str nearest_configured_folder(Snapshot *snapshot, Str folder) {
  Arena *arena = snapshot->arena;
  const Str names[] = {OWN_CONFIG_NAME, BUF_CONFIG_NAME, BUF_WORKSPACE_NAME};
  Str nearest = STR("");

  Str place = path_without_last_slash(selection_place_of(arena, folder.size ? folder : STR("/")));
  for (;; place = path_folder(place)) {
    FOR_EACH(const Str, name, names, COUNT_OF(names)) {
      const SeenFile *file = snapshot_look(snapshot, path_absolute(arena, place, *name));
      if (!nearest.size && file->status.kind != FILE_MISSING)
        nearest = path_through_last_slash(file->path);
    }
    if (place.size <= path_volume(place).size)
      return nearest;
  }
}

static void watch_files_read(Snapshot *snapshot, const FolderSettings *settings) {
  FOR_EACH(const ConfigModule, module, settings->config.modules.items,
           settings->config.modules.count)
    if (module->source)
      snapshot_file_of(snapshot, module->source);

  if (settings->lint.baseline_path.size)
    snapshot_look(snapshot, settings->lint.baseline_path);
}

static FolderSettings *load_settings(Snapshot *snapshot, ConfigChoice choice) {
  FolderSettings *settings = ARENA_NEW(snapshot->arena, FolderSettings);
  Reporter *faults = &settings->faults;
  faults->arena = snapshot->arena;

  Compiler *spare = session_new_compiler(snapshot->session);
  bool is_valid = config_load(&settings->config, choice, spare, faults);
  if (!is_valid)
    config_load(&settings->config, (ConfigChoice){.is_none = true}, spare, faults);
  arena_release(&spare->arena);

  const LintChoices choices = {.jobs = 1};
  settings->can_lint =
      is_valid && lint_plan_make(&settings->lint, &settings->config, &choices, faults);
  watch_files_read(snapshot, settings);
  return settings;
}

static ConfigChoice choose(Snapshot *snapshot, Str folder) {
  ConfigChoice choice = snapshot->session->options.config;
  if (choice.path.size) {
    snapshot_look(snapshot, choice.path);
    choice.start = path_through_last_slash(choice.path);
  } else if (!choice.is_none) {
    choice.start = nearest_configured_folder(snapshot, folder);
    choice.is_none = !choice.start.size;
    choice.finds_buf = true;
  }
  return choice;
}

const FolderSettings *settings_of_folder(Snapshot *snapshot, Str folder) {
  Arena *arena = snapshot->arena;
  const FolderSettings *settings = str_map_get(&snapshot->settings, folder);
  if (settings)
    return settings;

  // This key ends in a slash, so no folder has it.
  ConfigChoice choice = choose(snapshot, folder);
  Str key = choice.is_none ? STR("none/") : choice.start;
  settings = str_map_get(&snapshot->settings, key);
  if (!settings)
    settings = load_settings(snapshot, choice);

  str_map_add(arena, &snapshot->settings, key, settings);
  str_map_add(arena, &snapshot->settings, str_copy(arena, folder), settings);
  return settings;
}
