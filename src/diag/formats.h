// Lists of diagnostics in each --error_format. docs/ci.md says what they look like.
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

// GitHub refuses a SARIF document with more.
enum { MOST_SARIF_RESULTS = 25000 };

// What SARIF tells about a rule.
typedef struct RuleHelp {
  const char *summary, *description, *advice;
} RuleHelp;

// `name` is that of a rule or a warning, or NULL for compile errors.
typedef RuleHelp RuleDescriber(Arena *arena, const char *name);

typedef struct Printing {
  ErrorFormat format;
  bool excerpt, color; // As in RenderStyle.
  // GitHub and SARIF name a file from the top of its repository. Both are absolute, and have no
  // slash at the end. If the data of `top` is NULL, paths stay as they are.
  Str top, current_folder;
  RuleDescriber *describe_rule; // For SARIF; may be NULL.
  ByteSink *sink;
  void *context;
} Printing;

// Writes the list in its order. SARIF and JUnit give one whole document, even for an empty list.
// `arena` must outlive the diagnostics' sources. Returns false if the sink did.
bool formats_write(Arena *arena, DiagnosticList list, const Printing *printing);
