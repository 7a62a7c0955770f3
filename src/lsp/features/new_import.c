// The statement gets a line of its own, and parts no other from its comments.
#include "lsp/features/new_import.h"

#include "base/escape.h"
#include "base/utf8.h"
#include "edit/lines.h"
#include "syntax/comments.h"

typedef struct Neighbours {
  const Decl *before; // The last import that sorts before the new one.
  const Decl *first;  // Of all imports.
} Neighbours;

// Option imports must stay last.
static Neighbours find_neighbours(const AstFile *file, Str name) {
  Neighbours found = {0};
  FOR_EACH_LINKED(const Decl, decl, file->decl.children) {
    if (decl->kind != DECL_IMPORT)
      continue;
    if (!found.first)
      found.first = decl;
    if (as_ast_import(decl)->kind != IMPORT_OPTION && str_compare(decl->name.text, name) < 0)
      found.before = decl;
  }
  return found;
}

static void insert_after(EditList *edits, const Decl *decl, const char *gap, Str statement) {
  Gap below = {0};
  comments_read_gap(edits->arena, edits->text, decl->span.end, &below);
  uint32_t end = MAX(decl->span.end, below.trailing.end);
  if (edits->text.data[end - 1] == '\r')
    end--;

  bool is_line_shared = !ends_line(edits->text, end);
  edits_insert(edits, end,
               str_format(edits->arena, "%s%s%s", gap, statement.data, is_line_shared ? "\n" : ""));
}

static void insert_before(EditList *edits, const Decl *decl, Str statement) {
  Gap above = {0};
  comments_read_gap(edits->arena, edits->text, decl->gap, &above);
  uint32_t start = above.leading.end ? above.leading.start : decl->span.start;
  edits_insert(edits, start, str_format(edits->arena, "%s\n", statement.data));
}

void new_import_add(EditList *edits, const File *model, Str name) {
  Buffer text = {.arena = edits->arena};
  buffer_append_text(&text, "import \"");
  if (utf8_is_valid(name) && !str_has_byte(name, '"') && !str_has_byte(name, '\n'))
    buffer_append(&text, name);
  else
    escape_append(&text, name);
  buffer_append_text(&text, "\";");
  Str statement = buffer_finish(&text);

  const AstFile *file = model->syntax;
  Neighbours imports = find_neighbours(file, name);
  if (imports.before)
    insert_after(edits, imports.before, "\n", statement);
  else if (imports.first)
    insert_before(edits, imports.first, statement);
  else if (file->package || file->syntax)
    insert_after(edits, file->package ? file->package : file->syntax, "\n\n", statement);
  else
    edits_insert(edits, utf8_mark_size(edits->text),
                 str_format(edits->arena, "%s\n\n", statement.data));
}
