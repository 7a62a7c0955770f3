// Cuts a stream of bytes into messages, and wraps messages for the way back.
//
//   Content-Length: 17\r\n
//   \r\n
//   {"method":"exit"}
//
// The bytes may arrive in any pieces. No fault ends the stream: after a bad header, reading goes on
// at the next "Content-Length:", wherever in a line that stands.
#pragma once

#include "base/buffer.h"

enum { LARGEST_MESSAGE = 64 * 1024 * 1024, LONGEST_HEADER_LINE = 4096 };

typedef enum FrameKind {
  FRAME_INCOMPLETE, // More bytes are needed.
  FRAME_MESSAGE,
  FRAME_WITHOUT_LENGTH,
  FRAME_TOO_LARGE, // Its body is dropped as it arrives.
} FrameKind;

typedef enum FramePart { BETWEEN_FRAMES, IN_HEADER, IN_BODY, IN_DROPPED_BODY } FramePart;

// Start one as `FrameReader r = {.input = {.arena = arena}};`.
typedef struct FrameReader {
  Buffer input;
  size_t used; // Of the input.
  FramePart part;
  bool has_length;
  uint64_t length; // Of the body, or of what is still to be dropped of it.
} FrameReader;

void frame_reader_add(FrameReader *reader, Str bytes);

// For FRAME_MESSAGE it sets `*body`, which is valid until more bytes are added.
FrameKind frame_reader_next(FrameReader *reader, Str *body);

// The body is for the caller to append.
void frame_append_header(Buffer *out, size_t body_size);

static inline void frame_append(Buffer *out, Str body) {
  frame_append_header(out, body.size);
  buffer_append(out, body);
}
