// What is imported is taken from the model, and all else from the outlines.
#include "lsp/completion/names.h"

#include "lsp/workspace/survey.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "source/builtin.h"

typedef struct NameSearch {
  Proposals *proposals;
  const Expectation *expectation;
  Request *request;
  Arena *scratch;
  bool wants_extensions;
  IntMap visible_files; // By SeenFile.
} NameSearch;

// The workspace's files, and the well-known ones that it has no copy of.
static SeenFileList importable_files(Request *request) {
  SeenFileList files = survey_files(request->snapshot, request->placement);
  FOR_EACH(const BuiltinFile, builtin, BUILTIN_FILES, BUILTIN_FILE_COUNT) {
    SeenFile *file = snapshot_well_known(request->snapshot, builtin->name);
    if (!file->document &&
        !tree_has_own(&request->placement->tree, request->arena, builtin->name, &(uint64_t){0}))
      VECTOR_PUSH(request->arena, &files, file);
  }
  return files;
}

// ---- Matching ----

typedef struct NameMatch {
  Match quality;
  bool is_by_last_part;
} NameMatch;

// "Times" finds google.protobuf.Timestamp by its last part, and "google.pro" by the whole.
static NameMatch match_spelling(const NameSearch *search, Str spelling) {
  Str typed = search->proposals->typed;
  Match whole = match_name(spelling, typed);
  if (whole <= MATCH_START || str_has_byte(typed, '.'))
    return (NameMatch){whole <= MATCH_INSIDE ? whole : MATCH_NONE, false};
  return (NameMatch){match_name(str_after_last(spelling, '.'), typed), true};
}

// Someone who has begun to type a longer spelling than is needed gets that one.
static Str choose_spelling(const NameSearch *search, Str shortest, Str dotted) {
  Str typed = search->proposals->typed;
  if (!str_has_byte(typed, '.') || str_starts_with(shortest, typed))
    return shortest;
  if (typed.data[0] == '.')
    return dotted;
  return shortest.size < dotted.size && match_name(str_drop(dotted, 1), typed) <= MATCH_INSIDE
             ? str_drop(dotted, 1)
             : shortest;
}

// Where the user has not opened them, an extension brings its own parentheses or brackets.
static Proposal make_proposal(const NameSearch *search, ProposalKind kind, Str spelling,
                              NameMatch match) {
  const Expectation *expectation = search->expectation;
  Arena *arena = search->request->arena;
  Str name = str_copy(arena, spelling);
  Proposal proposal = {.kind = kind,
                       .text = name,
                       .matched = match.is_by_last_part ? str_after_last(name, '.') : name};

  if (expectation->expected == EXPECTS_FIELD)
    proposal.text = str_format(arena, expectation->is_in_literal ? "[%s]" : "(%s)", name.data);
  return proposal;
}

// ---- What is imported ----

static bool is_wanted(const NameSearch *search, const Element *element) {
  const Expectation *expectation = search->expectation;
  if (search->wants_extensions)
    return element_is_extension(element) &&
           field_owner(as_field(element)) == expectation->message &&
           options_allow_target(as_field(element), expectation->target);

  bool is_type = element->kind == KIND_MESSAGE ||
                 (element->kind == KIND_ENUM && expectation->expected == EXPECTS_TYPE);
  return is_type && !element->is_implied &&
         (element->file == search->request->model || element_is_exported(element));
}

// Within the package a name is as short as it can be. From outside it, people write it in full.
static Str shortest_spelling(const NameSearch *search, const Element *element, Str dotted) {
  const Expectation *expectation = search->expectation;
  Str full = str_drop(dotted, 1);
  bool is_near = element->file->package == search->request->model->package;

  for (Str before = is_near ? full : STR("");;) {
    before = str_before_last(before, '.');
    Str spelling = str_drop(full, before.size + (before.size > 0));
    if (scope_find(expectation->visible, expectation->scope, spelling, !search->wants_extensions)
            .element == element)
      return spelling;
    if (!before.size)
      return dotted;
  }
}

