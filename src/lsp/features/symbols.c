// The symbols of a document and of the workspace. Both need only the syntax.
#include "lsp/features/handlers.h"
#include "lsp/features/locations.h"
#include "lsp/features/matching.h"
#include "lsp/workspace/survey.h"
#include "syntax/parse.h"

enum { MOST_WORKSPACE_SYMBOLS = 500 };

// The protocol's SymbolKind, with its name for each.
static const int SYMBOL_KINDS[] = {
    [DECL_MESSAGE] = 23,    // Struct
    [DECL_FIELD] = 8,       // Field
    [DECL_ONEOF] = 19,      // Object
    [DECL_EXTEND] = 3,      // Namespace
    [DECL_ENUM] = 10,       // Enum
    [DECL_ENUM_VALUE] = 22, // EnumMember
    [DECL_SERVICE] = 11,    // Interface
    [DECL_METHOD] = 6,      // Method
};

// A SymbolInformation.
static void put_flat_symbol(Buffer *out, FileView *view, const Outline *outline,
                            const OutlineSymbol *symbol) {
  json_put_object(out, NULL);
  json_put_string(out, "name", symbol->name.text);
  json_put_number(out, "kind", SYMBOL_KINDS[symbol->kind]);
  json_put_string(out, "containerName", outline_scope_name(out->arena, outline, symbol));
  location_put(out, "location", view, symbol->name.span);
  json_end_object(out);
}

// ---- A document ----

static void put_nested_symbols(Request *request, const char *key, const Decl *parent) {
  Buffer *out = &request->result;
  json_put_array(out, key);

  FOR_EACH_LINKED(const Decl, statement, parent->children) {
    const Decl *decl = outline_declared_by(statement);
    if (!decl || !decl->name.text.size)
      continue;

    json_put_object(out, NULL);
    json_put_string(out, "name", decl->name.text);
    if (decl->kind == DECL_FIELD)
      json_put_string(out, "detail",
                      source_slice(&request->source, as_ast_field(decl)->type.name.span));
    json_put_number(out, "kind", SYMBOL_KINDS[decl->kind]);

    // A statement that was cut short may not know its end.
    Span whole = {statement->span.start, MAX(statement->span.end, decl->name.span.end)};
    line_table_put_range(out, "range", &request->lines, whole);
    line_table_put_range(out, "selectionRange", &request->lines, decl->name.span);
    if (decl->children)
      put_nested_symbols(request, "children", decl);
    json_end_object(out);
  }
  json_end_array(out);
}

static void put_flat_symbols(Request *request) {
  FileView view =
      file_view_make(request->arena, request->snapshot, request->file, request->source.text);
  const Outline *outline = snapshot_outline(request->snapshot, request->file);

  json_put_array(&request->result, NULL);
  FOR_EACH(const OutlineSymbol, symbol, outline->symbols, outline->symbol_count)
    put_flat_symbol(&request->result, &view, outline, symbol);
  json_end_array(&request->result);
}

void lsp_document_symbols(Request *request) {
  if (!request->session->abilities.nests_symbols) {
    put_flat_symbols(request);
    return;
  }

  Reporter ignored = {.arena = request->arena, .source = &request->source};
  put_nested_symbols(request, NULL, &parse_file(request->arena, &ignored)->decl);
}

// ---- The workspace ----

typedef struct FoundSymbol {
  const SeenFile *file;
  const OutlineSymbol *symbol;
} FoundSymbol;

// The first few of each quality.
typedef struct SymbolSearch {
  Arena *arena, *scratch;
  Str name, qualifier; // The query's last part, and what is before it.
  VECTOR(FoundSymbol) found[MATCH_NONE];
} SymbolSearch;

static void search_file(SymbolSearch *search, const SeenFile *file, const Outline *outline) {
  FOR_EACH(const OutlineSymbol, symbol, outline->symbols, outline->symbol_count) {
    Match match = match_name(symbol->name.text, search->name);
    if (match == MATCH_NONE || symbol->kind == DECL_EXTEND ||
        search->found[match].count == MOST_WORKSPACE_SYMBOLS)
      continue;

    if (!search->qualifier.size || match_name(outline_scope_name(search->scratch, outline, symbol),
                                              search->qualifier) <= MATCH_INSIDE)
      VECTOR_PUSH(search->arena, &search->found[match], (FoundSymbol){file, symbol});
  }
  arena_reset(search->scratch);
}

static void put_found_symbols(Request *request, const SymbolSearch *search) {
  const SeenFile *viewed = NULL;
  FileView view = {0};
  size_t room = MOST_WORKSPACE_SYMBOLS;

  for (Match match = MATCH_EXACT; match < MATCH_NONE; match++) {
    size_t count = MIN(search->found[match].count, room);
    room -= count;

    FOR_EACH(const FoundSymbol, each, search->found[match].items, count) {
      if (each->file != viewed) {
        viewed = each->file;
        arena_reset(search->scratch);
        Str text = seen_file_read(search->scratch, viewed).text;
        view = text.data ? file_view_make(search->scratch, request->snapshot, viewed, text)
                         : (FileView){0};
      }
      if (view.uri.data)
        put_flat_symbol(&request->result, &view, viewed->same->outline, each->symbol);
    }
  }
}

void lsp_workspace_symbols(Request *request) {
  Str query = json_string(json_get(request->params, "query"));
  if (!query.data) {
    request_fail(request, ERROR_BAD_PARAMETERS, "\"query\" must be a string");
    return;
  }

  query = str_without(str_trim(query), STR("."));
  SymbolSearch search = {.arena = request->arena,
                         .scratch = arena_child(request->arena),
                         .name = str_after_last(query, '.'),
                         .qualifier = str_before_last(query, '.')};
  SeenFileList files = survey_files(request->snapshot, NULL);
  FOR_EACH(SeenFile *const, file, files.items, files.count)
    search_file(&search, *file, snapshot_outline(request->snapshot, *file));

  json_put_array(&request->result, NULL);
  put_found_symbols(request, &search);
  json_end_array(&request->result);
}
