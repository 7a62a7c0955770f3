// What a rule is: a small function that looks at one element of an input, and a row in rules.c.
//
//   void lint_client_streaming(Linter *l, const Element *element) {
//     if (as_method(element)->streams_request)
//       lint_report_name(l, "takes a stream; take one message");
//   }
//
// The row says which kind of element it is given. docs/contributing/lint-rules.md has every step.
#pragma once

#include "diag/diagnostic.h"
#include "edit/edit.h"
#include "model/model.h"

typedef enum Preset {
  PRESET_RECOMMENDED,
  PRESET_BUF_MINIMAL,
  PRESET_BUF_BASIC,
  PRESET_BUF_STANDARD,
  PRESET_BUF_COMMENTS,
  PRESET_AIP_126,
  PRESET_COUNT,
} Preset;

typedef struct LintRule LintRule;

typedef struct LintFinding {
  Diagnostic diagnostic;
  const LintRule *rule;   // NULL for a fault in an ignore comment.
  const Element *subject; // The file, for what concerns its package, options or imports.
  const Import *import;   // May be NULL.
} LintFinding;

typedef VECTOR(LintFinding *) LintFindings;

// Which comments may switch a rule off.
typedef enum IgnoreComments { IGNORE_BY_ANY, IGNORE_BY_OWN, IGNORE_BY_NONE } IgnoreComments;

// What a project can change about the rules. Zero is the default of each.
typedef struct LintOptions {
  Str zero_value_suffix, service_suffix; // Each is followed by a NUL.
  bool allows_same_request_response;
  bool allows_empty_requests, allows_empty_responses; // Of the type google.protobuf.Empty.
  IgnoreComments ignore_comments;
} LintOptions;

// One rule at work on one element.
typedef struct Linter {
  Arena *arena;   // For findings.
  Arena *scratch; // Lasts until the file is done.
  const Schema *schema;
  const LintOptions *options;
  const LintRule *rule;
  const void *facts; // What the rule's survey returned.
  const Element *element;
  LintFindings findings;
} Linter;

// Is never given an implied element, such as a map's entry.
typedef void LintCheck(Linter *l, const Element *element);

// Gathers what a check has to know about other files. It runs once, before any check, and has
// no element or scratch arena. The checks find its result in `l->facts`.
typedef const void *LintSurvey(const Linter *l);

// Must not change the wire format, JSON or any generated name.
typedef void LintFix(EditList *edits, const LintFinding *finding);

struct LintRule {
  const char *name;
  unsigned presets; // A bit for each Preset that holds it.
  ElementKind kind; // Of the elements that `check` is given.
  LintCheck *check;
  const char *summary; // What it asks for.
  LintSurvey *survey;  // May be NULL, as may `fix`.
  LintFix *fix;
  uint32_t option;   // For the rules that compare a file option, its number.
  Severity severity; // By default.
};

// Where findings about a whole file stand: on its first line, as buf puts them.
#define FILE_START ((Span){0, 0})

// Adds a finding about `l->element`.
LintFinding *lint_report(Linter *l, Span span, const char *format, ...) PRINTF_LIKE(3, 4);

// The same at the element's name, with its kind and name before the text: `enum "Size" ...`.
void lint_report_name(Linter *l, const char *format, ...) PRINTF_LIKE(2, 3);
