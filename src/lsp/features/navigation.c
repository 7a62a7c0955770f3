// Going to a definition, and finding uses.
#include "lsp/features/handlers.h"
#include "lsp/features/locations.h"
#include "lsp/features/occurrences.h"
#include "lsp/workspace/survey.h"
#include "model/element.h"

// Returns whether the editor can open it.
static bool put_definition(Request *request, const Element *element) {
  const Source *source = element->file->source;
  const SeenFile *file = snapshot_file_of(request->snapshot, source);
  FileView view = file_view_make(request->arena, request->snapshot, file, source->text);
  if (!view.uri.data)
    return false;

  Span span = element->kind == KIND_FILE ? NO_SPAN : element_name_span(element);
  location_put(&request->result, NULL, &view, span);
  return true;
}

void lsp_definition(Request *request) {
  const Element *element = occurrence_at(request->arena, request->model, request->offset).element;
  if (element && !put_definition(request, element))
    request_fail(request, ERROR_REQUEST_FAILED,
                 "\"%s\" is built in, and cannot be written to a cache folder to be opened; set "
                 "XDG_CACHE_HOME",
                 element->file->base.name.data);
}

typedef struct ReferenceSearch {
  Request *request;
  Arena *scratch;
  SymbolKey key;
} ReferenceSearch;

static void put_uses(void *context, const Compilation *compilation, SeenFile *file,
                     const File *model) {
  (void)compilation;
  const ReferenceSearch *search = context;
  Snapshot *snapshot = search->request->snapshot;
  arena_reset(search->scratch);

  OccurrenceList found = occurrences_of(search->scratch, snapshot, model, search->key);
  if (!found.count)
    return;

  FileView view = file_view_make(search->scratch, snapshot, file, model->source->text);
  FOR_EACH(const Occurrence, each, found.items, found.count)
    if (!each->is_declaration && view.uri.data)
      location_put(&search->request->result, NULL, &view, each->span);
}

void lsp_references(Request *request) {
  const Element *element = occurrence_at(request->arena, request->model, request->offset).element;
  if (!element)
    return;

  json_put_array(&request->result, NULL);
  if (json_is(json_get(request->params, "context.includeDeclaration"), JSON_TRUE))
    put_definition(request, element);

  Snapshot *snapshot = request->snapshot;
  ReferenceSearch search = {request, arena_child(request->arena), symbol_key_of(snapshot, element)};
  SeenFileList files = occurrences_find_files(snapshot, request->placement, search.key, STR(""));
  survey_compile(snapshot, files, put_uses, &search);
  json_end_array(&request->result);
}

void lsp_highlights(Request *request) {
  enum { HIGHLIGHT_READ = 2, HIGHLIGHT_WRITE = 3 };
  const Element *element = occurrence_at(request->arena, request->model, request->offset).element;
  if (!element)
    return;

  SymbolKey key = symbol_key_of(request->snapshot, element);
  OccurrenceList found = occurrences_of(request->arena, request->snapshot, request->model, key);

  Buffer *out = &request->result;
  json_put_array(out, NULL);
  FOR_EACH(const Occurrence, each, found.items, found.count) {
    json_put_object(out, NULL);
    line_table_put_range(out, "range", &request->lines, each->span);
    json_put_number(out, "kind", each->is_declaration ? HIGHLIGHT_WRITE : HIGHLIGHT_READ);
    json_end_object(out);
  }
  json_end_array(out);
}
