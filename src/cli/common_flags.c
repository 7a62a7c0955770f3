// Flags for the compiler and for the console.
#include "cli/common_flags.h"

#include "base/ascii.h"
#include "base/number.h"
#include "base/suggest.h"
#include "cli/help.h"
#include "compile/roots.h"
#include "os/threads.h"

static bool take_roots(const FlagUse *use) {
  return roots_add(use->target, use->value, use->reporter);
}

static bool take_jobs(const FlagUse *use) {
  // Always decimal, so 09 is nine.
  uint64_t jobs = 0;
  size_t size = 0;
  for (; size < use->value.size && ascii_is_digit(use->value.data[size]); size++)
    jobs = MIN(jobs * 10 + (uint64_t)(use->value.data[size] - '0'), MOST_THREADS);

  bool is_hexadecimal = size == 1 && ascii_lower(use->value.data[1]) == 'x' &&
                        number_parse_integer(use->value, &jobs);
  if (!is_hexadecimal && (!size || size < use->value.size))
    return report_failure(use->reporter, NO_SPAN, "--jobs takes a number of threads, not \"%s\"",
                          use->value.data);
  return cproto_set_jobs(use->target, (unsigned)MIN(jobs, MOST_THREADS)) == CPROTO_OK;
}

static const Flag COMPILER_FLAGS[] = {
    {.name = "--proto_path",
     .letter = 'I',
     .value = "ROOTS",
     .take = take_roots,
     .help = "Where imports are looked for, in order; may be repeated. Colons (semicolons on "
             "Windows) separate roots, each "
             "a FOLDER, PREFIX=FOLDER or NAME=FILE. The default is the current folder. The "
             "google/protobuf files are built in."},
    {.name = "--jobs",
     .value = "N",
     .take = take_jobs,
     .help = "Use at most N threads. The default, 0, is one for each CPU. Results never depend on "
             "it."},
};

FlagGroup common_compiler_flags(const char *title, Compiler *compiler) {
  return FLAG_GROUP(title, COMPILER_FLAGS, compiler);
}

static bool choose_format(const FlagUse *use, size_t count) {
  size_t format;
  if (!flag_choose(use, FORMAT_NAMES, count, &format))
    return false;

  ((Console *)use->target)->format = (ErrorFormat)format;
  return true;
}

static bool take_protoc_format(const FlagUse *use) {
  return choose_format(use, FORMAT_JSON);
}

static bool take_any_format(const FlagUse *use) {
  if (str_is(use->value, "github-actions"))
    return report_failure(use->reporter, NO_SPAN,
                          "\"github-actions\" is buf's name; write --error_format=github");
  return choose_format(use, FORMAT_COUNT);
}

static bool take_color(const FlagUse *use) {
  static const char *const NAMES[COLOR_CHOICE_COUNT] = {"auto", "always", "never"};
  size_t color;
  if (!flag_choose(use, NAMES, COUNT_OF(NAMES), &color))
    return false;

  ((Console *)use->target)->color = (ColorChoice)color;
  return true;
}

static bool report_unknown_warning(Reporter *reporter, Str name) {
  Suggestion suggestion = {.typed = name};
  Buffer names = {.arena = reporter->arena};
  FOR_EACH(const WarningInfo, warning, WARNINGS, WARNING_COUNT) {
    suggest_offer(&suggestion, str_from(warning->name));
    buffer_format(&names, "%s%s", names.size ? ", " : "; the names are ", warning->name);
  }

  return report_failure(reporter, NO_SPAN, "no warning is called \"%.*s\"%s", STR_ARG(name),
                        suggestion.best.size ? suggest_phrase(reporter->arena, &suggestion)
                                             : buffer_finish(&names).data);
}

static bool take_muted(const FlagUse *use) {
  for (Str rest = use->value, name; str_split(&rest, ',', &name);) {
    Warning warning = warning_by_name(name);
    if (warning == WARNING_COUNT)
      return report_unknown_warning(use->reporter, name);
    ((Console *)use->target)->is_muted[warning] = true;
  }
  return true;
}

// A group takes either the first row or the last, with those between.
static const Flag CONSOLE_FLAGS[] = {
    {.name = "--error_format",
     .value = "FORMAT",
     .take = take_protoc_format,
     .help = "gcc (the default) or msvs."},
    {.name = "--color",
     .value = "WHEN",
     .take = take_color,
     .help = "auto (the default), always or never. On a terminal, and with always, the line at "
             "fault is shown too."},
    {.name = "--no_warn",
     .value = "NAMES",
     .take = take_muted,
     .help = "Switch off warnings, by the names in brackets that they end with. Commas separate "
             "names."},
    {.name = "--error_format",
     .value = "FORMAT",
     .take = take_any_format,
     .help = "gcc (the default), msvs, json, github, sarif or junit."},
};

FlagGroup common_console_flags(const char *title, Console *console, bool has_all_formats) {
  return (FlagGroup){.title = title,
                     .flags = &CONSOLE_FLAGS[has_all_formats ? 1 : 0],
                     .count = COUNT_OF(CONSOLE_FLAGS) - 1,
                     .settings = console};
}

static bool take_help(const FlagUse *use) {
  return help_print(use->parser);
}

static const Flag HELP_FLAG[] = {
    {.name = "--help",
     .letter = 'h',
     .take = take_help,
     .is_final = true,
     .help = "Print this text."},
};

FlagGroup common_help_flag(const char *title) {
  return FLAG_GROUP(title, HELP_FLAG, NULL);
}
