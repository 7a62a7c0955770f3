// Diagnostics as lines of text, in protoc's two shapes, with an excerpt for people.
#pragma once

#include "base/buffer.h"
#include "diag/diagnostic.h"

typedef enum LineShape {
  SHAPE_GCC,  // FILE:LINE:COLUMN: text
  SHAPE_MSVS, // FILE(LINE) : error in column=COLUMN: text
} LineShape;

typedef struct RenderStyle {
  LineShape shape;
  bool excerpt; // Show the source line, with a caret.
  bool color;
} RenderStyle;

// Appends a diagnostic and its notes. `out->arena` must outlive the diagnostic's source.
void render_diagnostic(Buffer *out, const Diagnostic *diagnostic, RenderStyle style);

// Appends text with whatever could steer a terminal or break a line spelled as an escape.
void render_harmless(Buffer *out, Str text);
