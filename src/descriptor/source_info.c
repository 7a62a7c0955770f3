// Writes a file's SourceCodeInfo: a location for each declaration, and for each of its parts.
//
// A location names its subject by the path to it in the FileDescriptorProto: a field's number, and
// for a repeated field an index too. Lines and columns count from 0.
//
//   message Order {    [4, 0]            message_type[0], with its comments
//                      [4, 0, 1]         its name
//     int64 id = 1;    [4, 0, 2, 0]      its field[0], with its comments
//   }                  [4, 0, 2, 0, 5]   that field's type; then its name, and its number
//
// The tree is walked in source order, since the locations must come in the order in which protoc's
// parser meets them. The walk keeps the current path, and each container counts its items to give
// the next index. The comments between two declarations are read once, after the first, which
// takes the trailing one; the others wait in `gap` for the second.
#include "descriptor/source_info.h"

#include "base/map.h"
#include "model/descriptor_numbers.h"
#include "model/options.h"
#include "syntax/comments.h"

typedef struct Locator {
  Buffer *out;
  Arena *scratch;
  Source *source;
  Buffer path; // Packed, as it is written.
  Gap gap;     // The comments before the next declaration.
} Locator;

// The file, message, enum or service that is being walked.
typedef struct Container {
  ElementKind kind;
  size_t path_size;
  uint32_t counts[FILE_OPTION_DEPENDENCY + 1]; // By field number: the index of the next item.
} Container;

static void locate_body(Locator *l, Container *container, const Decl *owner, ElementKind kind);

static void push(Locator *l, uint32_t step) {
  wire_put_varint(&l->path, step);
}

// Sets the path to the container's next item in field `number`.
static void enter_item(Locator *l, Container *container, uint32_t number) {
  l->path.size = container->path_size;
  push(l, number);
  push(l, container->counts[number]++);
}

static size_t open_location(Locator *l, Span span) {
  Buffer *out = l->out;
  Position start = source_position(l->scratch, l->source, span.start);
  Position end = source_position(l->scratch, l->source, span.end);

  size_t location = wire_open(out, SOURCE_INFO_LOCATION);
  if (l->path.size)
    wire_write_bytes(out, LOCATION_PATH, buffer_view(&l->path));

  size_t numbers = wire_open(out, LOCATION_SPAN);
  char *at = buffer_reserve(out, (size_t)4 * WIRE_LONGEST_VARINT);
  at = wire_store_varint(wire_store_varint(at, start.line), start.column);
  if (end.line != start.line)
    at = wire_store_varint(at, end.line);
  out->size = (size_t)(wire_store_varint(at, end.column) - out->data);
  wire_close(out, numbers);
  return location;
}

static void locate(Locator *l, Span span) {
  wire_close(l->out, open_location(l, span));
}

static void locate_part(Locator *l, uint32_t number, Span span) {
  size_t size = l->path.size;
  push(l, number);
  locate(l, span);
  l->path.size = size;
}

static void write_comment(Locator *l, uint32_t number, Span comment) {
  if (!comment.end)
    return;

  size_t before = l->out->size;
  size_t start = wire_open(l->out, number);
  comments_append_text(l->out, l->source->text, comment);

  if (l->out->size == start && number != LOCATION_DETACHED)
    l->out->size = before;
  else
    wire_close(l->out, start);
}

static void read_gap(Locator *l, uint32_t offset) {
  comments_read_gap(l->scratch, l->source->text, offset, &l->gap);
}

// A declaration's own location, with the comments before it and after its `;` or `{`.
static void locate_declaration(Locator *l, const Decl *decl) {
  size_t location = open_location(l, decl->span);

  Gap *gap = &l->gap;
  size_t detached_count = gap->detached.count;
  write_comment(l, LOCATION_LEADING, gap->leading);
  read_gap(l, decl->body_start ? decl->body_start : decl->span.end);
  write_comment(l, LOCATION_TRAILING, gap->trailing);

  if (detached_count) {
    FOR_EACH(const Span, comment, gap->detached.items, detached_count)
      write_comment(l, LOCATION_DETACHED, *comment);
    gap->detached.count -= detached_count;
    memmove(gap->detached.items, gap->detached.items + detached_count,
            gap->detached.count * sizeof(Span));
  }
  wire_close(l->out, location);
}

static void push_option_path(Locator *l, const AstOption *option) {
  FOR_EACH(const uint32_t, step, option->path, option->path_size)
    push(l, *step);
}

static void locate_brackets(Locator *l, const Decl *decl, ElementKind kind) {
  if (!decl->brackets.end)
    return;

  size_t size = l->path.size;
  locate_part(l, OPTIONS_LAYOUTS[kind].number, decl->brackets);
  FOR_EACH_LINKED(const AstOption, option, decl->options) {
    if (option->role == ROLE_OPTION) {
      push(l, OPTIONS_LAYOUTS[kind].number);
      push_option_path(l, option);
      locate(l, option->span);
      l->path.size = size;
    } else if (option->role == ROLE_JSON_NAME) {
      locate_part(l, FIELD_JSON_NAME, option->span);
      locate_part(l, FIELD_JSON_NAME, option->value.span);
    } else {
      locate_part(l, FIELD_DEFAULT, option->value.span);
    }
  }
}

