// The model knows only where an element's name is, since keeping every syntax tree would cost each
// run time and memory. A finding that points at an option or a type parses its file again.
#include "breaking/place.h"

#include "model/element.h"
#include "syntax/parse.h"

#define START_OF_FILE ((Span){0, 0})

typedef struct ParsedFile {
  const AstFile *tree; // NULL if there is no text.
  IntMap declarations; // By the offset of their names.
} ParsedFile;

static void index_declarations(Arena *arena, ParsedFile *file, const Decl *parent) {
  FOR_EACH_LINKED(const Decl, decl, parent->children) {
    int_map_add(arena, &file->declarations, decl->name.span.start, decl);
    const Decl *group = decl->kind == DECL_FIELD ? as_ast_field(decl)->group : NULL;
    index_declarations(arena, file, group ? group : decl);
  }
}

static const ParsedFile *parse_again(Locator *locator, const File *file) {
  Arena *arena = locator->arena;
  ParsedFile *parsed = int_map_get(&locator->files, (uintptr_t)file);
  if (parsed)
    return parsed;

  parsed = ARENA_NEW(arena, ParsedFile);
  int_map_add(arena, &locator->files, (uintptr_t)file, parsed);
  if (file->source->origin == ORIGIN_DESCRIPTOR || !source_ensure_text(arena, file->source))
    return parsed;

  parsed->tree = parse_file(arena, &(Reporter){.arena = arena, .source = file->source});
  index_declarations(arena, parsed, &parsed->tree->decl);
  return parsed;
}

// NULL if the file has no text, or has been edited since it was compiled.
static const Decl *find_declaration(const ParsedFile *file, const Element *element) {
  if (element->kind == KIND_FILE)
    return file->tree ? &file->tree->decl : NULL;

  // A group declares a field and a message under one name.
  const Decl *decl = int_map_get(&file->declarations, element->name_offset);
  if (decl && decl->kind == DECL_FIELD && element->kind == KIND_MESSAGE &&
      as_ast_field(decl)->group)
    return as_ast_field(decl)->group;
  return decl;
}

// With the word `option` and the semicolon, if it is a statement.
static Span option_span(const Decl *owner, const AstOption *option) {
  FOR_EACH_LINKED(const Decl, child, owner->children)
    if (child->kind == DECL_OPTION && child->options == option)
      return child->span;
  return option->span;
}

// A path names an extension by its last word: "features.cpp.string_type". The start of a path
// counts too, since `features = { ... }` may hold the rest.
static bool may_set(const AstOption *option, Str path) {
  FOR_EACH_LINKED(const AstOptionPart, part, option->parts) {
    Str step;
    if (!str_split(&path, '.', &step) || !str_equal(step, str_after_last(part->name.text, '.')))
      return false;
  }
  return true;
}

static const AstOption *find_option(const Decl *decl, const char *paths) {
  for (Str rest = str_from(paths), path; str_split(&rest, ' ', &path);)
    FOR_EACH_LINKED(const AstOption, option, decl->options)
      if (may_set(option, path))
        return option;
  return NULL;
}

static Span statement_span(const Decl *statement) {
  return statement ? statement->span : NO_SPAN;
}

// NO_SPAN if the declaration has no such part.
static Span part_span(const AstFile *tree, const Decl *decl, Part part) {
  switch (part) {
  case PART_NAME:
    return NO_SPAN;
  case PART_WHOLE:
    return decl->kind == DECL_FILE ? NO_SPAN : decl->span;
  case PART_TYPE:
    return decl->kind == DECL_FIELD ? as_ast_field(decl)->type.name.span : NO_SPAN;
  case PART_NUMBER:
    return decl->kind == DECL_ENUM_VALUE ? as_ast_enum_value(decl)->number_span : NO_SPAN;
  case PART_REQUEST:
    return decl->kind == DECL_METHOD ? as_ast_method(decl)->request.name.span : NO_SPAN;
  case PART_RESPONSE:
    return decl->kind == DECL_METHOD ? as_ast_method(decl)->response.name.span : NO_SPAN;
  case PART_SYNTAX:
    return statement_span(tree->syntax);
  case PART_PACKAGE:
    return statement_span(tree->package);
  case PART_START_OF_FILE:
    return START_OF_FILE;
  }
  return NO_SPAN;
}

// The message starts with the name, so that is left only for another line.
static Span leave_name_for(const Element *element, Span span) {
  Span name = element_name_span(element);
  if (name.start > element->file->source->text.size) // A file need not have a syntax statement.
    return span;
  Span between = {MIN(name.start, span.start), MAX(name.start, span.start)};
  return str_has_byte(source_slice(element->file->source, between), '\n') ? span : name;
}

Span locate(Locator *locator, const Element *element, Place place) {
  if (place.part == PART_NAME && !place.options)
    return element_name_span(element);
  const ParsedFile *file = parse_again(locator, element->file);
  const Decl *decl = find_declaration(file, element);
  if (!decl)
    return element_name_span(element);

  const AstOption *option = place.options ? find_option(decl, place.options) : NULL;
  if (option && place.part == PART_NAME)
    return leave_name_for(element, option_span(decl, option));
  if (option)
    return option_span(decl, option);
  option = place.file_option ? find_option(&file->tree->decl, place.file_option) : NULL;
  if (option)
    return option_span(&file->tree->decl, option);

  Span span = part_span(file->tree, decl, place.part);
  if (span.start != NO_OFFSET)
    return span;
  bool is_start_of_file = element->kind == KIND_FILE && place.part != PART_NAME;
  return is_start_of_file ? START_OF_FILE : element_name_span(element);
}

// It may be written without its package, or without the start of that.
static bool is_written_as(Str full_name, Str written) {
  written = str_without(written, STR("."));
  if (!str_ends_with(full_name, written))
    return false;
  Str omitted = str_take(full_name, full_name.size - written.size);
  return !omitted.size || str_ends_with(omitted, STR("."));
}

Span locate_custom_option(Locator *locator, const Element *element, Str full_name) {
  const Decl *decl = find_declaration(parse_again(locator, element->file), element);
  FOR_EACH_LINKED(const AstOption, option, decl ? decl->options : NULL)
    if (option->parts->is_extension && is_written_as(full_name, option->parts->name.text))
      return option_span(decl, option);
  return element_name_span(element);
}
