// The table of rules. A row has the rule's name, its presets, the kind of element that it checks,
// and its function. explain.c has the reason and an example for each.
#include "lint/rules.h"

#include "base/suggest.h"
#include "lint/checks.h"
#include "model/descriptor_numbers.h"

const char *const PRESET_NAMES[PRESET_COUNT] = {
    [PRESET_RECOMMENDED] = "recommended",   [PRESET_BUF_MINIMAL] = "buf-minimal",
    [PRESET_BUF_BASIC] = "buf-basic",       [PRESET_BUF_STANDARD] = "buf-standard",
    [PRESET_BUF_COMMENTS] = "buf-comments", [PRESET_AIP_126] = "aip-126",
};

// Each of buf's three levels is within the next.
enum {
  RECOMMENDED = 1 << PRESET_RECOMMENDED,
  STANDARD = 1 << PRESET_BUF_STANDARD,
  BASIC = 1 << PRESET_BUF_BASIC | STANDARD,
  MINIMAL = 1 << PRESET_BUF_MINIMAL | BASIC,
  COMMENTS = 1 << PRESET_BUF_COMMENTS,
  AIP = 1 << PRESET_AIP_126,
};

const LintRule LINT_RULES[] = {
    {"COMMENT_ENUM", COMMENTS, KIND_ENUM, lint_commented,
     .summary = "An enum has a comment above it."},
    {"COMMENT_ENUM_VALUE", COMMENTS, KIND_ENUM_VALUE, lint_commented,
     .summary = "An enum value has a comment above it."},
    {"COMMENT_FIELD", COMMENTS, KIND_FIELD, lint_commented,
     .summary = "A field has a comment above it."},
    {"COMMENT_MESSAGE", COMMENTS, KIND_MESSAGE, lint_commented,
     .summary = "A message has a comment above it."},
    {"COMMENT_ONEOF", COMMENTS, KIND_ONEOF, lint_commented,
     .summary = "A oneof has a comment above it."},
    {"COMMENT_RPC", COMMENTS, KIND_METHOD, lint_commented,
     .summary = "A method has a comment above it."},
    {"COMMENT_SERVICE", COMMENTS, KIND_SERVICE, lint_commented,
     .summary = "A service has a comment above it."},
    {"DIRECTORY_SAME_PACKAGE", MINIMAL, KIND_FILE, lint_same_package,
     .summary = "The files of a folder have one package.", .survey = survey_folder_packages},
    {"ENUM_FIRST_VALUE_UNSPECIFIED", AIP, KIND_ENUM_VALUE, lint_first_value_name,
     .summary = "The first value is the enum's name plus _UNSPECIFIED, or UNKNOWN, NONE or OK."},
    {"ENUM_FIRST_VALUE_ZERO", RECOMMENDED | BASIC | AIP, KIND_ENUM, lint_first_value_zero,
     .summary = "An enum's first value is 0."},
    {"ENUM_GROWTH_DOCUMENTED", AIP, KIND_ENUM, lint_growth_comment,
     .summary = "An enum's comment says whether it is frozen or may grow.",
     .severity = SEVERITY_WARNING},
    {"ENUM_NESTED_BEFORE_USE", AIP, KIND_ENUM, lint_enum_before_use,
     .summary = "A nested enum stands directly before its first use.", .survey = survey_enum_uses},
    {"ENUM_NESTED_VALUE_NO_PREFIX", AIP, KIND_ENUM_VALUE, lint_nested_prefix,
     .summary = "The non-zero values of a nested enum do not repeat its name."},
    {"ENUM_NO_ALLOW_ALIAS", BASIC, KIND_ENUM, lint_alias,
     .summary = "No two values of an enum share a number."},
    {"ENUM_NO_STANDARD_CODE", AIP, KIND_ENUM, lint_standard_code,
     .summary = "No enum lists languages, countries, currencies or media types.",
     .severity = SEVERITY_WARNING},
    {"ENUM_PASCAL_CASE", RECOMMENDED | BASIC, KIND_ENUM, lint_pascal_case,
     .summary = "An enum's name is PascalCase."},
    {"ENUM_SHARED_TOP_LEVEL", AIP, KIND_ENUM, lint_enum_shared,
     .summary = "An enum that several messages use is at package level.",
     .survey = survey_enum_uses, .severity = SEVERITY_WARNING},
    {"ENUM_SINGLE_USE_NESTED", AIP, KIND_ENUM, lint_enum_nested,
     .summary = "An enum that one message uses is nested in it.", .survey = survey_enum_uses,
     .severity = SEVERITY_WARNING},
    {"ENUM_TOP_LEVEL_LAST", AIP, KIND_ENUM, lint_enum_at_end,
     .summary = "Package-level enums are at the bottom of the file."},
    {"ENUM_TOP_LEVEL_VALUE_PREFIX", RECOMMENDED | AIP, KIND_ENUM, lint_top_level_prefix,
     .summary = "The values of a package-level enum start with its name."},
    {"ENUM_UNSPECIFIED_OR_UNKNOWN", AIP, KIND_ENUM_VALUE, lint_unspecified_and_unknown,
     .summary = "An enum does not have both UNSPECIFIED and UNKNOWN."},
    {"ENUM_VALUE_PREFIX", STANDARD, KIND_ENUM_VALUE, lint_value_prefix,
     .summary = "Every enum value starts with its enum's name."},
    {"ENUM_VALUE_UPPER_SNAKE_CASE", RECOMMENDED | BASIC | AIP, KIND_ENUM_VALUE,
     lint_upper_snake_case, .summary = "An enum value's name is UPPER_SNAKE_CASE."},
    {"ENUM_ZERO_VALUE_NEUTRAL", RECOMMENDED, KIND_ENUM_VALUE, lint_zero_meaning,
     .summary = "A zero value is named as no choice: UNSPECIFIED, UNKNOWN, NONE and the like."},
    {"ENUM_ZERO_VALUE_SUFFIX", STANDARD, KIND_ENUM_VALUE, lint_zero_suffix,
     .summary = "A zero value ends in _UNSPECIFIED."},
    {"FIELD_BOOL_DEFAULT_FALSE", AIP, KIND_FIELD, lint_true_default,
     .summary = "No bool defaults to true."},
    {"FIELD_LOWER_SNAKE_CASE", RECOMMENDED | BASIC, KIND_FIELD, lint_lower_snake_case,
     .summary = "A field's name is lower_snake_case."},
    {"FIELD_NOT_REQUIRED", BASIC, KIND_FIELD, lint_required, .summary = "No field is required."},
    {"FILE_LOWER_SNAKE_CASE", RECOMMENDED | STANDARD, KIND_FILE, lint_file_name,
     .summary = "A file's name is lower_snake_case."},
    {"IMPORT_NO_PUBLIC", BASIC, KIND_FILE, lint_public_imports, .summary = "No import is public."},
    {"IMPORT_USED", RECOMMENDED | BASIC, KIND_FILE, lint_unused_imports,
     .summary = "Each import is used.", .fix = lint_remove_import},
    {"MESSAGE_PASCAL_CASE", RECOMMENDED | BASIC, KIND_MESSAGE, lint_pascal_case,
     .summary = "A message's name is PascalCase."},
    {"ONEOF_LOWER_SNAKE_CASE", RECOMMENDED | BASIC, KIND_ONEOF, lint_lower_snake_case,
     .summary = "A oneof's name is lower_snake_case."},
    {"PACKAGE_DEFINED", RECOMMENDED | MINIMAL, KIND_FILE, lint_package_stated,
     .summary = "A file has a package."},
    {"PACKAGE_DIRECTORY_MATCH", MINIMAL, KIND_FILE, lint_package_folder,
     .summary = "A file's folder spells its package."},
    {"PACKAGE_LOWER_SNAKE_CASE", RECOMMENDED | BASIC, KIND_FILE, lint_package_case,
     .summary = "Each part of a package's name is lower_snake_case."},
    {"PACKAGE_NO_IMPORT_CYCLE", MINIMAL, KIND_FILE, lint_package_cycles,
     .summary = "Imports form no cycle between packages.", .survey = survey_package_cycles},
    {"PACKAGE_SAME_CSHARP_NAMESPACE", BASIC, KIND_FILE, lint_same_option,
     .summary = "The files of a package agree on csharp_namespace.",
     .survey = survey_package_option, .option = OPTION_CSHARP_NAMESPACE},
    {"PACKAGE_SAME_DIRECTORY", MINIMAL, KIND_FILE, lint_same_folder,
     .summary = "The files of a package are in one folder.", .survey = survey_package_folders},
    {"PACKAGE_SAME_GO_PACKAGE", BASIC, KIND_FILE, lint_same_option,
     .summary = "The files of a package agree on go_package.", .survey = survey_package_option,
     .option = OPTION_GO_PACKAGE},
    {"PACKAGE_SAME_JAVA_MULTIPLE_FILES", BASIC, KIND_FILE, lint_same_option,
     .summary = "The files of a package agree on java_multiple_files.",
     .survey = survey_java_multiple_files, .option = OPTION_JAVA_MULTIPLE_FILES},
    {"PACKAGE_SAME_JAVA_PACKAGE", BASIC, KIND_FILE, lint_same_option,
     .summary = "The files of a package agree on java_package.", .survey = survey_package_option,
     .option = OPTION_JAVA_PACKAGE},
    {"PACKAGE_SAME_PHP_NAMESPACE", BASIC, KIND_FILE, lint_same_option,
     .summary = "The files of a package agree on php_namespace.", .survey = survey_package_option,
     .option = OPTION_PHP_NAMESPACE},
    {"PACKAGE_SAME_RUBY_PACKAGE", BASIC, KIND_FILE, lint_same_option,
     .summary = "The files of a package agree on ruby_package.", .survey = survey_package_option,
     .option = OPTION_RUBY_PACKAGE},
    {"PACKAGE_SAME_SWIFT_PREFIX", BASIC, KIND_FILE, lint_same_option,
     .summary = "The files of a package agree on swift_prefix.", .survey = survey_package_option,
     .option = OPTION_SWIFT_PREFIX},
    {"PACKAGE_VERSION_SUFFIX", STANDARD, KIND_FILE, lint_package_version,
     .summary = "A package ends in a version, such as v1 or v2beta1."},
    {"RPC_NO_CLIENT_STREAMING", 0, KIND_METHOD, lint_client_streaming,
     .summary = "No method takes a stream."},
    {"RPC_NO_SERVER_STREAMING", 0, KIND_METHOD, lint_server_streaming,
     .summary = "No method returns a stream."},
    {"RPC_PASCAL_CASE", RECOMMENDED | BASIC, KIND_METHOD, lint_pascal_case,
     .summary = "A method's name is PascalCase."},
    {"RPC_REQUEST_RESPONSE_UNIQUE", STANDARD, KIND_METHOD, lint_unique_types,
     .summary = "A message serves as one request or one response only.",
     .survey = survey_method_types},
    {"RPC_REQUEST_STANDARD_NAME", STANDARD, KIND_METHOD, lint_request_name,
     .summary = "A request is named after its method, plus Request."},
    {"RPC_RESPONSE_STANDARD_NAME", STANDARD, KIND_METHOD, lint_response_name,
     .summary = "A response is named after its method, plus Response."},
    {"SERVICE_PASCAL_CASE", RECOMMENDED | BASIC, KIND_SERVICE, lint_pascal_case,
     .summary = "A service's name is PascalCase."},
    {"SERVICE_SUFFIX", STANDARD, KIND_SERVICE, lint_service_suffix,
     .summary = "A service's name ends in Service."},
    {"STABLE_PACKAGE_NO_IMPORT_UNSTABLE", 0, KIND_FILE, lint_stable_imports,
     .summary = "A stable package imports no alpha, beta or test package."},
    {"SYNTAX_SPECIFIED", RECOMMENDED | BASIC, KIND_FILE, lint_syntax_stated,
     .summary = "A file states its syntax or edition.", .fix = lint_add_syntax},
};