static void locate_option_statement(Locator *l, const Decl *decl, ElementKind kind) {
  push(l, OPTIONS_LAYOUTS[kind].number);
  locate(l, decl->span);
  push_option_path(l, decl->options);
  locate_declaration(l, decl);
}

// The body of a definition whose path is the current one.
static void locate_contents(Locator *l, const Decl *decl, ElementKind kind) {
  Container inner = {.kind = kind, .path_size = l->path.size};
  locate_body(l, &inner, decl, kind);
}

static void locate_named(Locator *l, const Decl *decl) {
  locate_declaration(l, decl);
  locate_part(l, DESCRIPTOR_NAME, decl->name.span);
}

static uint32_t by_kind(const Container *container, uint32_t in_file, uint32_t in_message) {
  return container->kind == KIND_FILE ? in_file : in_message;
}

// A group's comments go to its message.
static void locate_group(Locator *l, Container *container, const Decl *group) {
  Str field_path = str_copy(l->scratch, buffer_view(&l->path));
  enter_item(l, container, by_kind(container, FILE_MESSAGE, MESSAGE_NESTED));
  locate_named(l, group);

  Buffer message_path = l->path;
  l->path = (Buffer){.arena = l->scratch};
  buffer_append(&l->path, field_path);
  locate_part(l, FIELD_TYPE_NAME, group->name.span);
  l->path = message_path;

  locate_contents(l, group, KIND_MESSAGE);
}

static void locate_field(Locator *l, Container *container, const Decl *holder,
                         const AstField *field) {
  const Decl *decl = &field->decl;
  bool is_extension = holder->kind == DECL_EXTEND;
  enter_item(l, container,
             is_extension ? by_kind(container, FILE_EXTENSION, MESSAGE_EXTENSION) : MESSAGE_FIELD);
  if (field->group)
    locate(l, decl->span);
  else
    locate_declaration(l, decl);

  if (is_extension)
    locate_part(l, FIELD_EXTENDEE, holder->name.span);
  if (field->label)
    locate_part(l, FIELD_LABEL, field->label_span);
  locate_part(l, field->type.type ? FIELD_TYPE : FIELD_TYPE_NAME, field->type.name.span);
  locate_part(l, DESCRIPTOR_NAME, decl->name.span);
  locate_part(l, FIELD_NUMBER, field->number_span);
  locate_brackets(l, decl, KIND_FIELD);

  if (field->map) // Its entry takes an index, but has no location.
    container->counts[MESSAGE_NESTED]++;
  if (field->group)
    locate_group(l, container, field->group);
}

static void locate_ranges(Locator *l, Container *container, const AstRanges *statement,
                          uint32_t number) {
  push(l, number);
  locate_declaration(l, &statement->decl);

  uint32_t first = container->counts[number];
  FOR_EACH_LINKED(const AstName, name, statement->names) {
    enter_item(l, container, number);
    locate(l, name->word.span);
  }
  FOR_EACH_LINKED(const AstRange, range, statement->ranges) {
    enter_item(l, container, number);
    locate(l, range->span);
    locate_part(l, RANGE_START, range->first_span);
    locate_part(l, RANGE_END, range->last_span);
  }

  if (!statement->decl.brackets.end)
    return;
  container->counts[number] = first;
  FOR_EACH_LINKED(const AstRange, range, statement->ranges) {
    enter_item(l, container, number);
    locate_brackets(l, &statement->decl, KIND_EXTENSION_RANGE);
  }
}

static uint32_t reserved_number(const Container *container, const AstRanges *statement) {
  if (container->kind == KIND_ENUM)
    return statement->names ? ENUM_RESERVED_NAME : ENUM_RESERVED_RANGE;
  return statement->names ? MESSAGE_RESERVED_NAME : MESSAGE_RESERVED_RANGE;
}

static void locate_import(Locator *l, Container *file, const AstImport *import) {
  enter_item(l, file, import->kind == IMPORT_OPTION ? FILE_OPTION_DEPENDENCY : FILE_DEPENDENCY);
  locate_declaration(l, &import->decl);
  if (import->kind == IMPORT_PUBLIC || import->kind == IMPORT_WEAK) {
    enter_item(l, file,
               import->kind == IMPORT_PUBLIC ? FILE_PUBLIC_DEPENDENCY : FILE_WEAK_DEPENDENCY);
    locate(l, import->kind_span);
  }
}

static void locate_method_type(Locator *l, const AstMethodType *type, uint32_t stream_number,
                               uint32_t name_number) {
  if (type->is_stream)
    locate_part(l, stream_number, type->stream_span);
  locate_part(l, name_number, type->name.span);
}

