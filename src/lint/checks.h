// The functions behind the table of rules, by the file that holds them.
#pragma once

#include "lint/rule.h"

// check_names.c
LintCheck lint_pascal_case, lint_lower_snake_case, lint_upper_snake_case, lint_file_name,
    lint_package_case;

// check_file.c
LintCheck lint_syntax_stated, lint_package_stated, lint_package_folder, lint_package_version,
    lint_stable_imports, lint_public_imports;
LintFix lint_add_syntax;

// check_peers.c
LintCheck lint_same_package, lint_same_folder, lint_same_option;
LintSurvey survey_folder_packages, survey_package_folders, survey_package_option,
    survey_java_multiple_files;

// check_cycles.c
LintCheck lint_package_cycles;
LintSurvey survey_package_cycles;

// check_imports.c
LintCheck lint_unused_imports;
LintFix lint_remove_import;

// check_field.c
LintCheck lint_required, lint_true_default;

// check_enum.c
LintCheck lint_first_value_zero, lint_alias, lint_value_prefix, lint_zero_suffix, lint_zero_meaning,
    lint_first_value_name, lint_unspecified_and_unknown, lint_top_level_prefix, lint_nested_prefix,
    lint_standard_code;

// check_enum_place.c
LintCheck lint_enum_nested, lint_enum_shared, lint_enum_before_use, lint_enum_at_end;
LintSurvey survey_enum_uses;

// check_service.c
LintCheck lint_service_suffix, lint_request_name, lint_response_name, lint_unique_types,
    lint_client_streaming, lint_server_streaming;
LintSurvey survey_method_types;

// check_comments.c
LintCheck lint_commented, lint_growth_comment;
