// protoc-gen-mock: a plugin that follows its parameter, a list of steps separated by commas.
//
//   file=NAME      start a file entry             error=TEXT   set the response's error
//   chunk          start an entry with no name    features=N   set supported_features
//   at=POINT       the entry's insertion point    min=N max=N  set the edition range
//   text=TEXT      the entry's content            raw=BYTES    add these bytes to the response
//   copy=PATH      ... read from a file           say=TEXT     write to standard error
//   fill=N         ... N dots                     exit=N       respond, then exit with N
//   env=NAME       ... an environment variable    kill         respond, then die of SIGKILL
//   mark=FROM-TO   annotate a span of the content
//
// Values may hold escapes such as \n and \x2c.
#include "plugin.h"

#include "base/escape.h"
#include "base/number.h"

#include <signal.h>

#ifndef SIGKILL // Windows has none.
#define SIGKILL SIGTERM
#endif

enum { INFO_ANNOTATION = 1, ANNOTATION_SOURCE = 2, ANNOTATION_BEGIN = 3, ANNOTATION_END = 4 };

typedef struct Mock {
  Arena *arena;
  Buffer head, entries, tail; // The response, in this order.
  Buffer entry;
  bool has_entry;
  int status;
  bool dies;
} Mock;

static uint64_t to_number(Str text) {
  uint64_t value;
  if (!number_parse_integer(text, &value))
    give_up("not a number", text);
  return value;
}

static void end_entry(Mock *mock) {
  if (mock->has_entry)
    wire_write_bytes(&mock->entries, RESPONSE_FILE, buffer_view(&mock->entry));
  mock->entry.size = 0;
}

static void write_mark(Buffer *entry, Str span) {
  Str begin = {0};
  str_split(&span, '-', &begin);
  size_t info = wire_open(entry, GENERATED_CODE_INFO);
  size_t annotation = wire_open(entry, INFO_ANNOTATION);
  wire_write_bytes(entry, ANNOTATION_SOURCE, STR("a.proto"));
  wire_write_varint(entry, ANNOTATION_BEGIN, to_number(begin));
  wire_write_varint(entry, ANNOTATION_END, to_number(span));
  wire_close(entry, annotation);
  wire_close(entry, info);
}

static bool take_entry_step(Mock *mock, Str step, Str value) {
  Buffer *entry = &mock->entry;
  if (str_is(step, "file") || str_is(step, "chunk")) {
    end_entry(mock);
    mock->has_entry = true;
    if (str_is(step, "file"))
      wire_write_bytes(entry, GENERATED_NAME, value);
  } else if (str_is(step, "at")) {
    wire_write_bytes(entry, GENERATED_INSERTION_POINT, value);
  } else if (str_is(step, "text")) {
    wire_write_bytes(entry, GENERATED_CONTENT, value);
  } else if (str_is(step, "copy")) {
    FileContents contents;
    if (file_read(mock->arena, value.data, INT32_MAX, &contents))
      give_up("cannot read", value);
    wire_write_bytes(entry, GENERATED_CONTENT, contents.bytes);
  } else if (str_is(step, "fill")) {
    size_t size = (size_t)to_number(value);
    memset(wire_write_space(entry, GENERATED_CONTENT, size), '.', size);
  } else if (str_is(step, "env")) {
    const char *text = getenv(value.data);
    wire_write_bytes(entry, GENERATED_CONTENT, str_from(text ? text : "(not set)"));
  } else if (str_is(step, "mark")) {
    write_mark(entry, value);
  } else {
    return false;
  }
  return true;
}

static void take_step(Mock *mock, Str step, Str value) {
  if (str_is(step, "error"))
    wire_write_bytes(&mock->head, RESPONSE_ERROR, value);
  else if (str_is(step, "features"))
    wire_write_varint(&mock->head, RESPONSE_FEATURES, to_number(value));
  else if (str_is(step, "min"))
    wire_write_varint(&mock->head, RESPONSE_MINIMUM_EDITION, to_number(value));
  else if (str_is(step, "max"))
    wire_write_varint(&mock->head, RESPONSE_MAXIMUM_EDITION, to_number(value));
  else if (str_is(step, "raw"))
    buffer_append(&mock->tail, value);
  else if (str_is(step, "say"))
    terminal_write(STREAM_ERRORS, str_format(mock->arena, "%s\n", value.data));
  else if (str_is(step, "exit"))
    mock->status = (int)to_number(value);
  else if (str_is(step, "kill"))
    mock->dies = true;
  else if (step.size && !take_entry_step(mock, step, value))
    give_up("no such step", step);
}

int main(void) {
  Arena arena = {0};
  Buffer empty = {.arena = &arena};
  Mock mock = {.arena = &arena, .head = empty, .entries = empty, .tail = empty, .entry = empty};
  WireField parameter = {0};
  wire_find(read_request(&arena), REQUEST_PARAMETER, WIRE_BYTES, &parameter);
  for (Str rest, step; str_split(&parameter.bytes, ',', &rest) && str_split(&rest, '=', &step);) {
    Buffer value = empty;
    if (!escape_decode(&value, rest))
      give_up("malformed escape", rest);
    take_step(&mock, step, buffer_finish(&value));
  }
  end_entry(&mock);
  write_response(buffer_view(&mock.head));
  write_response(buffer_view(&mock.entries));
  write_response(buffer_view(&mock.tail));
  if (mock.dies)
    raise(SIGKILL);
  arena_release(&arena);
  return mock.status;
}
