// The error for a name that finds nothing, with the nearest name in sight that would.
#include "base/suggest.h"
#include "schema/lookup/linker.h"
#include "value/errors.h"

const char *const WANTED_NOUNS[] = {[WANTED_TYPE] = "type",
                                    [WANTED_MESSAGE] = "message",
                                    [WANTED_OPTION] = "option",
                                    [WANTED_EXTENSION] = "extension"};

bool wanted_is_met_by(Wanted wanted, const Element *element) {
  if (!wanted_is_type(wanted))
    return element_is_extension(element);
  return element->kind == KIND_MESSAGE || (wanted == WANTED_TYPE && element->kind == KIND_ENUM);
}

typedef struct NearSearch {
  Suggestion suggestion;
  Wanted wanted;
  const Element *best;
  const Element *same_name; // Spelled right, but in another scope.
} NearSearch;

static void offer_element(void *context, const Element *element) {
  NearSearch *search = context;
  if (!wanted_is_met_by(search->wanted, element) || element->is_implied)
    return;
  if (!search->same_name && str_equal(element->name, search->suggestion.typed))
    search->same_name = element;
  if (suggest_offer(&search->suggestion, element->name))
    search->best = element;
}

// What other languages call the scalars.
static const struct {
  const char *word;
  FieldType type;
} FOREIGN_TYPES[] = {
    {"int", TYPE_INT32},      {"integer", TYPE_INT32}, {"uint", TYPE_UINT32},
    {"long", TYPE_INT64},     {"short", TYPE_INT32},   {"int8", TYPE_INT32},
    {"int16", TYPE_INT32},    {"uint8", TYPE_UINT32},  {"uint16", TYPE_UINT32},
    {"boolean", TYPE_BOOL},   {"str", TYPE_STRING},    {"float32", TYPE_FLOAT},
    {"float64", TYPE_DOUBLE},
};

static Str near_scalar(NearSearch *search) {
  for (size_t i = 0; i < COUNT_OF(FOREIGN_TYPES); i++)
    if (str_equal_ignoring_case(search->suggestion.typed, str_from(FOREIGN_TYPES[i].word)))
      return TYPE_NAMES[FOREIGN_TYPES[i].type];
  Str best = {0};
  for (FieldType type = TYPE_DOUBLE; type < TYPE_COUNT; type++)
    if (type_by_keyword(TYPE_NAMES[type]) && suggest_offer(&search->suggestion, TYPE_NAMES[type]))
      best = TYPE_NAMES[type];
  return best;
}

// The shortest of the element's name, its full name, and that with a dot in front, which finds it.
static Str spelling_of(Linker *l, const Element *scope, const Element *element, bool types_only) {
  Str dotted = str_format(l->scratch, ".%s", link_name(l, element));
  Str package = element->file->package->full_name;
  Str spellings[] = {element->name, str_drop(dotted, package.size ? package.size + 2 : 1),
                     str_drop(dotted, 1)};
  FOR_EACH(const Str, spelling, spellings, COUNT_OF(spellings))
    if (link_find(l, scope, *spelling, types_only) == element)
      return *spelling;
  return dotted;
}

static Str near_name(Linker *l, const Element *scope, Str name, Wanted wanted) {
  NearSearch search = {.suggestion.typed = str_after_last(name, '.'), .wanted = wanted};
  bool is_type = wanted_is_type(wanted);
  file_visit(l->file, offer_element, &search);
  FOR_EACH(const Import, import, l->file->imports, l->file->import_count)
    if (import->file && (!is_type || import->kind != IMPORT_OPTION))
      file_visit(import->file, offer_element, &search);
  if (search.same_name)
    return spelling_of(l, scope, search.same_name, is_type);
  Str scalar = wanted == WANTED_TYPE && !str_has_byte(name, '.') ? near_scalar(&search) : (Str){0};
  return scalar.size || !search.best ? scalar : spelling_of(l, scope, search.best, is_type);
}

void link_report_unknown(Linker *l, const Element *scope, Word name, Wanted wanted) {
  if (l->job->lacks_import)
    return;
  const Element *hider = scope_find(&l->sight, scope, name.text, false).first_part;
  const Element *meant = hider ? link_find(l, hider->parent->parent, name.text, false) : NULL;
  if (meant) {
    report_error(l->reporter, name.span,
                 "\"%.*s\" is looked for in %s \"%s\", the innermost match for its first part; "
                 "write \".%s\"",
                 STR_ARG(name.text), element_noun(hider), link_name(l, hider), link_name(l, meant));
    return;
  }
  bool is_affordable = can_afford_suggestion(l->reporter);
  Suggestion near = {.best = is_affordable ? near_name(l, scope, name.text, wanted) : (Str){0}};
  Diagnostic *error = report_error(l->reporter, name.span, "unknown %s \"%.*s\"%s",
                                   WANTED_NOUNS[wanted], STR_ARG(name.text),
                                   near.best.size ? suggest_phrase(l->scratch, &near)
                                                  : "; define it, or import the file that does");
  UnknownName unknown = {error, scope, str_copy(l->arena, name.text), wanted, near.best.size > 0};
  VECTOR_PUSH(l->arena, &l->job->unknown_names, unknown);
}
