// What the steps of a migration share: where the files are going, and the state of each.
#pragma once

#include "edit/edit.h"
#include "migrate/catalog.h"

typedef struct Goal {
  Edition edition;
  bool pins[LANGUAGE_COUNT]; // The languages whose generated code must stay the same.
  Catalog catalog;
} Goal;

// Something that the migration changes in one language's generated code.
typedef struct CodeChange {
  const Element *element; // The first that it concerns; NULL if nothing changes.
  const char *what;
} CodeChange;

typedef struct Migration {
  const File *file; // With its syntax tree.
  EditList edits;
  VECTOR(Str) added_comments; // The only ones that the edits may bring.
  Reporter reporter;          // After an error there, the file is refused.
  CodeChange code_changes[LANGUAGE_COUNT];
} Migration;

static inline bool migration_is_refused(const Migration *migration) {
  return migration->reporter.error_count != 0;
}

// Reports why the file cannot move to the goal's edition.
void migration_refuse(Migration *migration, const Goal *goal, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5);

// Whether the edition refuses this standard option of that kind of element.
bool option_is_removed(ElementKind kind, uint32_t number, uint64_t value, Edition edition);

// Whether the element is still there in editions, which have no synthetic oneofs.
static inline bool element_survives(const Element *element) {
  return element->kind != KIND_ONEOF || !as_oneof(element)->is_synthetic;
}

// Whether it is a message or an enum with a declaration of its own.
static inline bool element_is_named_type(const Element *element) {
  return element->kind == KIND_ENUM || (element->kind == KIND_MESSAGE && !element->is_implied);
}

// Whether it is a map's key or value, which take their features from the map.
static inline bool element_is_map_part(const Element *element) {
  return element->kind == KIND_FIELD && element->is_implied;
}

// The open enum that the field holds, itself or as a map's value; otherwise NULL.
const Enum *field_open_enum(const Field *field);