static void propose_element(void *context, const Element *element) {
  const NameSearch *search = context;
  if (!is_wanted(search, element))
    return;

  Arena *arena = search->request->arena;
  Str dotted = str_format(arena, ".%s", element_full_name(arena, element));
  Str spelling = choose_spelling(search, shortest_spelling(search, element, dotted), dotted);
  NameMatch match = match_spelling(search, spelling);

  static const ProposalKind KINDS[KIND_COUNT] = {
      [KIND_MESSAGE] = PROPOSE_MESSAGE, [KIND_ENUM] = PROPOSE_ENUM, [KIND_FIELD] = PROPOSE_FIELD};
  Proposal proposal = make_proposal(search, KINDS[element->kind], spelling, match);
  proposal.element = element;
  proposals_add(search->proposals, match.quality,
                element->file == search->request->model ? DISTANCE_HERE : DISTANCE_IMPORTED,
                proposal);
}

static void propose_from_imports(NameSearch *search) {
  Request *request = search->request;
  const VisibleFiles *visible = search->expectation->visible;
  const Bitset *ids = search->wants_extensions ? &visible->for_options : &visible->imported;

  const FileList *files = &request->compilation->compiler->schema.files;
  FOR_EACH(const File *const, file, files->items, files->count) {
    if (!bitset_has(ids, (*file)->id))
      continue;
    const SeenFile *seen = snapshot_file_of(request->snapshot, (*file)->source)->same;
    int_map_add(request->arena, &search->visible_files, (uintptr_t)seen, seen);
    file_visit(*file, propose_element, search);
  }
}

// ---- What is not ----

// An outline does not know what an extendee's name resolves to, so its last part must do.
static bool is_wanted_symbol(const NameSearch *search, const OutlineSymbol *symbol) {
  const Expectation *expectation = search->expectation;
  if (search->wants_extensions)
    return symbol->kind == DECL_FIELD && symbol->parent && symbol->parent->kind == DECL_EXTEND &&
           str_equal(str_after_last(symbol->parent->name.text, '.'),
                     expectation->message->base.name);

  return !symbol->is_local &&
         (symbol->kind == DECL_MESSAGE ||
          (symbol->kind == DECL_ENUM && expectation->expected == EXPECTS_TYPE));
}

// Whether a name that starts so would be looked for in the wrong place.
static bool is_hidden(const NameSearch *search, Str spelling, Str intended_first_part) {
  const Expectation *expectation = search->expectation;
  Str first = str_before(spelling, '.');
  const Element *found = scope_find(expectation->visible, expectation->scope, first, false).element;
  return found && found->kind != KIND_FIELD && !element_has_full_name(found, intended_first_part);
}

static Str spelling_after_import(const NameSearch *search, Str package, Str dotted) {
  Str full = str_drop(dotted, 1);
  if (package.size && str_equal(package, search->request->model->package->full_name)) {
    Str relative = str_drop(full, package.size + 1);
    if (!is_hidden(search, relative,
                   str_take(full, package.size + 1 + str_before(relative, '.').size)))
      return relative;
  }
  return is_hidden(search, full, str_before(full, '.')) ? dotted : full;
}

static Distance distance_of(const NameSearch *search, const SeenFile *file,
                            const Outline *outline) {
  if (str_equal(outline->package, search->request->model->package->full_name))
    return DISTANCE_SAME_PACKAGE;
  return file->same->well_known_name.size ? DISTANCE_WELL_KNOWN : DISTANCE_ELSEWHERE;
}

// Most symbols can be ruled out without spelling their full names.
static bool may_match(const NameSearch *search, const Outline *outline, const OutlineSymbol *symbol,
                      Distance distance) {
  Str typed = search->proposals->typed;
  const OutlineSymbol *top = symbol;
  while (top->parent)
    top = top->parent;

  Match best = match_name(symbol->name.text, typed);
  if (str_has_byte(typed, '.') || match_name(outline->package, typed) <= MATCH_START ||
      match_name(top->name.text, typed) <= MATCH_START)
    best = best == MATCH_EXACT ? best : MATCH_START;
  return best != MATCH_NONE &&
         (str_has_byte(typed, '.') || proposals_have_room(search->proposals, best, distance));
}

