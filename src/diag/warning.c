// The table of warnings.
#include "diag/warning.h"

const WarningInfo WARNINGS[WARNING_COUNT] = {
    [WARNING_UNUSED_IMPORT] = {"unused_import", true},
    [WARNING_JSON_NAME_CLASH] = {"json_name_clash", true},
    [WARNING_SIMILAR_ENUM_VALUES] = {"similar_enum_values", true},
    [WARNING_RESERVED_NAME] = {"reserved_name", true},
    [WARNING_EXTENSION_NUMBER] = {"extension_number", true},
    [WARNING_DEPRECATED_OPTION] = {"deprecated_option", true},
    [WARNING_GENERIC_SERVICES] = {"generic_services", false},
    [WARNING_FILE_ENCODING] = {"file_encoding", true},
    [WARNING_MISSING_ROOT] = {"missing_root", false},
    [WARNING_ARCHIVE_ENTRY] = {"archive_entry", false},
    [WARNING_GENERATED_ANNOTATIONS] = {"generated_annotations", false},
    [WARNING_DEPRECATED_FIELD] = {"deprecated_field", false},
    [WARNING_MISSING_REQUIRED] = {"missing_required", false},
    [WARNING_UNKNOWN_FIELDS] = {"unknown_fields", false},
    [WARNING_STALE_WAIVER] = {"stale_waiver", false},
    [WARNING_NOTHING_COMPARED] = {"nothing_compared", false},
    [WARNING_GENERATED_CODE] = {"generated_code", false},
    [WARNING_UNSUPPORTED_SETTING] = {"unsupported_setting", false},
    [WARNING_REPORT_SIZE] = {"report_size", false},
    [WARNING_OLD_SUBMODULE] = {"old_submodule", false},
    [WARNING_EDITORCONFIG] = {"editorconfig", false},
    [WARNING_UNCACHED_GENERATOR] = {"uncached_generator", false},
};

Warning warning_by_name(Str name) {
  Warning warning = 0;
  while (warning < WARNING_COUNT && !str_is(name, WARNINGS[warning].name))
    warning++;
  return warning;
}
