// Decoding a CodeGeneratorResponse.
#include "generate/response.h"

#include "wire/wire.h"

enum {
  RESPONSE_ERROR = 1,
  RESPONSE_SUPPORTED_FEATURES = 2,
  RESPONSE_MINIMUM_EDITION = 3,
  RESPONSE_MAXIMUM_EDITION = 4,
  RESPONSE_FILE = 15,
};

enum { ENTRY_NAME = 1, ENTRY_INSERTION_POINT = 2, ENTRY_CONTENT = 15, ENTRY_CODE_INFO = 16 };

enum { SUPPORTS_PROTO3_OPTIONAL = 1, SUPPORTS_EDITIONS = 2 };

static bool read_entry(Arena *arena, Str bytes, Entry *entry) {
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.type != WIRE_BYTES)
      continue;
    if (field.number == ENTRY_NAME)
      entry->name = field.bytes;
    else if (field.number == ENTRY_INSERTION_POINT)
      entry->point = field.bytes;
    else if (field.number == ENTRY_CONTENT)
      entry->content = field.bytes;
    else if (field.number == ENTRY_CODE_INFO &&
             !code_info_read(arena, field.bytes, &entry->annotations))
      return false;
  }
  return !reader.failed;
}

// `joined` holds the content of the last entry, once a chunk has continued it.
static void add_entry(EntryList *entries, Entry entry, Buffer *joined) {
  if (entry.name.size || entry.point.size || !entries->count) {
    VECTOR_PUSH(joined->arena, entries, entry);
    *joined = (Buffer){.arena = joined->arena};
    return;
  }

  Entry *last = &entries->items[entries->count - 1];
  if (!joined->size)
    buffer_append(joined, last->content);
  buffer_append(joined, entry.content);
  last->content = buffer_view(joined);
}

static void read_number(Response *response, const WireField *field) {
  if (field->number == RESPONSE_SUPPORTED_FEATURES) {
    response->supports_proto3_optional = field->value & SUPPORTS_PROTO3_OPTIONAL;
    response->supports_editions = field->value & SUPPORTS_EDITIONS;
  } else if (field->number == RESPONSE_MINIMUM_EDITION) {
    response->minimum_edition = (int32_t)field->value;
  } else if (field->number == RESPONSE_MAXIMUM_EDITION) {
    response->maximum_edition = (int32_t)field->value;
  }
}

bool response_read(Arena *arena, Str bytes, Response *response) {
  *response = (Response){0};
  Buffer joined = {.arena = arena};
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.type == WIRE_VARINT) {
      read_number(response, &field);
    } else if (field.type == WIRE_BYTES && field.number == RESPONSE_ERROR) {
      response->error = field.bytes;
    } else if (field.type == WIRE_BYTES && field.number == RESPONSE_FILE) {
      Entry entry = {0};
      if (!read_entry(arena, field.bytes, &entry))
        return false;
      add_entry(&response->entries, entry, &joined);
    }
  }
  return !reader.failed;
}
