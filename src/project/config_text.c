// The reader of the text format checks the file against schema/config.proto, and shows us each
// value on its way. A message is shown last, after all that it holds:
//
//   waivers { rule: "A" symbol: "b" }    shows rule, symbol, and then waivers
//
// To add a setting, add a field to the schema, a member to config.h, and a row to SETTINGS.
#include "project/config_text.h"

#include "model/element.h"
#include "model/lookup.h"
#include "source/builtin.h"
#include "text/input.h"

enum { FORMAT_VERSION = 1, WIDEST_INDENT = 16 };

// The one file in schema/.
extern const BuiltinFile CONFIG_FILES[];

typedef struct Reading {
  Reporter *reporter;
  Config config;
  ConfigModule module;
  ConfigOverride override; // These two are filled in before the reader says that they have ended.
  ConfigWaiver waiver;
  bool refuses_ignore_comments;
} Reading;

// How a value is kept. If its field is repeated, a Word is added to a WordList.
typedef enum Form {
  AS_BOOL,
  AS_TEXT,    // A Str.
  AS_WORD,    // As written.
  AS_PATTERN, // A Word that starts at the configuration's folder.
  AS_PATH,    // A Word that can be opened.
  AS_VERSION, // The same, unless it names a revision.
} Form;

#define AT(member) offsetof(Reading, member)

static const struct Setting {
  const char *field;
  Form form;
  size_t offset;
} SETTINGS[] = {
    {"cproto.Config.roots", AS_WORD, AT(config.roots)},
    {"cproto.Config.ignore", AS_PATTERN, AT(config.ignore)},
    {"cproto.Config.skip_git_ignored", AS_BOOL, AT(config.skips_git_ignored)},
    {"cproto.Config.no_warn_in", AS_PATTERN, AT(config.no_warn_in)},
    {"cproto.Format.use_tabs", AS_BOOL, AT(config.format.uses_tabs)},

    {"cproto.Lint.rules", AS_WORD, AT(module.lint.rules.use)},
    {"cproto.Lint.except", AS_WORD, AT(module.lint.rules.except)},
    {"cproto.Lint.ignore", AS_PATTERN, AT(module.lint.rules.ignore)},
    {"cproto.Lint.baseline", AS_PATH, AT(module.lint.baseline)},
    {"cproto.Lint.enum_zero_value_suffix", AS_TEXT, AT(module.lint.options.zero_value_suffix)},
    {"cproto.Lint.service_suffix", AS_TEXT, AT(module.lint.options.service_suffix)},
    {"cproto.Lint.allow_same_request_response", AS_BOOL,
     AT(module.lint.options.allows_same_request_response)},
    {"cproto.Lint.allow_empty_requests", AS_BOOL, AT(module.lint.options.allows_empty_requests)},
    {"cproto.Lint.allow_empty_responses", AS_BOOL, AT(module.lint.options.allows_empty_responses)},
    {"cproto.Lint.no_ignore_comments", AS_BOOL, AT(refuses_ignore_comments)},
    {"cproto.Override.rules", AS_WORD, AT(override.rules)},
    {"cproto.Override.ignore", AS_PATTERN, AT(override.ignore)},

    {"cproto.Breaking.against", AS_VERSION, AT(module.breaking.against)},
    {"cproto.Breaking.rules", AS_WORD, AT(module.breaking.rules.use)},
    {"cproto.Breaking.except", AS_WORD, AT(module.breaking.rules.except)},
    {"cproto.Breaking.ignore", AS_PATTERN, AT(module.breaking.rules.ignore)},
    {"cproto.Breaking.ignore_unstable_packages", AS_BOOL,
     AT(module.breaking.ignores_unstable_packages)},
    {"cproto.Breaking.options", AS_WORD, AT(module.breaking.options)},
    {"cproto.Breaking.fatal_warnings", AS_BOOL, AT(module.breaking.has_fatal_warnings)},
    {"cproto.Breaking.Override.rules", AS_WORD, AT(override.rules)},
    {"cproto.Breaking.Override.ignore", AS_PATTERN, AT(override.ignore)},
    {"cproto.Waiver.rule", AS_WORD, AT(waiver.rule)},
    {"cproto.Waiver.symbol", AS_WORD, AT(waiver.symbol)},
};

static bool is_field(const Field *field, const char *full_name) {
  return element_has_full_name(&field->base, str_from(full_name));
}

