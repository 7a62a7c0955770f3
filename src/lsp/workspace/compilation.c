// Unsaved text reaches the compiler as files in memory, which it knows by import name alone. Their
// paths are put back afterwards.
#include "lsp/workspace/compilation.h"

static Compilation *start_with(Snapshot *snapshot, Compiler *compiler, const Placement *placement) {
  compiler->settings.keeps_syntax = true;
  compiler->settings.records_references = true;
  compiler->settings.renders_diagnostics = true;
  compiler->tree = placement->tree;

  Compilation *compilation = ARENA_NEW(snapshot->arena, Compilation);
  compilation->compiler = compiler;
  compilation_add(compilation, placement);
  return compilation;
}

Compilation *compilation_start(Snapshot *snapshot, const Placement *placement) {
  return start_with(snapshot, session_new_compiler(snapshot->session), placement);
}

Compilation *compilation_start_large(Snapshot *snapshot, const Placement *placement) {
  return start_with(snapshot, session_new_parallel_compiler(snapshot->session), placement);
}

void compilation_add(Compilation *compilation, const Placement *placement) {
  Compiler *compiler = compilation->compiler;
  compiler_add_input(compiler, placement->name, placement->file->status.size);

  FOR_EACH(const NamedFile, each, placement->reachable.items, placement->reachable.count) {
    // To its importers a well-known file stays the built-in one, whatever is typed into its copy.
    const SeenFile *file = each->file->same;
    bool is_input = each == placement->reachable.items;
    bool is_unsaved = file->well_known_name.size ? is_input && file->document : !!file->text.data;
    if (!is_unsaved || str_map_get(&compilation->unsaved, each->name))
      continue;

    str_map_add(&compiler->arena, &compilation->unsaved, each->name, each->file);
    tree_add_memory_file(&compiler->arena, &compiler->tree, each->name, file->text);
  }
}

static void restore_path(const Compilation *compilation, Source *source) {
  const SeenFile *file = source && source->origin == ORIGIN_MEMORY
                             ? str_map_get(&compilation->unsaved, source->name)
                             : NULL;
  if (file)
    source->path = file->path.data;
}

bool compilation_run(Compilation *compilation) {
  Compiler *compiler = compilation->compiler;
  bool is_valid = compiler_run(compiler, 0);

  FOR_EACH(const File *const, file, compiler->schema.files.items, compiler->schema.files.count) {
    restore_path(compilation, (*file)->source);
    str_map_add(&compiler->arena, &compilation->files, (*file)->base.name, *file);
  }

  const DiagnosticList *diagnostics = &compiler->reporter.list;
  FOR_EACH(Diagnostic *const, first, diagnostics->items, diagnostics->count)
    for (const Diagnostic *each = *first; each; each = each->note)
      restore_path(compilation, each->source);
  return is_valid;
}

const File *compilation_file(const Compilation *compilation, const Placement *placement) {
  return str_map_get(&compilation->files, placement->name);
}

void compilation_end(Compilation *compilation) {
  arena_release(&compilation->compiler->arena);
}
