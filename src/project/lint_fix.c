// Tries fixes in memory, then writes or shows them.
#include "project/lint_fix.h"

#include "edit/diff.h"

const Schema *lint_fix_try(Workspace *w, FileFixes fixes) {
  const Compiler *original = w->compiler;
  Compiler *trial = workspace_new_compiler(w);
  trial->settings = original->settings;
  trial->inputs = original->inputs;
  trial->tree.roots = original->tree.roots;
  StrMap paths = {0};
  FOR_EACH(const FileFix, fix, fixes.items, fixes.count) {
    tree_add_memory_file(&trial->arena, &trial->tree, fix->file->base.name,
                         edits_apply(&fix->edits));
    str_map_add(w->arena, &paths, fix->file->base.name, fix->file->source->path);
  }
  if (!compiler_run(trial, 0)) {
    Diagnostic *const *first = trial->reporter.list.items;
    while ((*first)->severity != SEVERITY_ERROR)
      first++;
    report_error(&w->console.reporter, NO_SPAN,
                 "nothing was fixed, since the result would not compile");
    report_note(&w->console.reporter, (*first)->source, NO_SPAN, "%s", (*first)->message);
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

bool lint_fix_write(Workspace *w, FileFixes fixes) {
  FOR_EACH(const FileFix, fix, fixes.items, fixes.count)
    output_stage(&w->outputs, fix->file->source->path, edits_apply(&fix->edits));
  return workspace_commit(w);
}

void lint_fix_print_diff(Workspace *w, FileFixes fixes) {
  Buffer diff = {.arena = w->arena};
  FOR_EACH(const FileFix, fix, fixes.items, fixes.count)
    diff_append(&diff, &fix->edits, workspace_diff_path(w, fix->file->source->path));
  console_write(&w->console, buffer_view(&diff));
}
