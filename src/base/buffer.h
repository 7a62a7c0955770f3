// Buffer: bytes that grow in an arena. Start one as `Buffer b = {.arena = arena};`.
#pragma once

#include "base/str.h"

typedef struct Buffer {
  char *data;
  size_t size, capacity;
  Arena *arena;
} Buffer;

void buffer_grow(Buffer *buffer, size_t extra);

// Makes room for `extra` bytes and returns where they go. The caller then adds to `size`.
static inline char *buffer_reserve(Buffer *buffer, size_t extra) {
  if (UNLIKELY(extra >= buffer->capacity - buffer->size))
    buffer_grow(buffer, extra);
  return buffer->data + buffer->size;
}

static inline void buffer_push(Buffer *buffer, char byte) {
  *buffer_reserve(buffer, 1) = byte;
  buffer->size++;
}

// `bytes` must not lie in the buffer itself.
static inline void buffer_append(Buffer *buffer, Str bytes) {
  if (!bytes.size)
    return;
  ASSUME(bytes.data);
  memcpy(buffer_reserve(buffer, bytes.size), bytes.data, bytes.size);
  buffer->size += bytes.size;
}

static inline void buffer_append_text(Buffer *buffer, const char *text) {
  buffer_append(buffer, str_from(text));
}

static inline void buffer_fill(Buffer *buffer, char byte, size_t count) {
  memset(buffer_reserve(buffer, count), byte, count);
  buffer->size += count;
}

void buffer_format(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2, 3);

// The contents, valid until the buffer next grows.
static inline Str buffer_view(const Buffer *buffer) {
  return (Str){buffer->data, buffer->size};
}

// The same, followed by a NUL.
static inline Str buffer_finish(Buffer *buffer) {
  *buffer_reserve(buffer, 1) = '\0';
  return buffer_view(buffer);
}
