// Every warning, under the name that --no_warn takes. The names are a promise: add, never rename.
#pragma once

#include "base/str.h"

typedef enum Warning {
  WARNING_UNUSED_IMPORT,
  WARNING_JSON_NAME_CLASH,
  WARNING_SIMILAR_ENUM_VALUES,
  WARNING_RESERVED_NAME,
  WARNING_EXTENSION_NUMBER,
  WARNING_DEPRECATED_OPTION,
  WARNING_GENERIC_SERVICES,
  WARNING_FILE_ENCODING,
  WARNING_MISSING_ROOT,
  WARNING_ARCHIVE_ENTRY,
  WARNING_GENERATED_ANNOTATIONS,
  WARNING_DEPRECATED_FIELD,
  WARNING_MISSING_REQUIRED,
  WARNING_UNKNOWN_FIELDS,
  WARNING_STALE_WAIVER,
  WARNING_NOTHING_COMPARED,
  WARNING_GENERATED_CODE,
  WARNING_UNSUPPORTED_SETTING,
  WARNING_REPORT_SIZE,
  WARNING_OLD_SUBMODULE,
  WARNING_EDITORCONFIG,
  WARNING_UNCACHED_GENERATOR,
  WARNING_COUNT,
} Warning;

typedef struct WarningInfo {
  const char *name;
  bool can_be_fatal; // Whether --fatal_warnings counts it, as protoc decides.
} WarningInfo;

extern const WarningInfo WARNINGS[WARNING_COUNT];

// WARNING_COUNT if there is none of that name.
Warning warning_by_name(Str name);
