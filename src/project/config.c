// Finds the configuration file, reads it against its schema, and relates its paths to the current
// folder.
#include "project/config.h"

#include "base/glob.h"
#include "compile/roots.h"
#include "model/element.h"
#include "model/lookup.h"
#include "os/folder.h"
#include "source/builtin.h"
#include "text/input.h"

#define CONFIG_NAME "cproto.txtpb"

enum { FORMAT_VERSION = 1, WIDEST_INDENT = 16 };

// The one file in schema/.
extern const BuiltinFile CONFIG_FILES[];

// ---- Paths ----

static Str resolved(Arena *arena, const char *folder) {
  Str place = folder_resolve(arena, folder);
  return str_is(place, "/") ? STR("") : place;
}

Str config_respell(Arena *arena, const Config *config, Str path) {
  if (str_starts_with(path, STR("/")))
    return path;

  Str place = path_absolute(arena, config->folder, path);
  if (config->gives_absolute_paths)
    return place.size ? place : STR("/");
  return path_or_dot(path_between(arena, config->current_folder, place));
}

bool config_covers(Arena *arena, const Config *config, WordList patterns, Str path) {
  if (!patterns.count)
    return false;
  Str place = path_absolute(arena, config->current_folder, path);
  // A root may have been spelled through a link.
  Str real = path_is_within(place, config->folder) ? (Str){0} : folder_resolve(arena, place.data);
  Str way = path_between(arena, config->folder, real.data ? real : place);
  FOR_EACH(const Word, pattern, patterns.items, patterns.count)
    if (glob_covers(pattern->text, way))
      return true;
  return false;
}

bool config_module_holds(Arena *arena, const Config *config, const ConfigModule *module, Str path) {
  if (!module->path.text.data)
    return true;

  Word folder = module->path;
  WordList wanted = module->includes.count ? module->includes : (WordList){&folder, 1, 1};
  return config_covers(arena, config, wanted, path) &&
         !config_covers(arena, config, module->excludes, path);
}

const ConfigModule *config_module_of(Arena *arena, const Config *config, Str path) {
  FOR_EACH(const ConfigModule, module, config->modules.items, config->modules.count)
    if (config_module_holds(arena, config, module, path))
      return module;
  return NULL;
}

void config_add_roots(const Config *config, const ConfigModule *module, SourceTree *tree,
                      Reporter *reporter) {
  Arena *arena = reporter->arena;
  if (!config->roots.count && !module->path.text.data)
    tree_add_root(arena, tree, STR(""), config_respell(arena, config, STR(".")));

  FOR_EACH(const Word, text, config->roots.items, config->roots.count) {
    Root root = roots_split(text->text);
    Str path = config_respell(arena, config, root.path);
    if (file_status(path.data).kind == FILE_MISSING)
      report_warning(REPORTER_FOR(reporter, config->source), WARNING_MISSING_ROOT, text->span,
                     "the root \"%s\" does not exist", path.data);
    tree_add_root(arena, tree, root.prefix, path);
  }
}

// ---- Reading ----

typedef struct Reading {
  Config *config;
  Reporter *reporter;
  ConfigModule module;
  ConfigOverride override; // These two are filled in before the reader says that they have ended.
  ConfigWaiver waiver;
} Reading;

// The strings that are kept. Each goes to a Word or a WordList, in the Config or in the Reading.
static const struct {
  const char *name;
  size_t offset;
  bool is_in_config;
} STRINGS[] = {
    {"cproto.Config.roots", offsetof(Config, roots), true},
    {"cproto.Config.ignore", offsetof(Config, ignore), true},
    {"cproto.Lint.rules", offsetof(Reading, module.lint.rules), false},
    {"cproto.Lint.except", offsetof(Reading, module.lint.except), false},
    {"cproto.Lint.baseline", offsetof(Reading, module.lint.baseline), false},
    {"cproto.Breaking.against", offsetof(Reading, module.breaking.against), false},
    {"cproto.Override.rules", offsetof(Reading, override.rules), false},
    {"cproto.Override.ignore", offsetof(Reading, override.ignore), false},
    {"cproto.Waiver.rule", offsetof(Reading, waiver.rule), false},
    {"cproto.Waiver.symbol", offsetof(Reading, waiver.symbol), false},
};

static void take_string(Reading *r, const Field *field, Word word) {
  Arena *arena = r->reporter->arena;
  const Config *config = r->config;
  Str name = field->base.name;
  if (!str_is(name, "reason") && (!word.text.size || str_has_byte(word.text, '\0')))
    report_error(r->reporter, word.span, "a value of \"%s\" must not be empty or hold a NUL",
                 name.data);
  else if (str_is(name, "ignore"))
    word.text =
        path_between(arena, config->folder, path_absolute(arena, config->folder, word.text));
  else if (str_is(name, "baseline") ||
           (str_is(name, "against") && !str_starts_with(word.text, STR("git:"))))
    word.text = config_respell(arena, config, word.text);

  for (size_t i = 0; i < COUNT_OF(STRINGS); i++) {
    if (!element_has_full_name(&field->base, str_from(STRINGS[i].name)))
      continue;
    void *target = (STRINGS[i].is_in_config ? (char *)r->config : (char *)r) + STRINGS[i].offset;
    if (field_is_repeated(field))
      VECTOR_PUSH(arena, (WordList *)target, word);
    else
      *(Word *)target = word;
  }
}

