// Sets of rules, and the tables of the names that buf 1.75 gives to rules and to groups of them.
#include "breaking/rule_set.h"

#include "base/suggest.h"

// ---- Sets ----

void rule_set_add(BreakRuleSet *set, const BreakRule *rule) {
  set->has[rule - BREAK_RULES] = true;
}

bool rule_set_has(const BreakRuleSet *set, const BreakRule *rule) {
  return set->has[rule - BREAK_RULES];
}

void rule_set_subtract(BreakRuleSet *set, const BreakRuleSet *other) {
  for (size_t i = 0; i < BREAK_RULE_COUNT; i++)
    if (other->has[i])
      set->has[i] = false;
}

static void add_level(BreakRuleSet *set, BreakLevel level) {
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    if (rule->level <= level)
      rule_set_add(set, rule);
}

BreakRuleSet rule_set_of_level(BreakLevel level) {
  BreakRuleSet set = {0};
  add_level(&set, level);
  return set;
}

// ---- buf's names ----

typedef enum Categories {
  IN_FILE = 1,
  IN_PACKAGE = 2,
  IN_CSR = 4,
  IN_WIRE_JSON = 8,
  IN_WIRE = 16,
} Categories;

static const struct Category {
  const char *name;
  Categories bit;
  BreakDialect since;
  BreakLevel nearest_level; // BREAKS_NOTHING if we have none like it.
} CATEGORIES[] = {
    {"FILE", IN_FILE, DIALECT_BUF_V1, BREAKS_FILE},
    {"PACKAGE", IN_PACKAGE, DIALECT_BUF_V1, BREAKS_SOURCE},
    {"CSR", IN_CSR, DIALECT_BUF_V2, BREAKS_NOTHING},
    {"WIRE_JSON", IN_WIRE_JSON, DIALECT_BUF_V1, BREAKS_JSON},
    {"WIRE", IN_WIRE, DIALECT_BUF_V1, BREAKS_WIRE},
};

// Rules that are in the same categories. Spaces part their names.
static const struct RuleGroup {
  Categories categories;
  BreakDialect since;
  const char *rules;
} RULE_GROUPS[] = {
    {IN_FILE, DIALECT_BUF_V1, "SERVICE_NO_DELETE"},
    {IN_FILE, DIALECT_BUF_V2, "EXTENSION_NO_DELETE"},
    {IN_FILE | IN_CSR, DIALECT_BUF_V1, "ENUM_NO_DELETE FILE_NO_DELETE MESSAGE_NO_DELETE"},
    {IN_PACKAGE, DIALECT_BUF_V1,
     "PACKAGE_ENUM_NO_DELETE PACKAGE_MESSAGE_NO_DELETE PACKAGE_NO_DELETE "
     "PACKAGE_SERVICE_NO_DELETE"},
    {IN_PACKAGE, DIALECT_BUF_V2, "PACKAGE_EXTENSION_NO_DELETE"},
    {IN_FILE | IN_PACKAGE, DIALECT_BUF_V1,
     "ENUM_SAME_TYPE FIELD_SAME_CARDINALITY FIELD_SAME_CPP_STRING_TYPE "
     "FIELD_SAME_JAVA_UTF8_VALIDATION FIELD_SAME_JSTYPE FIELD_SAME_UTF8_VALIDATION "
     "FILE_SAME_CC_ENABLE_ARENAS FILE_SAME_CC_GENERIC_SERVICES FILE_SAME_CSHARP_NAMESPACE "
     "FILE_SAME_GO_PACKAGE FILE_SAME_JAVA_GENERIC_SERVICES FILE_SAME_JAVA_MULTIPLE_FILES "
     "FILE_SAME_JAVA_OUTER_CLASSNAME FILE_SAME_JAVA_PACKAGE FILE_SAME_OBJC_CLASS_PREFIX "
     "FILE_SAME_OPTIMIZE_FOR FILE_SAME_PHP_CLASS_PREFIX FILE_SAME_PHP_METADATA_NAMESPACE "
     "FILE_SAME_PHP_NAMESPACE FILE_SAME_PY_GENERIC_SERVICES FILE_SAME_RUBY_PACKAGE "
     "FILE_SAME_SWIFT_PREFIX RPC_NO_DELETE"},
    {IN_FILE | IN_PACKAGE | IN_CSR, DIALECT_BUF_V1,
     "ENUM_VALUE_NO_DELETE EXTENSION_MESSAGE_NO_DELETE FIELD_NO_DELETE FIELD_SAME_TYPE "
     "FILE_SAME_SYNTAX MESSAGE_NO_REMOVE_STANDARD_DESCRIPTOR_ACCESSOR ONEOF_NO_DELETE"},
    {IN_FILE | IN_PACKAGE | IN_CSR | IN_WIRE_JSON, DIALECT_BUF_V1,
     "ENUM_SAME_JSON_FORMAT ENUM_VALUE_SAME_NAME FIELD_SAME_JSON_NAME FIELD_SAME_NAME "
     "MESSAGE_SAME_JSON_FORMAT"},
    {IN_FILE | IN_PACKAGE | IN_CSR | IN_WIRE_JSON | IN_WIRE, DIALECT_BUF_V1,
     "FIELD_SAME_ONEOF FILE_SAME_PACKAGE MESSAGE_SAME_REQUIRED_FIELDS RESERVED_ENUM_NO_DELETE "
     "RESERVED_MESSAGE_NO_DELETE RPC_SAME_CLIENT_STREAMING RPC_SAME_IDEMPOTENCY_LEVEL "
     "RPC_SAME_REQUEST_TYPE RPC_SAME_RESPONSE_TYPE RPC_SAME_SERVER_STREAMING"},
    {IN_FILE | IN_PACKAGE | IN_CSR | IN_WIRE_JSON | IN_WIRE, DIALECT_BUF_V2, "FIELD_SAME_DEFAULT"},
    {IN_CSR | IN_WIRE_JSON, DIALECT_BUF_V1,
     "ENUM_VALUE_NO_DELETE_UNLESS_NAME_RESERVED FIELD_NO_DELETE_UNLESS_NAME_RESERVED "
     "FIELD_WIRE_JSON_COMPATIBLE_CARDINALITY FIELD_WIRE_JSON_COMPATIBLE_TYPE"},
    {IN_CSR | IN_WIRE_JSON | IN_WIRE, DIALECT_BUF_V1,
     "ENUM_VALUE_NO_DELETE_UNLESS_NUMBER_RESERVED FIELD_NO_DELETE_UNLESS_NUMBER_RESERVED"},
    {IN_WIRE, DIALECT_BUF_V1, "FIELD_WIRE_COMPATIBLE_CARDINALITY FIELD_WIRE_COMPATIBLE_TYPE"},
};

