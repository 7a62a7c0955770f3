// Indexes a set without linking it: only the files that are needed will be read in full.
#include "descriptor/index.h"

#include "model/descriptor_numbers.h"
#include "wire/wire.h"

typedef enum Shape {
  SHAPE_OPAQUE,
  SHAPE_LEAF, // A message with no submessages that matter.
  SHAPE_SET,
  SHAPE_FILE,
  SHAPE_MESSAGE,
  SHAPE_FIELD,
  SHAPE_ONEOF,
  SHAPE_RANGE,
  SHAPE_ENUM,
  SHAPE_ENUM_VALUE,
  SHAPE_SERVICE,
  SHAPE_METHOD,
  SHAPE_SOURCE_INFO,
  SHAPE_COUNT,
} Shape;

// Which fields of each descriptor are messages, and of what shape.
static const Shape SUBMESSAGES[SHAPE_COUNT][MESSAGE_RESERVED_RANGE + 1] = {
    [SHAPE_SET] = {[SET_FILE] = SHAPE_FILE},
    [SHAPE_FILE] = {[FILE_MESSAGE] = SHAPE_MESSAGE,
                    [FILE_ENUM] = SHAPE_ENUM,
                    [FILE_SERVICE] = SHAPE_SERVICE,
                    [FILE_EXTENSION] = SHAPE_FIELD,
                    [FILE_OPTIONS] = SHAPE_LEAF,
                    [FILE_SOURCE_INFO] = SHAPE_SOURCE_INFO},
    [SHAPE_MESSAGE] = {[MESSAGE_FIELD] = SHAPE_FIELD,
                       [MESSAGE_NESTED] = SHAPE_MESSAGE,
                       [MESSAGE_ENUM] = SHAPE_ENUM,
                       [MESSAGE_EXTENSION_RANGE] = SHAPE_RANGE,
                       [MESSAGE_EXTENSION] = SHAPE_FIELD,
                       [MESSAGE_OPTIONS] = SHAPE_LEAF,
                       [MESSAGE_ONEOF] = SHAPE_ONEOF,
                       [MESSAGE_RESERVED_RANGE] = SHAPE_LEAF},
    [SHAPE_FIELD] = {[FIELD_OPTIONS] = SHAPE_LEAF},
    [SHAPE_ONEOF] = {[ONEOF_OPTIONS] = SHAPE_LEAF},
    [SHAPE_RANGE] = {[RANGE_OPTIONS] = SHAPE_LEAF},
    [SHAPE_ENUM] = {[ENUM_VALUE] = SHAPE_ENUM_VALUE,
                    [ENUM_OPTIONS] = SHAPE_LEAF,
                    [ENUM_RESERVED_RANGE] = SHAPE_LEAF},
    [SHAPE_ENUM_VALUE] = {[ENUM_VALUE_OPTIONS] = SHAPE_LEAF},
    [SHAPE_SERVICE] = {[SERVICE_METHOD] = SHAPE_METHOD, [SERVICE_OPTIONS] = SHAPE_LEAF},
    [SHAPE_METHOD] = {[METHOD_OPTIONS] = SHAPE_LEAF},
    [SHAPE_SOURCE_INFO] = {[SOURCE_INFO_LOCATION] = SHAPE_LEAF},
};

static bool is_well_formed(Str bytes, Shape shape, unsigned depth) {
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.type != WIRE_BYTES || field.number >= COUNT_OF(SUBMESSAGES[0]))
      continue;
    Shape inner = SUBMESSAGES[shape][field.number];
    if (inner && (depth == WIRE_DEEPEST_NESTING || !is_well_formed(field.bytes, inner, depth + 1)))
      return false;
  }
  return !reader.failed;
}

static Str text_field(Str message, uint32_t number) {
  WireField field = {0};
  wire_find(message, number, WIRE_BYTES, &field);
  return field.bytes;
}

// What the files of one set claim: top-level symbols, and extension numbers.
typedef struct Claims {
  Arena *arena;
  Reporter *reporter;
  StrMap taken; // To the name of the file.
  const char *file_name;
  bool has_extension; // That file has one.
} Claims;

