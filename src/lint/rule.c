// How rules report.
#include "lint/rule.h"

#include "model/element.h"

static LintFinding *add_finding(Linter *l, Span span, Str message) {
  LintFinding *finding = ARENA_NEW(l->arena, LintFinding);
  finding->diagnostic =
      (Diagnostic){.message = message.data, .source = l->element->file->source, .span = span};
  finding->rule = l->rule;
  finding->subject = l->element;
  VECTOR_PUSH(l->arena, &l->findings, finding);
  return finding;
}

LintFinding *lint_report(Linter *l, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str message = str_vformat(l->arena, format, arguments);
  va_end(arguments);
  return add_finding(l, span, message);
}

void lint_report_name(Linter *l, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  Str text = str_vformat(l->scratch, format, arguments);
  va_end(arguments);
  lint_report(l, element_name_span(l->element), "%s \"%s\" %s", element_noun(l->element),
              l->element->name.data, text.data);
}