const size_t LINT_RULE_COUNT = COUNT_OF(LINT_RULES);

_Static_assert(COUNT_OF(LINT_RULES) <= MOST_LINT_RULES, "LintRuleSet needs more bits");

// ---- Our names ----

const LintRule *lint_rule_named(Str name) {
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (str_is(name, rule->name))
      return rule;
  return NULL;
}

LintRuleSet lint_rules_named(Str name) {
  unsigned preset = 0;
  while (preset < PRESET_COUNT && !str_is(name, PRESET_NAMES[preset]))
    preset++;

  LintRuleSet rules = 0;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (rule->presets & 1U << preset || str_is(name, rule->name))
      rules |= lint_rule_bit(rule);
  return rules;
}

LintRuleSet lint_default_warnings(void) {
  LintRuleSet rules = 0;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (rule->severity == SEVERITY_WARNING)
      rules |= lint_rule_bit(rule);
  return rules;
}

// ---- buf's names ----

// Its rules that none of our presets holds.
static const char IN_NO_PRESET[] =
    "RPC_NO_CLIENT_STREAMING,RPC_NO_SERVER_STREAMING,STABLE_PACKAGE_NO_IMPORT_UNSTABLE";

// Its categories, and the rules that we do not have.
static const struct {
  const char *name, *ours;
} BUF_NAMES[] = {
    {"MINIMAL", "buf-minimal"},   {"BASIC", "buf-basic"},
    {"STANDARD", "buf-standard"}, {"DEFAULT", "buf-standard"},
    {"COMMENTS", "buf-comments"}, {"UNARY_RPC", "RPC_NO_CLIENT_STREAMING,RPC_NO_SERVER_STREAMING"},
    {"IMPORT_NO_WEAK", NULL}, // It no longer checks anything.
    {"PROTOVALIDATE", NULL},
};

