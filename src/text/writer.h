// A message's bytes in the text format, exactly as protoc prints them.
#pragma once

#include "base/buffer.h"
#include "diag/diagnostic.h"
#include "model/model.h"

// Appends the text. With no `message`, every field is unknown, as for --decode_raw. Malformed bytes
// are reported, and then nothing is written. A missing required field is a warning.
bool text_write(Buffer *out, const Message *message, Str bytes, Reporter *reporter);

// Writes bytes that have passed binary_check.h, handing the text on in pieces so that it is never
// in memory whole. Returns false if the sink does.
bool text_write_pieces(Arena *arena, ByteSink *sink, void *context, const Message *message,
                       Str bytes);
