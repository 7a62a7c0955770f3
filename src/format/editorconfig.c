// A file's style comes from the .editorconfig in its folder and from those above it, up to one that
// says `root = true`. For each key, the nearest file wins, and within a file the last line.
#include "format/editorconfig.h"

#include "base/number.h"
#include "base/path.h"
#include "format/editorconfig_file.h"
#include "os/folder.h"

// A folder that has an .editorconfig.
typedef struct EditorFolder EditorFolder;
struct EditorFolder {
  Str path;
  EditorFile file;
  EditorFolder *outer; // The next that applies.
};

static EditorFolder *read_folder(EditorConfigs *configs, Str folder, Reporter *warnings) {
  Arena *arena = configs->arena;
  Str path = str_format(arena, "%.*s/.editorconfig", STR_ARG(folder));
  if (file_status(path.data).kind != FILE_REGULAR)
    return NULL;

  Source *source = source_new(arena, path, ORIGIN_DISK);
  int error = source_read_text(arena, source);
  if (error) {
    report_warning(REPORTER_FOR(warnings, source), WARNING_EDITORCONFIG, NO_SPAN,
                   "this file is passed over, as it cannot be read: %s",
                   source_error_text(arena, error));
    return NULL;
  }

  EditorFolder *found = ARENA_NEW(arena, EditorFolder);
  *found = (EditorFolder){.path = folder, .file = editor_file_read(arena, source)};
  return found;
}

// The nearest at or above `folder`, or NULL.
static EditorFolder *find_folder(EditorConfigs *configs, Str folder, Reporter *warnings) {
  EditorFolder **known = str_map_get(&configs->folders, folder);
  if (known)
    return *known;

  folder = str_copy(configs->arena, folder);
  EditorFolder *nearest = read_folder(configs, folder, warnings);
  bool is_top = folder.size <= path_volume(folder).size || (nearest && nearest->file.is_root);
  EditorFolder *outer = is_top ? NULL : find_folder(configs, path_folder(folder), warnings);
  if (nearest)
    nearest->outer = outer;

  known = ARENA_NEW(configs->arena, EditorFolder *);
  *known = nearest ? nearest : outer;
  str_map_add(configs->arena, &configs->folders, folder, (const void *)known);
  return *known;
}

// Fills in the keys that have no setting yet.
static void gather_settings(Arena *scratch, EditorFile *file, Str path, EditorSetting **chosen) {
  for (size_t i = file->settings.count; i > 0; i--) {
    EditorSetting *setting = &file->settings.items[i - 1];
    if (!chosen[setting->key] && editor_pattern_matches(scratch, setting->pattern, path))
      chosen[setting->key] = setting;
  }
}

static bool value_is(const EditorSetting *setting, const char *word) {
  return setting &&
         str_equal_ignoring_case(source_slice(setting->source, setting->value), str_from(word));
}

static void pass_over(EditorSetting *setting, const char *wanted, Reporter *warnings) {
  if (!setting || setting->has_had_warning || value_is(setting, "unset") || value_is(setting, ""))
    return;
  setting->has_had_warning = true;
  report_warning(REPORTER_FOR(warnings, setting->source), WARNING_EDITORCONFIG, setting->value,
                 "this value is passed over; use %s", wanted);
}

static unsigned width_of(EditorSetting *setting, Reporter *warnings) {
  uint64_t width;
  if (setting && number_parse_integer(source_slice(setting->source, setting->value), &width) &&
      width >= 1 && width <= WIDEST_INDENT)
    return (unsigned)width;
  pass_over(setting, "a width from 1 to 16", warnings);
  return 0;
}

static FormatStyle style_of(EditorSetting **chosen, Reporter *warnings) {
  FormatStyle style = {0};
  if (value_is(chosen[KEY_INDENT_STYLE], "tab"))
    return (FormatStyle){.indentation = INDENT_TABS};
  if (value_is(chosen[KEY_INDENT_STYLE], "space"))
    style.indentation = INDENT_SPACES;
  else
    pass_over(chosen[KEY_INDENT_STYLE], "\"space\" or \"tab\"", warnings);

  bool is_tab_wide = value_is(chosen[KEY_INDENT_SIZE], "tab");
  style.indent_width = width_of(chosen[is_tab_wide ? KEY_TAB_WIDTH : KEY_INDENT_SIZE], warnings);
  return style;
}

FormatStyle editorconfig_style(EditorConfigs *configs, Str path, Reporter *warnings) {
  if (!configs->scratch) {
    configs->scratch = arena_child(configs->arena);
    configs->current_folder = path_without_last_slash(folder_resolve(configs->arena, "."));
  }
  arena_reset(configs->scratch);
  Str place = path_absolute(configs->scratch, configs->current_folder, path);

  EditorSetting *chosen[EDITOR_KEY_COUNT] = {0};
  for (EditorFolder *folder = find_folder(configs, path_folder(place), warnings); folder;
       folder = folder->outer) {
    Str below = str_drop(place, MIN(folder->path.size + 1, place.size));
    gather_settings(configs->scratch, &folder->file, below, chosen);
  }
  return style_of(chosen, warnings);
}
