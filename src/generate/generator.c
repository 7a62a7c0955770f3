// From flags to generators.
#include "generate/generator.h"

#include "base/buffer.h"
#include "os/terminal.h"

bool generator_is_built_in(Str name) {
  static const char *const NAMES[] = {"cpp", "csharp", "java", "kotlin", "objc", "php",
                                      "pyi", "python", "rbs",  "ruby",   "rust"};
  FOR_EACH(const char *const, built_in, NAMES, COUNT_OF(NAMES))
    if (str_is(name, *built_in))
      return true;
  return false;
}

static const GeneratorFlag *first_flag_named(const GeneratorFlags *flags, Str name) {
  FOR_EACH(const GeneratorFlag, flag, flags->items, flags->count)
    if (str_equal(flag->name, name))
      return flag;
  return NULL;
}

// The file of the last --plugin for protoc-gen-NAME, or NULL.
static const char *program_for(const GenerateSettings *settings, Str name) {
  const Str stem = STR("protoc-gen-");
  const char *program = NULL;
  FOR_EACH(const Str, value, settings->plugins.items, settings->plugins.count) {
    size_t equals = str_find_byte(*value, '=');
    Str plugin = equals != STR_NOT_FOUND ? str_take(*value, equals) : str_after_last(*value, '/');
    if (str_starts_with(plugin, stem) && str_equal(str_drop(plugin, stem.size), name))
      program = equals != STR_NOT_FOUND ? value->data + equals + 1 : value->data;
  }
  return program;
}

static TextList split_at_blanks(Arena *arena, const char *text) {
  static const char BLANKS[] = " \t";
  TextList words = {0};
  while (*(text += strspn(text, BLANKS))) {
    Str word = {text, strcspn(text, BLANKS)};
    VECTOR_PUSH(arena, &words, str_copy(arena, word).data);
    text += word.size;
  }
  return words;
}

static Str joined_options(Arena *arena, const GenerateSettings *settings, Str name) {
  Buffer joined = {.arena = arena};
  FOR_EACH(const GeneratorFlag, option, settings->options.items, settings->options.count) {
    if (!str_equal(option->name, name))
      continue;
    if (joined.size)
      buffer_push(&joined, ',');
    buffer_append(&joined, option->value);
  }
  return buffer_finish(&joined);
}

Generator generator_for(Arena *arena, const GenerateSettings *settings, const GeneratorFlag *out) {
  size_t colon = str_find_byte(out->value, ':');
  const GeneratorFlag *prefix = first_flag_named(&settings->prefixes, out->name);
  return (Generator){
      .name = out->name,
      .flag = str_format(arena, "--%.*s_out", STR_ARG(out->name)).data,
      .location = colon == STR_NOT_FOUND ? out->value : str_drop(out->value, colon + 1),
      .own_parameter = str_copy(arena, str_take(out->value, colon == STR_NOT_FOUND ? 0 : colon)),
      .options = joined_options(arena, settings, out->name),
      .plugin = str_format(arena, "protoc-gen-%.*s", STR_ARG(out->name)).data,
      .program = program_for(settings, out->name),
      .prefix = split_at_blanks(arena, prefix ? prefix->value.data : ""),
  };
}

Str generator_parameter(Arena *arena, const Generator *generator) {
  Str own = generator->own_parameter;
  Str options = generator->options;
  return str_format(arena, "%s%s%s", own.data, own.size && options.size ? "," : "", options.data);
}

// A plugin for a built-in language may be a shim that runs `protoc --X_out`, and that protoc may be
// us. This variable tells the inner call not to run the shim again.
static const char *inside_plugin_variable(Arena *arena, const Generator *generator) {
  return str_format(arena, "CPROTO_INSIDE_PLUGIN_%.*s", STR_ARG(generator->name)).data;
}

bool generator_has_plugin(Arena *arena, const Generator *generator) {
  if (generator->program || !generator_is_built_in(generator->name))
    return true;
  return !*terminal_variable(inside_plugin_variable(arena, generator)) &&
         program_find_all(arena, generator->plugin).count;
}

Process generator_plugin_process(Arena *arena, const Generator *generator) {
  Process process = {.path = generator->prefix.count ? NULL : generator->program};
  FOR_EACH(const char *const, word, generator->prefix.items, generator->prefix.count)
    VECTOR_PUSH(arena, &process.arguments, *word);
  VECTOR_PUSH(arena, &process.arguments,
              generator->program ? generator->program : generator->plugin);
  if (generator_is_built_in(generator->name))
    VECTOR_PUSH(arena, &process.variables,
                str_format(arena, "%s=1", inside_plugin_variable(arena, generator)).data);
  return process;
}

static bool check_option(const GenerateSettings *settings, Str name, Reporter *reporter) {
  // Of protoc's own generators, pyi alone has no --X_opt.
  if (first_flag_named(&settings->outs, name) || program_for(settings, name) ||
      (generator_is_built_in(name) && !str_is(name, "pyi")))
    return true;
  return report_failure(reporter, NO_SPAN, "--%.*s_opt has no effect without --%.*s_out",
                        STR_ARG(name), STR_ARG(name));
}

static bool check_prefix(const GenerateSettings *settings, const GeneratorFlag *prefix,
                         Reporter *reporter) {
  const char *fault = NULL;
  if (first_flag_named(&settings->prefixes, prefix->name) != prefix)
    fault = "may be given only once";
  else if (!split_at_blanks(reporter->arena, prefix->value.data).count)
    fault = "needs a command";
  else if (strpbrk(prefix->value.data, "\"'"))
    fault = "is split at blanks and cannot hold quotes; put the command in a script";
  return !fault ||
         report_failure(reporter, NO_SPAN, "--%.*s_prefix %s", STR_ARG(prefix->name), fault);
}

bool generator_check_flags(const GenerateSettings *settings, Reporter *reporter) {
  FOR_EACH(const GeneratorFlag, option, settings->options.items, settings->options.count)
    if (!check_option(settings, option->name, reporter))
      return false;
  FOR_EACH(const GeneratorFlag, prefix, settings->prefixes.items, settings->prefixes.count)
    if (!check_prefix(settings, prefix, reporter))
      return false;
  return true;
}
