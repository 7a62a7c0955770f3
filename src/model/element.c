// Names, paths and the walk.
#include "model/element.h"

#include "base/ascii.h"
#include "model/descriptor_numbers.h"
#include "wire/wire.h"

const char *const KIND_NOUNS[KIND_COUNT] = {
    [KIND_PACKAGE] = "package", [KIND_FILE] = "file",
    [KIND_MESSAGE] = "message", [KIND_EXTENSION_RANGE] = "extension range",
    [KIND_FIELD] = "field",     [KIND_ONEOF] = "oneof",
    [KIND_ENUM] = "enum",       [KIND_ENUM_VALUE] = "enum value",
    [KIND_SERVICE] = "service", [KIND_METHOD] = "method",
};

const char *element_noun(const Element *element) {
  return element_is_extension(element) ? "extension" : KIND_NOUNS[element->kind];
}

const Element *element_feature_parent(const Element *element) {
  if (element->kind == KIND_FILE)
    return NULL;
  if (element->kind == KIND_FIELD && field_real_oneof(as_field(element)))
    return &as_field(element)->oneof->base;
  return element->parent->kind == KIND_PACKAGE ? &element->file->base : element->parent;
}

// The element that gives an extension range its name is the message.
static const Element *named(const Element *element) {
  return element->kind == KIND_EXTENSION_RANGE ? element->parent : element;
}

size_t element_full_name_size(const Element *element) {
  if (element->kind == KIND_FILE)
    return element->name.size;

  size_t size = 0;
  for (element = named(element); element->kind != KIND_PACKAGE; element = element_scope(element))
    size += element->name.size + 1;
  size_t package_size = as_package(element)->full_name.size;
  if (size && !package_size)
    return size - 1; // No dot stands before the first part.
  return size + package_size;
}

void element_store_full_name(const Element *element, char *start, size_t size) {
  for (element = named(element); size; element = element_scope(element)) {
    Str part = element->kind == KIND_PACKAGE ? as_package(element)->full_name : element->name;
    size -= part.size;
    memcpy(start + size, part.data, part.size);
    if (size)
      start[--size] = '.';
  }
}

void element_append_full_name(Buffer *out, const Element *element) {
  size_t size = element_full_name_size(element);
  element_store_full_name(element, buffer_reserve(out, size), size);
  out->size += size;
}

const char *element_full_name(Arena *arena, const Element *element) {
  Buffer name = {.arena = arena};
  element_append_full_name(&name, element);
  return buffer_finish(&name).data;
}

bool element_has_full_name(const Element *element, Str name) {
  for (; element->kind != KIND_PACKAGE; element = element_scope(element)) {
    if (!str_ends_with(name, element->name))
      return false;
    name.size -= element->name.size;
    if (name.size && name.data[--name.size] != '.')
      return false;
  }
  return str_equal(name, as_package(element)->full_name);
}

Span element_name_span(const Element *element) {
  uint32_t start = element->name_offset;
  if (start == NO_OFFSET)
    return NO_SPAN;

  bool is_spelled = !element->is_implied && element->kind != KIND_FILE;
  return (Span){start, start + (is_spelled ? (uint32_t)element->name.size : 0)};
}

static void append_step(Buffer *out, uint32_t number, ptrdiff_t index) {
  wire_put_varint(out, number);
  wire_put_varint(out, (uint64_t)index);
}

void element_append_path(Buffer *out, const Element *element) {
  if (element->kind == KIND_FILE)
    return;

  const Element *parent = element->parent;
  bool is_nested = parent->kind != KIND_PACKAGE;
  if (is_nested)
    element_append_path(out, parent);

  const Message *message = parent->kind == KIND_MESSAGE ? as_message(parent) : NULL;
  const Members *members = message ? &message->members : &element->file->members;
  if (element->kind == KIND_MESSAGE)
    append_step(out, message ? MESSAGE_NESTED : FILE_MESSAGE,
                as_message(element) - members->messages);
  else if (element->kind == KIND_ENUM)
    append_step(out, message ? MESSAGE_ENUM : FILE_ENUM, as_enum(element) - members->enums);
  else if (element_is_extension(element))
    append_step(out, message ? MESSAGE_EXTENSION : FILE_EXTENSION,
                as_field(element) - members->extensions);
  else if (element->kind == KIND_FIELD)
    append_step(out, MESSAGE_FIELD, as_field(element) - as_message(parent)->fields);
  else if (element->kind == KIND_ONEOF)
    append_step(out, MESSAGE_ONEOF, as_oneof(element) - as_message(parent)->oneofs);
  else if (element->kind == KIND_EXTENSION_RANGE)
    append_step(out, MESSAGE_EXTENSION_RANGE,
                element - as_message(parent)->extensibility->range_elements);
  else if (element->kind == KIND_ENUM_VALUE)
    append_step(out, ENUM_VALUE, as_enum_value(element) - as_enum(parent)->values);
  else if (element->kind == KIND_SERVICE)
    append_step(out, FILE_SERVICE, as_service(element) - element->file->services);
  else
    append_step(out, SERVICE_METHOD, as_method(element) - as_service(parent)->methods);
}

