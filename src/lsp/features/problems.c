// The file is compiled by itself, and linted if that brought no error, as on the command line.
#include "lsp/features/problems.h"

#include "base/sort.h"
#include "lsp/protocol/json_output.h"
#include "lsp/workspace/compilation.h"
#include "os/folder.h"

// A folder with more source than this is not compiled whole at each key.
enum { LARGEST_LINTED_FOLDER = 4 * 1024 * 1024 };

static void add_problem(Problems *problems, const Diagnostic *diagnostic,
                        const LintFinding *finding) {
  if (problems->list.count < MOST_PROBLEMS)
    VECTOR_PUSH(problems->snapshot->arena, &problems->list, (Problem){diagnostic, finding});
}

// Shows, at `span`, a diagnostic that is about another file.
static void add_pointer(Problems *problems, Span span, const char *subject,
                        const Diagnostic *cause) {
  Reporter reporter = {.arena = problems->snapshot->arena};
  Str message = str_format(reporter.arena, "%s: %s", subject, cause->message);
  Diagnostic *pointer = report_message(&reporter, cause->severity, cause->name, span, message.data);
  if (cause->source)
    report_note(&reporter, pointer, cause->source, cause->span, "it is here");
  add_problem(problems, pointer, NULL);
}

// ---- The compiler's ----

// The first error in the import's file, or else in the nearest file behind it.
static const Diagnostic *error_behind(Arena *arena, const StrMap *first_errors, const File *model,
                                      const Import *start) {
  VECTOR(const Import *) queue = {0};
  StrMap seen = {0};
  VECTOR_PUSH(arena, &queue, start);
  str_map_add(arena, &seen, model->base.name, model);

  for (size_t i = 0; i < queue.count; i++) {
    const Import *import = queue.items[i];
    if (str_map_add(arena, &seen, import->name, import))
      continue;

    const Diagnostic *error = str_map_get(first_errors, import->name);
    if (error)
      return error;
    FOR_EACH(const Import, next, import->file ? import->file->imports : NULL,
             import->file ? import->file->import_count : 0)
      VECTOR_PUSH(arena, &queue, next);
  }
  return NULL;
}

static void add_errors_of_imports(Problems *problems, const StrMap *first_errors) {
  Arena *arena = problems->snapshot->arena;
  const File *model = problems->model;
  FOR_EACH(const Import, import, model->imports, model->import_count) {
    const Diagnostic *error = error_behind(arena, first_errors, model, import);
    if (error)
      add_pointer(problems, import->span,
                  str_format(arena, "in \"%s\"", error->source->name.data).data, error);
  }
}

static bool is_muted(const Snapshot *snapshot, const Placement *placement,
                     const Diagnostic *diagnostic) {
  if (config_drops_warning(snapshot->arena, &placement->settings->config, diagnostic))
    return true;

  const Session *session = snapshot->session;
  Warning warning = diagnostic->name ? warning_by_name(str_from(diagnostic->name)) : WARNING_COUNT;
  return warning < WARNING_COUNT && session->options.is_muted && session->options.is_muted[warning];
}

static void add_compiler_problems(Problems *problems, const Placement *placement,
                                  const Compiler *compiler) {
  StrMap first_errors = {0};
  FOR_EACH(Diagnostic *const, each, compiler->reporter.list.items, compiler->reporter.list.count) {
    const Diagnostic *diagnostic = *each;
    const Source *source = diagnostic->source;
    if (source && !str_equal(source->name, placement->name)) {
      if (diagnostic->severity == SEVERITY_ERROR)
        str_map_add(problems->snapshot->arena, &first_errors, source->name, diagnostic);
    } else if (!is_muted(problems->snapshot, placement, diagnostic)) {
      add_problem(problems, diagnostic, NULL);
    }
  }

  if (problems->model && first_errors.count)
    add_errors_of_imports(problems, &first_errors);
}

// ---- Lint's ----

const Import *problem_unused_import(const File *model, const Diagnostic *diagnostic) {
  if (!model || !diagnostic->name ||
      warning_by_name(str_from(diagnostic->name)) != WARNING_UNUSED_IMPORT)
    return NULL;

  FOR_EACH(const Import, import, model->imports, model->import_count)
    if (import->span.start <= diagnostic->span.start && diagnostic->span.start < import->span.end)
      return import;
  return NULL;
}

static bool repeats_warning(const Problems *problems, const LintFinding *finding) {
  if (!finding->import || finding->rule != lint_rule_named(STR("IMPORT_USED")))
    return false;

  FOR_EACH(const Problem, problem, problems->list.items, problems->list.count) {
    const Import *import = problem_unused_import(problems->model, problem->diagnostic);
    if (import && import->span.start == finding->import->span.start)
      return true;
  }
  return false;
}

static bool compares_files(const Placement *placement) {
  LintRuleSet rules = lint_plan_job(&placement->settings->lint, placement->module)->rules;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (rule->survey && (rules & lint_rule_bit(rule)))
      return true;
  return false;
}

// The other .proto files of the folder; none if they are too large.
static SeenFileList find_neighbours(Snapshot *snapshot, const SeenFile *file) {
  Arena *arena = snapshot->arena;
  Folder folder = {0};
  Str path = snapshot_look(snapshot, path_through_last_slash(file->path))->path;
  if (folder_read(arena, path.data, &folder))
    return (SeenFileList){0};

  PathList names = {0};
  FOR_EACH(const FolderEntry, entry, folder.entries.items, folder.entries.count)
    if (entry->kind == FILE_REGULAR && entry->name.data[0] != '.' &&
        str_ends_with(entry->name, STR(".proto")))
      VECTOR_PUSH(arena, &names, entry->name);
  SORT(arena, names.items, names.count, compare_strs);

  SeenFileList neighbours = {0};
  uint64_t size = 0;
  FOR_EACH(const Str, name, names.items, names.count) {
    SeenFile *other = snapshot_look(snapshot, path_join(arena, path, *name));
    size += other->status.size;
    if (size > LARGEST_LINTED_FOLDER)
      return (SeenFileList){0};
    if (other->same != file->same)
      VECTOR_PUSH(arena, &neighbours, other);
  }
  return neighbours;
}

