// A header is read line by line, so that nothing but the current line or body is ever held.
#include "lsp/protocol/framing.h"

#include "base/ascii.h"

#define LENGTH_FIELD STR("Content-Length:")

static Str unused_input(const FrameReader *reader) {
  return str_drop(buffer_view(&reader->input), reader->used);
}

void frame_reader_add(FrameReader *reader, Str bytes) {
  Str rest = unused_input(reader);
  if (reader->used)
    memmove(reader->input.data, rest.data, rest.size);
  reader->input.size = rest.size;
  reader->used = 0;

  buffer_append(&reader->input, bytes);
}

static bool parse_length(Str digits, uint64_t *length) {
  *length = 0;
  FOR_EACH(const char, digit, digits.data, digits.size) {
    if (!ascii_is_digit(*digit) || *length > UINT32_MAX)
      return false;
    *length = *length * 10 + (uint64_t)(*digit - '0');
  }
  return digits.size > 0;
}

// What precedes the field's name is the rest of a body that was longer than its header said.
static void read_header_line(FrameReader *reader, Str line) {
  size_t colon = str_find_last_byte(line, ':');
  if (colon == STR_NOT_FOUND || colon + 1 < LENGTH_FIELD.size)
    return;

  Str name = str_drop(str_take(line, colon + 1), colon + 1 - LENGTH_FIELD.size);
  if (str_equal_ignoring_case(name, LENGTH_FIELD))
    reader->has_length = parse_length(str_trim(str_drop(line, colon + 1)), &reader->length);
}

// Takes the next line, or the last LONGEST_HEADER_LINE bytes of it. False if its end has not come.
static bool take_line(FrameReader *reader, Str *line) {
  Str rest = unused_input(reader);
  size_t end = str_find_byte(rest, '\n');
  size_t size = MIN(end, rest.size);
  size_t excess = size - MIN(size, LONGEST_HEADER_LINE);

  *line = str_trim(str_drop(str_take(rest, size), excess));
  reader->used += end == STR_NOT_FOUND ? excess : end + 1;
  return end != STR_NOT_FOUND;
}

// Returns whether the header has ended.
static bool read_header(FrameReader *reader) {
  for (Str line; take_line(reader, &line);) {
    if (!line.size && reader->part == IN_HEADER)
      return true;
    if (!line.size)
      continue;

    if (reader->part == BETWEEN_FRAMES)
      reader->has_length = false;
    reader->part = IN_HEADER;
    read_header_line(reader, line);
  }
  return false;
}

static void drop_body(FrameReader *reader) {
  size_t size = (size_t)MIN(reader->length, unused_input(reader).size);
  reader->used += size;
  reader->length -= size;
  if (!reader->length)
    reader->part = BETWEEN_FRAMES;
}

FrameKind frame_reader_next(FrameReader *reader, Str *body) {
  if (reader->part == IN_DROPPED_BODY)
    drop_body(reader);

  if (reader->part != IN_BODY) {
    if (!read_header(reader))
      return FRAME_INCOMPLETE;
    if (!reader->has_length) {
      reader->part = BETWEEN_FRAMES;
      return FRAME_WITHOUT_LENGTH;
    }
    if (reader->length > LARGEST_MESSAGE) {
      reader->part = IN_DROPPED_BODY;
      return FRAME_TOO_LARGE;
    }
    reader->part = IN_BODY;
  }

  Str rest = unused_input(reader);
  if (rest.size < reader->length)
    return FRAME_INCOMPLETE;
  *body = str_take(rest, (size_t)reader->length);
  reader->used += body->size;
  reader->part = BETWEEN_FRAMES;
  return FRAME_MESSAGE;
}

void frame_append_header(Buffer *out, size_t body_size) {
  buffer_format(out, "Content-Length: %zu\r\n\r\n", body_size);
}
