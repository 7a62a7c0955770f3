// From flags to generators.
#include "generate/generator.h"

#include "base/buffer.h"
#include "base/path.h"
#include "base/suggest.h"
#include "generate/built_in.h"
#include "os/program.h"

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
    Str plugin = equals != STR_NOT_FOUND ? str_take(*value, equals) : program_name(*value);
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

// The colon between the parameter and the location. That of a lone "C:\gen" belongs to the drive.
static size_t find_separator(Str value) {
  size_t colon = str_find_byte(value, ':');
  bool is_drive = colon == 1 && path_volume(value).size == 2 && value.size > 2 &&
                  path_is_slash(value.data[2]) && !str_has_byte(str_drop(value, 2), ':');
  return is_drive ? STR_NOT_FOUND : colon;
}

Generator generator_for(Arena *arena, const GenerateSettings *settings, const GeneratorFlag *out) {
  size_t colon = find_separator(out->value);
  const GeneratorFlag *prefix = first_flag_named(&settings->prefixes, out->name);
  Generator generator = {
      .name = out->name,
      .flag = str_format(arena, "--%.*s_out", STR_ARG(out->name)).data,
      .location = colon == STR_NOT_FOUND ? out->value : str_drop(out->value, colon + 1),
      .own_parameter = str_copy(arena, str_take(out->value, colon == STR_NOT_FOUND ? 0 : colon)),
      .options = joined_options(arena, settings, out->name),
      .plugin = str_format(arena, "protoc-gen-%.*s", STR_ARG(out->name)).data,
      .program = program_for(settings, out->name),
      .prefix = split_at_blanks(arena, prefix ? prefix->value.data : ""),
  };

  Str own = generator.own_parameter;
  Str options = generator.options;
  generator.parameter =
      str_format(arena, "%s%s%s", own.data, own.size && options.size ? "," : "", options.data);

  FOR_EACH(const Str, name, settings->split.items, settings->split.count)
    generator.is_split |= str_equal(*name, out->name);
  return generator;
}

static bool check_option(const GenerateSettings *settings, Str name, Reporter *reporter) {
  // Of protoc's own generators, pyi alone has no --X_opt.
  if (first_flag_named(&settings->outs, name) || program_for(settings, name) ||
      (built_in_named(name) && !str_is(name, "pyi")))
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

static bool check_split(const GenerateSettings *settings, Str name, Reporter *reporter) {
  if (first_flag_named(&settings->outs, name))
    return true;

  Suggestion near = {.typed = str_without(name, STR("protoc-gen-"))};
  FOR_EACH(const GeneratorFlag, out, settings->outs.items, settings->outs.count)
    suggest_offer(&near, out->name);
  if (first_flag_named(&settings->outs, near.typed))
    near.best = near.typed;
  return report_failure(reporter, NO_SPAN, "--split names \"%.*s\", but there is no --%.*s_out%s",
                        STR_ARG(name), STR_ARG(name), suggest_phrase(reporter->arena, &near));
}

bool generator_check_flags(const GenerateSettings *settings, Reporter *reporter) {
  FOR_EACH(const GeneratorFlag, option, settings->options.items, settings->options.count)
    if (!check_option(settings, option->name, reporter))
      return false;
  FOR_EACH(const GeneratorFlag, prefix, settings->prefixes.items, settings->prefixes.count)
    if (!check_prefix(settings, prefix, reporter))
      return false;
  FOR_EACH(const Str, name, settings->split.items, settings->split.count)
    if (!check_split(settings, *name, reporter))
      return false;
  return true;
}
