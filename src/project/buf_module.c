// A module's files, and its `lint` and `breaking` sections.
//
// In version 2, the sections at the top of the file serve each module that has none of its own. A
// module's own section takes the place of the other as a whole; nothing is merged.
#include "project/buf_module.h"

#include "base/sort.h"

#define RULE_KEYS "use except ignore ignore_only disable_builtin"
#define LINT_KEYS                                                                                  \
  RULE_KEYS " enum_zero_value_suffix service_suffix rpc_allow_same_request_response "              \
            "rpc_allow_google_protobuf_empty_requests rpc_allow_google_protobuf_empty_responses"

// Where a list of paths was written, which decides where they start and may lead.
typedef enum PathScope {
  SCOPE_V1,        // They start at the module.
  SCOPE_MODULE,    // They start at the file's folder, and must lead into the module.
  SCOPE_WORKSPACE, // The same, but those that lead elsewhere are meant for other modules.
} PathScope;

typedef struct Section {
  YamlFields fields;
  PathScope scope;
  Str module_path;
} Section;

// ---- Paths ----

bool buf_path_clean(Word *path, Reporter *reporter) {
  // Under a made-up folder, a path that climbs out can be told from one that does not.
  const Str base = STR("/\n");
  Str place = path_absolute(reporter->arena, base, path->text);
  if (path_is_absolute(path->text) || !path_is_within(place, base))
    return report_failure(
        reporter, path->span,
        "the path \"%s\" must be relative, and stay inside the folder of this file",
        path->text.data);

  path->text = path_between(reporter->arena, base, place);
  return true;
}

static int compare_words(const void *a, const void *b) {
  return str_compare(((const Word *)a)->text, ((const Word *)b)->text);
}

static WordList settle_paths(const Section *section, WordList written) {
  Reporter *reporter = section->fields.reporter;
  Str module = section->module_path;
  WordList paths = {0};
  FOR_EACH(Word, path, written.items, written.count) {
    if (!buf_path_clean(path, reporter))
      continue;
    if (section->scope == SCOPE_V1)
      path->text = path_join(reporter->arena, module, path->text);

    if (!module.size || path_is_within(path->text, module))
      VECTOR_PUSH(reporter->arena, &paths, *path);
    else if (section->scope == SCOPE_MODULE)
      report_error(reporter, path->span,
                   "\"%s\" is not in the module \"%s\"; paths start at the folder of this file",
                   path_or_dot(path->text).data, module.data);
  }

  SORT(reporter->arena, paths.items, paths.count, compare_words);
  return paths;
}

static WordList get_paths(const Section *section, const char *key) {
  return settle_paths(section, yaml_get_words(section->fields, key));
}

// ---- Rules ----

static ConfigRules read_rules(const Section *section) {
  Reporter *reporter = section->fields.reporter;
  ConfigRules rules = {.use = yaml_get_words(section->fields, "use")};
  rules.except = yaml_get_words(section->fields, "except");
  rules.ignore = get_paths(section, "ignore");
  rules.has_no_builtins = yaml_get_bool(section->fields, "disable_builtin");

  const YamlNode *by_rule = yaml_get_map(section->fields, "ignore_only").map;
  FOR_EACH(const YamlItem, item, by_rule->items.items, by_rule->items.count) {
    Word name = yaml_word_of(reporter, item->key, "ignore_only");
    ConfigOverride override = {
        .ignore = settle_paths(section, yaml_words_of(reporter, item->value, name.text.data))};
    VECTOR_PUSH(reporter->arena, &override.rules, name);
    VECTOR_PUSH(reporter->arena, &rules.overrides, override);
  }
  return rules;
}

// Version 1 lets buf's comments work only on request, and version 2 unless they are forbidden.
static IgnoreComments read_ignore_comments(const Section *section) {
  if (section->scope == SCOPE_V1)
    return yaml_get_bool(section->fields, "allow_comment_ignores") ? IGNORE_BY_ANY : IGNORE_BY_OWN;
  return yaml_get_bool(section->fields, "disallow_comment_ignores") ? IGNORE_BY_NONE
                                                                    : IGNORE_BY_ANY;
}

static ConfigLint read_lint(Section section) {
  YamlFields fields = section.fields;
  yaml_check_keys(fields, section.scope == SCOPE_V1 ? LINT_KEYS " allow_comment_ignores"
                                                    : LINT_KEYS " disallow_comment_ignores");
  ConfigLint lint = {.rules = read_rules(&section)};

  LintOptions *options = &lint.options;
  options->zero_value_suffix = yaml_get_word(fields, "enum_zero_value_suffix").text;
  options->service_suffix = yaml_get_word(fields, "service_suffix").text;
  options->allows_same_request_response = yaml_get_bool(fields, "rpc_allow_same_request_response");
  options->allows_empty_requests =
      yaml_get_bool(fields, "rpc_allow_google_protobuf_empty_requests");
  options->allows_empty_responses =
      yaml_get_bool(fields, "rpc_allow_google_protobuf_empty_responses");
  options->ignore_comments = read_ignore_comments(&section);
  return lint;
}

static ConfigBreaking read_breaking(Section section) {
  yaml_check_keys(section.fields, RULE_KEYS " ignore_unstable_packages");
  ConfigBreaking breaking = {.rules = read_rules(&section)};
  breaking.ignores_unstable_packages = yaml_get_bool(section.fields, "ignore_unstable_packages");
  return breaking;
}

// ---- Modules ----

void buf_module_read_v1(ConfigModule *module, YamlFields top) {
  Str path = module->path.text;
  Section build = {yaml_get_map(top, "build"), SCOPE_V1, path};
  yaml_check_keys(build.fields, "excludes");
  module->excludes = get_paths(&build, "excludes");

  module->lint = read_lint((Section){yaml_get_map(top, "lint"), SCOPE_V1, path});
  module->breaking = read_breaking((Section){yaml_get_map(top, "breaking"), SCOPE_V1, path});
}

// To buf, a section that holds only empty lists and the like is not there.
static bool says_anything(YamlFields section) {
  FOR_EACH(const YamlItem, item, section.map->items.items, section.map->items.count)
    if (!yaml_is_zero(item->value))
      return true;
  return false;
}

static Section choose_section(YamlFields own, YamlFields top, const char *key, Str module_path) {
  YamlFields section = yaml_get_map(own, key);
  if (says_anything(section))
    return (Section){section, SCOPE_MODULE, module_path};
  return (Section){yaml_get_map(top, key), SCOPE_WORKSPACE, module_path};
}

void buf_module_read_v2(ConfigModule *module, YamlFields own, YamlFields top) {
  Str path = module->path.text;
  Section files = {own, SCOPE_MODULE, path};
  module->includes = get_paths(&files, "includes");
  module->excludes = get_paths(&files, "excludes");

  module->lint = read_lint(choose_section(own, top, "lint", path));
  module->breaking = read_breaking(choose_section(own, top, "breaking", path));
}
