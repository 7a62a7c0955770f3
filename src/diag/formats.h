// Lists of diagnostics in each --error_format. docs/command-line.md shows what they look like.
#pragma once

#include "diag/render.h"

typedef enum ErrorFormat {
  FORMAT_GCC,
  FORMAT_MSVS,
  FORMAT_JSON, // From here on, they are for programs: no colour, no excerpt, and no cap.
  FORMAT_GITHUB,
  FORMAT_SARIF,
  FORMAT_JUNIT,
  FORMAT_COUNT,
} ErrorFormat;

extern const char *const FORMAT_NAMES[FORMAT_COUNT];

typedef struct Printing {
  ErrorFormat format;
  bool excerpt, color; // As in RenderStyle.
  ByteSink *sink;
  void *context;
} Printing;

// Writes the list in its order. SARIF and JUnit give one whole document, even for an empty list.
// `arena` must outlive the diagnostics' sources. Returns false if the sink did.
bool formats_write(Arena *arena, DiagnosticList list, const Printing *printing);
