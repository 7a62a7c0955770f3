// Renaming across files.
//
// Rather than list all the ways in which a new name can go wrong, the edits are tried. The files
// are compiled before and after, and each must have no more errors, and every name in it must mean
// what it meant. That also catches this, which compiles well:
//
//   message Price {}
//   message Order {
//     message Cost {}      // Renamed to Price, ...
//     Price price = 1;     // ... it would become the type of this field.
//   }
#include "base/hash.h"
#include "base/scan.h"
#include "lsp/features/handlers.h"
#include "lsp/features/locations.h"
#include "lsp/features/occurrences.h"
#include "lsp/workspace/survey.h"
#include "model/element.h"
#include "model/options.h"

// What a file came to before the edits.
typedef struct FileOutcome {
  size_t error_count;
  uint64_t meaning; // A hash of what its names resolve to.
  Str edited_text;  // The data is NULL if nothing changes.
} FileOutcome;

typedef struct Renaming {
  Request *request;
  Arena *scratch;
  SymbolKey key;
  Str new_name;
  IntMap outcomes; // By SeenFile.
} Renaming;

// Returns what is at the cursor, or no element after failing the request.
static Occurrence find_subject(Request *request) {
  Occurrence found = occurrence_at(request->arena, request->model, request->offset);
  const Element *element = found.element;
  if (!element || element->kind == KIND_FILE)
    request_fail(request, ERROR_REQUEST_FAILED, "there is no name here that can be renamed");
  else if (element->is_implied)
    request_fail(request, ERROR_REQUEST_FAILED, "\"%s\" is part of a map, and cannot be renamed",
                 element->name.data);
  else if (symbol_key_of(request->snapshot, element).file->well_known_name.size)
    request_fail(request, ERROR_REQUEST_FAILED, "\"%s\" is built in, and cannot be renamed",
                 element_full_name(request->arena, element));
  return request->error ? (Occurrence){0} : found;
}

void lsp_prepare_rename(Request *request) {
  Occurrence found = find_subject(request);
  if (found.element)
    line_table_put_range(&request->result, NULL, &request->lines, found.span);
}

// ---- Clashes ----

// Files that never meet in one compilation of ours still do in a build.
static bool check_name_is_free(const Renaming *r, const Element *element) {
  Request *request = r->request;
  Snapshot *snapshot = request->snapshot;
  Str scope = str_from(element_full_name(request->arena, element_scope(element)));
  const Placement *home = placement_find(request->arena, snapshot, r->key.file);

  SeenFileList files = survey_files(snapshot, request->placement);
  FOR_EACH(SeenFile *const, file, files.items, files.count) {
    const Outline *outline = snapshot_outline(snapshot, *file);
    if (!str_equal(outline->package, element->file->package->full_name))
      continue;

    FOR_EACH(const OutlineSymbol, symbol, outline->symbols, outline->symbol_count) {
      if (symbol->kind == DECL_EXTEND || !str_equal(symbol->name.text, r->new_name) ||
          !str_equal(outline_scope_name(r->scratch, outline, symbol), scope))
        continue;

      // Another project in the workspace may have the same package.
      const Placement *other = placement_find(r->scratch, snapshot, *file);
      if (placement_shares_roots(r->scratch, home, other))
        return request_fail(request, ERROR_REQUEST_FAILED, "\"%s\" is already defined in \"%s\"",
                            outline_full_name(r->scratch, outline, symbol).data, other->name.data);
    }
  }
  return true;
}

// ---- Trying the edits ----

static FileOutcome outcome_of(Arena *scratch, const Compilation *compilation, const File *model) {
  FileOutcome outcome = {0};
  const DiagnosticList *diagnostics = &compilation->compiler->reporter.list;
  FOR_EACH(Diagnostic *const, each, diagnostics->items, diagnostics->count)
    outcome.error_count += (*each)->source == model->source && (*each)->severity == SEVERITY_ERROR;

  // An element's path is made of indexes, so it outlasts a change of name.
  Buffer path = {.arena = scratch};
  FOR_EACH(const Reference, reference, model->references.items, model->references.count) {
    const Element *element = reference->element;
    if (element->kind == KIND_PACKAGE)
      continue;
    path.size = 0;
    buffer_append(&path, element->file->base.name);
    element_append_path(&path, element);
    outcome.meaning = hash_mix(outcome.meaning ^ hash_str(buffer_view(&path)));
  }
  return outcome;
}

static EditList plan_edits(const Renaming *r, const File *model) {
  EditList edits = edits_start(r->scratch, model->source);
  OccurrenceList found = occurrences_of(r->scratch, r->request->snapshot, model, r->key);

  FOR_EACH(const Occurrence, each, found.items, found.count) {
    bool names_groups_field =
        r->key.is_group && !str_equal(source_slice(model->source, each->span), r->key.name);
    edits_replace(&edits, each->span,
                  names_groups_field ? lower_case_name(r->scratch, r->new_name) : r->new_name);
  }
  return edits;
}

// Names that such an import may have held draw no errors.
static bool has_broken_import(const File *model) {
  FOR_EACH(const Import, import, model->imports, model->import_count)
    if (!import->file || import->file->holes || import->file->is_incomplete)
      return true;
  return false;
}

