// Rules on the case of names.
#include "base/buffer.h"
#include "lint/checks.h"
#include "lint/spelling.h"

static void report_case(Linter *l, const char *style, Str better) {
  if (is_identifier(better))
    lint_report_name(l, "is not %s; call it \"%s\"", style, better.data);
  else
    lint_report_name(l, "is not %s; start it with a letter", style);
}

void lint_pascal_case(Linter *l, const Element *element) {
  Str name = element->name;
  if (spelling_is_pascal(name))
    return;
  if (spelling_is_snake(name, CASE_UPPER))
    name = spelling_snake(l->scratch, name, CASE_LOWER);
  report_case(l, "PascalCase", spelling_pascal(l->scratch, name));
}

void lint_lower_snake_case(Linter *l, const Element *element) {
  if (!spelling_is_snake(element->name, CASE_LOWER))
    report_case(l, "lower_snake_case", spelling_snake(l->scratch, element->name, CASE_LOWER));
}

void lint_upper_snake_case(Linter *l, const Element *element) {
  if (!spelling_is_snake(element->name, CASE_UPPER))
    report_case(l, "UPPER_SNAKE_CASE", spelling_snake(l->scratch, element->name, CASE_UPPER));
}

void lint_file_name(Linter *l, const Element *element) {
  Str name = str_after_last(element->name, '/');
  Str stem = str_take(name, MIN(str_find_last_byte(name, '.'), name.size));
  if (!spelling_is_snake(stem, CASE_LOWER))
    lint_report(l, FILE_START, "file name \"%s\" is not lower_snake_case; call it \"%s%s\"",
                name.data, spelling_snake(l->scratch, stem, CASE_LOWER).data,
                name.data + stem.size);
}

void lint_package_case(Linter *l, const Element *element) {
  Str name = element->file->package->full_name;
  Buffer better = {.arena = l->scratch};
  for (Str rest = name, part; name.size && str_split(&rest, '.', &part);) {
    buffer_append(&better, spelling_snake(l->scratch, part, CASE_LOWER));
    buffer_append_text(&better, rest.data ? "." : "");
  }

  if (!str_equal(name, buffer_view(&better)))
    lint_report(l, element->file->package_span,
                "package \"%.*s\" is not lower_snake_case; call it \"%s\"", STR_ARG(name),
                buffer_finish(&better).data);
}