static LintRuleSet rules_listed(const char *list) {
  LintRuleSet rules = 0;
  for (Str rest = str_from(list), name; str_split(&rest, ',', &name);)
    rules |= lint_rules_named(name);
  return rules;
}

bool lint_add_buf_rules(LintRuleSet *rules, Str name, bool is_v1) {
  LintRuleSet too_new =
      is_v1 ? rules_listed("FIELD_NOT_REQUIRED,STABLE_PACKAGE_NO_IMPORT_UNSTABLE") : 0;
  LintRuleSet in_no_category = is_v1 ? rules_listed("PACKAGE_NO_IMPORT_CYCLE") : 0;
  for (size_t i = 0; i < COUNT_OF(BUF_NAMES); i++) {
    if (str_is(name, BUF_NAMES[i].name)) {
      *rules |=
          BUF_NAMES[i].ours ? rules_listed(BUF_NAMES[i].ours) & ~too_new & ~in_no_category : 0;
      return true;
    }
  }

  const LintRule *rule = lint_rule_named(name);
  bool is_bufs = rule && (rule->presets & (STANDARD | COMMENTS) ||
                          lint_rule_bit(rule) & rules_listed(IN_NO_PRESET));
  if (!is_bufs || lint_rule_bit(rule) & too_new)
    return false;
  *rules |= lint_rule_bit(rule);
  return true;
}