static const struct DeprecatedName {
  const char *name;
  BreakDialect until;
  const char *replacements;
} DEPRECATED_NAMES[] = {
    {"FIELD_SAME_CTYPE", DIALECT_BUF_V1, "FIELD_SAME_CPP_STRING_TYPE"},
    {"FIELD_SAME_LABEL", DIALECT_BUF_V1,
     "FIELD_SAME_CARDINALITY FIELD_WIRE_COMPATIBLE_CARDINALITY "
     "FIELD_WIRE_JSON_COMPATIBLE_CARDINALITY"},
    {"FILE_SAME_JAVA_STRING_CHECK_UTF8", DIALECT_BUF_V1, "FIELD_SAME_JAVA_UTF8_VALIDATION"},
    {"FILE_SAME_PHP_GENERIC_SERVICES", DIALECT_BUF_V1, NULL},
    {"MESSAGE_SAME_MESSAGE_SET_WIRE_FORMAT", DIALECT_BUF_V2, NULL},
};

static void add_listed(BreakRuleSet *set, const char *names) {
  for (Str rest = str_from(names), name; str_split(&rest, ' ', &name);)
    rule_set_add(set, break_rule_named(name));
}

static void add_categories(BreakRuleSet *set, BreakDialect dialect, Categories categories) {
  FOR_EACH(const struct RuleGroup, group, RULE_GROUPS, COUNT_OF(RULE_GROUPS))
    if ((group->categories & categories) && group->since <= dialect)
      add_listed(set, group->rules);
}

// ---- Names in any dialect ----

static BreakRuleSet known_rules(BreakDialect dialect) {
  if (dialect == DIALECT_CPROTO)
    return rule_set_of_level(BREAKS_FILE);
  BreakRuleSet set = {0};
  add_categories(&set, dialect, IN_FILE | IN_PACKAGE | IN_WIRE_JSON | IN_WIRE);
  return set;
}

static bool add_named_rule(BreakRuleSet *set, BreakDialect dialect, Str name) {
  const BreakRule *rule = break_rule_named(name);
  BreakRuleSet known = known_rules(dialect);
  if (!rule || !rule_set_has(&known, rule))
    return false;
  rule_set_add(set, rule);
  return true;
}

static bool add_named_level(BreakRuleSet *set, Str name) {
  for (BreakLevel level = BREAKS_WIRE; level < BREAKS_NOTHING; level++) {
    if (str_equal_ignoring_case(name, str_from(BREAK_LEVEL_NAMES[level]))) {
      add_level(set, level);
      return true;
    }
  }
  return false;
}

static bool add_named_category(BreakRuleSet *set, BreakDialect dialect, Str name) {
  FOR_EACH(const struct Category, category, CATEGORIES, COUNT_OF(CATEGORIES)) {
    if (!str_is(name, category->name))
      continue;
    if (dialect == DIALECT_CPROTO && category->nearest_level != BREAKS_NOTHING)
      add_level(set, category->nearest_level);
    else if (dialect == DIALECT_CPROTO)
      add_categories(set, DIALECT_BUF_V2, category->bit);
    else if (category->since <= dialect)
      add_categories(set, dialect, category->bit);
    else
      return false;
    return true;
  }
  return false;
}

static bool add_replacements(BreakRuleSet *set, BreakDialect dialect, Str name) {
  FOR_EACH(const struct DeprecatedName, deprecated, DEPRECATED_NAMES, COUNT_OF(DEPRECATED_NAMES)) {
    if (str_is(name, deprecated->name) && dialect <= deprecated->until) {
      if (deprecated->replacements)
        add_listed(set, deprecated->replacements);
      return true;
    }
  }
  return false;
}

bool rule_set_add_named(BreakRuleSet *set, BreakDialect dialect, Str name) {
  if (dialect == DIALECT_CPROTO && add_named_level(set, name))
    return true;
  return add_named_rule(set, dialect, name) || add_named_category(set, dialect, name) ||
         add_replacements(set, dialect, name);
}

const char *rule_set_suggest(Arena *arena, BreakDialect dialect, Str name) {
  Suggestion suggestion = {.typed = name};
  BreakRuleSet known = known_rules(dialect);
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    if (rule_set_has(&known, rule))
      suggest_offer(&suggestion, str_from(rule->name));

  if (dialect == DIALECT_CPROTO)
    FOR_EACH(const char *const, level, BREAK_LEVEL_NAMES, BREAKS_NOTHING)
      suggest_offer(&suggestion, str_from(*level));
  FOR_EACH(const struct Category, category, CATEGORIES, COUNT_OF(CATEGORIES))
    if (category->since <= dialect)
      suggest_offer(&suggestion, str_from(category->name));
  return suggest_phrase(arena, &suggestion);
}
