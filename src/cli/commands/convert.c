// `cproto convert`. Every conversion goes by way of the binary format.
#include "cli/commands/commands.h"

#include "cli/coding.h"
#include "compile/roots.h"
#include "project/advice.h"
#include "project/modules.h"
#include "text/input.h"
#include "text/line_ends.h"
#include "value/binary_check.h"
#include "value/rewrite.h"
#include "json/reader.h"
#include "json/writer.h"

typedef enum MessageFormat {
  MESSAGE_UNCHOSEN,
  MESSAGE_BINARY,
  MESSAGE_TEXT,
  MESSAGE_JSON
} MessageFormat;
typedef enum Layout { LAYOUT_AUTO, LAYOUT_INDENTED, LAYOUT_COMPACT } Layout;

typedef struct Settings {
  Str type_name, sets, config;
  MessageFormat from, to;
  Layout layout;
  bool normalizes, drops_unknown;
  bool prints_defaults, ignores_unknown, uses_original_names, prints_enum_numbers;
} Settings;

static bool take_format(const FlagUse *use) {
  static const char *const NAMES[] = {"binary", "text", "json"};
  size_t choice;
  if (!flag_choose(use, NAMES, COUNT_OF(NAMES), &choice))
    return false;
  *(MessageFormat *)use->target = (MessageFormat)(MESSAGE_BINARY + choice);
  return true;
}

static bool take_layout(const FlagUse *use) {
  static const char *const NAMES[] = {"auto", "indented", "compact"};
  size_t choice;
  if (!flag_choose(use, NAMES, COUNT_OF(NAMES), &choice))
    return false;
  *(Layout *)use->target = (Layout)choice;
  return true;
}

static const Flag FLAGS[] = {
    {.name = "--type",
     .value = "NAME",
     FLAG_STORES(Settings, type_name),
     .is_single = true,
     .help = "The full name of the message's type."},
    {.name = "--from",
     .value = "FORMAT",
     .take = take_format,
     .offset = offsetof(Settings, from),
     .is_single = true,
     .help = "The format of standard input: binary, text or json."},
    {.name = "--to",
     .value = "FORMAT",
     .take = take_format,
     .offset = offsetof(Settings, to),
     .is_single = true,
     .help = "The format of standard output: binary, text or json."},
    {.name = "--config",
     .value = "FILE",
     FLAG_STORES(Settings, config),
     .help =
         "Take the roots and the files from a cproto.txtpb or a buf.yaml. None is read otherwise."},
    {.name = "--descriptor_set_in",
     .value = "FILES",
     FLAG_STORES(Settings, sets),
     .is_single = true,
     .help =
         "Take schemas from these descriptor sets, separated as roots are. With no FILE, all that "
         "they hold is searched."},
    {.name = "--normalize",
     FLAG_SETS(Settings, normalizes),
     .help = "Encode the message afresh: fields in order and each once, and maps sorted by key."},
    {.name = "--drop_unknown_fields",
     FLAG_SETS(Settings, drops_unknown),
     .help = "Leave out the fields of binary input that the schema lacks."},
    {.name = "--ignore_unknown_fields",
     FLAG_SETS(Settings, ignores_unknown),
     .help = "In JSON input, skip unknown fields and unknown enum values."},
    {.name = "--print_defaults",
     FLAG_SETS(Settings, prints_defaults),
     .help =
         "In JSON output, include empty lists and maps, and the zeros of fields without presence."},
    {.name = "--original_names",
     FLAG_SETS(Settings, uses_original_names),
     .help = "In JSON output, name fields as the schema declares them."},
    {.name = "--enums_as_numbers",
     FLAG_SETS(Settings, prints_enum_numbers),
     .help = "In JSON output, give enum values by number."},
    {.name = "--layout",
     .value = "LAYOUT",
     .take = take_layout,
     .offset = offsetof(Settings, layout),
     .help = "Of JSON output: indented, compact, or auto, which indents on a terminal."},
};

static bool check_settings(Workspace *w, const Settings *s) {
  if (!s->type_name.data)
    workspace_misuse(w, "name the message's type with --type=NAME");
  else if (!s->from || !s->to)
    workspace_misuse(w, "name both formats, as in --from=binary --to=json");
  else if (s->ignores_unknown && s->from != MESSAGE_JSON)
    workspace_misuse(w, "--ignore_unknown_fields needs --from=json%s",
                     s->from == MESSAGE_BINARY ? "; for binary, there is --drop_unknown_fields"
                                               : "");
  else
    return true;
  return false;
}

