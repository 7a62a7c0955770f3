// The rule against unused imports. It is stricter than the compiler's warning, which follows protoc
// in sparing any import that has public imports, and descriptor.proto in a file that sets options.
#include "edit/lines.h"
#include "lint/checks.h"
#include "syntax/comments.h"

// The ids of the imports that are needed: each provider itself, or the first that re-exports it.
static Bitset needed_imports(Linter *l, const File *file) {
  FileList exporters = {0};
  Bitset direct = {0};
  FOR_EACH(const Import, import, file->imports, file->import_count) {
    bitset_add(l->scratch, &direct, import->file->id);
    if (import->file->reexports.word_count)
      VECTOR_PUSH(l->scratch, &exporters, import->file);
  }

  Bitset needed = {0};
  FOR_EACH(const File *const, provider, file->providers.items, file->providers.count) {
    uint32_t id = (*provider)->id;
    if (bitset_has(&needed, id))
      continue;

    bitset_add(l->scratch, &needed, id);
    for (size_t i = 0; i < exporters.count && !bitset_has(&direct, id); i++) {
      if (bitset_has(&exporters.items[i]->reexports, id)) {
        bitset_add(l->scratch, &needed, exporters.items[i]->id);
        break;
      }
    }
  }
  return needed;
}

void lint_unused_imports(Linter *l, const Element *element) {
  const File *file = element->file;
  if (!file->import_count)
    return;

  Bitset needed = needed_imports(l, file);
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if (import->kind != IMPORT_PUBLIC && !bitset_has(&needed, import->file->id))
      lint_report(l, import->span, "nothing from \"%s\" is used; remove the import",
                  import->name.data)
          ->import = import;
}

// Its comments stay, and a blank line keeps them from becoming those of what follows.
void lint_remove_import(EditList *edits, const LintFinding *finding) {
  Span span = finding->import->span;
  const Decl *decl = finding->subject->file->syntax->decl.children;
  while (decl->span.start != span.start)
    decl = decl->next;

  Gap above = {0};
  Gap below = {0};
  comments_read_gap(edits->arena, edits->text, decl->gap, &above);
  comments_read_gap(edits->arena, edits->text, span.end, &below);
  edits_delete_statement(edits, span);

  if (!decl->next || (!above.leading.end && !below.trailing.end))
    return;
  uint32_t next_line = next_line_start(edits->text, MAX(span.end, below.trailing.end));
  if (next_line > decl->next->span.start)
    edits_insert(edits, span.start, STR("\n"));
  else if (!ends_line(edits->text, next_line))
    edits_insert(edits, next_line, STR("\n"));
}
