// Rules on fields, apart from their names and comments.
#include "lint/checks.h"

void lint_required(Linter *l, const Element *element) {
  if (as_field(element)->is_required)
    lint_report_name(l, "is required, which can never be undone; check for it in code instead");
}

void lint_true_default(Linter *l, const Element *element) {
  const Field *field = as_field(element);
  if (field->type == TYPE_BOOL && str_is(field->extras->default_value, "true"))
    lint_report_name(l, "defaults to true; name it for the opposite, so that false is the default");
}
