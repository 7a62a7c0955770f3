// @FILE: arguments that are read from a file, one on each line.
#pragma once

#include "base/path.h"
#include "diag/diagnostic.h"

typedef struct Arguments {
  PathList list; // Each is followed by a NUL.
  // On a line that was written as for a shell. It is worth showing only if the call fails.
  Diagnostic *doubt;
} Arguments;

// Lists the words, with each @FILE replaced by the lines of that file.
bool arguments_expand(Reporter *reporter, char *const *words, size_t count, Arguments *arguments);

// Adds the lines of a file that has been read and decoded.
void arguments_add_lines(Arena *arena, Source *source, Arguments *arguments);

// A blank line stays in the list, as an empty argument that this tells from one on the command
// line.
bool argument_is_blank_line(Str argument);
