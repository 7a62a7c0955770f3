// A line is found in the table, and a character by counting along it.
#include "lsp/protocol/positions.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "lsp/protocol/json_output.h"

LineTable line_table_make(Arena *arena, Str text, bool hides_mark) {
  LineTable table = {.text = text, .last_offset = hides_mark ? utf8_mark_size(text) : 0};
  VECTOR_PUSH(arena, &table.starts, table.last_offset);

  const char *end = text.data + text.size;
  for (const char *at = text.data; (at = scan_until(at, '\n', '\r', '\r')) < end; at++)
    if (*at == '\n' || (*at == '\r' && at[1] != '\n'))
      VECTOR_PUSH(arena, &table.starts, (uint32_t)(at + 1 - text.data));
  return table;
}

// Moves past one character, and returns its size in UTF-16. A stray byte is shown as one character.
static uint32_t step_over_character(Str text, uint32_t *offset) {
  uint32_t code_point = 0;
  size_t size = utf8_decode(str_drop(text, *offset), &code_point);
  *offset += size ? (uint32_t)size : 1;
  return size && code_point > UINT16_MAX ? 2 : 1;
}

static uint32_t count_characters(Str text, uint32_t from, uint32_t to) {
  uint32_t count = 0;
  while (from < to)
    count += step_over_character(text, &from);
  return count;
}

bool line_table_read_position(const LineTable *table, const Json *position, uint32_t *offset) {
  int64_t line;
  int64_t character;
  if (!json_integer(json_get(position, "line"), &line) || line < 0 ||
      !json_integer(json_get(position, "character"), &character) || character < 0)
    return false;

  Str text = table->text;
  *offset = (uint64_t)line < table->starts.count ? table->starts.items[line] : (uint32_t)text.size;
  while (character > 0 && *offset < text.size && text.data[*offset] != '\n' &&
         text.data[*offset] != '\r')
    character -= step_over_character(text, offset);
  return true;
}

bool line_table_read_range(const LineTable *table, const Json *range, Span *span) {
  uint32_t start;
  uint32_t end;
  if (!line_table_read_position(table, json_get(range, "start"), &start) ||
      !line_table_read_position(table, json_get(range, "end"), &end))
    return false;

  *span = (Span){MIN(start, end), MAX(start, end)};
  return true;
}

static uint32_t line_of(const LineTable *table, uint32_t offset) {
  uint32_t low = 0;
  for (uint32_t high = (uint32_t)table->starts.count; high - low > 1;) {
    uint32_t middle = low + (high - low) / 2;
    if (table->starts.items[middle] <= offset)
      low = middle;
    else
      high = middle;
  }
  return low;
}

static void move_to(LineTable *table, uint32_t offset) {
  uint32_t line = line_of(table, offset);
  if (line != table->last_line)
    table->last_character = count_characters(table->text, table->starts.items[line], offset);
  else if (offset >= table->last_offset)
    table->last_character += count_characters(table->text, table->last_offset, offset);
  else
    table->last_character -= count_characters(table->text, offset, table->last_offset);

  table->last_line = line;
  table->last_offset = offset;
}

// A span of the compiler's may end inside a character.
static uint32_t end_of_character(Str text, uint32_t offset) {
  for (uint32_t back = 1; back < 4 && back <= offset; back++) {
    size_t size = utf8_decode(str_drop(text, offset - back), &(uint32_t){0});
    if (size > back)
      return offset - back + (uint32_t)size;
  }
  return offset;
}

static void put_position(Buffer *out, const char *key, LineTable *table, uint32_t offset) {
  offset = offset == NO_OFFSET ? 0 : MIN(offset, (uint32_t)table->text.size);
  move_to(table, MAX(end_of_character(table->text, offset), table->starts.items[0]));

  json_put_object(out, key);
  json_put_number(out, "line", table->last_line);
  json_put_number(out, "character", table->last_character);
  json_end_object(out);
}

void line_table_put_range(Buffer *out, const char *key, LineTable *table, Span span) {
  json_put_object(out, key);
  put_position(out, "start", table, span.start);
  put_position(out, "end", table, span.end);
  json_end_object(out);
}
