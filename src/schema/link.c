// Runs the passes over one file; link_file(), at the end, lists them.
//
// Every pass runs whatever the earlier ones found, and skips only what is known to be bad, so
// independent errors all appear in one run.
#include "schema/link.h"

#include "schema/checks/checks.h"
#include "schema/linking/linking.h"
#include "schema/options/interpret.h"

void link_shared_init(Arena *arena, LinkShared *shared) {
  shared->root = ARENA_NEW(arena, Package);
  shared->root->base.name = shared->root->full_name = STR("");
  shared->root->base.name_offset = NO_OFFSET;
  atomic_init(&shared->next_id, 1);
}

bool link_shared_has_own_options(const LinkShared *shared) {
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++)
    if (shared->own_options[kind])
      return true;
  return false;
}

bool link_shared_is_settled(const LinkShared *shared) {
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++)
    if (!shared->own_options[kind])
      return false;
  return true;
}

Linker *linker_new(Arena *arena, LinkShared *shared) {
  Linker *l = ARENA_NEW(arena, Linker);
  l->shared = shared;
  l->arena = l->interner.arena = l->records.arena = l->visible.arena = arena;
  l->bytes.arena = l->more_bytes.arena = arena;
  builder_init(&l->builder, arena);
  return l;
}

static void take_imports(Linker *l, File *file) {
  file->imports = l->job->imports;
  file->import_count = l->job->import_count;
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    bool is_incomplete = import->file && import->file->is_incomplete;
    l->job->lacks_import |= is_incomplete;

    if (import->kind != IMPORT_PUBLIC)
      continue;
    file->is_incomplete |= !import->file || is_incomplete || import->file->holes;
    if (import->file) {
      bitset_add_all(l->arena, &file->reexports, &import->file->reexports);
      visible_files_add(l->arena, &file->reexports, import->file);
    }
  }
}

// After a syntax error only errors about names are kept: any other may be the hole's doing.
static void allow_for_holes(Linker *l, File *file) {
  const Holes *holes = l->job->ast->holes;
  Reporter *unheard = ARENA_NEW(l->scratch, Reporter);
  *unheard = (Reporter){.arena = l->scratch, .source = file->source};
  l->reporter = unheard;
  if (holes->is_misread)
    l->name_reporter = unheard;

  Holes *kept = ARENA_NEW(l->arena, Holes);
  *kept = *holes;
  kept->words = str_copy(l->arena, holes->words);
  file->holes = kept;
  file->is_incomplete = holes->may_hide_any_name;
  l->job->lacks_import |= holes->may_hide_any_name;
}

static File *start_file(Linker *l, LinkJob *job) {
  File *file = ARENA_NEW(l->arena, File);
  l->job = job;
  l->file = file;
  l->reporter = l->name_reporter = job->reporter;
  l->scratch = job->scratch;
  l->standard = job->is_standard ? file : job->standard;
  l->elements.count = l->elements.capacity = l->owners.count = l->owners.capacity = 0;
  l->extend_blocks.count = l->extensions_checked = 0;
  l->declarations = (IntMap){0};

  file->id = atomic_fetch_add(&l->shared->next_id, 1);
  file->source = job->reporter->source;
  file->syntax = job->ast;
  file->edition = job->ast->edition;
  file->is_input = job->is_input;
  if (job->ast->holes)
    allow_for_holes(l, file);

  file->package = declare_package(l);
  file->package_span = job->ast->package ? job->ast->package->span : NO_SPAN;
  take_imports(l, file);
  visible_files_start(&l->visible, file);
  l->default_features = edition_features(l);
  return file;
}

// The user's copy of a well-known file that this one was linked against, or NULL.
static const File *find_replaced_builtin(const Linker *l) {
  FOR_EACH(const Import, import, l->file->imports, l->file->import_count)
    if (import->file && import->file->source->origin != ORIGIN_BUILTIN)
      return import->file;
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++)
    if (l->shared->own_options[kind])
      return l->shared->own_options[kind]->base.file;
  return NULL;
}

// The user cannot open a built-in file, and it has no faults of its own.
static COLD void blame_replaced_builtin(Linker *l) {
  const File *copy = find_replaced_builtin(l);
  if (!copy)
    return;

  report_retract(l->reporter, 0);
  l->job->unknown_names.count = 0;
  l->file->is_incomplete = true;
  l->job->old_descriptor_error = report_error(REPORTER_FOR(l->reporter, copy->source), NO_SPAN,
                                              "this copy of a well-known file is too old for the "
                                              "built-in \"%s\"; remove it, or use a newer one",
                                              l->file->base.name.data);
}

File *link_file(Linker *linker, LinkJob *job) {
  File *file = start_file(linker, job);
  lower_file(linker);
  declare_symbols(linker);
  resolve_types(linker);
  interpret_standard_options(linker);
  resolve_features(linker);
  interpret_custom_options(linker);
  if (!job->is_standard) // It cannot change, and the tests check it as an ordinary file.
    check_elements(linker);
  finish_options(linker);
  check_import_use(linker);

  if (file->source->origin == ORIGIN_BUILTIN && linker->reporter->error_count)
    blame_replaced_builtin(linker);
  return file;
}
