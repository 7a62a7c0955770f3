// Choosing what to print and how it looks.
#include "cli/console.h"

#include "os/file.h"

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

static void print_as(Console *console, ErrorFormat format, Stream stream, DiagnosticList list) {
  bool is_for_people = format < FORMAT_JSON;
  if (is_for_people && !list.count)
    return;
  Printing printing = {.format = format,
                       .sink = stream == STREAM_OUTPUT ? console_sink : write_errors,
                       .context = console};
  if (is_for_people) {
    printing.excerpt = console->color == COLOR_ALWAYS || terminal_is_attached(stream);
    printing.color =
        console->color == COLOR_ALWAYS ||
        (console->color == COLOR_AUTO && printing.excerpt && !*terminal_variable("NO_COLOR") &&
         strcmp(terminal_variable("TERM"), "dumb") != 0);
  }
  list = select_printed(console, list, is_for_people ? MOST_ERRORS_PRINTED : SIZE_MAX);
  formats_write(console->reporter.arena, list, &printing);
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