static void end_override(Reading *r, Span span) {
  if (!r->override.rules.count || (!r->override.severity && !r->override.ignore.count))
    report_error(r->reporter, span,
                 "an override needs \"rules\", and a \"severity\" or paths to \"ignore\"");
  VECTOR_PUSH(r->reporter->arena, &r->module.lint.overrides, r->override);
  r->override = (ConfigOverride){0};
}

static void end_waiver(Reading *r, Span span) {
  if (!r->waiver.rule.text.data || !r->waiver.symbol.text.data)
    report_error(r->reporter, span, "a waiver needs a \"rule\" and a \"symbol\"");
  VECTOR_PUSH(r->reporter->arena, &r->module.breaking.waivers, r->waiver);
  r->waiver = (ConfigWaiver){0};
}

static void take_value(void *context, const Field *field, const WireField *value, Span span) {
  Reading *r = context;
  Str name = field->base.name;
  if (field->type == TYPE_STRING)
    take_string(r, field, (Word){str_copy(r->reporter->arena, value->bytes), span});
  else if (str_is(name, "severity"))
    r->override.severity = (ConfigSeverity)value->value;
  else if (str_is(name, "level"))
    r->module.breaking.level = (ConfigLevel)value->value;
  else if (str_is(name, "indent_width") && (value->value < 1 || value->value > WIDEST_INDENT))
    report_error(r->reporter, span, "\"indent_width\" must be from 1 to %d", WIDEST_INDENT);
  else if (str_is(name, "indent_width"))
    r->config->format.indent_width = (uint32_t)value->value;
  else if (str_is(name, "use_tabs"))
    r->config->format.uses_tabs = value->value;
  else if (str_is(name, "overrides"))
    end_override(r, span);
  else if (str_is(name, "waivers"))
    end_waiver(r, span);
  else if (str_is(name, "version") && value->value != FORMAT_VERSION)
    report_error(r->reporter, span, "this cproto reads only version %d of the configuration",
                 FORMAT_VERSION);
}

static bool read_settings(Config *config, Compiler *compiler, Reporter *reporter) {
  tree_add_memory_file(&compiler->arena, &compiler->tree, CONFIG_FILES->name, CONFIG_FILES->text);
  compiler_add_input(compiler, CONFIG_FILES->name, 0);
  compiler_run(compiler, 0);
  Reading reading = {.config = config, .reporter = reporter};
  TextInput input = {.schema = &compiler->schema,
                     .message = as_message(schema_find(&compiler->schema, STR("cproto.Config"))),
                     .observe = take_value,
                     .observer = &reading};
  Str bytes;
  bool is_read = text_input_read(&input, reporter, &bytes);
  reading.module.source = config->source;
  config->modules.items[0] = reading.module;
  return is_read && !reporter->error_count;
}

static bool read_source(Config *config, Str path, Reporter *reporter) {
  Arena *arena = reporter->arena;
  config->source = source_new(arena, path, ORIGIN_MEMORY);
  int error = source_read_text(arena, config->source);
  if (error)
    return report_failure(reporter, NO_SPAN, "cannot read the configuration \"%s\": %s", path.data,
                          source_error_text(arena, error));
  // A pipe is in no folder that its paths could mean.
  config->folder =
      file_status(path.data).kind == FILE_REGULAR
          ? resolved(arena, path_join(arena, path_through_last_slash(path), STR(".")).data)
          : config->current_folder;
  return true;
}

// ---- Loading ----

static Str find_upward(Arena *arena, const Config *config) {
  for (Str folder = config->current_folder;; folder = path_folder(folder)) {
    Str place = path_absolute(arena, folder, STR(CONFIG_NAME));
    if (file_status(place.data).kind != FILE_MISSING)
      return config->gives_absolute_paths ? place
                                          : path_between(arena, config->current_folder, place);
    if (!folder.size)
      return (Str){0};
  }
}

bool config_load(Config *config, ConfigChoice choice, Compiler *spare, Reporter *reporter) {
  *config = (Config){.gives_absolute_paths = choice.start.size > 0};
  VECTOR_PUSH(reporter->arena, &config->modules, (ConfigModule){0});
  if (choice.is_none && choice.path.size)
    return report_failure(reporter, NO_SPAN,
                          "--config and --no-config contradict each other; give one");
  if (choice.is_none)
    return true;

  config->current_folder =
      resolved(reporter->arena, str_copy(reporter->arena, path_or_dot(choice.start)).data);
  Str path = choice.path.size ? choice.path : find_upward(reporter->arena, config);
  if (!path.size)
    return true;

  return read_source(config, path, reporter) &&
         read_settings(config, spare, REPORTER_FOR(reporter, config->source));
}
