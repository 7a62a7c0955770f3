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
  VisibleFiles visible;
  const Message *standard_messages[KIND_COUNT]; // The options messages, found when first needed.
  VECTOR(const Decl *) extend_blocks;           // The block of each of `file->all_extensions`.

  // These are for one file.
  LinkJob *job;
  File *file;
  // In a file with syntax errors, most checks could fail only for want of what a hole hides. So
  // there `reporter` leads nowhere, and only errors about names, which allow for holes, are kept.
  Reporter *reporter, *name_reporter;
  Arena *scratch;
  const File *standard;
  VECTOR(Element *) elements; // Of this file, each before what it holds.
  VECTOR(OptionsOwner) owners;
  Features default_features;

  IntMap declarations; // See checks/extensions.c.
  size_t extensions_checked;
};

static inline bool link_is_from_descriptor(const Linker *l) {
  return l->file->source->origin == ORIGIN_DESCRIPTOR;
}

static inline const AstField *field_syntax(const Field *field) {
  return as_ast_field(field->base.decl);
}

// find.c

// Looks a name up as this file sees it, from `scope` outward. What a file with syntax errors
// declares is known only in part, so it is noted as a reference but not returned.
const Element *link_find(Linker *l, const Element *scope, Word name, bool types_only);

// The same with no effect on the file, and with nothing held back: for wording an error.
const Element *link_peek(Linker *l, const Element *scope, Str name, bool types_only);

// Notes that the text at `span` stands for an element, if the compilation records that.
void link_add_reference(Linker *l, const Element *element, Span span);

// unknown_name.c

// Reports that link_find() found nothing of that name, unless a syntax error may be why.
void link_report_unknown(Linker *l, const Element *scope, Word name, Wanted wanted);

// blame.c: help with diagnostics.

const char *link_name(Linker *l, const Element *element);

// Adds a note at the element's name.
void link_note(Linker *l, Diagnostic *diagnostic, const Element *element, const char *text);

// The place of the element's option whose name has the part `word`, or else of its name.
Span link_option_span(const Element *element, const char *word);

// An error at that place.
void link_option_error(Linker *l, const Element *element, const char *word, const char *format, ...)
    PRINTF_LIKE(4, 5) COLD;
