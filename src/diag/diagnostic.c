// Collecting diagnostics.
#include "diag/diagnostic.h"

#include "base/sort.h"

const char *const SEVERITY_NAMES[] = {
    [SEVERITY_ERROR] = "error", [SEVERITY_WARNING] = "warning", [SEVERITY_NOTE] = "note"};

static Diagnostic *new_diagnostic(Arena *arena, Severity severity, Source *source, Span span,
                                  const char *message) {
  Diagnostic *diagnostic = ARENA_NEW(arena, Diagnostic);
  *diagnostic =
      (Diagnostic){.severity = severity, .message = message, .source = source, .span = span};
  return diagnostic;
}

void report_adopt(Reporter *reporter, Diagnostic *diagnostic) {
  for (; reporter; reporter = reporter->outer) {
    VECTOR_PUSH(reporter->arena, &reporter->list, diagnostic);
    if (diagnostic->severity == SEVERITY_ERROR)
      reporter->error_count++;
  }
}

Diagnostic *report_message(Reporter *reporter, Severity severity, const char *name, Span span,
                           const char *message) {
  Diagnostic *diagnostic =
      new_diagnostic(reporter->arena, severity, reporter->source, span, message);
  diagnostic->name = name;
  report_adopt(reporter, diagnostic);
  return diagnostic;
}

Diagnostic *report_error(Reporter *reporter, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str message = str_vformat(reporter->arena, format, arguments);
  va_end(arguments);
  return report_message(reporter, SEVERITY_ERROR, NULL, span, message.data);
}

bool report_failure(Reporter *reporter, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str message = str_vformat(reporter->arena, format, arguments);
  va_end(arguments);
  report_message(reporter, SEVERITY_ERROR, NULL, span, message.data);
  return false;
}

Diagnostic *report_warning(Reporter *reporter, Warning warning, Span span, const char *format,
                           ...) {
  va_list arguments;
  va_start(arguments, format);
  Str message = str_vformat(reporter->arena, format, arguments);
  va_end(arguments);
  return report_message(reporter, SEVERITY_WARNING, WARNINGS[warning].name, span, message.data);
}

void report_note(Reporter *reporter, Diagnostic *diagnostic, Source *source, Span span,
                 const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str message = str_vformat(reporter->arena, format, arguments);
  va_end(arguments);

  Diagnostic *last = diagnostic;
  while (last->note)
    last = last->note;
  last->note = new_diagnostic(reporter->arena, SEVERITY_NOTE, source, span, message.data);
}

void report_fix(Reporter *reporter, Diagnostic *diagnostic, Str text) {
  diagnostic->fix.text = str_copy(reporter->arena, text);
}

static void drop_latest(Reporter *reporter) {
  for (; reporter; reporter = reporter->outer) {
    const Diagnostic *dropped = reporter->list.items[--reporter->list.count];
    if (dropped->severity == SEVERITY_ERROR)
      reporter->error_count--;
  }
}

void report_retract(Reporter *reporter, uint32_t offset) {
  const DiagnosticList *list = &reporter->list;
  while (list->count && list->items[list->count - 1]->span.start >= offset)
    drop_latest(reporter);
}

static int compare_places(const void *a, const void *b) {
  return COMPARE((*(Diagnostic *const *)a)->span.start, (*(Diagnostic *const *)b)->span.start);
}

void report_sort(Reporter *reporter) {
  SORT(reporter->arena, reporter->list.items, reporter->list.count, compare_places);
}

static Position counted_from_one(Position position) {
  return (Position){position.line + 1, position.column + 1};
}

bool diagnostic_locate(Arena *arena, const Diagnostic *diagnostic, Position *start, Position *end) {
  Source *source = diagnostic->source;
  if (diagnostic->start.line) {
    *start = diagnostic->start;
    *end = diagnostic->end;
    return true;
  }

  if (!source || diagnostic->span.start == NO_OFFSET || !source_ensure_text(arena, source))
    return false;
  *start = counted_from_one(source_position(arena, source, diagnostic->span.start));
  *end = counted_from_one(source_position(arena, source, diagnostic->span.end));
  return true;
}

void report_locate(Reporter *reporter, Arena *scratch) {
  FOR_EACH(Diagnostic *const, first, reporter->list.items, reporter->list.count)
    for (Diagnostic *each = *first; each; each = each->note)
      if (each->source == reporter->source)
        diagnostic_locate(scratch, each, &each->start, &each->end);
}
