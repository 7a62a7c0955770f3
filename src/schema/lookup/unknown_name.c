// The error for a name that finds nothing, with the nearest visible name that would.
#include "base/suggest.h"
#include "schema/lookup/linker.h"
#include "syntax/holes.h"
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
    if (link_peek(l, scope, *spelling, types_only) == element)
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
  if (scalar.size || !search.best)
    return scalar;
  return spelling_of(l, scope, search.best, is_type);
}

static bool may_be_in_hole(Linker *l, const File *file, Str name, Wanted wanted) {
  if (!file || !file->holes)
    return false;
  if (holes_may_declare(file->holes, name) ||
      (!wanted_is_type(wanted) && file->holes->may_hide_extensions))
    return true;

  // A hole may also have left a declaration in the wrong scope.
  NearSearch search = {.suggestion.typed = str_after_last(name, '.'), .wanted = wanted};
  if (can_afford_suggestion(l->name_reporter))
    file_visit(file, offer_element, &search);
  return search.same_name != NULL;
}

static bool is_due_to_syntax_error(Linker *l, const Element *scope, Str name, Wanted wanted) {
  const Element *found = link_peek(l, scope, name, wanted == WANTED_TYPE);
  bool was_held_back = found && found->file && found->file != l->file && found->file->holes;
  if (l->job->lacks_import || was_held_back || may_be_in_hole(l, l->file, name, wanted))
    return true;

  FOR_EACH(const Import, import, l->file->imports, l->file->import_count)
    if (may_be_in_hole(l, import->file, name, wanted))
      return true;
  return false;
}

// Whether the name is found further out, behind something that has the name of its first part.
static bool report_hidden(Linker *l, const Element *scope, Word name) {
  const Element *hider = scope_find(&l->visible, scope, name.text, false).first_part;
  const Element *meant = hider ? link_peek(l, hider->parent->parent, name.text, false) : NULL;
  if (!meant)
    return false;

  Str spelling = str_format(l->scratch, ".%s", link_name(l, meant));
  Diagnostic *error =
      report_error(l->name_reporter, name.span,
                   "\"%.*s\" is looked for in %s \"%s\", the innermost match for its first part; "
                   "write \"%s\"",
                   STR_ARG(name.text), element_noun(hider), link_name(l, hider), spelling.data);
  report_fix(l->name_reporter, error, spelling);
  return true;
}

void link_report_unknown(Linker *l, const Element *scope, Word name, Wanted wanted) {
  if (is_due_to_syntax_error(l, scope, name.text, wanted) || report_hidden(l, scope, name))
    return;

  Reporter *reporter = l->name_reporter;
  Suggestion near = {0};
  if (can_afford_suggestion(reporter))
    near.best = near_name(l, scope, name.text, wanted);
  Diagnostic *error = report_error(reporter, name.span, "unknown %s \"%.*s\"%s",
                                   WANTED_NOUNS[wanted], STR_ARG(name.text),
                                   near.best.size ? suggest_phrase(l->scratch, &near)
                                                  : "; define it, or import the file that does");
  if (near.best.size)
    report_fix(reporter, error, near.best);

  // Once all files are loaded, compile/missing_import.c looks for an import to suggest.
  UnknownName unknown = {.diagnostic = error,
                         .scope = scope,
                         .name = str_copy(l->arena, name.text),
                         .wanted = wanted,
                         .has_suggestion = near.best.size > 0};
  if (reporter == l->job->reporter)
    VECTOR_PUSH(l->arena, &l->job->unknown_names, unknown);
}
