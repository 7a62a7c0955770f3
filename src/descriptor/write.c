// Writes wire bytes straight from the model, each message's fields in number order.
#include "descriptor/write.h"

#include "descriptor/source_info.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/options.h"

typedef struct Writer {
  Buffer *out;
  DescriptorForm form;
} Writer;

static void write_message(const Writer *w, uint32_t number, const Message *message);

static size_t open_element(const Writer *w, uint32_t number, const Element *element) {
  size_t start = wire_open(w->out, number);
  wire_write_bytes(w->out, DESCRIPTOR_NAME, element->name);
  return start;
}

static void write_options(const Writer *w, const Element *element) {
  Str options = w->form.retains_options ? options_retained(element) : options_normal(element);
  if (options.data)
    wire_write_bytes(w->out, OPTIONS_LAYOUTS[element->kind].number, options);
}

static void write_reference(const Writer *w, uint32_t number, const Element *target) {
  size_t size = element_full_name_size(target);
  char *at = wire_write_space(w->out, number, size + 1);
  *at = '.';
  element_store_full_name(target, at + 1, size);
}

static void write_if_set(const Writer *w, uint32_t number, uint64_t value) {
  if (value)
    wire_write_varint(w->out, number, value);
}

static void write_json_name(const Writer *w, const Field *field) {
  if (field->extras->json_name.data) {
    wire_write_bytes(w->out, FIELD_JSON_NAME, field->extras->json_name);
  } else if (!w->form.omits_derived_json) {
    size_t start = wire_open(w->out, FIELD_JSON_NAME);
    name_append_camel_case(w->out, field->base.name, false);
    wire_close(w->out, start);
  }
}

static void write_field(const Writer *w, uint32_t number, const Field *field) {
  Buffer *out = w->out;
  size_t start = open_element(w, number, &field->base);
  if (field->is_extension)
    write_reference(w, FIELD_EXTENDEE, &field->extras->extendee->base);

  wire_write_int32(out, FIELD_NUMBER, field->number);
  wire_write_varint(out, FIELD_LABEL, field->label);
  wire_write_varint(out, FIELD_TYPE, field->type);
  if (field->named_type)
    write_reference(w, FIELD_TYPE_NAME, field->named_type);
  if (field->extras->default_value.data)
    wire_write_bytes(out, FIELD_DEFAULT, field->extras->default_value);

  write_options(w, &field->base);
  if (field->oneof)
    wire_write_varint(out, FIELD_ONEOF_INDEX,
                      (uint64_t)(field->oneof - field_owner(field)->oneofs));
  write_json_name(w, field);
  write_if_set(w, FIELD_PROTO3_OPTIONAL, field->proto3_optional);
  wire_close(out, start);
}

// A message's ranges have exclusive ends, and an enum's inclusive ones.
static void write_ranges(const Writer *w, uint32_t number, const RangeList *ranges,
                         int32_t end_offset, const Element *elements) {
  for (uint32_t i = 0; i < ranges->count; i++) {
    size_t start = wire_open(w->out, number);
    wire_write_int32(w->out, RANGE_START, ranges->items[i].first);
    wire_write_int32(w->out, RANGE_END, ranges->items[i].last + end_offset);
    if (elements)
      write_options(w, &elements[i]);
    wire_close(w->out, start);
  }
}

static void write_names(const Writer *w, uint32_t number, const Reserved *reserved) {
  FOR_EACH(const Word, name, reserved->names, reserved->name_count)
    wire_write_bytes(w->out, number, name->text);
}

static void write_enum(const Writer *w, uint32_t number, const Enum *enumeration) {
  size_t start = open_element(w, number, &enumeration->base);
  FOR_EACH(const EnumValue, value, enumeration->values, enumeration->value_count) {
    size_t value_start = open_element(w, ENUM_VALUE, &value->base);
    wire_write_int32(w->out, ENUM_VALUE_NUMBER, value->number);
    write_options(w, &value->base);
    wire_close(w->out, value_start);
  }

  write_options(w, &enumeration->base);
  write_ranges(w, ENUM_RESERVED_RANGE, &enumeration->reserved->ranges, 0, NULL);
  write_names(w, ENUM_RESERVED_NAME, enumeration->reserved);
  write_if_set(w, ENUM_VISIBILITY, enumeration->base.visibility);
  wire_close(w->out, start);
}

static void write_types(const Writer *w, uint32_t message_number, uint32_t enum_number,
                        const Members *members) {
  FOR_EACH(const Message, message, members->messages, members->message_count)
    write_message(w, message_number, message);
  FOR_EACH(const Enum, enumeration, members->enums, members->enum_count)
    write_enum(w, enum_number, enumeration);
}

