// Rules on a file's own statements: its syntax, its package and the kinds of its imports.
#include "base/ascii.h"
#include "base/utf8.h"
#include "edit/lines.h"
#include "lint/checks.h"
#include "lint/place.h"
#include "syntax/comments.h"

void lint_syntax_stated(Linter *l, const Element *element) {
  if (!element->file->syntax->syntax)
    lint_report(l, FILE_START,
                "the file states no syntax, so it is proto2; add syntax = \"proto2\";");
}

// The statement goes below any licence, and above the comment of the first declaration.
void lint_add_syntax(EditList *edits, const LintFinding *finding) {
  const File *file = finding->subject->file;
  const Decl *first = file->syntax->decl.children;
  uint32_t start = (uint32_t)utf8_mark_size(edits->text);
  Gap gap = {0};
  comments_read_gap(edits->arena, edits->text, 0, &gap);
  if (gap.detached.count)
    start = gap.detached.items[gap.detached.count - 1].end;
  while (ascii_is_space(edits->text.data[start]))
    start++;
  bool needs_line = start > utf8_mark_size(edits->text) && !starts_line(edits->text, start);
  edits_insert(edits, start,
               str_format(edits->arena, "%ssyntax = \"proto2\";\n%s", needs_line ? "\n" : "",
                          first ? "\n" : ""));
}

void lint_package_stated(Linter *l, const Element *element) {
  if (!file_has_package(element->file))
    lint_report(l, FILE_START,
                "the file has no package, so its names can clash with any other's; add one");
}

void lint_package_folder(Linter *l, const Element *element) {
  const File *file = element->file;
  Str wanted = str_copy(l->scratch, file->package->full_name);
  FOR_EACH(char, c, (char *)wanted.data, wanted.size)
    *c = (char)(*c == '.' ? '/' : *c);
  if (wanted.size && !str_equal(wanted, file_folder(file)))
    lint_report(l, file->package_span,
                "package \"%.*s\" belongs in the folder \"%s\" of its root, not in \"%.*s\"",
                STR_ARG(file->package->full_name), wanted.data, STR_ARG(file_folder(file)));
}

static bool take_text(Str *rest, Str text) {
  bool is_there = str_starts_with(*rest, text);
  *rest = str_drop(*rest, is_there ? text.size : 0);
  return is_there;
}

static bool take_positive_number(Str *rest) {
  int64_t number = 0;
  for (; rest->size && ascii_is_digit(rest->data[0]) && number <= INT32_MAX;
       *rest = str_drop(*rest, 1))
    number = number * 10 + (rest->data[0] - '0');
  return number > 0 && number <= INT32_MAX;
}

typedef enum Stability { UNVERSIONED, STABLE, UNSTABLE } Stability;

// version = "v" number [ "test" anything | [ "p" number ] ( "alpha" | "beta" ) [ number ] ]
static Stability stability_of(const File *file) {
  Str rest = file->package->base.name;
  if (!str_has_byte(file->package->full_name, '.') || !take_text(&rest, STR("v")) ||
      !take_positive_number(&rest))
    return UNVERSIONED;
  if (!rest.size)
    return STABLE;
  if (take_text(&rest, STR("test")))
    return UNSTABLE;
  if ((take_text(&rest, STR("p")) && !take_positive_number(&rest)) ||
      !(take_text(&rest, STR("alpha")) || take_text(&rest, STR("beta"))))
    return UNVERSIONED;
  return !rest.size || (take_positive_number(&rest) && !rest.size) ? UNSTABLE : UNVERSIONED;
}

void lint_package_version(Linter *l, const Element *element) {
  const File *file = element->file;
  if (file_has_package(file) && stability_of(file) == UNVERSIONED)
    lint_report(l, file->package_span,
                "package \"%.*s\" does not end in a version, such as \".v1\" or \".v2beta1\"",
                STR_ARG(file->package->full_name));
}

void lint_stable_imports(Linter *l, const Element *element) {
  const File *file = element->file;
  if (stability_of(file) != STABLE)
    return;
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (import->file && import->file->is_input && stability_of(import->file) == UNSTABLE)
      lint_report(l, import->span, "stable package \"%.*s\" depends on unstable package \"%.*s\"",
                  STR_ARG(file->package->full_name), STR_ARG(import->file->package->full_name))
          ->import = import;
}

void lint_public_imports(Linter *l, const Element *element) {
  FOR_EACH(const Import, import, element->file->imports, element->file->import_count)
    if (import->kind == IMPORT_PUBLIC)
      lint_report(l, import->span,
                  "the import of \"%s\" is public; let each file that needs it import it",
                  import->name.data)
          ->import = import;
}