static void propose_from_outline(const NameSearch *search, const SeenFile *file) {
  Request *request = search->request;
  const Outline *outline = snapshot_outline(request->snapshot, file);
  Distance distance = distance_of(search, file, outline);
  Str import = {0};

  FOR_EACH(const OutlineSymbol, symbol, outline->symbols, outline->symbol_count) {
    if (!is_wanted_symbol(search, symbol) || !may_match(search, outline, symbol, distance))
      continue;

    Str dotted = str_format(search->scratch, ".%s",
                            outline_full_name(search->scratch, outline, symbol).data);
    Str spelling =
        choose_spelling(search, spelling_after_import(search, outline->package, dotted), dotted);
    NameMatch match = match_spelling(search, spelling);
    if (!proposals_have_room(search->proposals, match.quality, distance))
      continue;

    if (!import.data)
      import = placement_import_name(request->arena, request->snapshot, request->placement, file);
    if (!import.data || file_find_import(request->model, import))
      return;

    static const ProposalKind KINDS[] = {
        [DECL_MESSAGE] = PROPOSE_MESSAGE, [DECL_ENUM] = PROPOSE_ENUM, [DECL_FIELD] = PROPOSE_FIELD};
    Proposal proposal = make_proposal(search, KINDS[symbol->kind], spelling, match);
    proposal.import = import;
    proposals_add(search->proposals, match.quality, distance, proposal);
  }
}

// A file that imports this one cannot be imported in turn.
static bool would_close_cycle(Request *request, const SeenFile *file) {
  return file->same == request->file->same ||
         outline_imports(snapshot_outline(request->snapshot, file), request->placement->name);
}

void propose_declared_names(Proposals *proposals) {
  Request *request = proposals->request;
  Expected expected = proposals->expectation->expected;
  NameSearch search = {.proposals = proposals,
                       .expectation = proposals->expectation,
                       .request = request,
                       .scratch = arena_child(request->arena),
                       .wants_extensions =
                           expected == EXPECTS_FIELD || expected == EXPECTS_EXTENSION};
  propose_from_imports(&search);

  SeenFileList files = importable_files(request);
  FOR_EACH(SeenFile *const, file, files.items, files.count) {
    if (!int_map_get(&search.visible_files, (uintptr_t)(*file)->same) &&
        !would_close_cycle(request, *file))
      propose_from_outline(&search, *file);
    arena_reset(search.scratch);
  }
}

void propose_import_paths(Proposals *proposals) {
  Request *request = proposals->request;
  Arena *arena = request->arena;
  StrMap offered = {0};

  SeenFileList files = importable_files(request);
  FOR_EACH(SeenFile *const, file, files.items, files.count) {
    Str name = placement_import_name(arena, request->snapshot, request->placement, *file);
    bool is_imported = file_find_import(request->model, name) && !str_equal(name, proposals->typed);
    if (!name.data || is_imported || would_close_cycle(request, *file) ||
        str_map_add(arena, &offered, name, *file))
      continue;

    Proposal proposal = {.kind = PROPOSE_FILE, .text = name, .matched = name};
    if (!proposals->expectation->is_in_string)
      proposal.text = str_format(arena, "\"%.*s\"", STR_ARG(name));

    Match match = match_name(name, proposals->typed);
    bool is_beside = str_equal(path_folder(name), path_folder(request->placement->name));
    Distance far = (*file)->well_known_name.size ? DISTANCE_WELL_KNOWN : DISTANCE_ELSEWHERE;
    if (match <= MATCH_INSIDE)
      proposals_add(proposals, match, is_beside ? DISTANCE_SAME_PACKAGE : far, proposal);
  }
}