static void write_fields(const Writer *w, uint32_t number, const Field *fields, uint32_t count) {
  FOR_EACH(const Field, field, fields, count)
    write_field(w, number, field);
}

static void write_message(const Writer *w, uint32_t number, const Message *message) {
  const Members *members = &message->members;
  const Extensibility *extensibility = message->extensibility;
  size_t start = open_element(w, number, &message->base);

  write_fields(w, MESSAGE_FIELD, message->fields, message->field_count);
  write_types(w, MESSAGE_NESTED, MESSAGE_ENUM, members);
  if (extensibility)
    write_ranges(w, MESSAGE_EXTENSION_RANGE, &extensibility->ranges, 1,
                 extensibility->range_elements);
  write_fields(w, MESSAGE_EXTENSION, members->extensions, members->extension_count);
  write_options(w, &message->base);

  FOR_EACH(const Oneof, oneof, message->oneofs, message->oneof_count) {
    size_t oneof_start = open_element(w, MESSAGE_ONEOF, &oneof->base);
    write_options(w, &oneof->base);
    wire_close(w->out, oneof_start);
  }

  write_ranges(w, MESSAGE_RESERVED_RANGE, &message->reserved->ranges, 1, NULL);
  write_names(w, MESSAGE_RESERVED_NAME, message->reserved);
  write_if_set(w, MESSAGE_VISIBILITY, message->base.visibility);
  wire_close(w->out, start);
}

static void write_service(const Writer *w, const Service *service) {
  size_t start = open_element(w, FILE_SERVICE, &service->base);
  FOR_EACH(const Method, method, service->methods, service->method_count) {
    size_t method_start = open_element(w, SERVICE_METHOD, &method->base);
    write_reference(w, METHOD_REQUEST, &method->request->base);
    write_reference(w, METHOD_RESPONSE, &method->response->base);
    write_options(w, &method->base);
    write_if_set(w, METHOD_STREAMS_REQUEST, method->streams_request);
    write_if_set(w, METHOD_STREAMS_RESPONSE, method->streams_response);
    wire_close(w->out, method_start);
  }

  write_options(w, &service->base);
  wire_close(w->out, start);
}

static void write_import_names(const Writer *w, uint32_t number, const File *file) {
  FOR_EACH(const Import, import, file->imports, file->import_count)
    if ((import->kind == IMPORT_OPTION) == (number == FILE_OPTION_DEPENDENCY))
      wire_write_bytes(w->out, number, import->name);
}

static void write_import_indexes(const Writer *w, uint32_t number, const File *file,
                                 ImportKind kind) {
  for (uint32_t i = 0; i < file->import_count; i++)
    if (file->imports[i].kind == kind)
      wire_write_varint(w->out, number, i);
}

static void write_source_info(const Writer *w, const File *file) {
  if (w->form.retains_options || !file->stripped_paths.count) {
    wire_write_bytes(w->out, FILE_SOURCE_INFO, file->source_info);
    return;
  }
  size_t start = wire_open(w->out, FILE_SOURCE_INFO);
  source_info_append_stripped(w->out, file);
  wire_close(w->out, start);
}

void descriptor_write_file(Buffer *out, uint32_t number, const File *file, DescriptorForm form) {
  const Writer *w = &(Writer){out, form};
  size_t start = open_element(w, number, &file->base);
  if (file->package->full_name.size)
    wire_write_bytes(out, FILE_PACKAGE, file->package->full_name);
  write_import_names(w, FILE_DEPENDENCY, file);

  write_types(w, FILE_MESSAGE, FILE_ENUM, &file->members);
  FOR_EACH(const Service, service, file->services, file->service_count)
    write_service(w, service);
  write_fields(w, FILE_EXTENSION, file->members.extensions, file->members.extension_count);
  write_options(w, &file->base);

  if (form.has_source_info && file->source_info.data)
    write_source_info(w, file);
  write_import_indexes(w, FILE_PUBLIC_DEPENDENCY, file, IMPORT_PUBLIC);
  write_import_indexes(w, FILE_WEAK_DEPENDENCY, file, IMPORT_WEAK);

  if (file->edition == EDITION_PROTO3)
    wire_write_bytes(out, FILE_SYNTAX, STR("proto3"));
  if (file->edition >= EDITION_2023) {
    wire_write_bytes(out, FILE_SYNTAX, STR("editions"));
    wire_write_varint(out, FILE_EDITION, file->edition);
  }

  write_import_names(w, FILE_OPTION_DEPENDENCY, file);
  wire_close(out, start);
}
