// Rules on a file's own statements: its syntax, its package and the kinds of its imports.
#include "base/ascii.h"
#include "base/utf8.h"
#include "edit/lines.h"
#include "lint/checks.h"
#include "lint/place.h"
#include "model/stability.h"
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

void lint_package_version(Linter *l, const Element *element) {
  const File *file = element->file;
  if (file_has_package(file) && package_stability(file->package) == UNVERSIONED)
    lint_report(l, file->package_span,
                "package \"%.*s\" does not end in a version, such as \".v1\" or \".v2beta1\"",
                STR_ARG(file->package->full_name));
}

void lint_stable_imports(Linter *l, const Element *element) {
  const File *file = element->file;
  if (package_stability(file->package) != STABLE)
    return;

  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (import->file && import->file->is_input &&
        package_stability(import->file->package) == UNSTABLE)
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
