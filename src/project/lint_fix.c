// Tries fixes in memory.
#include "project/lint_fix.h"

const Schema *lint_fix_try(Project *project, FileFixes fixes) {
  const Compiler *original = project->compiler;
  Compiler *trial = project_new_compiler(project);
  trial->settings = original->settings;
  trial->inputs = original->inputs;
  trial->tree.roots = original->tree.roots;

  StrMap paths = {0};
  FOR_EACH(const FileFix, fix, fixes.items, fixes.count) {
    tree_add_memory_file(&trial->arena, &trial->tree, fix->file->base.name,
                         edits_apply(&fix->edits));
    str_map_add(project->arena, &paths, fix->file->base.name, fix->file->source->path);
  }

  if (!compiler_run(trial, 0)) {
    Diagnostic *const *first = trial->reporter.list.items;
    while ((*first)->severity != SEVERITY_ERROR)
      first++;
    Diagnostic *error = report_error(project->reporter, NO_SPAN,
                                     "nothing was fixed, since the result would not compile");
    report_note(project->reporter, error, (*first)->source, NO_SPAN, "%s", (*first)->message);
    return NULL;
  }

  // Findings should name the files on disk, which these stand for.
  FOR_EACH(const File *const, file, trial->schema.inputs.items, trial->schema.inputs.count) {
    const char *path = str_map_get(&paths, (*file)->base.name);
    if (path)
      (*file)->source->path = path;
  }
  return &trial->schema;
}
