// The console: all that the program prints goes through it.
#pragma once

#include "diag/formats.h"
#include "os/terminal.h"

enum { MOST_ERRORS_PRINTED = 200 };

typedef enum ColorChoice { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER, COLOR_CHOICE_COUNT } ColorChoice;

// Start one as `Console c = {.reporter = {.arena = arena}};`.
typedef struct Console {
  // What is reported here goes to standard error at the next console_flush(), and at the latest
  // when the program ends. It is for faults in the call, such as bad flags and unwritable files.
  Reporter reporter;
  ErrorFormat format;
  ColorChoice color;
  bool is_muted[WARNING_COUNT];
  bool has_warned;    // With a warning that --fatal_warnings counts.
  bool output_failed; // Standard output could not be written, which has been reported.
} Console;

// Writes to standard output, unbuffered. After a failure, which is reported and makes the exit
// status 1, it writes nothing more and returns false.
bool console_write(Console *console, Str bytes);
ByteSink console_sink;

// Prints and forgets what `console->reporter` holds, always as lines of text.
void console_flush(Console *console);

// Prints a list in the chosen format, without the muted warnings. The formats for people stop
// after MOST_ERRORS_PRINTED errors and say how many more there are; findings, which have names, are
// never held back. SARIF and JUnit print a whole document at each call.
void console_print(Console *console, Stream stream, DiagnosticList list);