// ---- Advice ----

static const char *advise_on_unknown(Arena *arena, Str name) {
  for (size_t i = 0; i < COUNT_OF(BUF_NAMES); i++) {
    if (!str_equal_ignoring_case(name, str_from(BUF_NAMES[i].name)))
      continue;
    return BUF_NAMES[i].ours
               ? suggest_phrase(arena, &(Suggestion){.best = str_from(BUF_NAMES[i].ours)})
               : "; it is one of buf's that cproto does not have";
  }

  Suggestion suggestion = {.typed = name};
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    suggest_offer(&suggestion, str_from(rule->name));
  FOR_EACH(const char *const, preset, PRESET_NAMES, PRESET_COUNT)
    suggest_offer(&suggestion, str_from(*preset));
  return suggestion.best.size ? suggest_phrase(arena, &suggestion)
                              : "; see \"cproto lint --list-rules\"";
}

const char *lint_describe_unknown(Arena *arena, Str name) {
  return str_format(arena, "no lint rule or preset is called \"%.*s\"%s", STR_ARG(name),
                    advise_on_unknown(arena, name))
      .data;
}

const char *lint_suggest_buf_name(Arena *arena, Str name, bool is_v1) {
  Suggestion suggestion = {.typed = name};
  for (size_t i = 0; i < COUNT_OF(BUF_NAMES); i++)
    suggest_offer(&suggestion, str_from(BUF_NAMES[i].name));

  LintRuleSet unused = 0;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (lint_add_buf_rules(&unused, str_from(rule->name), is_v1))
      suggest_offer(&suggestion, str_from(rule->name));
  return suggest_phrase(arena, &suggestion);
}
