// Reads a file's source info once, following the path of each location that has a comment to its
// element: 4, 0, 2, 1 is the second field (2, 1) of the first message (4, 0).
#include "languages/common/comments.h"

#include "base/ascii.h"
#include "model/descriptor_numbers.h"
#include "wire/wire.h"

// Source info can come from a descriptor set, so an index may be out of range.
#define ELEMENT_AT(items, count, index) ((index) < (count) ? &(items)[index].base : NULL)

static const Element *file_child(const File *file, uint64_t number, uint64_t index) {
  const Members *members = &file->members;
  switch (number) {
  case FILE_MESSAGE:
    return ELEMENT_AT(members->messages, members->message_count, index);
  case FILE_ENUM:
    return ELEMENT_AT(members->enums, members->enum_count, index);
  case FILE_EXTENSION:
    return ELEMENT_AT(members->extensions, members->extension_count, index);
  case FILE_SERVICE:
    return ELEMENT_AT(file->services, file->service_count, index);
  default:
    return NULL;
  }
}

static const Element *message_child(const Message *message, uint64_t number, uint64_t index) {
  const Members *members = &message->members;
  switch (number) {
  case MESSAGE_FIELD:
    return ELEMENT_AT(message->fields, message->field_count, index);
  case MESSAGE_ONEOF:
    return ELEMENT_AT(message->oneofs, message->oneof_count, index);
  case MESSAGE_NESTED:
    return ELEMENT_AT(members->messages, members->message_count, index);
  case MESSAGE_ENUM:
    return ELEMENT_AT(members->enums, members->enum_count, index);
  case MESSAGE_EXTENSION:
    return ELEMENT_AT(members->extensions, members->extension_count, index);
  default:
    return NULL;
  }
}

static const Element *child_of(const Element *parent, uint64_t number, uint64_t index) {
  if (parent->kind == KIND_FILE)
    return file_child(parent->file, number, index);
  if (parent->kind == KIND_MESSAGE)
    return message_child(as_message(parent), number, index);
  if (parent->kind == KIND_ENUM && number == ENUM_VALUE)
    return ELEMENT_AT(as_enum(parent)->values, as_enum(parent)->value_count, index);
  if (parent->kind == KIND_SERVICE && number == SERVICE_METHOD)
    return ELEMENT_AT(as_service(parent)->methods, as_service(parent)->method_count, index);
  return NULL;
}

// NULL if the path leads to something else, such as an option.
static const Element *element_at_path(const File *file, Str path) {
  const Element *element = &file->base;
  while (element && path.size) {
    uint64_t number, index;
    if (!wire_take_number(&path, WIRE_VARINT, &number) ||
        !wire_take_number(&path, WIRE_VARINT, &index))
      return NULL;
    element = child_of(element, number, index);
  }
  return element;
}

static Str without_trailing_space(Str text) {
  while (text.size && ascii_is_space(text.data[text.size - 1]))
    text.size--;
  return text;
}

static void add_location(Arena *arena, Comments *comments, const File *file, Str location) {
  Str path = {0}, leading = {0}, trailing = {0};
  WireReader reader = {.rest = location};
  for (WireField part; wire_next(&reader, &part);) {
    if (part.number == LOCATION_PATH)
      path = part.bytes;
    else if (part.number == LOCATION_LEADING)
      leading = str_trim(part.bytes);
    else if (part.number == LOCATION_TRAILING)
      trailing = str_trim(part.bytes);
  }

  const Element *element = leading.size || trailing.size ? element_at_path(file, path) : NULL;
  if (!element)
    return;

  Str *comment = ARENA_NEW(arena, Str);
  if (leading.size && trailing.size)
    *comment = FILL(arena, "%1\n\n%2", leading, trailing);
  else
    *comment = leading.size ? leading : trailing;
  int_map_add(arena, &comments->by_element, (uintptr_t)element, comment);
}

Comments comments_of_file(Arena *arena, const File *file) {
  Comments comments = {0};
  WireReader reader = {.rest = file->source_info};
  for (WireField location; wire_next(&reader, &location);)
    if (location.number == SOURCE_INFO_LOCATION)
      add_location(arena, &comments, file, location.bytes);
  return comments;
}

Str comment_on(const Comments *comments, const Element *element) {
  const Str *comment = int_map_get(&comments->by_element, (uintptr_t)element);
  return comment ? *comment : (Str){0};
}

void print_comment_lines(Printer *printer, Str comment, Str marker, CommentKind kind) {
  for (Str line; str_split(&comment, '\n', &line);) {
    // The space that people write after `//` is no part of the text.
    line = without_trailing_space(str_without(line, STR(" ")));
    Str start = line.size ? marker : without_trailing_space(marker);
    if (start.size || line.size)
      PRINT(printer, "%1", start);

    quote_comment_line(&printer->text, line, kind);
    if (comment.data)
      buffer_push(&printer->text, '\n');
  }
}

void print_hash_comment(Printer *printer, Str comment) {
  if (!comment.size)
    return;
  print_comment_lines(printer, comment, STR("# "), COMMENT_HASH);
  PRINT(printer, "\n");
}

void print_docstring(Printer *printer, Str comment) {
  if (!comment.size)
    return;
  PRINT(printer, "\"\"\"");
  print_comment_lines(printer, comment, STR(""), COMMENT_DOCSTRING);
  PRINT(printer, str_has_byte(comment, '\n') ? "\n\"\"\"\n" : "\"\"\"\n");
}
