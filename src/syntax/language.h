// The language's fixed vocabulary, numbered as descriptor.proto numbers it.
#pragma once

#include "base/str.h"

typedef enum Edition {
  EDITION_UNKNOWN = 0,
  EDITION_LEGACY = 900,
  EDITION_PROTO2 = 998,
  EDITION_PROTO3 = 999,
  EDITION_2023 = 1000,
  EDITION_2024 = 1001,
  EDITION_2026 = 1002,
  EDITION_NEWEST = EDITION_2026,
  EDITION_UNSTABLE = 9999,
} Edition;

typedef enum SMALL_ENUM FieldType {
  TYPE_UNRESOLVED = 0, // A name that has not been looked up, or was not found.
  TYPE_DOUBLE,
  TYPE_FLOAT,
  TYPE_INT64,
  TYPE_UINT64,
  TYPE_INT32,
  TYPE_FIXED64,
  TYPE_FIXED32,
  TYPE_BOOL,
  TYPE_STRING,
  TYPE_GROUP,
  TYPE_MESSAGE,
  TYPE_BYTES,
  TYPE_UINT32,
  TYPE_ENUM,
  TYPE_SFIXED32,
  TYPE_SFIXED64,
  TYPE_SINT32,
  TYPE_SINT64,
  TYPE_COUNT,
} FieldType;

typedef enum SMALL_ENUM Label { LABEL_NONE, LABEL_OPTIONAL, LABEL_REQUIRED, LABEL_REPEATED } Label;

typedef enum SMALL_ENUM Visibility {
  VISIBILITY_UNSET,
  VISIBILITY_LOCAL,
  VISIBILITY_EXPORT,
} Visibility;

typedef enum SMALL_ENUM ImportKind {
  IMPORT_PLAIN,
  IMPORT_PUBLIC,
  IMPORT_WEAK,
  IMPORT_OPTION,
} ImportKind;

enum {
  LARGEST_FIELD_NUMBER = 536870911,
  FIRST_INTERNAL_NUMBER = 19000, // protobuf keeps this range of field numbers for itself.
  LAST_INTERNAL_NUMBER = 19999,
  DEEPEST_MESSAGE = 31,
  DEEPEST_OPTION = 256, // Parts of an option's name, and levels of a literal.
};

// "int32", "message" and so on.
extern const Str TYPE_NAMES[TYPE_COUNT];

// The type that a keyword (a scalar's name, or `group`) stands for, or TYPE_UNRESOLVED.
FieldType type_by_keyword(Str word);

// The edition that `edition = "name";` selects, or EDITION_UNKNOWN.
Edition edition_by_name(Str name);

// "proto2", "2023" and so on; NULL for a number that is no edition.
const char *edition_name(Edition edition);

// Whether an input of this name is spared the checks of its edition, as protobuf's own files are.
bool file_name_skips_edition_checks(Str name);

bool is_identifier(Str text);
// Identifiers joined by dots.
bool is_dotted_name(Str text);
