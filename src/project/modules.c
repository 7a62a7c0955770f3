// A path on the command line may lie inside a module, or hold some. With the modules "api" and
// "tools/proto":
//
//   api/shop    goes to the first as it is
//   tools       goes to the second as "tools/proto"
//   .           goes to both, as their folders
//   docs        is an error
#include "project/modules.h"

#include "model/lookup.h"
#include "os/file.h"

typedef struct Split {
  Project *project;
  Arena *arena;
  const Config *config;
  PathList *paths; // For each module.
} Split;

static bool exists(Str path) {
  return file_status(path.data).kind != FILE_MISSING;
}

// Both start at the configuration's folder, and `way` may leave it.
static bool is_under(Str way, Str folder) {
  return folder.size ? path_is_within(way, folder)
                     : !str_is(str_before(way, '/'), "..") && !path_is_absolute(way);
}

// Whether the path is the folder of the configuration, or one above it.
static bool holds_everything(Str way) {
  for (Str part; way.size && str_split(&way, '/', &part);)
    if (!str_is(part, ".."))
      return false;
  return true;
}

// Whether any of the module's files can be at or under a path inside its folder.
static bool can_have_files(const Split *s, const ConfigModule *module, Str path, Str way) {
  if (config_module_holds(s->arena, s->config, module, path))
    return true;

  FOR_EACH(const Word, include, module->includes.items, module->includes.count)
    if (is_under(include->text, way))
      return true;
  return false;
}

// An argument that is not on disk may be an import name.
static Str path_meant(const Split *s, Str argument) {
  if (exists(argument))
    return argument;

  FOR_EACH(const ConfigModule, module, s->config->modules.items, s->config->modules.count) {
    Str path =
        config_respell(s->arena, s->config, path_join(s->arena, module->path.text, argument));
    if (exists(path))
      return path;
  }
  return argument;
}

// Returns whether the path has to do with the module, even if only with files that it excludes.
static bool offer_path(Split *s, size_t index, Str path) {
  const ConfigModule *module = &s->config->modules.items[index];
  Str way = config_way_to(s->arena, s->config, path);
  if (is_under(way, module->path.text)) {
    if (can_have_files(s, module, path, way))
      VECTOR_PUSH(s->arena, &s->paths[index], path);
    return true;
  }

  if (!holds_everything(way) && !is_under(module->path.text, way))
    return false;
  VECTOR_PUSH(s->arena, &s->paths[index], config_respell(s->arena, s->config, module->path.text));
  return true;
}

static bool share_out(Split *s, Str argument) {
  Str path = path_meant(s, argument);
  size_t first = SIZE_MAX;
  bool is_taken = false;
  for (size_t i = 0; i < s->config->modules.count; i++) {
    if (s->config->modules.items[i].is_only_imported)
      continue;
    first = MIN(first, i);
    is_taken |= offer_path(s, i, path);
  }
  if (is_taken)
    return true;

  if (exists(path))
    return report_failure(s->project->reporter, NO_SPAN, "%s is in no module of \"%s\"",
                          str_is(path, ".") ? "the current folder"
                                            : str_format(s->arena, "\"%s\"", path.data).data,
                          s->config->source->path);
  // It may be a built-in file, or one that was deleted. If not, this module will say so.
  VECTOR_PUSH(s->arena, &s->paths[first], argument);
  return true;
}

static Project *new_part(Project *project) {
  Project *part = ARENA_NEW(project->arena, Project);
  *part = *project;
  memset(&part->helpers, 0, sizeof part->helpers);
  part->compiler = project_new_compiler(project);
  part->compiler->settings = project->compiler->settings;
  return part;
}

static Project *module_part(Project *project, const ConfigModule *module, PathList paths) {
  Project *part = new_part(project);
  part->module = module;
  part->paths = paths;

  const SourceTree *all = &project->compiler->tree;
  SourceTree *tree = &part->compiler->tree;
  config_add_roots(&project->config, module, tree, project->reporter);
  for (size_t i = all->roots.count - project->given_root_count; i < all->roots.count; i++)
    VECTOR_PUSH(project->arena, &tree->roots, all->roots.items[i]);
  return part;
}

bool modules_split(Project *project, ProjectList *parts) {
  const Config *config = &project->config;
  if (config->kind == CONFIG_OWN) {
    VECTOR_PUSH(project->arena, parts, project);
    return true;
  }

  Split split = {project, project->arena, config,
                 ARENA_ARRAY(project->arena, PathList, config->modules.count)};
  bool is_sound = project->paths.count || share_out(&split, STR("."));
  FOR_EACH(const Str, argument, project->paths.items, project->paths.count)
    is_sound &= share_out(&split, *argument);

  for (size_t i = 0; i < config->modules.count; i++)
    if (split.paths[i].count)
      VECTOR_PUSH(project->arena, parts,
                  module_part(project, &config->modules.items[i], split.paths[i]));
  return is_sound;
}

Project *modules_copy_part(Project *part) {
  Project *copy = new_part(part);
  copy->compiler->tree = part->compiler->tree;
  return copy;
}

void modules_choose_definer(Project *project, Str type_name) {
  Reporter *reporter = project->reporter;
  if (project->paths.count || project->config.modules.count < 2)
    return;

  // Any fault will be met again when the chosen files are compiled.
  project->reporter = ARENA_NEW(project->arena, Reporter);
  project->reporter->arena = project->arena;
  ProjectList parts = {0};
  modules_split(project, &parts);
  project->reporter = reporter;

  FOR_EACH(Project *const, each, parts.items, parts.count) {
    Project *part = *each;
    const Element *type = project_add_inputs(part) && compiler_run(part->compiler, 0)
                              ? schema_find(&part->compiler->schema, type_name)
                              : NULL;
    if (type && type->file && type->file->is_input) {
      project->module = part->module;
      project->paths = part->paths;
      project->compiler->tree.roots = part->compiler->tree.roots;
      return;
    }
  }
}
