// Writes indented code from templates, in which %1 to %9 stand for the Str arguments.
//
//   PRINT(printer, "class %1:\n", name);
//   printer->indent += 4;
//   PRINT(printer, "%1: %2\n", field, type);
//
// Arguments go in as they are, so any text of the user's must first pass through quoting.h.
#pragma once

#include "base/buffer.h"

// Start one as `Printer p = {.text.arena = arena};`. Within a line, `text` may be added to
// directly.
typedef struct Printer {
  Buffer text;
  unsigned indent; // Spaces before each line that is not empty.
} Printer;

// PRINT(printer, template, arguments...)
#define PRINT(printer, ...) WITH_ARGUMENT_ARRAY(printer_print, printer, __VA_ARGS__, {0})

// FILL(arena, template, arguments...) returns the text instead.
#define FILL(arena, ...) WITH_ARGUMENT_ARRAY(template_fill, arena, __VA_ARGS__, {0})

// The {0} above is there because C11 allows no empty list.
#define WITH_ARGUMENT_ARRAY(function, first, template, ...)                                        \
  function(first, template, (const Str[]){__VA_ARGS__})

void printer_print(Printer *printer, const char *template, const Str *arguments);
Str template_fill(Arena *arena, const char *template, const Str *arguments);

// A number as an argument.
Str decimal(Arena *arena, int64_t number);