static bool claim(Claims *claims, Str what) {
  const char *holder = str_map_add(claims->arena, &claims->taken, what, claims->file_name);
  return !holder || report_failure(claims->reporter, NO_SPAN,
                                   "\"%s\" and \"%s\" in this descriptor set both define %s",
                                   holder, claims->file_name, what.data);
}

static bool claim_extension(Claims *claims, Str field) {
  Str extendee = text_field(field, FIELD_EXTENDEE);
  claims->has_extension = true;
  WireField number = {0};
  wire_find(field, FIELD_NUMBER, WIRE_VARINT, &number);
  return !str_starts_with(extendee, STR(".")) ||
         claim(claims, str_format(claims->arena, "extension number %d of %.*s",
                                  (int)(int32_t)number.value, STR_ARG(str_drop(extendee, 1))));
}

static bool claim_nested_extensions(Claims *claims, Str message) {
  WireReader reader = {.rest = message};
  for (WireField field; wire_next(&reader, &field);)
    if ((field.number == MESSAGE_EXTENSION && !claim_extension(claims, field.bytes)) ||
        (field.number == MESSAGE_NESTED && !claim_nested_extensions(claims, field.bytes)))
      return false;
  return true;
}

static bool is_symbol(const WireField *field) {
  return field->type == WIRE_BYTES && field->number >= FILE_MESSAGE &&
         field->number <= FILE_EXTENSION;
}

static Str symbol_name(Arena *arena, Str package, Str definition) {
  Buffer name = {.arena = arena};
  buffer_append(&name, package);
  if (package.size)
    buffer_push(&name, '.');
  buffer_append(&name, text_field(definition, DESCRIPTOR_NAME));
  return buffer_finish(&name);
}

static bool claim_file(Claims *claims, Str file) {
  Str package = text_field(file, FILE_PACKAGE);
  WireReader reader = {.rest = file};
  for (WireField field; wire_next(&reader, &field);) {
    if (!is_symbol(&field))
      continue;

    if (!claim(claims, symbol_name(claims->arena, package, field.bytes)))
      return false;
    if (field.number == FILE_EXTENSION && !claim_extension(claims, field.bytes))
      return false;
    if (field.number == FILE_MESSAGE && !claim_nested_extensions(claims, field.bytes))
      return false;
  }
  return true;
}

bool descriptor_index_add(Arena *arena, DescriptorIndex *index, Str set, Reporter *reporter) {
  if (!is_well_formed(set, SHAPE_SET, 0))
    return report_failure(reporter, NO_SPAN,
                          "this is not a descriptor set, or it is cut short; make one with "
                          "--descriptor_set_out");

  Claims claims = {.arena = arena_child(arena), .reporter = reporter};
  StrMap in_this_set = {0};
  WireReader reader = {.rest = set};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number != SET_FILE || field.type != WIRE_BYTES)
      continue;

    Str name = str_copy(arena, text_field(field.bytes, DESCRIPTOR_NAME));
    if (str_map_add(claims.arena, &in_this_set, name, name.data))
      continue;

    claims.file_name = name.data;
    claims.has_extension = false;
    if (!claim_file(&claims, field.bytes))
      return false;

    Str *bytes = ARENA_NEW(arena, Str);
    *bytes = field.bytes;
    if (str_map_add(arena, &index->files, name, bytes))
      continue;
    VECTOR_PUSH(arena, &index->names, name);
    if (claims.has_extension)
      VECTOR_PUSH(arena, &index->extending, name);
  }

  arena_release(claims.arena);
  return true;
}

Str descriptor_index_find_symbol(Arena *arena, const DescriptorIndex *index, Str full_name) {
  FOR_EACH(const Str, name, index->names.items, index->names.count) {
    Str file = *(const Str *)str_map_get(&index->files, *name);
    Str package = text_field(file, FILE_PACKAGE);
    if (!str_starts_with(full_name, package))
      continue;

    WireReader reader = {.rest = file};
    for (WireField field; wire_next(&reader, &field);) {
      Str symbol = is_symbol(&field) ? symbol_name(arena, package, field.bytes) : (Str){0};
      if (symbol.size && str_starts_with(full_name, symbol) &&
          (full_name.size == symbol.size || full_name.data[symbol.size] == '.'))
        return *name;
    }
  }
  return (Str){0};
}
