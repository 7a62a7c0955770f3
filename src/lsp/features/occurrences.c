// Declarations come from the model, imports from the syntax tree, and all else from the linker.
#include "lsp/features/occurrences.h"

#include "base/ascii.h"
#include "base/hash.h"
#include "base/scan.h"
#include "base/sort.h"
#include "base/utf8.h"
#include "lsp/workspace/survey.h"
#include "model/element.h"
#include "model/lookup.h"
#include "schema/lookup/scope.h"
#include "source/builtin.h"
#include "syntax/lexer.h"

typedef struct Collector {
  Arena *arena;
  const File *model;
  OccurrenceList found;
  VECTOR(Span) words; // Of the name at hand.
} Collector;

static void add_occurrence(Collector *c, Span span, const Element *element, bool is_declaration) {
  const Field *field = element->kind == KIND_FIELD ? as_field(element) : NULL;
  if (field && field->type == TYPE_GROUP && field->named_type)
    element = field->named_type;
  VECTOR_PUSH(c->arena, &c->found, (Occurrence){span, element, is_declaration});
}

static void add_declaration(void *context, const Element *element) {
  Span span = element_name_span(element);
  if (span.start < span.end && element->kind != KIND_EXTENSION_RANGE)
    add_occurrence(context, span, element, true);
}

static void add_imports(Collector *c) {
  FOR_EACH_LINKED(const Decl, decl, c->model->syntax->decl.children) {
    const Import *import =
        decl->kind == DECL_IMPORT ? file_find_import(c->model, decl->name.text) : NULL;
    if (import && import->file)
      add_occurrence(c, decl->name.span, &import->file->base, false);
  }
}

// The last word is the element, the one before it the element's scope, and so on.
static void add_reference(Collector *c, const Reference *reference) {
  Lexer lexer;
  Reporter ignored = {.arena = c->arena};
  lexer_start(&lexer, c->model->source->text.data, reference->span, DIALECT_LITERAL, &ignored);
  for (c->words.count = 0; lexer.token.kind != TOKEN_END; lexer_next(&lexer))
    if (lexer.token.kind == TOKEN_WORD)
      VECTOR_PUSH(c->arena, &c->words, lexer.token.span);

  const Element *element = reference->element;
  for (; c->words.count && element->kind != KIND_PACKAGE; element = element_scope(element)) {
    // Where a group's field would name its type, there is only the keyword.
    Span word = c->words.items[--c->words.count];
    if (str_equal(source_slice(c->model->source, word), element->name))
      add_occurrence(c, word, element, false);
  }
}

static OccurrenceList all_occurrences(Arena *arena, const File *model) {
  Collector collector = {.arena = arena, .model = model};
  file_visit(model, add_declaration, &collector);
  add_imports(&collector);
  FOR_EACH(const Reference, reference, model->references.items, model->references.count)
    add_reference(&collector, reference);
  return collector.found;
}

// ---- At the cursor ----

static bool holds(Span span, uint32_t offset) {
  return span.start <= offset && offset <= span.end;
}

// The scope of the unreadable statement at the offset; NULL if it is in none.
static const Element *scope_of_hole(const File *model, const Decl *body, const Element *scope,
                                    uint32_t offset) {
  FOR_EACH_LINKED(const Decl, statement, body->children) {
    if (!holds(statement->span, offset))
      continue;
    if (statement->kind == DECL_HOLE)
      return scope;

    const Decl *decl = outline_declared_by(statement);
    if (!decl)
      continue;
    Str name = decl->name.text;
    const Element *inner =
        decl->kind == DECL_MESSAGE ? symbols_find(model, scope, name, hash_str(name)) : NULL;
    const Element *found = scope_of_hole(model, decl, inner ? inner : scope, offset);
    if (found)
      return found;
  }
  return NULL;
}

// The linker never saw the statement that is being typed, so it is asked about the word now.
static Occurrence occurrence_in_hole(Arena *arena, const File *model, uint32_t offset) {
  const Element *scope = scope_of_hole(model, &model->syntax->decl, &model->package->base, offset);
  const char *text = model->source->text.data;
  Span word = {offset, (uint32_t)(scan_word(text + offset) - text)};
  while (word.start && ascii_is_word(text[word.start - 1]))
    word.start--;
  if (!scope || word.start == word.end)
    return (Occurrence){0};

  Span name = word;
  while (name.start && (ascii_is_word(text[name.start - 1]) || text[name.start - 1] == '.'))
    name.start--;

  VisibleFiles visible = {.arena = arena};
  visible_files_start(&visible, model);
  const Element *found =
      scope_find(&visible, scope, source_slice(model->source, name), false).element;
  return (Occurrence){.span = word, .element = found && found->file ? found : NULL};
}

