// The header of an entry, as a protobuf field.
#include "generate/cache_entry.h"

#include "wire/wire.h"

enum { HEADER_KEY = 1, HEADER_RESULT_SIZE, HEADER_RESULT_SUM, HEADER_MESSAGES_SUM };

Str cache_entry_header(Arena *arena, const Digest *key, const Answer *answer) {
  Buffer header = {.arena = arena};
  size_t start = wire_open(&header, 1);
  wire_write_bytes(&header, HEADER_KEY, digest_bytes(key));
  wire_write_varint(&header, HEADER_RESULT_SIZE, answer->result.size);
  wire_write_varint(&header, HEADER_RESULT_SUM, checksum_of(answer->result));
  wire_write_varint(&header, HEADER_MESSAGES_SUM, checksum_of(answer->messages));
  wire_close(&header, start);
  return buffer_view(&header);
}

// An entry is sound if it starts with the very header that we would write for the rest of it.
bool cache_entry_read(Arena *arena, Str entry, const Digest *key, Answer *answer) {
  WireReader reader = {.rest = entry};
  WireField header;
  WireField size;
  if (!wire_next(&reader, &header) ||
      !wire_find(header.bytes, HEADER_RESULT_SIZE, WIRE_VARINT, &size) ||
      size.value > reader.rest.size)
    return false;

  Answer found = {str_take(reader.rest, (size_t)size.value),
                  str_drop(reader.rest, (size_t)size.value)};
  if (!str_equal(cache_entry_header(arena, key, &found),
                 str_take(entry, entry.size - reader.rest.size)))
    return false;

  *answer = found;
  return true;
}