static bool compile_sources(Workspace *w, const Settings *s) {
  modules_choose_definer(&w->project, s->type_name);
  if (!workspace_add_inputs(w))
    return false;
  if (!w->project.paths.count)
    project_drop_ignored(&w->project);
  if (compiler_run(w->compiler, 0))
    return true;

  w->project.has_sought_config = !s->config.size;
  advice_on_buf_config(&w->project);
  workspace_report_errors(w, w->compiler);
  return false;
}

// Returns the type, or sets `w->status`.
static const Message *load_type(Workspace *w, const Settings *s) {
  w->compiler->settings.ignores_declarations = true;
  w->status = STATUS_MISUSE;
  if (!workspace_load_config(w, (ConfigChoice){.path = s->config, .is_none = !s->config.size}))
    return NULL;

  PathList sets = roots_split_list(w->arena, s->sets);
  FOR_EACH(const Str, path, sets.items, sets.count)
    if (!roots_add_set(w->compiler, *path, &w->console.reporter))
      return NULL;

  // As on protoc's command line, sets without -I are the only source of files.
  bool has_only_sets = s->sets.data && !w->compiler->tree.roots.count;
  w->compiler->tree.hides_builtins = has_only_sets;
  bool searches_sets = has_only_sets || (s->sets.data && !w->project.paths.count);
  if (has_only_sets) {
    FOR_EACH(const Str, name, w->project.paths.items, w->project.paths.count)
      compiler_add_input(w->compiler, *name, 0);
  } else if (!searches_sets && !compile_sources(w, s)) {
    return NULL;
  }
  return coding_find_type(w, s->type_name, searches_sets);
}

// Gives checked bytes, whatever the format of the reporter's source.
static bool read_message(Workspace *w, const Settings *s, const Message *message,
                         Reporter *reporter, Str *bytes) {
  const Schema *schema = &w->compiler->schema;
  if (s->from == MESSAGE_JSON)
    return json_read(&(JsonInput){schema, message, s->ignores_unknown}, reporter, bytes);

  if (s->from == MESSAGE_TEXT) {
    text_check_line_ends(reporter);
    TextInput input = {schema, message, .names_paths = true, .checks_escapes = true};
    return text_input_read(&input, reporter, bytes) &&
           binary_check_encoded(message, *bytes, reporter);
  }

  *bytes = reporter->source->text;
  return coding_check_binary(w, message, WIRE_STRICT, reporter);
}

static void write_json(Workspace *w, const Settings *s, const Message *message, Str bytes,
                       Reporter *reporter) {
  JsonOutput output = {
      .schema = &w->compiler->schema,
      .message = message,
      .prints_defaults = s->prints_defaults,
      .uses_original_names = s->uses_original_names,
      .prints_enum_numbers = s->prints_enum_numbers,
      .is_indented = s->layout ? s->layout == LAYOUT_INDENTED : terminal_is_attached(STREAM_OUTPUT),
      .expects_unknown = s->drops_unknown,
  };
  Buffer json = {.arena = w->arena};
  if (json_write(&json, &output, bytes, reporter))
    console_write(&w->console, buffer_view(&json));
}

static void write_message(Workspace *w, const Settings *s, const Message *message, Str bytes,
                          Reporter *reporter) {
  // JSON has no unknown fields to drop.
  if (s->normalizes || (s->drops_unknown && s->to != MESSAGE_JSON)) {
    RewriteRules rules = {.sorts_maps = s->normalizes, .drops_unknown = s->drops_unknown};
    bytes = binary_rewrite(w->arena, message, bytes, rules);
  }

  if (s->to == MESSAGE_JSON)
    write_json(w, s, message, bytes, reporter);
  else if (s->to == MESSAGE_TEXT)
    coding_print_text(w, message, bytes);
  else
    console_write(&w->console, bytes);
}

ExitStatus command_convert(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "--type=NAME --from=FORMAT --to=FORMAT [FILE...]",
      .about = "Converts one message, from standard input to standard output. The files, or "
               "folders, define its type, its extensions and the types inside any Any. With none, "
               "the current folder is taken."};
  Settings settings = {0};
  w->findings_stream = STREAM_ERRORS;
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Converting", FLAGS, &settings)) ||
      !check_settings(w, &settings))
    return w->status;

  const Message *message = load_type(w, &settings);
  if (!message)
    return w->status;
  Source *input = coding_read_input(w, settings.from != MESSAGE_BINARY);
  if (!input)
    return STATUS_FAILED;

  Reporter *reporter = REPORTER_FOR(&w->findings, input);
  Str bytes;
  if (read_message(w, &settings, message, reporter, &bytes))
    write_message(w, &settings, message, bytes, reporter);
  return workspace_report(w);
}