static void locate_definition(Locator *l, Container *container, const Decl *decl, uint32_t number,
                              ElementKind kind) {
  enter_item(l, container, number);
  locate_named(l, decl);
  if (kind == KIND_METHOD) {
    locate_method_type(l, &as_ast_method(decl)->request, METHOD_STREAMS_REQUEST, METHOD_REQUEST);
    locate_method_type(l, &as_ast_method(decl)->response, METHOD_STREAMS_RESPONSE, METHOD_RESPONSE);
  }
  if (kind == KIND_ONEOF)
    locate_body(l, container, decl, kind); // Its fields are the message's.
  else if (decl->body_start)
    locate_contents(l, decl, kind);
}

static void locate_statement(Locator *l, Container *container, const Decl *owner,
                             const Decl *decl) {
  switch (decl->kind) {
  case DECL_FIELD:
    locate_field(l, container, owner, as_ast_field(decl));
    break;
  case DECL_ENUM_VALUE:
    enter_item(l, container, ENUM_VALUE);
    locate_named(l, decl);
    locate_part(l, ENUM_VALUE_NUMBER, as_ast_enum_value(decl)->number_span);
    locate_brackets(l, decl, KIND_ENUM_VALUE);
    break;
  case DECL_MESSAGE:
    locate_definition(l, container, decl, by_kind(container, FILE_MESSAGE, MESSAGE_NESTED),
                      KIND_MESSAGE);
    break;
  case DECL_ENUM:
    locate_definition(l, container, decl, by_kind(container, FILE_ENUM, MESSAGE_ENUM), KIND_ENUM);
    break;
  case DECL_ONEOF:
    locate_definition(l, container, decl, MESSAGE_ONEOF, KIND_ONEOF);
    break;
  case DECL_SERVICE:
    locate_definition(l, container, decl, FILE_SERVICE, KIND_SERVICE);
    break;
  case DECL_METHOD:
    locate_definition(l, container, decl, SERVICE_METHOD, KIND_METHOD);
    break;
  case DECL_EXTEND:
    push(l, by_kind(container, FILE_EXTENSION, MESSAGE_EXTENSION));
    locate_declaration(l, decl);
    locate_body(l, container, decl, KIND_FIELD);
    break;
  case DECL_EXTENSIONS:
    locate_ranges(l, container, as_ast_ranges(decl), MESSAGE_EXTENSION_RANGE);
    break;
  case DECL_RESERVED:
    locate_ranges(l, container, as_ast_ranges(decl),
                  reserved_number(container, as_ast_ranges(decl)));
    break;
  case DECL_IMPORT:
    locate_import(l, container, as_ast_import(decl));
    break;
  case DECL_SYNTAX:
  case DECL_PACKAGE:
    push(l, decl->kind == DECL_SYNTAX ? FILE_SYNTAX : FILE_PACKAGE);
    locate_declaration(l, decl);
    break;
  default: // A lone `;` passes detached comments on.
    read_gap(l, decl->span.end);
    break;
  }
}

// `kind` is the owner's, which for a oneof is not the container's.
static void locate_body(Locator *l, Container *container, const Decl *owner, ElementKind kind) {
  uint32_t oneof_index = container->counts[MESSAGE_ONEOF] - 1;
  FOR_EACH_LINKED(const Decl, decl, owner->children) {
    l->path.size = container->path_size;
    if (decl->kind != DECL_OPTION) {
      locate_statement(l, container, owner, decl);
      continue;
    }
    if (kind == KIND_ONEOF) {
      push(l, MESSAGE_ONEOF);
      push(l, oneof_index);
    }
    locate_option_statement(l, decl, kind);
  }

  l->gap.detached.count = 0;
  if (owner->body_start)
    read_gap(l, owner->span.end);
}

void source_info_append(Buffer *out, Arena *scratch, Source *source, const AstFile *ast) {
  Locator locator = {.out = out, .scratch = scratch, .source = source, .path.arena = scratch};
  locate(&locator, ast->decl.span);
  read_gap(&locator, 0);
  locate_contents(&locator, &ast->decl, KIND_FILE);
}

static bool is_stripped(const StrMap *stripped, Str path) {
  for (size_t size = 1; size <= path.size; size++)
    if ((uint8_t)path.data[size - 1] < 0x80 && str_map_get(stripped, str_take(path, size)))
      return true;
  return false;
}

void source_info_append_stripped(Buffer *out, const File *file) {
  StrMap stripped = {0};
  FOR_EACH(const Str, path, file->stripped_paths.items, file->stripped_paths.count)
    str_map_add(out->arena, &stripped, *path, path);

  WireReader reader = {.rest = file->source_info};
  for (WireField location, path; wire_next(&reader, &location);)
    if (!wire_find(location.bytes, LOCATION_PATH, WIRE_BYTES, &path) ||
        !is_stripped(&stripped, path.bytes))
      wire_write_field(out, &location);
}
