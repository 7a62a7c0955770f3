// protoc-gen-each: writes NAME.txt for each input, with a checksum of it and of all that it
// imports. Its parameter is a list of words, separated by commas:
//
//   say     a banner on standard error, then a line for each input
//   log     append the inputs of this run, as one line, to runs.log
//   helper  also write helper.txt, which is always the same
//   index   also write index.txt, which lists the inputs
//   insert  insert each input's name into list.txt, at the point "names"
//   picky   fail if an input is called bad.proto, in any folder
#include "plugin.h"

#include "base/digest.h"
#include "base/map.h"

enum { FILE_TO_GENERATE = 1, PROTO_FILE = 15, FILE_NAME = 1, FILE_DEPENDENCY = 3 };

static bool has_word(Str list, const char *wanted) {
  for (Str word; str_split(&list, ',', &word);)
    if (str_is(word, wanted))
      return true;
  return false;
}

static void add_entry(Buffer *response, Str name, Str point, Str content) {
  size_t start = wire_open(response, RESPONSE_FILE);
  wire_write_bytes(response, GENERATED_NAME, name);
  wire_write_bytes(response, GENERATED_INSERTION_POINT, point);
  wire_write_bytes(response, GENERATED_CONTENT, content);
  wire_close(response, start);
}

// Each file follows its imports.
static StrMap sum_files(Arena *arena, Str request) {
  StrMap sums = {0};
  WireReader files = {.rest = request};
  for (WireField file, name; wire_next(&files, &file);) {
    if (file.number != PROTO_FILE || !wire_find(file.bytes, FILE_NAME, WIRE_BYTES, &name))
      continue;

    uint64_t *sum = ARENA_NEW(arena, uint64_t);
    *sum = checksum_of(file.bytes);
    WireReader fields = {.rest = file.bytes};
    for (WireField field; wire_next(&fields, &field);) {
      const uint64_t *import = str_map_get(&sums, field.bytes);
      if (field.number == FILE_DEPENDENCY && !import)
        give_up("the request lacks", field.bytes);
      if (field.number == FILE_DEPENDENCY)
        *sum = *sum * 31 + *import;
    }
    str_map_add(arena, &sums, name.bytes, sum);
  }
  return sums;
}

static void generate(Buffer *response, Str name, const uint64_t *sum, Str words) {
  Arena *arena = response->arena;
  if (has_word(words, "say"))
    terminal_write(STREAM_ERRORS, str_format(arena, "generating %.*s\n", STR_ARG(name)));
  if (has_word(words, "picky") && str_is(str_after_last(name, '/'), "bad.proto"))
    wire_write_bytes(response, RESPONSE_ERROR, str_format(arena, "%.*s is bad", STR_ARG(name)));
  if (has_word(words, "insert"))
    add_entry(response, STR("list.txt"), STR("names"), name);

  Str text = str_format(arena, "%08x\n", sum ? (unsigned)(*sum ^ checksum_of(words)) : 0);
  add_entry(response, str_format(arena, "%.*s.txt", STR_ARG(name)), STR(""), text);
}

int main(void) {
  Arena arena = {0};
  Str request = read_request(&arena);
  StrMap sums = sum_files(&arena, request);
  WireField parameter = {0};
  wire_find(request, REQUEST_PARAMETER, WIRE_BYTES, &parameter);
  Str words = parameter.bytes;
  if (has_word(words, "say"))
    terminal_write(STREAM_ERRORS, STR("this is each\n"));

  Buffer response = {.arena = &arena};
  Buffer names = {.arena = &arena};
  WireReader reader = {.rest = request};
  for (WireField field; wire_next(&reader, &field) && field.number == FILE_TO_GENERATE;) {
    generate(&response, field.bytes, str_map_get(&sums, field.bytes), words);
    buffer_format(&names, "%s%.*s", names.size ? " " : "", STR_ARG(field.bytes));
  }
  buffer_push(&names, '\n');

  if (has_word(words, "helper"))
    add_entry(&response, STR("helper.txt"), STR(""), STR("help\n"));
  if (has_word(words, "index"))
    add_entry(&response, STR("index.txt"), STR(""), buffer_view(&names));
  FILE *log = has_word(words, "log") ? fopen("runs.log", "ab") : NULL;
  if (log) {
    fwrite(names.data, 1, names.size, log);
    fclose(log);
  }

  write_response(buffer_view(&response));
  arena_release(&arena);
  return EXIT_SUCCESS;
}
