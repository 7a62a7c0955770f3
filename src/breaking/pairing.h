// Which element of the present version an old one has become.
#pragma once

#include "base/map.h"
#include "breaking/rule.h"

// Start one with pairing_init(). After that it is only read.
typedef struct Pairing {
  const Schema *schema; // The present version.
  StrMap files;         // Its files, by name.
} Pairing;

void pairing_init(Arena *arena, Pairing *pairing, const Schema *schema);

// The file of the same name, or NULL.
const File *pairing_file(const Pairing *pairing, const File *before);

// The message, enum, service or extension of the same full name, in whatever file. A type or an
// extension also follows its file into another package. NULL if there is none, and for the entry of
// a map, which has no identity of its own.
const Element *pairing_definition(const Pairing *pairing, const Element *before);

// The same by full name alone, and for the entries of maps too.
const Element *pairing_by_full_name(const Pairing *pairing, const Element *before);

// What has its name in this present file, whatever the package is now. NULL if there is none.
const Element *pairing_in_file(const File *file, const Element *before);

// Whether pairing_definition() would give `after`.
bool pairing_is_same(const Pairing *pairing, const Element *before, const Element *after);

// An extension is known by its name or, failing that, by its extendee and number, which a plain
// field may have taken.
const Field *pairing_extension(const Pairing *pairing, const Field *before);

// The visitor fills in the verdicts.
typedef void ChangeVisitor(void *context, Change *change);

// Visits two messages, enums or services, and then their members: fields and values by number,
// oneofs and methods by name. Nested definitions are not members.
void pairing_visit(Arena *arena, const Element *before, const Element *after, ChangeVisitor *visit,
                   void *context);
