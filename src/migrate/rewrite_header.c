// The top of a file: its edition, its imports and its options.
//
// A new import goes after the last import, and a new option after the last option. In a file that
// has none of that kind, they start a paragraph below the statements that come before them.
#include "edit/lines.h"
#include "migrate/layout.h"
#include "migrate/rewriter.h"
#include "model/lookup.h"

// The statements after which new ones go. Each is NULL if the file has no such statement.
typedef struct Anchors {
  const Decl *opening; // The last syntax or package statement before the first definition.
  const Decl *import;  // The last import.
  const Decl *option;  // The last option that stays before the first definition, or sets a feature.
  const Decl *last;    // The last of any statement that stays, before the first definition.
} Anchors;

static bool is_header_statement(const Decl *decl) {
  return decl->kind == DECL_EMPTY || decl->kind == DECL_SYNTAX || decl->kind == DECL_PACKAGE ||
         decl->kind == DECL_IMPORT || decl->kind == DECL_OPTION;
}

static Anchors rewrite_statements(Rewriter *r) {
  const File *file = r->migration->file;
  Anchors anchors = {0};
  bool in_header = true;
  FOR_EACH_LINKED(const Decl, decl, file->syntax->decl.children) {
    in_header &= is_header_statement(decl);
    if (decl->kind == DECL_OPTION && option_must_go(r, &file->base, decl->options)) {
      layout_remove(r->edits, decl->span);
      continue;
    }

    if (decl->kind == DECL_IMPORT) {
      anchors.import = decl;
      if (as_ast_import(decl)->kind == IMPORT_WEAK && r->goal->edition >= EDITION_2024)
        migration_refuse(
            r->migration, r->goal, as_ast_import(decl)->kind_span,
            "that edition has no weak imports; remove \"weak\", or stay with edition 2023");
    }

    if (!in_header)
      continue;
    anchors.last = decl;
    if (decl->kind == DECL_OPTION)
      anchors.option = decl;
    else if (decl->kind == DECL_SYNTAX || decl->kind == DECL_PACKAGE)
      anchors.opening = decl;
  }

  const Decl *features = last_features_statement(&file->syntax->decl);
  if (features && (!anchors.option || features->span.start > anchors.option->span.start))
    anchors.option = features;
  return anchors;
}

static void append_imports(const Rewriter *r, Lines *lines) {
  static const Language BY_FILE_NAME[] = {LANGUAGE_CPP, LANGUAGE_GO, LANGUAGE_JAVA};
  FOR_EACH(const Language, language, BY_FILE_NAME, COUNT_OF(BY_FILE_NAME)) {
    const char *name = LANGUAGES[*language].file;
    if (r->plan.uses[*language] && !file_find_import(r->migration->file, str_from(name)))
      VECTOR_PUSH(r->arena, lines,
                  str_format(r->arena, "import %s\"%s\";",
                             r->goal->edition >= EDITION_2024 ? "option " : "", name));
  }
}

// Whether a blank line, or nothing, follows the statement.
static bool stands_apart(const Rewriter *r, const Decl *decl) {
  if (!decl->next)
    return true;
  Str before_next = str_take(r->text, decl->next->span.start);
  for (uint32_t at = decl->span.end; (at = next_line_start(before_next, at)) < before_next.size;)
    if (ends_line(r->text, at))
      return true;
  return false;
}

// Puts the lines after a statement of their own kind, or else as a paragraph after `other`. With
// neither, they are added to `opening`, which a file without a syntax statement starts with.
static void add_lines(Rewriter *r, Lines lines, const Decl *same_kind, const Decl *other,
                      Buffer *opening) {
  if (!lines.count)
    return;
  const Decl *anchor = same_kind ? same_kind : other;
  if (!anchor) {
    buffer_push(opening, '\n');
    FOR_EACH(const Str, line, lines.items, lines.count)
      buffer_format(opening, "\n%s", line->data);
    return;
  }

  Str indent = layout_indent(r->text, anchor->span.start);
  layout_add_after(
      r->edits, anchor->span.end,
      (Paragraph){lines.items, lines.count, indent, !same_kind && stands_apart(r, anchor)});
}

static void rewrite_syntax(Rewriter *r, const Decl *syntax) {
  char quote = r->text.data[syntax->name.span.start];
  edits_replace(r->edits, layout_next_token(r->arena, r->text, syntax->span.start), STR("edition"));
  layout_replace(r->edits, syntax->name.span,
                 str_format(r->arena, "%c%s%c", quote, edition_name(r->goal->edition), quote));
}

static void add_opening(Rewriter *r, Str opening) {
  const Decl *first = r->migration->file->syntax->decl.children;
  uint32_t end = (uint32_t)r->text.size;
  if (first)
    layout_add_before(r->edits, 0, first->span.start, opening);
  else
    edits_insert(
        r->edits, end,
        str_format(r->arena, "%s%.*s\n", starts_line(r->text, end) ? "" : "\n", STR_ARG(opening)));
}

void rewrite_header(Rewriter *r) {
  const AstFile *syntax = r->migration->file->syntax;
  Anchors anchors = rewrite_statements(r);
  Buffer opening = {.arena = r->arena};
  buffer_format(&opening, "edition = \"%s\";", edition_name(r->goal->edition));

  Lines new_imports = {0};
  Lines new_options = {0};
  append_imports(r, &new_imports);
  append_option_statements(r, &syntax->decl, &new_options);
  add_lines(r, new_imports, anchors.import, anchors.opening, &opening);
  add_lines(r, new_options, anchors.option, anchors.last, &opening);

  if (syntax->syntax)
    rewrite_syntax(r, syntax->syntax);
  else
    add_opening(r, buffer_view(&opening));
}
