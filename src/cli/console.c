// Choosing what to print and how it looks.
#include "cli/console.h"

#include "cli/rule_help.h"
#include "os/file.h"
#include "os/folder.h"
#include "project/git.h"

bool console_write(Console *console, Str bytes) {
  if (console->output_failed)
    return false;
  int error = terminal_write(STREAM_OUTPUT, bytes);
  if (!error)
    return true;
  console->output_failed = true;
  return report_failure(&console->reporter, NO_SPAN, "cannot write to standard output: %s",
                        file_error_text(console->reporter.arena, error));
}

bool console_sink(void *console, Str bytes) {
  return console_write(console, bytes);
}

// There is nowhere to report a failure of this one.
static bool write_errors(void *context, Str text) {
  (void)context;
  return terminal_write(STREAM_ERRORS, text) == 0;
}

static bool admits_warning(Console *console, const Diagnostic *diagnostic) {
  Warning warning = warning_by_name(str_from(diagnostic->name));
  if (warning == WARNING_COUNT)
    return true;
  if (console->is_muted[warning])
    return false;
  console->has_warned |= WARNINGS[warning].can_be_fatal;
  return true;
}

static DiagnosticList select_printed(Console *console, DiagnosticList list, size_t most_errors) {
  Reporter selected = {.arena = console->reporter.arena};
  size_t errors = 0;
  FOR_EACH(Diagnostic *const, item, list.items, list.count) {
    const Diagnostic *diagnostic = *item;
    if (diagnostic->severity == SEVERITY_ERROR && !diagnostic->name && ++errors > most_errors)
      continue;
    if (diagnostic->severity == SEVERITY_WARNING && diagnostic->name &&
        !admits_warning(console, diagnostic))
      continue;
    report_adopt(&selected, *item);
  }
  if (errors > most_errors)
    report_error(&selected, NO_SPAN, "%zu more %s not shown, after the first %zu",
                 errors - most_errors, errors - most_errors == 1 ? "error is" : "errors are",
                 most_errors);
  return selected.list;
}

static void choose_style(const Console *console, Stream stream, Printing *printing) {
  printing->excerpt = console->color == COLOR_ALWAYS || terminal_is_attached(stream);
  bool shows_color = printing->excerpt && !*terminal_variable("NO_COLOR") &&
                     strcmp(terminal_variable("TERM"), "dumb") != 0;
  printing->color = console->color == COLOR_ALWAYS || (console->color == COLOR_AUTO && shows_color);
}

// GitHub's checkout has no .git where the runner has no git, but then its workspace is the top.
static void find_repository(Arena *arena, Printing *printing) {
  Str here = folder_resolve(arena, ".");
  if (!here.data)
    return;
  printing->current_folder = path_without_last_slash(here);
  printing->top = git_find_work_tree(arena, here);

  const char *workspace = terminal_variable("GITHUB_WORKSPACE");
  if (printing->top.data || !*workspace)
    return;
  Str top = path_without_last_slash(folder_resolve(arena, workspace));
  if (top.data && path_is_within(printing->current_folder, top))
    printing->top = top;
}

static void print_as(Console *console, ErrorFormat format, Stream stream, DiagnosticList list) {
  Arena *arena = console->reporter.arena;
  bool is_for_people = format < FORMAT_JSON;
  if (is_for_people && !list.count)
    return;

  Printing printing = {.format = format,
                       .describe_rule = rule_help_of,
                       .sink = stream == STREAM_OUTPUT ? console_sink : write_errors,
                       .context = console};
  if (is_for_people)
    choose_style(console, stream, &printing);
  else if (format == FORMAT_GITHUB || format == FORMAT_SARIF)
    find_repository(arena, &printing);

  list = select_printed(console, list, is_for_people ? MOST_ERRORS_PRINTED : SIZE_MAX);
  formats_write(arena, list, &printing);

  // On standard error the warning would become part of the document.
  if (format == FORMAT_SARIF && list.count > MOST_SARIF_RESULTS && stream == STREAM_OUTPUT)
    report_warning(&console->reporter, WARNING_REPORT_SIZE, NO_SPAN,
                   "the report has %zu results, but GitHub takes at most %d; check fewer files or "
                   "rules at a time, or use a baseline",
                   list.count, MOST_SARIF_RESULTS);
}

void console_flush(Console *console) {
  DiagnosticList list = console->reporter.list;
  console->reporter.list = (DiagnosticList){0};
  print_as(console, console->format == FORMAT_MSVS ? FORMAT_MSVS : FORMAT_GCC, STREAM_ERRORS, list);
}

void console_print(Console *console, Stream stream, DiagnosticList list) {
  console_flush(console);
  print_as(console, console->format, stream, list);
}
