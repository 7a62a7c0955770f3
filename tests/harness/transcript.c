// Text is shown as it is, a little binary data with escapes, and the rest by size and hash.
#include "harness/transcript.h"

#include "base/escape.h"
#include "base/utf8.h"
#include "harness/outline.h"

enum {
  LONGEST_TEXT = 32 * 1024,
  LONGEST_BINARY = 512,
  LONGEST_OUTLINE = 4096,
  ESCAPED_LINE_WIDTH = 96,
};

// FNV-1a. The compiler's own hash is free to change, so it will not do.
static uint64_t stable_hash(Str bytes) {
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  for (size_t i = 0; i < bytes.size; i++)
    hash = (hash ^ (uint8_t)bytes.data[i]) * UINT64_C(0x100000001b3);
  return hash;
}

static bool starts_with_mark(Str line) {
  return str_starts_with(line, STR("=== ")) || str_starts_with(line, STR(">>> "));
}

static bool is_plain_text(Str text) {
  if (text.size && (!str_ends_with(text, STR("\n")) || !utf8_is_valid(text)))
    return false;
  for (size_t i = 0; i < text.size; i++) {
    uint8_t byte = (uint8_t)text.data[i];
    if ((byte < ' ' && byte != '\n' && byte != '\t') || byte == 0x7f)
      return false;
    if ((i == 0 || text.data[i - 1] == '\n') && starts_with_mark(str_drop(text, i)))
      return false;
  }
  return true;
}

static void append_escaped(Buffer *out, Str bytes) {
  size_t line_start = out->size;
  for (size_t i = 0; i < bytes.size; i++) {
    char byte = bytes.data[i];
    if (out->size == line_start && (byte == '=' || byte == '>'))
      buffer_format(out, "\\%03o", (unsigned)byte);
    else if (byte == '"' || byte == '\'')
      buffer_push(out, byte);
    else
      escape_append(out, (Str){bytes.data + i, 1});
    if (byte == '\n' || i + 1 == bytes.size || out->size - line_start >= ESCAPED_LINE_WIDTH) {
      buffer_push(out, '\n');
      line_start = out->size;
    }
  }
}

static void append_hash(Buffer *out, Str bytes) {
  buffer_format(out, " (%zu bytes, hash %016llx)\n", bytes.size,
                (unsigned long long)stable_hash(bytes));
}

// Ends a section's heading, and adds its body.
static void append_contents(Buffer *out, Str bytes) {
  if (bytes.size > (str_has_byte(bytes, '\0') ? LONGEST_BINARY : LONGEST_TEXT)) {
    append_hash(out, bytes);
  } else if (is_plain_text(bytes)) {
    buffer_push(out, '\n');
    buffer_append(out, bytes);
  } else {
    buffer_append_text(out, " (escaped)\n");
    append_escaped(out, bytes);
  }
}

static void append_outline(Buffer *out, Str bytes, OutlineKind kind) {
  append_hash(out, bytes);
  size_t start = out->size;
  outline_append(out, bytes, kind);
  if (out->size - start > LONGEST_OUTLINE)
    out->size = start;
}

static size_t little_endian(Str bytes, size_t offset, size_t size) {
  size_t value = 0;
  while (size--)
    value = value << 8 | (uint8_t)bytes.data[offset + size];
  return value;
}

// An archive counts by its entries, in order.
static void append_archive(Buffer *out, Str rest) {
  enum { SIZE_AT = 18, NAME_SIZE_AT = 26, EXTRA_SIZE_AT = 28, CHECKSUM_AT = 14, NAME_AT = 30 };
  buffer_append_text(out, " (archive)\n");
  while (rest.size >= NAME_AT && str_starts_with(rest, STR("PK\3\4"))) {
    Str name = {rest.data + NAME_AT, little_endian(rest, NAME_SIZE_AT, 2)};
    size_t start = NAME_AT + name.size + little_endian(rest, EXTRA_SIZE_AT, 2);
    size_t size = little_endian(rest, SIZE_AT, 4);
    if (start + size > rest.size)
      break;
    buffer_append_text(out, ">>> entry ");
    escape_append(out, name);
    buffer_format(out, " (crc %08zx)", little_endian(rest, CHECKSUM_AT, 4));
    append_contents(out, (Str){rest.data + start, size});
    rest = str_drop(rest, start + size);
  }
  if (!str_starts_with(rest, STR("PK\1\2")) && !str_starts_with(rest, STR("PK\5\6")))
    buffer_append_text(out, ">>> the archive's directory does not follow\n");
}

static void append_file(Buffer *out, const Run *run, const CaseFile *file) {
  buffer_append_text(out, ">>> wrote ");
  escape_append(out, file->name);
  if (str_starts_with(file->bytes, STR("PK\3\4")) || str_starts_with(file->bytes, STR("PK\5\6")))
    append_archive(out, file->bytes);
  else if (str_ends_with(file->name, STR(".pb")))
    append_outline(out, file->bytes, run->repeats_set ? OUTLINE_SOURCE_INFO : OUTLINE_SET);
  else if (str_ends_with(file->name, STR(".request")))
    append_outline(out, file->bytes, OUTLINE_REQUEST);
  else
    append_contents(out, file->bytes);
}

static void append_stream(Buffer *out, const char *name, Str bytes) {
  if (!bytes.size)
    return;
  buffer_format(out, ">>> %s", name);
  append_contents(out, bytes);
}

Transcript transcribe(Arena *arena, const Run *run, const Outcome *outcome) {
  Buffer effects = {.arena = arena};
  if (outcome->status >= 0)
    buffer_format(&effects, "exit %d\n", outcome->status);
  else
    buffer_format(&effects, "signal %d\n", -outcome->status);
  append_stream(&effects, "stdout", outcome->output);
  FOR_EACH(const CaseFile, file, outcome->written.items, outcome->written.count)
    append_file(&effects, run, file);
  FOR_EACH(const Str, name, outcome->removed.items, outcome->removed.count)
    buffer_format(&effects, ">>> removed %s\n", name->data);

  Buffer messages = {.arena = arena};
  append_stream(&messages, "stderr", outcome->errors);
  return (Transcript){buffer_finish(&effects), buffer_finish(&messages)};
}
