// From the settings and the paths to a compiler's roots and inputs.
#include "project/project.h"

#include "compile/inputs.h"
#include "os/file.h"
#include "project/ignored_files.h"

static void settle_roots(Project *project) {
  const Config *config = &project->config;
  SourceTree *tree = &project->compiler->tree;
  const SourceTree given = *tree;
  project->given_root_count = given.roots.count;
  if (!config->source || (given.roots.count && config->kind == CONFIG_OWN))
    return;

  tree->roots.items = NULL;
  tree->roots.count = tree->roots.capacity = 0;
  config_add_roots(config, NULL, tree, project->reporter);
  FOR_EACH(const Root, root, given.roots.items, given.roots.count)
    VECTOR_PUSH(project->arena, &tree->roots, *root);
}

bool project_load_config(Project *project, ConfigChoice choice) {
  Config *config = &project->config;
  if (!config_load(config, choice, project_new_compiler(project), project->reporter))
    return false;

  project->module = config->kind == CONFIG_OWN ? config->modules.items : NULL;
  project->has_sought_config = !choice.is_none && !choice.path.size;
  if (config->skips_git_ignored)
    project->git_ignores = ignored_files_start(project->reporter);
  settle_roots(project);
  return true;
}

// ---- Inputs ----

static bool is_ignored_by_git(const void *context, Arena *scratch, Str path) {
  const Project *project = context;
  return project->git_ignores && ignored_files_has(project->git_ignores, scratch, path);
}

static bool is_left_out_of_walk(const void *context, Arena *scratch, Str path) {
  const Project *project = context;
  const Config *config = &project->config;
  if (is_ignored_by_git(project, scratch, path))
    return true;
  if (config->kind == CONFIG_OWN)
    return false;

  const ConfigModule *module = project->module;
  if (!str_ends_with(path, STR(".proto")))
    return module && config_covers(scratch, config, module->excludes, path);
  if (module)
    return !config_module_holds(scratch, config, module, path);
  module = config_module_of(scratch, config, path);
  return !module || module->is_only_imported;
}

WalkFilter project_walk_filter(const Project *project) {
  return (WalkFilter){is_left_out_of_walk, project};
}

WalkFilter project_git_filter(const Project *project) {
  return (WalkFilter){is_ignored_by_git, project};
}

bool project_add_inputs(Project *project) {
  SourceTree *tree = &project->compiler->tree;
  if (!tree->roots.count)
    tree_add_root(project->arena, tree, STR(""), STR("."));

  PathList paths = project->paths;
  InputRules rules = {.drops_repeats = true,
                      .skips_unrooted = !paths.count,
                      .filter = project_walk_filter(project)};
  if (!paths.count)
    VECTOR_PUSH(project->arena, &paths, STR("."));
  return inputs_add(project->compiler, paths, rules, project->reporter);
}

static bool is_ignored(Arena *scratch, const Config *config, const SourceTree *tree, Str name) {
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = path_rebase(scratch, name, root->prefix, root->path);
    if (path.data && (tree->roots.count == 1 || file_status(path.data).kind != FILE_MISSING))
      return config_ignores(scratch, config, path);
  }
  return false;
}

void project_drop_ignored(Project *project) {
  const Config *config = &project->config;
  if (!config->ignore.count)
    return;

  Compiler *compiler = project->compiler;
  Arena *scratch = arena_child(project->arena);
  size_t kept = 0;
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count) {
    if (!is_ignored(scratch, config, &compiler->tree, input->name))
      compiler->inputs.items[kept++] = *input;
    arena_reset(scratch);
  }
  compiler->inputs.count = kept;
}

// ---- Compilers ----

void project_drop_warnings(Project *project) {
  DiagnosticList *list = &project->compiler->reporter.list;
  size_t kept = 0;
  FOR_EACH(Diagnostic *const, diagnostic, list->items, list->count)
    if (!config_drops_warning(project->arena, &project->config, *diagnostic))
      list->items[kept++] = *diagnostic;
  list->count = kept;
}

Compiler *project_new_compiler(Project *project) {
  VECTOR_RESERVE(project->arena, &project->helpers);
  Compiler *compiler = cproto_new();
  if (!compiler)
    arena_exhausted(project->arena);
  VECTOR_PUSH(project->arena, &project->helpers, compiler);

  compiler->arena.owner = project->arena;
  compiler->jobs = project->compiler->jobs;
  compiler->tree.streams = project->compiler->tree.streams;
  return compiler;
}
