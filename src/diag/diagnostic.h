// Diagnostics as data. Nothing here prints; see render.h.
//
// A message starts in lower case, has no full stop, and says what is wrong, then after a semicolon
// what to do. It may hold any bytes of the user's: the renderers make them harmless.
#pragma once

#include "base/vector.h"
#include "diag/warning.h"
#include "source/source.h"

// A message quotes no more of a token than this.
enum { LONGEST_QUOTED_TOKEN = 40 };

typedef enum Severity { SEVERITY_ERROR, SEVERITY_WARNING, SEVERITY_NOTE } Severity;

// "error", "warning" and "note".
extern const char *const SEVERITY_NAMES[];

// The cure that a message suggests, for an editor to apply. Either part may be empty.
typedef struct Fix {
  Str text;   // What to write at the diagnostic's span, inside any parentheses or brackets there.
  Str import; // A file to import.
} Fix;

typedef struct Diagnostic Diagnostic;
struct Diagnostic {
  Severity severity;
  const char *name; // The stable name of a warning or a rule; NULL for a compile error.
  const char *message;
  Source *source;      // NULL if it concerns no file.
  Span span;           // NO_SPAN if it concerns the whole file.
  Position start, end; // Counted from 1, if report_locate() has found them; otherwise 0.
  Fix fix;
  Diagnostic *note; // The first of its notes, or the next one.
};

typedef VECTOR(Diagnostic *) DiagnosticList;

// Collects diagnostics. Start one as `Reporter r = {.arena = arena, .source = source};`.
typedef struct Reporter Reporter;
struct Reporter {
  Arena *arena;
  Source *source;  // What the spans of its diagnostics refer to; may be NULL.
  Reporter *outer; // Gets all that this one does; usually NULL.
  DiagnosticList list;
  size_t error_count;
};

// Reports to `reporter` about another source, or with NULL about none. It lasts to the end of the
// enclosing block.
#define REPORTER_FOR(reporter, other_source)                                                       \
  (&(Reporter){.arena = (reporter)->arena, .source = (other_source), .outer = (reporter)})

// These return the new diagnostic, which notes can be added to.
Diagnostic *report_error(Reporter *reporter, Span span, const char *format, ...) PRINTF_LIKE(3, 4)
    COLD;
Diagnostic *report_warning(Reporter *reporter, Warning warning, Span span, const char *format, ...)
    PRINTF_LIKE(4, 5) COLD;

// An error that ends the caller's work. It returns false: `return report_failure(...)`.
bool report_failure(Reporter *reporter, Span span, const char *format, ...) PRINTF_LIKE(3, 4) COLD;

// Points at a second place that the reader of `diagnostic` needs.
void report_note(Reporter *reporter, Diagnostic *diagnostic, Source *source, Span span,
                 const char *format, ...) PRINTF_LIKE(5, 6) COLD;

// Copies `text` into the fix.
void report_fix(Reporter *reporter, Diagnostic *diagnostic, Str text);

// The general form, for tools whose findings have names and severities of their own.
Diagnostic *report_message(Reporter *reporter, Severity severity, const char *name, Span span,
                           const char *message);

// Adds a diagnostic that another reporter made.
void report_adopt(Reporter *reporter, Diagnostic *diagnostic);

// Drops the latest diagnostics, back to one that is before `offset`, once their cause is known.
void report_retract(Reporter *reporter, uint32_t offset);

// Finds the positions of all that concerns the reporter's source while its text is at hand, which
// saves reading the file again to print them.
void report_locate(Reporter *reporter, Arena *scratch);

// Puts the diagnostics of one source in the order of their places.
void report_sort(Reporter *reporter);

// Where a diagnostic is, counted from 1. Returns false if it has no line. This may read the file
// again, into `arena`.
bool diagnostic_locate(Arena *arena, const Diagnostic *diagnostic, Position *start, Position *end);
