// Growing a byte buffer, and formatting into it.
#include "base/buffer.h"

#include <stdio.h>

void buffer_grow(Buffer *buffer, size_t extra) {
  size_t capacity = MAX(buffer->capacity * 2, buffer->size + extra + 64);
  buffer->data = arena_grow(buffer->arena, buffer->data, buffer->capacity, capacity);
  buffer->capacity = capacity;
}

void buffer_format(Buffer *buffer, const char *format, ...) {
  for (size_t room = 64;;) {
    char *at = buffer_reserve(buffer, room);
    va_list arguments;
    va_start(arguments, format);
    int size = vsnprintf(at, room, format, arguments);
    va_end(arguments);
    if (size < 0)
      arena_exhausted(buffer->arena);

    if ((size_t)size < room) {
      buffer->size += (size_t)size;
      return;
    }
    room = (size_t)size + 1;
  }
}
