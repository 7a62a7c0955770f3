// Chooses the configuration file and its reader, and adds what the flags say.
#include "project/config.h"

#include "os/folder.h"
#include "project/buf_config.h"
#include "project/config_file.h"
#include "project/config_text.h"

static Str find_file(Arena *arena, const Config *config, bool finds_buf) {
  Str place = config_file_above(arena, config->current_folder, OWN_CONFIG_NAME);
  if (!place.data && finds_buf)
    place = config_file_of_buf_above(arena, config->current_folder);
  return place.data ? config_spell_place(arena, config, place) : STR("");
}

static bool read_file(Config *config, ConfigChoice choice, Compiler *spare, Reporter *reporter) {
  Str path = choice.path.size ? choice.path : find_file(reporter->arena, config, choice.finds_buf);
  if (!path.size)
    return true;

  ASSUME(path.data);
  if (str_ends_with(path, STR(".yaml")) || str_ends_with(path, STR(".yml")))
    return buf_config_read(config, path, choice.path.size && !choice.start.size, reporter);

  config->source = config_file_read(path, reporter);
  if (!config->source)
    return false;
  config->folder = config_file_folder(reporter->arena, path);
  return config_text_read(config, spare, reporter);
}

static void add_patterns(Arena *arena, const Config *config, PathList given, WordList *patterns) {
  FOR_EACH(const Str, pattern, given.items, given.count)
    VECTOR_PUSH(arena, patterns, (Word){config_way_to(arena, config, *pattern), NO_SPAN});
}

bool config_load(Config *config, ConfigChoice choice, Compiler *spare, Reporter *reporter) {
  Arena *arena = reporter->arena;
  Str start = str_copy(arena, path_or_dot(choice.start));
  Str here = folder_resolve(arena, start.data);
  if (!here.data)
    here = choice.start.size ? start : STR("");
  here = path_without_last_slash(here);
  *config = (Config){
      .folder = here, .current_folder = here, .gives_absolute_paths = choice.start.size > 0};

  bool is_read = true;
  if (choice.is_none && choice.path.size)
    is_read = report_failure(reporter, NO_SPAN,
                             "--config and --no-config contradict each other; give one");
  else if (!choice.is_none)
    is_read = read_file(config, choice, spare, reporter);
  if (!config->modules.count)
    VECTOR_PUSH(arena, &config->modules, (ConfigModule){0});

  add_patterns(arena, config, choice.ignore, &config->ignore);
  add_patterns(arena, config, choice.no_warn_in, &config->no_warn_in);
  config->skips_git_ignored |= choice.skips_git_ignored;
  return is_read;
}
