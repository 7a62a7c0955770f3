// Sorting imports and file options.
//
// The order of two options matters if they set one repeated field, or two members of one oneof:
//
//   package shop;
//   option (shop.tag) = 1;      option (route).post = "/b";
//   option (tag) = 2;           option (route).get = "/a";
//
// Only the imports could tell, and they are not read. So options that may name the same extension
// form a family. The sort decides which places a family has, and its members fill those places in
// their old order. Options that are sorted already do not move.
#include "format/order.h"

#include "base/map.h"
#include "base/sort.h"

// The tokens of a span, without what stands between them.
static Str join_tokens(Arena *arena, const LosslessFile *file, Span span) {
  char *joined = arena_alloc(arena, span.end - span.start);
  size_t size = 0;
  for (const KeptToken *token = lossless_token_at(file, span.start); token->span.start < span.end;
       token++) {
    Str text = lossless_text(file, token->span);
    memcpy(joined + size, text.data, text.size);
    size += text.size;
  }
  return (Str){joined, size};
}

TopStatementList order_list(Arena *arena, const LosslessFile *file) {
  TopStatementList list = {0};
  FOR_EACH_LINKED(const Decl, decl, file->tree->decl.children) {
    TopStatement statement = {.decl = decl, .section = SECTION_DEFINITIONS, .index = list.count};
    switch (decl->kind) {
    case DECL_EMPTY:
      continue;
    case DECL_SYNTAX:
      statement.section = SECTION_SYNTAX;
      break;
    case DECL_PACKAGE:
      statement.section = SECTION_PACKAGE;
      break;
    case DECL_IMPORT:
      statement.section = SECTION_IMPORTS;
      statement.comes_late = as_ast_import(decl)->kind == IMPORT_OPTION;
      statement.key = join_tokens(arena, file, decl->name.span);
      break;
    case DECL_OPTION:
      statement.section = SECTION_OPTIONS;
      statement.comes_late = decl->options->parts->is_extension;
      statement.key = join_tokens(arena, file, decl->options->name_span);
      break;
    default:
      break;
    }
    VECTOR_PUSH(arena, &list, statement);
  }
  return list;
}

static int compare_statements(const void *a, const void *b) {
  const TopStatement *first = a;
  const TopStatement *second = b;
  if (first->section != second->section)
    return COMPARE(first->section, second->section);
  if (first->comes_late != second->comes_late)
    return COMPARE(first->comes_late, second->comes_late);
  return str_compare(first->key, second->key);
}

static bool is_custom_option(const TopStatement *statement) {
  return statement->section == SECTION_OPTIONS && statement->comes_late;
}

// Two spellings of one extension differ only in how much of the file's package they start with. So
// a family goes by what is left of the name without such parts.
static Str family_name(const StrMap *package_parts, const TopStatement *option) {
  Str name = str_without(option->decl->options->parts->name.text, STR("."));
  for (Str part;
       (part = str_before(name, '.')).size < name.size && str_map_get(package_parts, part);)
    name = str_drop(name, part.size + 1);
  return name;
}

typedef struct Family {
  TopStatementList members; // In the order of the source.
  size_t placed;
} Family;

void order_sort(Arena *arena, const AstFile *tree, TopStatementList *statements) {
  StrMap package_parts = {0};
  Str package = tree->package ? tree->package->name.text : (Str){0};
  for (Str part; str_split(&package, '.', &part);)
    str_map_add(arena, &package_parts, part, tree);

  StrMap families = {0};
  FOR_EACH(const TopStatement, statement, statements->items, statements->count) {
    if (!is_custom_option(statement))
      continue;
    void **slot = str_map_slot(arena, &families, family_name(&package_parts, statement));
    if (!*slot)
      *slot = ARENA_NEW(arena, Family);
    Family *family = *slot;
    VECTOR_PUSH(arena, &family->members, *statement);
  }

  SORT(arena, statements->items, statements->count, compare_statements);

  FOR_EACH(TopStatement, place, statements->items, statements->count) {
    if (!is_custom_option(place))
      continue;
    Family *family = str_map_get(&families, family_name(&package_parts, place));
    *place = family->members.items[family->placed++];
  }
}
