// What the settings say about a path.
//
// Paths come from the command line, and so start at the current folder, while the settings' own
// start at the configuration's. In /shop/proto, with /shop/cproto.txtpb:
//
//   config_respell("vendor")   is "../vendor"
//   config_way_to("a.proto")   is "proto/a.proto", which is what patterns are matched against
#include "project/config.h"

#include "base/glob.h"
#include "base/sort.h"
#include "compile/roots.h"
#include "os/folder.h"
#include "project/buf_deps.h"

Str config_spell_place(Arena *arena, const Config *config, Str place) {
  if (!config->gives_absolute_paths)
    return path_or_dot(path_between(arena, config->current_folder, place));
  return str_format(arena, "%.*s%s", STR_ARG(place),
                    place.size > path_volume(place).size ? "" : "/");
}

Str config_respell(Arena *arena, const Config *config, Str path) {
  if (path_is_absolute(path))
    return path;
  return config_spell_place(arena, config, path_absolute(arena, config->folder, path));
}

Str config_way_to(Arena *arena, const Config *config, Str path) {
  Str place = path_absolute(arena, config->current_folder, path);
  // A root may have been spelled through a link.
  Str real = path_is_within(place, config->folder) ? (Str){0} : folder_resolve(arena, place.data);
  return path_between(arena, config->folder, real.data ? path_without_last_slash(real) : place);
}

// ---- Lists of files ----

static bool patterns_cover(Arena *arena, const Config *config, WordList patterns, Str path) {
  if (!patterns.count)
    return false;

  Str way = config_way_to(arena, config, path);
  FOR_EACH(const Word, pattern, patterns.items, patterns.count)
    if (glob_covers(pattern->text, way))
      return true;
  return false;
}

static bool is_listed(WordList sorted, Str path) {
  size_t low = 0;
  for (size_t high = sorted.count; low < high;) {
    size_t middle = low + (high - low) / 2;
    if (str_compare(sorted.items[middle].text, path) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return low < sorted.count && str_equal(sorted.items[low].text, path);
}

// buf can write out a list of every file with a finding, so these lists may be long.
static bool paths_cover(Arena *arena, const Config *config, WordList paths, Str path) {
  if (!paths.count)
    return false;

  Str way = config_way_to(arena, config, path);
  if (str_is(str_before(way, '/'), "..") || path_is_absolute(way))
    return false;
  while (way.size && !is_listed(paths, way))
    way = path_folder(way);
  return is_listed(paths, way);
}

bool config_covers(Arena *arena, const Config *config, WordList files, Str path) {
  return config->kind == CONFIG_OWN ? patterns_cover(arena, config, files, path)
                                    : paths_cover(arena, config, files, path);
}

bool config_ignores(Arena *arena, const Config *config, Str path) {
  return patterns_cover(arena, config, config->ignore, path);
}

bool config_drops_warning(Arena *arena, const Config *config, const Diagnostic *diagnostic) {
  return diagnostic->severity == SEVERITY_WARNING && diagnostic->source &&
         patterns_cover(arena, config, config->no_warn_in, str_from(diagnostic->source->path));
}

// ---- Modules ----

bool config_module_holds(Arena *arena, const Config *config, const ConfigModule *module, Str path) {
  if (!module->path.text.data)
    return true;

  Word folder = module->path;
  WordList wanted = module->includes.count ? module->includes : (WordList){&folder, 1, 1};
  return config_covers(arena, config, wanted, path) &&
         !config_covers(arena, config, module->excludes, path);
}

// If one module lies inside another, the inner one counts.
const ConfigModule *config_module_of(Arena *arena, const Config *config, Str path) {
  const ConfigModule *found = NULL;
  FOR_EACH(const ConfigModule, module, config->modules.items, config->modules.count)
    if ((!found || module->path.text.size > found->path.text.size) &&
        config_module_holds(arena, config, module, path))
      found = module;
  return found;
}

static int compare_depths(const void *a, const void *b) {
  return COMPARE(((const Str *)b)->size, ((const Str *)a)->size);
}

// A file is named by the first root that holds it, so an inner module comes before an outer one.
static void add_module_roots(Arena *arena, const Config *config, const ConfigModule *first,
                             SourceTree *tree) {
  PathList folders = {0};
  if (first)
    VECTOR_PUSH(arena, &folders, first->path.text);
  FOR_EACH(const ConfigModule, module, config->modules.items, config->modules.count)
    VECTOR_PUSH(arena, &folders, module->path.text);
  if (!first)
    SORT(arena, folders.items, folders.count, compare_depths);

  StrMap added = {0};
  FOR_EACH(const Str, folder, folders.items, folders.count)
    if (!str_map_add(arena, &added, *folder, folder))
      tree_add_root(arena, tree, STR(""), config_respell(arena, config, *folder));

  tree->advise = buf_deps_advise;
  tree->advice_context = &config->deps;
}

void config_add_roots(const Config *config, const ConfigModule *module, SourceTree *tree,
                      Reporter *reporter) {
  Arena *arena = reporter->arena;
  if (config->kind != CONFIG_OWN)
    add_module_roots(arena, config, module, tree);
  else if (!config->roots.count)
    tree_add_root(arena, tree, STR(""), config_respell(arena, config, STR(".")));

  FOR_EACH(const Word, text, config->roots.items, config->roots.count) {
    Root root = roots_split(text->text);
    Str path = config_respell(arena, config, root.path);
    if (file_status(path.data).kind == FILE_MISSING)
      report_warning(REPORTER_FOR(reporter, config->source), WARNING_MISSING_ROOT, text->span,
                     "the root \"%s\" does not exist", path.data);
    tree_add_root(arena, tree, root.prefix, path);
  }
}