Occurrence occurrence_at(Arena *arena, const File *model, uint32_t offset) {
  if (!model)
    return (Occurrence){0};

  OccurrenceList all = all_occurrences(arena, model);
  Occurrence before = {0};
  FOR_EACH(const Occurrence, each, all.items, all.count) {
    if (each->span.start <= offset && offset < each->span.end)
      return *each;
    if (each->span.end == offset && !before.element)
      before = *each;
  }
  return before.element || !model->holes ? before : occurrence_in_hole(arena, model, offset);
}

// ---- Of one symbol ----

static bool is_group(const Element *element) {
  if (element->kind != KIND_MESSAGE || element->is_implied)
    return false;
  const Decl *decl = element->decl;
  return !str_starts_with(source_slice(element->file->source, decl->span), STR("message"));
}

SymbolKey symbol_key_of(Snapshot *snapshot, const Element *element) {
  return (SymbolKey){snapshot_file_of(snapshot, element->file->source)->same, element->name,
                     element->name_offset, element->kind, is_group(element)};
}

// One file may be imported by different names.
static bool has_key(Snapshot *snapshot, const Element *element, SymbolKey key) {
  if (element->kind != key.kind)
    return false;
  if (key.kind != KIND_FILE &&
      (element->name_offset != key.name_offset || !str_equal(element->name, key.name)))
    return false;
  return symbol_key_of(snapshot, element).file == key.file;
}

static int compare_places(const void *a, const void *b) {
  return COMPARE(((const Occurrence *)a)->span.start, ((const Occurrence *)b)->span.start);
}

OccurrenceList occurrences_of(Arena *arena, Snapshot *snapshot, const File *model, SymbolKey key) {
  OccurrenceList all = all_occurrences(arena, model);
  OccurrenceList matches = {0};
  FOR_EACH(const Occurrence, each, all.items, all.count)
    if (has_key(snapshot, each->element, key))
      VECTOR_PUSH(arena, &matches, *each);
  SORT(arena, matches.items, matches.count, compare_places);

  // The linker may meet one name several times, as it does an option that map entries inherit.
  size_t kept = 0;
  FOR_EACH(const Occurrence, each, matches.items, matches.count)
    if (!kept || matches.items[kept - 1].span.start != each->span.start)
      matches.items[kept++] = *each;
  matches.count = kept;
  return matches;
}

bool occurrences_miss_word(Arena *arena, const File *model, Str word) {
  IntMap starts = {0};
  OccurrenceList all = all_occurrences(arena, model);
  FOR_EACH(const Occurrence, each, all.items, all.count)
    int_map_add(arena, &starts, each->span.start, each);

  Lexer lexer;
  Reporter ignored = {.arena = arena};
  Str text = model->source->text;
  Span whole = {utf8_mark_size(text), (uint32_t)text.size};
  for (lexer_start(&lexer, text.data, whole, DIALECT_PROTO, &ignored);
       lexer.token.kind != TOKEN_END; lexer_next(&lexer))
    if (str_equal(lexer_text(&lexer), word) && !int_map_get(&starts, lexer.token.span.start))
      return true;
  return false;
}

// ---- Choosing files ----

static bool has_word(Str text, Str word) {
  for (size_t from = 0, found; (found = str_find(str_drop(text, from), word)) != STR_NOT_FOUND;) {
    size_t start = from + found;
    from = start + word.size;
    if ((!start || !ascii_is_word(text.data[start - 1])) && !ascii_is_word(text.data[from]))
      return true;
  }
  return false;
}

Str lower_case_name(Arena *arena, Str name) {
  Buffer lower = {.arena = arena};
  FOR_EACH(const char, c, name.data, name.size)
    buffer_push(&lower, ascii_lower(*c));
  return buffer_finish(&lower);
}

static bool mentions_any(Str text, const PathList *words) {
  FOR_EACH(const Str, word, words->items, words->count)
    if (word->size && has_word(text, *word))
      return true;
  return false;
}

SeenFileList occurrences_find_files(Snapshot *snapshot, const Placement *placement, SymbolKey key,
                                    Str other_name) {
  Arena *arena = snapshot->arena;
  PathList words = {0};
  VECTOR_PUSH(arena, &words, key.kind == KIND_FILE ? STR("import") : key.name);
  VECTOR_PUSH(arena, &words, key.is_group ? lower_case_name(arena, key.name) : STR(""));
  VECTOR_PUSH(arena, &words, other_name);

  // The standard options need no import.
  bool is_standard = str_ends_with(key.file->path, STR("/" DESCRIPTOR_PROTO_NAME));

  index_expire_listings(&snapshot->session->index);
  SeenFileList files = survey_files(snapshot, placement);
  SeenFileList chosen = {0};
  Arena *scratch = arena_child(arena);
  FOR_EACH(SeenFile *const, file, files.items, files.count) {
    if ((is_standard || placement_reaches(placement_find(scratch, snapshot, *file), key.file)) &&
        mentions_any(seen_file_read(scratch, *file).text, &words))
      VECTOR_PUSH(arena, &chosen, *file);
    arena_reset(scratch);
  }
  return chosen;
}
