// The tree is walked twice: to count, and then to copy.
#include "lsp/workspace/outline.h"

#include "syntax/parse.h"

const Decl *outline_declared_by(const Decl *statement) {
  switch (statement->kind) {
  case DECL_FIELD:
    return as_ast_field(statement)->group ? as_ast_field(statement)->group : statement;
  case DECL_MESSAGE:
  case DECL_ONEOF:
  case DECL_EXTEND:
  case DECL_ENUM:
  case DECL_ENUM_VALUE:
  case DECL_SERVICE:
  case DECL_METHOD:
    return statement;
  default:
    return NULL;
  }
}

static size_t count_symbols(const Decl *parent) {
  size_t count = 0;
  FOR_EACH_LINKED(const Decl, statement, parent->children) {
    const Decl *decl = outline_declared_by(statement);
    count += decl ? 1 + count_symbols(decl) : 0;
  }
  return count;
}

static void add_symbols(Arena *arena, Outline *outline, Edition edition, const Decl *body,
                        const OutlineSymbol *parent) {
  FOR_EACH_LINKED(const Decl, statement, body->children) {
    const Decl *decl = outline_declared_by(statement);
    if (!decl)
      continue;

    bool is_local_by_default = parent && edition >= EDITION_2024;
    OutlineSymbol *symbol = &outline->symbols[outline->symbol_count++];
    *symbol = (OutlineSymbol){.name = {str_copy(arena, decl->name.text), decl->name.span},
                              .parent = parent,
                              .kind = decl->kind,
                              .is_local = decl->visibility ? decl->visibility == VISIBILITY_LOCAL
                                                           : is_local_by_default};
    add_symbols(arena, outline, edition, decl, symbol);
  }
}

static void add_imports(Arena *arena, Outline *outline, const AstFile *file) {
  size_t count = 0;
  FOR_EACH_LINKED(const Decl, decl, file->decl.children)
    count += decl->kind == DECL_IMPORT;

  outline->imports = ARENA_ARRAY(arena, Str, count);
  FOR_EACH_LINKED(const Decl, decl, file->decl.children)
    if (decl->kind == DECL_IMPORT)
      outline->imports[outline->import_count++] = str_copy(arena, decl->name.text);
}

const Outline *outline_make(Arena *arena, Arena *scratch, Source *source) {
  Outline *outline = ARENA_NEW(arena, Outline);
  const AstFile *file = parse_file(scratch, &(Reporter){.arena = scratch, .source = source});
  outline->package = file->package ? str_copy(arena, file->package->name.text) : STR("");

  add_imports(arena, outline, file);
  outline->symbols = ARENA_ARRAY(arena, OutlineSymbol, count_symbols(&file->decl));
  add_symbols(arena, outline, file->edition, &file->decl, NULL);
  return outline;
}

// Oneofs, enums and `extend` blocks hold names, but are no scopes.
Str outline_scope_name(Arena *arena, const Outline *outline, const OutlineSymbol *symbol) {
  const OutlineSymbol *scope = symbol->parent;
  while (scope && scope->kind != DECL_MESSAGE && scope->kind != DECL_SERVICE)
    scope = scope->parent;
  return scope ? outline_full_name(arena, outline, scope) : outline->package;
}

Str outline_full_name(Arena *arena, const Outline *outline, const OutlineSymbol *symbol) {
  Str scope = outline_scope_name(arena, outline, symbol);
  return scope.size ? str_format(arena, "%s.%s", scope.data, symbol->name.text.data)
                    : symbol->name.text;
}

bool outline_imports(const Outline *outline, Str name) {
  FOR_EACH(const Str, import, outline->imports, outline->import_count)
    if (str_equal(*import, name))
      return true;
  return false;
}