static void edit_file(void *context, const Compilation *compilation, SeenFile *file,
                      const File *model) {
  Renaming *r = context;
  Request *request = r->request;
  arena_reset(r->scratch);

  FileOutcome *outcome = ARENA_NEW(request->arena, FileOutcome);
  *outcome = outcome_of(r->scratch, compilation, model);
  int_map_add(request->arena, &r->outcomes, (uintptr_t)file, outcome);
  if ((outcome->error_count || has_broken_import(model)) &&
      occurrences_miss_word(r->scratch, model, r->key.name))
    request_fail(request, ERROR_REQUEST_FAILED,
                 "an error in \"%s\" hides what \"%s\" means there; mend that first",
                 model->base.name.data, r->key.name.data);

  EditList edits = plan_edits(r, model);
  if (!edits.list.count)
    return;
  Str edited = edits_apply_within(&edits, (Span){0, (uint32_t)edits.text.size});
  outcome->edited_text = scan_padded_copy(request->arena, edited);

  FileView view = file_view_make(r->scratch, request->snapshot, file, model->source->text);
  workspace_edit_add(&request->result, request->session, &view, &edits);
}

// Of the errors in a file, one that names the new name is most likely the new one.
static const char *likeliest_new_error(const Renaming *r, const Compilation *compilation,
                                       const File *model) {
  const char *message = "";
  const DiagnosticList *diagnostics = &compilation->compiler->reporter.list;
  FOR_EACH(Diagnostic *const, each, diagnostics->items, diagnostics->count) {
    if ((*each)->source != model->source || (*each)->severity != SEVERITY_ERROR)
      continue;
    message = (*each)->message;
    if (str_find(str_from(message), r->new_name) != STR_NOT_FOUND)
      break;
  }
  return message;
}

static void compare_file(void *context, const Compilation *compilation, SeenFile *file,
                         const File *model) {
  const Renaming *r = context;
  const FileOutcome *before = int_map_get(&r->outcomes, (uintptr_t)file);
  if (!before || r->request->error)
    return;

  arena_reset(r->scratch);
  FileOutcome after = outcome_of(r->scratch, compilation, model);
  if (after.error_count > before->error_count)
    request_fail(r->request, ERROR_REQUEST_FAILED, "that name would break \"%s\": %s",
                 model->base.name.data, likeliest_new_error(r, compilation, model));
  else if (after.meaning != before->meaning)
    request_fail(r->request, ERROR_REQUEST_FAILED,
                 "that name would change what a name in \"%s\" refers to", model->base.name.data);
}

static void edit_and_compare(Renaming *r) {
  Request *request = r->request;
  Snapshot *snapshot = request->snapshot;
  SeenFileList files = occurrences_find_files(snapshot, request->placement, r->key, r->new_name);

  workspace_edit_start(&request->result, NULL, request->session);
  survey_compile(snapshot, files, edit_file, r);
  workspace_edit_end(&request->result, request->session);
  if (request->error)
    return;

  FOR_EACH(SeenFile *const, file, files.items, files.count) {
    const FileOutcome *outcome = int_map_get(&r->outcomes, (uintptr_t)*file);
    if (outcome && outcome->edited_text.data)
      (*file)->same->text = outcome->edited_text;
  }
  survey_compile(snapshot, files, compare_file, r);
}

// ---- What changes for others ----

static Str describe_field_change(Arena *arena, const Field *field, Str new_name) {
  if (field->is_extension)
    return STR("JSON will change: it calls an extension by its full name");

  Buffer new_json_name = {.arena = arena};
  name_append_camel_case(&new_json_name, new_name, false);
  Str old_json_name = field_json_name(arena, field);
  if (field->extras->json_name.data || str_equal(old_json_name, buffer_view(&new_json_name)))
    return STR("");

  return str_format(
      arena, "JSON will change: \"%.*s\" becomes \"%s\"; to keep it, add [json_name = \"%.*s\"]",
      STR_ARG(old_json_name), buffer_finish(&new_json_name).data, STR_ARG(old_json_name));
}

// Empty if only generated code changes.
static Str describe_change(const Renaming *r, const Element *element) {
  Arena *arena = r->request->arena;
  Str new_name = r->new_name;
  if (r->key.is_group)
    return STR("JSON will change: a group's name is also that of its field");

  switch (element->kind) {
  case KIND_FIELD:
    return describe_field_change(arena, as_field(element), new_name);
  case KIND_ENUM_VALUE:
    if (options_json_string(as_enum_value(element)).data)
      return STR("");
    return str_format(arena, "JSON will change: \"%s\" becomes \"%s\"", element->name.data,
                      new_name.data);
  case KIND_MESSAGE:
    return STR("JSON and binary data will change where this message is packed in an Any");
  case KIND_SERVICE:
  case KIND_METHOD:
    return STR("the path of each call will change, so clients and servers must change together");
  default:
    return STR("");
  }
}

void lsp_rename(Request *request) {
  Arena *arena = request->arena;
  Str new_name = json_string(json_get(request->params, "newName"));
  if (!is_identifier(new_name)) {
    request_fail(request, ERROR_BAD_PARAMETERS,
                 "\"%s\" is not a name; use letters, digits and \"_\", and no digit first",
                 str_clip(arena, new_name, LONGEST_QUOTED_TOKEN).data);
    return;
  }

  const Element *element = find_subject(request).element;
  if (!element || str_equal(element->name, new_name))
    return;

  Renaming renaming = {.request = request,
                       .scratch = arena_child(arena),
                       .key = symbol_key_of(request->snapshot, element),
                       .new_name = str_copy(arena, new_name)};
  edit_and_compare(&renaming);
  if (!request->error && check_name_is_free(&renaming, element))
    request->message = describe_change(&renaming, element);
}
