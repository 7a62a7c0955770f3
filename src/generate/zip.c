// The zip format. Every number in it is little-endian.
#include "generate/zip.h"

#include "base/utf8.h"

#define LOCAL_MARK STR("PK\3\4")
#define CENTRAL_MARK STR("PK\1\2")
#define END_MARK STR("PK\5\6")
#define END64_MARK STR("PK\6\6")
#define END64_LOCATOR_MARK STR("PK\6\7")

enum {
  PLAIN_VERSION = 10,
  ZIP64_VERSION = 45,
  FIRST_DAY_OF_1980 = 1 << 5 | 1, // A fixed date keeps builds reproducible.
  END64_SIZE = 44,
  NAME_IS_UTF8 = 1 << 11,
};

// Places in a local header.
enum {
  AT_FLAGS = 6,
  AT_METHOD = 8,
  AT_SIZE = 22,
  AT_NAME_SIZE = 26,
  AT_EXTRA_SIZE = 28,
  LOCAL_HEADER_SIZE = 30
};

static uint32_t load(Str bytes, size_t at, size_t size) {
  uint32_t value = 0;
  while (size--)
    value = value << 8 | (uint8_t)bytes.data[at + size];
  return value;
}

static void put(Buffer *out, uint64_t value, size_t size) {
  for (; size--; value >>= 8)
    buffer_push(out, (char)value);
}

// Row n holds the CRC-32 of a byte that n zeros follow, so that eight bytes go in one step.
typedef struct CrcTable {
  uint32_t rows[8][256];
} CrcTable;

static void crc_fill(CrcTable *table) {
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t crc = byte;
    for (size_t row = 0; row < COUNT_OF(table->rows); row++) {
      for (int bit = 0; bit < 8; bit++)
        crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
      table->rows[row][byte] = crc;
    }
  }
}

static uint32_t crc_of(const CrcTable *table, Str bytes) {
  uint32_t crc = UINT32_MAX;
  for (; bytes.size >= 8; bytes = str_drop(bytes, 8)) {
    uint64_t word = ((uint64_t)load(bytes, 4, 4) << 32 | load(bytes, 0, 4)) ^ crc;
    crc = 0;
    for (size_t i = 0; i < 8; i++)
      crc ^= table->rows[7 - i][(uint8_t)(word >> 8 * i)];
  }
  for (size_t i = 0; i < bytes.size; i++)
    crc = crc >> 8 ^ table->rows[0][(uint8_t)(crc ^ (uint8_t)bytes.data[i])];
  return ~crc;
}

// Without it, readers take a name for code page 437.
static bool needs_utf8_flag(Str name) {
  for (size_t i = 0; i < name.size; i++)
    if ((uint8_t)name.data[i] >= 0x80)
      return utf8_is_valid(name);
  return false;
}

// What an entry's two headers have in common.
static void put_description(Buffer *out, const Entry *entry, uint32_t crc) {
  put(out, PLAIN_VERSION, 2);
  put(out, needs_utf8_flag(entry->name) ? NAME_IS_UTF8 : 0, 2);
  put(out, 0, 4); // Method and time of day.
  put(out, FIRST_DAY_OF_1980, 2);
  put(out, crc, 4);
  put(out, entry->content.size, 4); // As stored, and as extracted.
  put(out, entry->content.size, 4);
  put(out, entry->name.size, 2);
  put(out, 0, 2); // No extra field.
}

static void put_entry(Buffer *out, Buffer *directory, size_t offset, const Entry *entry,
                      uint32_t crc) {
  buffer_append(out, LOCAL_MARK);
  put_description(out, entry, crc);
  buffer_append(out, entry->name);
  buffer_append(out, entry->content);

  buffer_append(directory, CENTRAL_MARK);
  put(directory, PLAIN_VERSION, 2);
  put_description(directory, entry, crc);
  buffer_fill(directory, 0, 10); // Comment size, disk and attributes.
  put(directory, offset, 4);
  buffer_append(directory, entry->name);
}

// The plain end record counts only to 65,535.
static void put_zip64_end(Buffer *out, size_t count, size_t offset, size_t size) {
  buffer_append(out, END64_MARK);
  put(out, END64_SIZE, 8);
  put(out, ZIP64_VERSION, 2); // That made it, and that is needed.
  put(out, ZIP64_VERSION, 2);
  put(out, 0, 8);     // Disks.
  put(out, count, 8); // On this disk, and in all.
  put(out, count, 8);
  put(out, size, 8);
  put(out, offset, 8);

  buffer_append(out, END64_LOCATOR_MARK);
  put(out, 0, 4);
  put(out, offset + size, 8);
  put(out, 1, 4);
}

// `offset` and `size` are the central directory's.
static void put_end(Buffer *out, size_t count, size_t offset, size_t size) {
  if (count > UINT16_MAX)
    put_zip64_end(out, count, offset, size);

  buffer_append(out, END_MARK);
  put(out, 0, 4); // Disks.
  put(out, MIN(count, UINT16_MAX), 2);
  put(out, MIN(count, UINT16_MAX), 2);
  put(out, size, 4);
  put(out, offset, 4);
  put(out, 0, 2); // No comment.
}

bool zip_write(Buffer *out, const EntryList *entries) {
  CrcTable table;
  crc_fill(&table);

  Buffer directory = {.arena = out->arena};
  size_t start = out->size;
  FOR_EACH(const Entry, entry, entries->items, entries->count) {
    put_entry(out, &directory, out->size - start, entry, crc_of(&table, entry->content));
    if (entry->name.size > UINT16_MAX || out->size - start + directory.size >= UINT32_MAX)
      return false;
  }

  size_t directory_offset = out->size - start;
  buffer_append(out, buffer_view(&directory));
  put_end(out, entries->count, directory_offset, directory.size);
  return true;
}

// The central directory is not used, since protoc's count of entries wraps at 65,536.
bool zip_read(Arena *arena, Str archive, EntryList *entries) {
  while (str_starts_with(archive, LOCAL_MARK) && archive.size >= LOCAL_HEADER_SIZE) {
    size_t name_size = load(archive, AT_NAME_SIZE, 2);
    size_t start = LOCAL_HEADER_SIZE + name_size + load(archive, AT_EXTRA_SIZE, 2);
    size_t size = load(archive, AT_SIZE, 4);
    bool has_other_flags = load(archive, AT_FLAGS, 2) & ~(uint32_t)NAME_IS_UTF8;
    bool is_stored = !has_other_flags && load(archive, AT_METHOD, 2) == 0;
    if (!is_stored || start > archive.size || size > archive.size - start)
      return false;

    VECTOR_PUSH(arena, entries,
                (Entry){.name = {archive.data + LOCAL_HEADER_SIZE, name_size},
                        .content = {archive.data + start, size}});
    archive = str_drop(archive, start + size);
  }
  return str_starts_with(archive, CENTRAL_MARK) || str_starts_with(archive, END_MARK);
}
