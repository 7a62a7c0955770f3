// The steps of a migration:
//
//   plan.c        chooses the features to set, by what needs.c says that each element needs
//   rewrite_*.c   turn that into edits of the text
//   this file     compiles the edited texts in memory
//   proof.c       compares each result with its original
#include "migrate/migrate.h"

#include "migrate/proof.h"
#include "migrate/rewriter.h"
#include "model/element.h"
#include "model/options.h"

static const char *custom_feature_that_changes(const File *file, const Field *set,
                                               Edition edition) {
  const Message *features = set->message_type;
  uint64_t value;
  FOR_EACH(const Field, feature, features->fields, features->field_count)
    if (!str_equal(options_feature_default_text(feature, file->edition),
                   options_feature_default_text(feature, edition)) &&
        !options_own_feature(&file->base, (uint32_t)set->number, (uint32_t)feature->number, &value))
      return feature->base.name.data;
  return NULL;
}

// Only their own generator knows which elements such features matter to.
static void warn_of_custom_features(const Goal *goal, Migration *migration, const Import *import) {
  const File *definer = import->file;
  FOR_EACH(const Field *const, set, definer->all_extensions.items, definer->all_extensions.count) {
    if (!field_holds_features(*set) || language_numbered((uint32_t)(*set)->number))
      continue;
    const char *name = custom_feature_that_changes(migration->file, *set, goal->edition);
    if (name)
      report_warning(&migration->reporter, WARNING_GENERATED_CODE, import->span,
                     "features.(%s).%s has another default in edition %s; set it if its "
                     "generator should go on as before",
                     element_full_name(migration->reporter.arena, &(*set)->base), name,
                     edition_name(goal->edition));
  }
}

static void plan_file(const Goal *goal, Migration *migration, Arena *scratch) {
  const File *file = migration->file;
  if (file->edition > goal->edition) {
    migration_refuse(migration, goal, element_name_span(&file->base),
                     "the file is in edition %s already, and there is no way back",
                     edition_name(file->edition));
    return;
  }

  Rewriter r = {.migration = migration,
                .goal = goal,
                .plan = plan_make(scratch, goal, file),
                .arena = migration->edits.arena,
                .text = migration->edits.text,
                .edits = &migration->edits};
  rewrite_header(&r);
  rewrite_members(&r, &file->syntax->decl);
  FOR_EACH(const Import, import, file->imports, file->import_count)
    warn_of_custom_features(goal, migration, import);
}

void migrate_plan(MigrateJob *job) {
  Arena *scratch = arena_child(job->arena);
  const FileList *inputs = &job->compiler->schema.inputs;
  FOR_EACH(const File *const, file, inputs->items, inputs->count) {
    if ((*file)->edition == job->goal.edition)
      continue;
    Migration migration = {.file = *file,
                           .edits = edits_start(job->arena, (*file)->source),
                           .reporter = {.arena = job->arena, .source = (*file)->source}};
    plan_file(&job->goal, &migration, scratch);
    VECTOR_PUSH(job->arena, &job->migrations, migration);
    arena_reset(scratch);
  }
  arena_release(scratch);
}

typedef struct Round {
  MigrateJob *job;
  Compiler *checker;
  Arena *scratch;
  StrMap pending; // From a file's name to its Migration.
} Round;

static void add_edited_file(Round *round, Migration *migration) {
  Compiler *checker = round->checker;
  Str name = migration->file->base.name;
  edits_settle(&migration->edits);
  EditList edits = migration->edits;
  edits.arena = round->scratch;
  Str bytes = edits_apply(&edits);
  tree_add_memory_file(&checker->arena, &checker->tree, name, bytes);
  compiler_add_input(checker, name, bytes.size);
  str_map_add(&checker->arena, &round->pending, name, migration);
  arena_reset(round->scratch);
}

// The place in the file as it is that an offset in the edited text comes from.
static Span original_place(Arena *scratch, EditList edits, uint32_t offset) {
  if (offset == NO_OFFSET)
    return NO_SPAN;
  edits.arena = scratch;
  edits.encoding = ENCODING_BYTES;
  edits = edits_encode(&edits); // For the sizes of the line ends.
  FOR_EACH(const Edit, edit, edits.list.items, edits.list.count) {
    if (offset < edit->span.start)
      break;
    if (offset < edit->span.start + edit->text.size)
      return (Span){edit->span.start, edit->span.start};
    offset = offset - (uint32_t)edit->text.size + (edit->span.end - edit->span.start);
  }
  return (Span){offset, offset};
}

// Refuses each file whose errors are its own, and not those of an import. If the errors are all in
// files that were not edited, nothing says which edit is to blame.
static void refuse_broken_files(Round *round) {
  const Goal *goal = &round->job->goal;
  Arena *scratch = round->scratch;
  const DiagnosticList *diagnostics = &round->checker->reporter.list;
  const Diagnostic *first = NULL;
  StrMap errors = {0}; // From a file's name to its first error, or to that of one of its imports.
  FOR_EACH(Diagnostic *const, error, diagnostics->items, diagnostics->count) {
    if ((*error)->severity != SEVERITY_ERROR)
      continue;
    first = first ? first : *error;
    if ((*error)->source)
      str_map_add(scratch, &errors, (*error)->source->name, *error);
  }

  bool has_culprit = false;
  const FileList *files = &round->job->compiler->schema.files;
  FOR_EACH(const File *const, file, files->items, files->count) {
    const Diagnostic *inherited = NULL;
    FOR_EACH(const Import, import, (*file)->imports, (*file)->import_count)
      inherited = inherited ? inherited : str_map_get(&errors, import->name);
    const Diagnostic *own = str_map_add(scratch, &errors, (*file)->base.name, inherited);
    Migration *migration = str_map_get(&round->pending, (*file)->base.name);

    if (!own || inherited || !migration)
      continue;
    migration_refuse(migration, goal, original_place(scratch, migration->edits, own->span.start),
                     "%s", own->message);
    has_culprit = true;
  }

  if (has_culprit || !first)
    return;
  FOR_EACH(Migration, migration, round->job->migrations.items, round->job->migrations.count)
    if (!migration_is_refused(migration))
      migration_refuse(migration, goal, NO_SPAN, "\"%s\" would not compile: %s",
                       first->source ? first->source->path : "an import", first->message);
}

static bool compare_files(Round *round) {
  bool are_same = true;
  const FileList *edited = &round->checker->schema.inputs;
  FOR_EACH(const File *const, after, edited->items, edited->count) {
    Migration *migration = str_map_get(&round->pending, (*after)->base.name);
    proof_compare(round->scratch, &round->job->goal, migration, *after);
    are_same &= !migration_is_refused(migration);
    arena_reset(round->scratch);
  }
  return are_same;
}

bool migrate_prove(MigrateJob *job, Compiler *checker) {
  Round round = {.job = job, .checker = checker, .scratch = arena_child(&checker->arena)};
  const SourceTree *tree = &job->compiler->tree;
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    tree_add_root(&checker->arena, &checker->tree, root->prefix, root->path);

  FOR_EACH(Migration, migration, job->migrations.items, job->migrations.count)
    if (!migration_is_refused(migration))
      add_edited_file(&round, migration);
  if (!round.pending.count)
    return true;

  checker->settings.allows_unused_imports = true;
  if (compiler_run(checker, 0))
    return compare_files(&round);
  refuse_broken_files(&round);
  return false;
}