// Some rules compare the files of a folder or a package. NULL if there is nothing sound to compare.
static Compilation *compile_with_neighbours(Snapshot *snapshot, const Placement *placement) {
  SeenFileList neighbours = find_neighbours(snapshot, placement->file);
  if (!neighbours.count)
    return NULL;

  Compilation *compilation = compilation_start(snapshot, placement);
  FOR_EACH(SeenFile *const, file, neighbours.items, neighbours.count) {
    const Placement *other = placement_find(snapshot->arena, snapshot, *file);
    if (other->module == placement->module && placement_has_same_roots(other, placement))
      compilation_add(compilation, other);
  }
  return compilation_run(compilation) ? compilation : NULL;
}

static void add_lint_findings(Problems *problems, const Placement *placement,
                              const Compilation *alone) {
  Snapshot *snapshot = problems->snapshot;
  const Compilation *compilation =
      compares_files(placement) ? compile_with_neighbours(snapshot, placement) : NULL;
  if (!compilation)
    compilation = alone;

  const File *model = compilation_file(compilation, placement);
  LintFindings findings = lint_plan_run(snapshot->arena, &placement->settings->lint,
                                        placement->module, &compilation->compiler->schema);
  FOR_EACH(LintFinding *const, finding, findings.items, findings.count)
    if ((*finding)->subject->file == model && !repeats_warning(problems, *finding))
      add_problem(problems, &(*finding)->diagnostic, *finding);
}

Problems problems_find(Snapshot *snapshot, SeenFile *file) {
  const Placement *placement = placement_find(snapshot->arena, snapshot, file);
  Compilation *compilation = compilation_start(snapshot, placement);
  bool is_valid = compilation_run(compilation);
  Problems problems = {.snapshot = snapshot, .model = compilation_file(compilation, placement)};

  const DiagnosticList *faults = &placement->settings->faults.list;
  FOR_EACH(Diagnostic *const, fault, faults->items, faults->count)
    if ((*fault)->severity == SEVERITY_ERROR)
      add_pointer(&problems, NO_SPAN, "in the configuration", *fault);

  add_compiler_problems(&problems, placement, compilation->compiler);
  if (is_valid && placement->module)
    add_lint_findings(&problems, placement, compilation);
  return problems;
}

// ---- Writing ----

// NULL if the editor cannot be taken there.
static FileView *view_of(Problems *problems, const Source *source) {
  if (!source || !source->text.data)
    return NULL;

  Snapshot *snapshot = problems->snapshot;
  void **slot = int_map_slot(snapshot->arena, &problems->views, (uintptr_t)source);
  FileView *view = *slot;
  if (!view) {
    *slot = view = ARENA_NEW(snapshot->arena, FileView);
    *view =
        file_view_make(snapshot->arena, snapshot, snapshot_file_of(snapshot, source), source->text);
  }
  return view->uri.data ? view : NULL;
}

static bool is_shown_as_place(Problems *problems, const Diagnostic *note) {
  return problems->snapshot->session->abilities.shows_related_places &&
         view_of(problems, note->source);
}

// With the notes that cannot be shown as places.
static Str full_message(Problems *problems, const Diagnostic *diagnostic) {
  Arena *arena = problems->snapshot->arena;
  Buffer message = {.arena = arena};
  buffer_append_text(&message, diagnostic->message);

  for (const Diagnostic *note = diagnostic->note; note; note = note->note) {
    if (is_shown_as_place(problems, note))
      continue;
    buffer_push(&message, '\n');
    Position start;
    Position end;
    if (diagnostic_locate(arena, note, &start, &end))
      buffer_format(&message, "%s:%u: ", note->source->name.data, (unsigned)start.line);
    buffer_append_text(&message, note->message);
  }
  return buffer_view(&message);
}

static void put_related_places(Buffer *out, Problems *problems, const Diagnostic *diagnostic) {
  json_put_array(out, "relatedInformation");
  for (const Diagnostic *note = diagnostic->note; note; note = note->note) {
    if (!is_shown_as_place(problems, note))
      continue;
    json_put_object(out, NULL);
    location_put(out, "location", view_of(problems, note->source), note->span);
    json_put_string(out, "message", str_from(note->message));
    json_end_object(out);
  }
  json_end_array(out);
}

void problem_put(Buffer *out, Problems *problems, const Problem *problem, LineTable *lines) {
  static const int SEVERITIES[] = {
      [SEVERITY_ERROR] = 1, [SEVERITY_WARNING] = 2, [SEVERITY_NOTE] = 3};
  const Diagnostic *diagnostic = problem->diagnostic;

  json_put_object(out, NULL);
  line_table_put_range(out, "range", lines, diagnostic->span);
  json_put_number(out, "severity", SEVERITIES[diagnostic->severity]);
  json_put_string(out, "source", problem->finding ? STR("cproto lint") : STR("cproto"));
  if (diagnostic->name)
    json_put_string(out, "code", str_from(diagnostic->name));
  json_put_string(out, "message", full_message(problems, diagnostic));

  if (diagnostic->note && problems->snapshot->session->abilities.shows_related_places)
    put_related_places(out, problems, diagnostic);
  json_end_object(out);
}
