// What the passes of linking share. Private to schema/.
//
// Every pass runs whatever the earlier ones found, so that independent errors appear together. In
// return each skips what is already known to be bad: a field of TYPE_UNRESOLVED, an extension with
// no extendee, an element with `has_bad_options`.
#pragma once

#include "base/intern.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "schema/lookup/link_job.h"
#include "schema/lookup/scope.h"
#include "value/builder.h"

// An element that has an options message.
typedef struct OptionsOwner {
  Element *element;
  // Whose options it takes a copy of: the first range of its statement, or its map's field.
  const Element *original;
  // Its one statement sets a plain scalar, so the record is in normal form, with nothing to check.
  bool is_plain;
} OptionsOwner;

struct Linker {
  // These last from file to file.
  LinkShared *shared;
  Arena *arena;
  Interner interner;
  Builder builder;
  RecordStack records;
  Buffer bytes, more_bytes; // For any pass to use and leave.
  Sight sight;
  const Message *standard_messages[KIND_COUNT]; // The options messages, found when first needed.
  VECTOR(const Decl *) extend_blocks;           // The block of each of `file->all_extensions`.

  // These are for one file.
  LinkJob *job;
  File *file;
  Reporter *reporter;
  Arena *scratch;
  const File *standard;
  VECTOR(Element *) elements; // Of this file, each before what it holds.
  VECTOR(OptionsOwner) owners;
  Features default_features;

  IntMap declarations; // See check_extensions.c.
  size_t extensions_checked;
};

static inline bool link_is_from_descriptor(const Linker *l) {
  return l->file->source->origin == ORIGIN_DESCRIPTOR;
}

static inline const AstField *field_syntax(const Field *field) {
  return as_ast_field(field->base.decl);
}

// The passes, in order.
void lower_file(Linker *l);
void declare_symbols(Linker *l);
void resolve_types(Linker *l);
void interpret_standard_options(Linker *l);
void resolve_features(Linker *l);
void interpret_custom_options(Linker *l);
void finish_options(Linker *l);

// declare.c
const Package *declare_package(Linker *l);

// resolve.c

// Looks a name up as this file sees it, from `scope` outward.
const Element *link_find(Linker *l, const Element *scope, Str name, bool types_only);

// unknown_name.c
// Reports that link_find() found nothing of that name.
void link_report_unknown(Linker *l, const Element *scope, Word name, Wanted wanted);

// defaults.c
void resolve_default(Linker *l, Field *field, FieldExtras *extras);

// A default's or an option's value as a double, without its sign. False if it is no number.
bool value_magnitude(const AstValue *value, double *number);

// features.c
Features edition_features(const Linker *l);
void derive_field_traits(Field *field);

// blame.c: help with diagnostics.

const char *link_name(Linker *l, const Element *element);

// Adds a note at the element's name.
void link_note(Linker *l, Diagnostic *diagnostic, const Element *element, const char *text);

// The place of the element's option whose name has the part `word`, or else of its name.
Span link_option_span(const Element *element, const char *word);

// An error at that place.
void link_option_error(Linker *l, const Element *element, const char *word, const char *format, ...)
    PRINTF_LIKE(4, 5) COLD;
