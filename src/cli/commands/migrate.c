// `cproto migrate`: moves files to an edition.
#include "cli/commands/commands.h"

#include "cli/commands/language_flag.h"
#include "cli/commands/parts.h"
#include "cli/project_flags.h"
#include "migrate/migrate.h"
#include "model/element.h"
#include "project/sound_files.h"

typedef struct Settings {
  Goal goal;
  bool writes, keeps_going;
  ConfigChoice config;
} Settings;

static bool take_edition(const FlagUse *use) {
  const char *names[EDITION_NEWEST - EDITION_2023 + 1];
  for (size_t i = 0; i < COUNT_OF(names); i++)
    names[i] = edition_name((Edition)(EDITION_2023 + i));
  size_t choice;
  if (!flag_choose(use, names, COUNT_OF(names), &choice))
    return false;
  ((Settings *)use->target)->goal.edition = (Edition)(EDITION_2023 + choice);
  return true;
}

static const Flag FLAGS[] = {
    {.name = "--edition",
     .value = "YEAR",
     .take = take_edition,
     .is_single = true,
     .help = "The edition to move to: 2023, 2024 or 2026."},
    {.name = "--languages",
     .value = "LIST",
     .take = flag_take_languages,
     .offset = offsetof(Settings, goal.pins),
     .help = "Also keep the generated API of these languages the same: any of cpp, java and go, "
             "with commas between."},
    {.name = "--write",
     FLAG_SETS(Settings, writes),
     .help = "Replace the files instead of printing a diff."},
    {.name = "--keep-going",
     FLAG_SETS(Settings, keeps_going),
     .help = "If some files are refused or do not compile, migrate the others all the same."},
    PROJECT_FLAGS(Settings, config),
};

// With --keep-going, the errors join the findings, and `parts` becomes what does compile.
static bool compile(Workspace *w, const Settings *settings, ProjectList *parts) {
  FOR_EACH(Project *const, part, parts->items, parts->count)
    project_drop_ignored(*part);
  if (!settings->keeps_going)
    return parts_compile(w, *parts);

  ProjectList batches = {0};
  FOR_EACH(Project *const, part, parts->items, parts->count) {
    Project *failed = sound_files_compile(*part, &batches);
    if (failed)
      parts_adopt_errors(w, failed);
  }
  *parts = batches;
  return true;
}

static bool check_inputs_are_files(Workspace *w, const Project *part) {
  const FileList *inputs = &part->compiler->schema.inputs;
  FOR_EACH(const File *const, file, inputs->items, inputs->count)
    if ((*file)->source->origin != ORIGIN_DISK)
      workspace_misuse(w, "\"%s\" is %s, so it cannot be edited", (*file)->source->path,
                       (*file)->source->origin == ORIGIN_BUILTIN ? "built in"
                                                                 : "not a regular file");
  return w->status != STATUS_MISUSE;
}

// Adds the migrations of one part to `all`.
static void plan_and_prove(Workspace *w, const Project *part, Goal goal, MigrationList *all) {
  MigrateJob job = {.arena = w->arena, .compiler = part->compiler, .goal = goal};
  migrate_plan(&job);
  for (bool is_settled = false; !is_settled;) {
    Compiler *checker = project_new_compiler(&w->project);
    is_settled = migrate_prove(&job, checker);
    arena_release(&checker->arena);
  }

  FOR_EACH(const Migration, migration, job.migrations.items, job.migrations.count)
    VECTOR_PUSH(w->arena, all, *migration);
}

// Returns how many files are refused.
static size_t gather_findings(Workspace *w, MigrationList migrations) {
  size_t refused = 0;
  FOR_EACH(Migration, migration, migrations.items, migrations.count) {
    refused += migration_is_refused(migration);
    report_sort(&migration->reporter);
    const DiagnosticList *list = &migration->reporter.list;
    FOR_EACH(Diagnostic *const, diagnostic, list->items, list->count)
      report_adopt(&w->findings, *diagnostic);
  }
  return refused;
}

// One warning for the language, at the first place that it concerns.
static void warn_of_code_change(Workspace *w, MigrationList migrations, Language language) {
  const CodeChange *first = NULL;
  size_t count = 0;
  FOR_EACH(const Migration, migration, migrations.items, migrations.count) {
    if (migration_is_refused(migration) || !migration->code_changes[language].element)
      continue;
    first = first ? first : &migration->code_changes[language];
    count++;
  }
  if (!first)
    return;

  report_warning(REPORTER_FOR(&w->findings, first->element->file->source), WARNING_GENERATED_CODE,
                 element_name_span(first->element),
                 "the %s generated from %zu file%s changes, such as the %s of %s \"%s\"; to keep "
                 "it, migrate the originals with --languages=%s",
                 LANGUAGES[language].title, count, count == 1 ? "" : "s", first->what,
                 element_noun(first->element), element_full_name(w->arena, first->element),
                 LANGUAGES[language].name);
}

static bool deliver(Workspace *w, MigrationList migrations, bool writes) {
  Arena *scratch = arena_child(w->arena);
  FOR_EACH(const Migration, migration, migrations.items, migrations.count) {
    if (migration_is_refused(migration))
      continue;
    EditList edits = migration->edits;
    edits.arena = scratch;
    if (writes)
      workspace_stage_edits(w, &edits);
    else
      workspace_print_diff(w, &edits);
    arena_reset(scratch);
  }
  return workspace_commit(w);
}

static ExitStatus migrate(Workspace *w, Settings *settings, ProjectList parts) {
  MigrationList migrations = {0};
  settings->goal.catalog = catalog_load(project_new_compiler(&w->project));
  FOR_EACH(Project *const, part, parts.items, parts.count) {
    if (!check_inputs_are_files(w, *part))
      return w->status;
    plan_and_prove(w, *part, settings->goal, &migrations);
  }

  size_t refused = gather_findings(w, migrations);
  bool delivers = !refused || settings->keeps_going;
  if (delivers && deliver(w, migrations, settings->writes))
    for (Language language = LANGUAGE_CPP; language < LANGUAGE_COUNT; language++)
      warn_of_code_change(w, migrations, language);

  ExitStatus status = parts_report(w);
  if (!delivers && refused < migrations.count)
    report_error(&w->console.reporter, NO_SPAN,
                 "nothing is changed; add --keep-going to migrate the files that are not refused");
  return status;
}

ExitStatus command_migrate(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "--edition=YEAR [PATH...]",
      .about = "Moves proto2, proto3 and older editions to an edition, with no change of meaning, "
               "and prints the edits as a diff for \"patch -p0\". Each PATH is a file or a folder; "
               "the default is the current folder.\n"
               "Each result is compiled and compared with the original first. If any file cannot "
               "be kept the same, nothing is changed.\n"
               "The exit status is 0 on success, 1 after a refusal or compile errors, and 2 after "
               "misuse."};
  Settings settings = {0};
  w->findings_stream = STREAM_ERRORS;
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Migrating", FLAGS, &settings)))
    return w->status;
  if (!settings.goal.edition)
    return workspace_misuse(w, "say which edition to move to, as in --edition=2024");

  ProjectList parts = {0};
  w->compiler->settings.keeps_syntax = true;
  w->compiler->settings.allows_unused_imports = true;
  if (!workspace_load_config(w, settings.config) || !parts_add_inputs(w, &parts) ||
      !compile(w, &settings, &parts))
    return w->status;
  return migrate(w, &settings, parts);
}
