// What must hold of the small formats around generating, for any bytes: @files, plugins' responses,
// protoc's archives and the cache's entries. The fuzzer and the property test share this.
#pragma once

#include "cli/argument_files.h"
#include "generate/cache_entry.h"
#include "generate/zip.h"

// Each returns what does not hold, or NULL.

static inline const char *check_argument_file(Arena *arena, Str bytes) {
  Source source = {.origin = ORIGIN_MEMORY, .text = bytes};
  Arguments arguments = {0};
  arguments_add_lines(arena, &source, &arguments);
  FOR_EACH(const Str, argument, arguments.list.items, arguments.list.count) {
    if (argument->data[argument->size] || str_has_byte(*argument, '\n'))
      return "an argument is not one line";
    if (!str_trim(*argument).size != argument_is_blank_line(*argument))
      return "a blank line is not marked as one";
  }
  return arguments.doubt && arguments.doubt->span.end > bytes.size ? "a note is out of bounds"
                                                                   : NULL;
}

static inline const char *check_archive_of(Arena *arena, const EntryList *entries) {
  Buffer archive = {.arena = arena};
  EntryList again = {0};
  if (!zip_write(&archive, entries))
    return NULL;
  if (!zip_read(arena, buffer_view(&archive), &again) || again.count != entries->count)
    return "an archive does not read back";

  for (size_t i = 0; i < again.count; i++)
    if (!str_equal(again.items[i].name, entries->items[i].name) ||
        !str_equal(again.items[i].content, entries->items[i].content))
      return "an entry has changed in its archive";
  return NULL;
}

static inline const char *check_cache_entry(Arena *arena, Str bytes) {
  Digest key = digest_of(bytes);
  Answer read;
  if (cache_entry_read(arena, bytes, &key, &read))
    return "bytes that hold no key pass for an entry";

  Answer answer = {str_take(bytes, bytes.size / 2), str_drop(bytes, bytes.size / 2)};
  Buffer entry = {.arena = arena};
  buffer_append(&entry, cache_entry_header(arena, &key, &answer));
  buffer_append(&entry, bytes);
  if (!cache_entry_read(arena, buffer_view(&entry), &key, &read) ||
      !str_equal(read.result, answer.result) || !str_equal(read.messages, answer.messages))
    return "an entry does not read back";

  ASSUME(entry.size);
  entry.data[checksum_of(bytes) % entry.size] ^= (char)(1 << (key.bytes[0] & 7));
  return cache_entry_read(arena, buffer_view(&entry), &key, &read) ? "a damaged entry passes"
                                                                   : NULL;
}

static inline const char *check_small_formats(Arena *arena, Str bytes) {
  Response response;
  EntryList entries = {0};
  const char *fault = check_argument_file(arena, bytes);
  if (!fault && response_read(arena, bytes, &response))
    fault = check_archive_of(arena, &response.entries);
  if (!fault && zip_read(arena, bytes, &entries))
    fault = check_archive_of(arena, &entries);
  return fault ? fault : check_cache_entry(arena, bytes);
}
