// From the settings and the paths to a compiler's roots and inputs.
#include "project/project.h"

#include "compile/inputs.h"
#include "os/file.h"

bool project_load_config(Project *project, ConfigChoice choice) {
  Config *config = &project->config;
  if (!config_load(config, choice, project_new_compiler(project), project->reporter))
    return false;

  config->gives_roots = config->source && !project->compiler->tree.roots.count;
  if (config->gives_roots)
    config_add_roots(config, config->modules.items, &project->compiler->tree, project->reporter);
  return true;
}

bool project_add_inputs(Project *project) {
  SourceTree *tree = &project->compiler->tree;
  if (!tree->roots.count)
    tree_add_root(project->arena, tree, STR(""), STR("."));

  PathList paths = project->paths;
  InputRules rules = {.drops_repeats = true, .skips_unrooted = !paths.count};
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

Compiler *project_new_compiler(Project *project) {
  VECTOR_RESERVE(project->arena, &project->helpers);
  Compiler *compiler = cproto_new();
  if (!compiler)
    arena_exhausted(project->arena);
  VECTOR_PUSH(project->arena, &project->helpers, compiler);

  compiler->arena.owner = project->arena;
  compiler->jobs = project->compiler->jobs;
  return compiler;
}