bool element_is_exported(const Element *element) {
  if (element->visibility)
    return element->visibility == VISIBILITY_EXPORT;
  unsigned fallback = features_get(element->features, FEATURE_DEFAULT_VISIBILITY);
  return fallback == DEFAULT_EXPORT_ALL ||
         (fallback == DEFAULT_EXPORT_TOP_LEVEL && element->parent->kind == KIND_PACKAGE);
}

void name_append_camel_case(Buffer *out, Str name, bool raise_first) {
  char *start = buffer_reserve(out, name.size);
  size_t size = 0;
  bool raise = raise_first;
  // Without a branch, since underscores are unpredictable: one is written, and then overwritten.
  for (size_t i = 0; i < name.size; i++) {
    char c = name.data[i];
    start[size] = (char)(c - (raise & ascii_is_lower(c)) * ('a' - 'A'));
    raise = c == '_';
    size += !raise;
  }
  out->size += size;
}

void name_append_map_entry(Buffer *out, Str field_name) {
  name_append_camel_case(out, field_name, true);
  buffer_append(out, STR("Entry"));
}

Str field_json_name(Arena *arena, const Field *field) {
  if (field->extras->json_name.data)
    return field->extras->json_name;
  if (!str_has_byte(field->base.name, '_'))
    return field->base.name;

  Buffer name = {.arena = arena};
  name_append_camel_case(&name, field->base.name, false);
  return buffer_finish(&name);
}

bool field_is_group_like(const Field *field) {
  if (!field->is_delimited)
    return false;

  const Element *type = field->named_type;
  Str name = field->base.name;
  for (size_t i = 0; i < name.size; i++)
    if (ascii_is_upper(name.data[i]))
      return false;

  return str_equal_ignoring_case(name, type->name) && type->file == field->base.file &&
         type->parent == field->base.parent;
}

const Field *field_string_part(const Field *field) {
  if (!field_is_map(field))
    return field->type == TYPE_STRING ? field : NULL;
  FOR_EACH(const Field, part, field->message_type->fields, field->message_type->field_count)
    if (part->type == TYPE_STRING)
      return part;
  return NULL;
}

static void visit_members(const Members *members, ElementVisitor *visit, void *context) {
  FOR_EACH(const Message, message, members->messages, members->message_count) {
    visit(context, &message->base);
    FOR_EACH(const Oneof, oneof, message->oneofs, message->oneof_count)
      visit(context, &oneof->base);
    FOR_EACH(const Field, field, message->fields, message->field_count)
      visit(context, &field->base);
    const Extensibility *extensibility = message->extensibility;
    for (uint32_t i = 0; extensibility && i < extensibility->ranges.count; i++)
      visit(context, &extensibility->range_elements[i]);
    visit_members(&message->members, visit, context);
  }

  FOR_EACH(const Enum, enumeration, members->enums, members->enum_count) {
    visit(context, &enumeration->base);
    FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count)
      visit(context, &value->base);
  }

  FOR_EACH(const Field, extension, members->extensions, members->extension_count)
    visit(context, &extension->base);
}

void file_visit(const File *file, ElementVisitor *visit, void *context) {
  visit(context, &file->base);
  visit_members(&file->members, visit, context);

  FOR_EACH(const Service, service, file->services, file->service_count) {
    visit(context, &service->base);
    FOR_EACH(const Method, method, service->methods, service->method_count)
      visit(context, &method->base);
  }
}