static Str in_form(const Reading *r, Form form, Str text) {
  Arena *arena = r->reporter->arena;
  const Config *config = &r->config;
  if (form == AS_PATTERN)
    return path_between(arena, config->folder, path_absolute(arena, config->folder, text));
  if (form == AS_PATH || (form == AS_VERSION && !str_starts_with(text, STR("git:"))))
    return config_respell(arena, config, text);
  return text;
}

static void store(Reading *r, const struct Setting *setting, const Field *field,
                  const WireField *value, Span span) {
  Arena *arena = r->reporter->arena;
  void *target = (char *)r + setting->offset;
  if (setting->form == AS_BOOL) {
    *(bool *)target = value->value;
    return;
  }

  if (!value->bytes.size || str_has_byte(value->bytes, '\0'))
    report_error(r->reporter, span, "a value of \"%s\" must not be empty or hold a NUL",
                 field->base.name.data);

  Word word = {in_form(r, setting->form, str_copy(arena, value->bytes)), span};
  if (setting->form == AS_TEXT)
    *(Str *)target = word.text;
  else if (field_is_repeated(field))
    VECTOR_PUSH(arena, (WordList *)target, word);
  else
    *(Word *)target = word;
}

static void end_override(Reading *r, ConfigRules *rules, Span span) {
  if (!r->override.rules.count || (!r->override.severity && !r->override.ignore.count))
    report_error(r->reporter, span, "an override needs \"rules\", and %spaths to \"ignore\"",
                 rules == &r->module.lint.rules ? "a \"severity\" or " : "");
  VECTOR_PUSH(r->reporter->arena, &rules->overrides, r->override);
  r->override = (ConfigOverride){0};
}

static void end_waiver(Reading *r, Span span) {
  if (!r->waiver.rule.text.data || !r->waiver.symbol.text.data)
    report_error(r->reporter, span, "a waiver needs a \"rule\" and a \"symbol\"");
  VECTOR_PUSH(r->reporter->arena, &r->module.breaking.waivers, r->waiver);
  r->waiver = (ConfigWaiver){0};
}

static void take_indent_width(Reading *r, uint64_t width, Span span) {
  if (width < 1 || width > WIDEST_INDENT)
    report_error(r->reporter, span, "\"indent_width\" must be from 1 to %d", WIDEST_INDENT);
  r->config.format.indent_width = (uint32_t)width;
}

static void take_value(void *context, const Field *field, const WireField *value, Span span) {
  Reading *r = context;
  FOR_EACH(const struct Setting, setting, SETTINGS, COUNT_OF(SETTINGS))
    if (is_field(field, setting->field))
      store(r, setting, field, value, span);

  if (is_field(field, "cproto.Override.severity"))
    r->override.severity = (ConfigSeverity)value->value;
  else if (is_field(field, "cproto.Breaking.level"))
    r->module.breaking.level = (ConfigLevel)value->value;
  else if (is_field(field, "cproto.Format.indent_width"))
    take_indent_width(r, value->value, span);
  else if (is_field(field, "cproto.Lint.overrides"))
    end_override(r, &r->module.lint.rules, span);
  else if (is_field(field, "cproto.Breaking.overrides"))
    end_override(r, &r->module.breaking.rules, span);
  else if (is_field(field, "cproto.Breaking.waivers"))
    end_waiver(r, span);
  else if (is_field(field, "cproto.Config.version") && value->value != FORMAT_VERSION)
    report_error(r->reporter, span, "this cproto reads only version %d of the configuration",
                 FORMAT_VERSION);
}

bool config_text_read(Config *config, Compiler *spare, Reporter *reporter) {
  tree_add_memory_file(&spare->arena, &spare->tree, CONFIG_FILES->name, CONFIG_FILES->text);
  compiler_add_input(spare, CONFIG_FILES->name, 0);
  compiler_run(spare, 0);

  Reading reading = {.reporter = REPORTER_FOR(reporter, config->source),
                     .config = *config,
                     .module.source = config->source};
  TextInput input = {.schema = &spare->schema,
                     .message = as_message(schema_find(&spare->schema, STR("cproto.Config"))),
                     .observe = take_value,
                     .observer = &reading};
  Str bytes;
  bool is_read = text_input_read(&input, reading.reporter, &bytes);

  if (reading.refuses_ignore_comments)
    reading.module.lint.options.ignore_comments = IGNORE_BY_NONE;
  *config = reading.config;
  VECTOR_PUSH(reporter->arena, &config->modules, reading.module);
  return is_read && !reading.reporter->error_count;
}
