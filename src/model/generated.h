// What generated code looks like. Editions replaced several options with features and changed their
// defaults; these functions give the outcome, however it is spelled.
#pragma once

#include "model/model.h"

// The fields of each language's message of features, and the values that are acted on.
enum { CPP_LEGACY_CLOSED_ENUM = 1, CPP_STRING_TYPE, CPP_ENUM_NAME_USES_STRING_VIEW };
enum { CPP_STRING_VIEW = 1, CPP_STRING_CORD, CPP_STRING_OWNED };
enum { JAVA_LEGACY_CLOSED_ENUM = 1, JAVA_UTF8_VALIDATION, JAVA_NEST_IN_FILE_CLASS = 5 };
enum { JAVA_UTF8_DEFAULT = 1, JAVA_UTF8_VERIFY };
enum { JAVA_NEST_NO = 1, JAVA_NEST_YES };
enum { GO_LEGACY_UNMARSHAL_JSON_ENUM = 1, GO_API_LEVEL };
enum { GO_API_UNSPECIFIED, GO_API_OPEN };

// The values of the option `ctype`.
enum { CTYPE_STRING, CTYPE_CORD, CTYPE_STRING_PIECE };

// "STRING", "VIEW", "CORD" or "STRING_PIECE".
const char *cpp_string_type(const Element *field);

// Of a string field.
bool java_verifies_utf8(const Field *field);

Str java_outer_class(Arena *arena, const File *file);

// Whether the class of a top-level definition lies inside the outer class.
bool java_nests(const Element *definition);
