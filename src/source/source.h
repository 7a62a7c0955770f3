// Source: the text of one file, and the way from byte offsets to lines and columns.
#pragma once

#include "base/str.h"
#include "base/vector.h"

// Offsets fit 32 bits with room to spare.
enum { SOURCE_SIZE_LIMIT = 256 * 1024 * 1024 };

// Byte offsets into a Source's text; the end is exclusive.
typedef struct Span {
  uint32_t start, end;
} Span;

#define NO_OFFSET UINT32_MAX
#define NO_SPAN ((Span){NO_OFFSET, NO_OFFSET})

enum { TAB_WIDTH = 8 };

// Counted from 0, as protoc counts: a column is a byte, and a tab moves to a multiple of TAB_WIDTH.
typedef struct Position {
  uint32_t line, column;
} Position;

// A place whose position is known: the start, and just after each line feed and tab.
typedef struct Anchor {
  uint32_t offset;
  Position position;
} Anchor;

typedef enum SourceOrigin {
  ORIGIN_DISK,       // A regular file, which can be read again.
  ORIGIN_MEMORY,     // A pipe, standard input, or text from the library's caller.
  ORIGIN_BUILTIN,    // A well-known file inside the binary.
  ORIGIN_DESCRIPTOR, // Part of a descriptor set: there is no text.
} SourceOrigin;

typedef enum Encoding { ENCODING_BYTES, ENCODING_UTF16_LE, ENCODING_UTF16_BE } Encoding;

typedef struct Source {
  Str name;         // What an import calls it.
  const char *path; // What a diagnostic calls it: the place on disk, if it has one.
  SourceOrigin origin;
  Encoding encoding;   // Of the file; `text` is converted from UTF-16, and loses that mark.
  bool had_only_cr;    // Its lines ended in CR alone; in `text` they end in LF.
  Str text;            // Padded for scanning. Its data is NULL after source_forget().
  uint32_t known_size; // If the file has been seen to be regular, its size then; otherwise 0.
  // Built only as far as positions have been asked for.
  VECTOR(Anchor) anchors;
  uint32_t anchored_size, last_anchor;
} Source;

// Sets the text from a file's bytes, which must be padded for scanning and may be kept. A UTF-8
// byte order mark stays in the text. Returns false if marked UTF-16 turns out to be malformed.
bool source_decode(Arena *arena, Source *source, Str bytes);

// If the text's lines end in CR alone, makes them end in LF.
void source_replace_cr(Arena *arena, Source *source);

// For a file that is not a schema, and so goes by its path. It has no text yet.
Source *source_new(Arena *arena, Str path, SourceOrigin origin);
// Reads and decodes it, whatever its line ends. Returns 0, or an error for source_error_text().
int source_read_text(Arena *arena, Source *source);
const char *source_error_text(Arena *arena, int error);

// Forgets what lies in memory that is about to be reused: the table of positions, and unless
// `keeps_text`, the text of a file on disk.
void source_forget(Source *source, bool keeps_text);

// Reads dropped text again. Returns whether there is text.
bool source_ensure_text(Arena *arena, Source *source);

static inline Str source_slice(const Source *source, Span span) {
  return (Str){source->text.data + span.start, span.end - span.start};
}

// The source must have text. A table of lines grows in `arena`, which must live as long
// as the text. Calls at nearby offsets are fastest.
Position source_position(Arena *arena, Source *source, uint32_t offset);

// The line around `offset`, without its line feed.
Span source_line(Arena *arena, Source *source, uint32_t offset);
