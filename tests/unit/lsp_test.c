// The language server under seeded, random typing: its diagnostics are the command line's, every
// request gets an answer, and its memory stays flat.
#include "unit.h"

#include "base/scan.h"
#include "harness/execute.h"
#include "lsp/protocol/framing.h"
#include "lsp/protocol/json_output.h"
#include "lsp/protocol/json_tree.h"
#include "lsp/protocol/uri.h"
#include "lsp/server/server.h"
#include "random.h"

// The first imports the second.
static const CaseFile ORIGINALS[] = {
    {.name = STR_INIT("order.proto"),
     .bytes = STR_INIT("syntax = \"proto3\";\n"
                       "package shop;\n"
                       "import \"rule.proto\";\n"
                       "import \"google/protobuf/timestamp.proto\";\n"
                       "// An order.\n"
                       "message Order {\n"
                       "\tstring id = 1 [(rule) = { level: LEVEL_HIGH inner { size: 2 } }];\r\n"
                       "  /* \U0001f600 */ map<string, Rule.Level> levels = 2;\n"
                       "  oneof when { google.protobuf.Timestamp time = 3; bool now = 4; }\n"
                       "  reserved 5 to 9;\n"
                       "}\n"
                       "service Shop { rpc Get(Order) returns (stream Order); }\n")},
    {.name = STR_INIT("rule.proto"),
     .bytes = STR_INIT("edition = \"2023\";\n"
                       "package shop;\n"
                       "import \"google/protobuf/descriptor.proto\";\n"
                       "message Rule {\n"
                       "  enum Level { LEVEL_UNSPECIFIED = 0; LEVEL_HIGH = 1; }\n"
                       "  Level level = 1 [default = LEVEL_HIGH];\n"
                       "  Rule inner = 2;\n"
                       "  int32 size = 3 [features.field_presence = IMPLICIT];\n"
                       "}\n"
                       "extend google.protobuf.FieldOptions { Rule rule = 50000; }\n")},
};

enum { FILE_COUNT = COUNT_OF(ORIGINALS), LONGEST_TEXT = 2048 };

#ifdef ARENA_SANITIZED
enum { LONG_SESSION = 1000 };
#else
enum { LONG_SESSION = 10000 };
#endif

typedef struct Editor {
  Arena *arena, *scratch;
  Random random;
  Server *server;
  const char *folder;
  Buffer texts[FILE_COUNT];
  Buffer diagnostics[FILE_COUNT]; // The latest message about each.
  Buffer answer;                  // The latest.
  int version;
} Editor;

// ---- An editor ----

static Str uri_of(const Editor *e, size_t file) {
  return uri_from_path(e->scratch,
                       path_join(e->scratch, str_from(e->folder), ORIGINALS[file].name));
}

static const Json *parse(Arena *arena, Str text) {
  const Json *value = json_parse_tree(text, &(Reporter){.arena = arena});
  assert_non_null(value);
  return value;
}

static bool receive(void *context, Str frame) {
  Editor *e = context;
  Str body = str_drop(frame, str_find_byte(frame, '{'));
  const Json *message = parse(e->scratch, body);

  Buffer *keeper = json_get(message, "id") ? &e->answer : NULL;
  for (size_t file = 0; file < FILE_COUNT; file++)
    if (str_equal(json_string(json_get(message, "params.uri")), uri_of(e, file)))
      keeper = &e->diagnostics[file];

  if (keeper) {
    keeper->size = 0;
    buffer_append(keeper, body);
  }
  return true;
}

static void send_message(Editor *e, bool is_request, const char *method, Str params) {
  Buffer frame = {.arena = e->scratch};
  frame_append(&frame, str_format(e->scratch, "{%s\"method\":\"%s\",\"params\":%.*s}",
                                  is_request ? "\"id\":1," : "", method, STR_ARG(params)));
  server_receive(e->server, buffer_view(&frame));
}

static Str quoted(const Editor *e, Str text) {
  Buffer json = {.arena = e->scratch};
  json_put_string(&json, NULL, text);
  return buffer_finish(&json);
}

// The texts have no lone CR.
static Str position_of(const Editor *e, size_t file, size_t offset) {
  int line = 0;
  int character = 0;
  FOR_EACH(const char, c, e->texts[file].data, offset) {
    uint8_t byte = (uint8_t)*c;
    line += byte == '\n';
    character = byte == '\n' ? 0 : character + (byte < 0x80 || byte >= 0xc0) + (byte >= 0xf0);
  }
  return str_format(e->scratch, "{\"line\":%d,\"character\":%d}", line, character);
}

static void open_document(Editor *e, size_t file) {
  send_message(
      e, false, "textDocument/didOpen",
      str_format(e->scratch, "{\"textDocument\":{\"uri\":\"%s\",\"version\":%d,\"text\":%s}}",
                 uri_of(e, file).data, ++e->version, quoted(e, buffer_view(&e->texts[file])).data));
}

static void replace(Editor *e, size_t file, size_t start, size_t end, Str text) {
  send_message(e, false, "textDocument/didChange",
               str_format(e->scratch,
                          "{\"textDocument\":{\"uri\":\"%s\",\"version\":%d},\"contentChanges\":"
                          "[{\"range\":{\"start\":%s,\"end\":%s},\"text\":%s}]}",
                          uri_of(e, file).data, ++e->version, position_of(e, file, start).data,
                          position_of(e, file, end).data, quoted(e, text).data));

  Buffer *own = &e->texts[file];
  Str tail = str_copy(e->scratch, str_drop(buffer_view(own), end));
  own->size = start;
  buffer_append(own, text);
  buffer_append(own, tail);
}

static Editor *start_editor(Arena *arena) {
  Editor *e = ARENA_NEW(arena, Editor);
  *e = (Editor){.arena = arena,
                .scratch = arena_child(arena),
                .random = random_seeded(),
                .folder = scratch_create(arena),
                .answer = {.arena = arena}};
  setenv("XDG_CACHE_HOME", str_format(arena, "%s/.cache", e->folder).data, 1);

  ServerOptions options = {.current_folder = str_from(e->folder), .config.is_none = true};
  tree_add_root(arena, &options.tree, STR(""), STR("."));
  e->server = server_new(arena, &options, receive, e);
  send_message(e, true, "initialize",
               STR("{\"capabilities\":{\"textDocument\":{\"publishDiagnostics\":"
                   "{\"relatedInformation\":true}}}}"));

  for (size_t file = 0; file < FILE_COUNT; file++) {
    const CaseFile *original = &ORIGINALS[file];
    scratch_write(arena, path_join(arena, str_from(e->folder), original->name).data,
                  original->bytes);
    e->texts[file].arena = e->diagnostics[file].arena = arena;
    buffer_append(&e->texts[file], original->bytes);
    open_document(e, file);
  }
  return e;
}

// ---- Typing ----

// Not inside a word, a character or a CRLF.
static size_t next_boundary(Str text, size_t offset) {
  while (offset && offset < text.size &&
         (((uint8_t)text.data[offset] & 0xc0) == 0x80 || text.data[offset - 1] == '\r' ||
          (ascii_is_word(text.data[offset]) && ascii_is_word(text.data[offset - 1]))))
    offset++;
  return MIN(offset, text.size);
}

static size_t random_place(Editor *e, size_t file) {
  Str text = buffer_view(&e->texts[file]);
  return next_boundary(text, random_below(&e->random, text.size + 1));
}

// Undoing is common, so that the files often compile.
static void type_something(Editor *e) {
  static const char *const PIECES[] = {
      "",   " ",      "\n", "\t", "{",     "}",    ";",        "=",        "\"",
      "(",  "[",      ".",  "3",  "Order", "Rule", "bad_Name", "repeated", "/* \u00e9 */",
      "//", "message"};
  static const char *const LINES[] = {"import \"google/protobuf/empty.proto\";\n",
                                      "import \"none.proto\";\n",
                                      "message lower { int32 Upper = 1; }\n",
                                      "enum Size { SMALL = 0; }\n",
                                      "int32 more = 2;\n",
                                      "option deprecated = true;\n"};

  size_t file = random_below(&e->random, 4) == 0;
  Str text = buffer_view(&e->texts[file]);
  size_t start = random_place(e, file);
  size_t kind = text.size > LONGEST_TEXT ? 0 : random_below(&e->random, 5);

  if (kind <= 1) {
    for (size_t each = 0; each < FILE_COUNT; each++)
      if (each == file || kind == 0)
        replace(e, each, 0, e->texts[each].size, ORIGINALS[each].bytes);
  } else if (kind == 2) {
    while (start && text.data[start - 1] != '\n')
      start--;
    replace(e, file, start, start, str_from(LINES[random_below(&e->random, COUNT_OF(LINES))]));
  } else {
    size_t end = kind == 3 ? start : next_boundary(text, start + 1);
    replace(e, file, start, end, str_from(PIECES[random_below(&e->random, COUNT_OF(PIECES))]));
  }
}

// ---- Diagnostics ----

// "LINE:COLUMN" as protoc counts them.
static Str compiler_position(const Editor *e, size_t file, const Json *position) {
  int64_t line = 0;
  int64_t character = 0;
  assert_true(json_integer(json_get(position, "line"), &line));
  assert_true(json_integer(json_get(position, "character"), &character));

  Str rest = buffer_view(&e->texts[file]);
  for (int64_t skipped = 0; skipped < line; skipped++)
    rest = str_drop(rest, str_find_byte(rest, '\n') + 1);

  unsigned column = 0;
  FOR_EACH(const char, c, rest.data, rest.size) {
    uint8_t byte = (uint8_t)*c;
    character -= (byte < 0x80 || byte >= 0xc0) + (byte >= 0xf0);
    if (character < 0)
      break;
    column += byte == '\t' ? TAB_WIDTH - column % TAB_WIDTH : 1;
  }
  return str_format(e->scratch, "%d:%u", (int)line + 1, column + 1);
}

// The server's diagnostics as the command line prints them, but for those that stand for errors in
// an import, which are only counted.
static Str as_printed(const Editor *e, size_t file, size_t *pointer_count) {
  Buffer lines = {.arena = e->scratch};
  const Json *message = parse(e->scratch, buffer_view(&e->diagnostics[file]));

  FOR_EACH_LINKED(const Json, each, json_items(json_get(message, "params.diagnostics"))) {
    Str text = json_string(json_get(each, "message"));
    Str code = json_string(json_get(each, "code"));
    if (str_starts_with(text, STR("in \""))) {
      ++*pointer_count;
      continue;
    }

    buffer_format(&lines, "%s: %s%.*s",
                  compiler_position(e, file, json_get(each, "range.start")).data,
                  str_is(json_get(each, "severity")->text, "2") ? "warning: " : "", STR_ARG(text));
    buffer_format(&lines, code.size ? " [%.*s]\n" : "%.*s\n", STR_ARG(code));
  }

  // The command line runs in another folder, and escapes control characters.
  Buffer out = {.arena = e->scratch};
  for (Str rest = buffer_view(&lines); rest.size;) {
    bool is_folder = str_starts_with(rest, str_from(e->folder));
    if (is_folder)
      buffer_append_text(&out, "$PWD");
    else
      buffer_append(&out, rest.data[0] == '\t' ? STR("\\x09") : str_take(rest, 1));
    rest = str_drop(rest, is_folder ? strlen(e->folder) : 1);
  }
  return buffer_view(&out);
}

// Adds the lines about one file, without notes. An unused import counts once. Returns whether there
// was an error about another file.
static bool take_lines(Buffer *lines, Str output, Str name) {
  Str prefix = str_format(lines->arena, "$PWD/%s:", name.data);
  bool blames_another = false;

  for (Str line; str_split(&output, '\n', &line);) {
    if (!line.size || str_find(line, STR(": note: ")) != STR_NOT_FOUND)
      continue;
    if (!str_starts_with(line, prefix)) {
      blames_another |= str_find(line, STR(": warning: ")) == STR_NOT_FOUND;
      continue;
    }

    line = str_drop(line, prefix.size);
    Str warning = str_format(lines->arena, "%.*s warning: nothing", STR_ARG(str_before(line, ' ')));
    if (!str_ends_with(line, STR("[IMPORT_USED]")) ||
        str_find(buffer_view(lines), warning) == STR_NOT_FOUND)
      buffer_format(lines, "%.*s\n", STR_ARG(line));
  }
  return blames_another;
}

// Returns whether the file compiles.
static bool compare_with_command_line(Editor *e, size_t file) {
  CaseFileList files = {0};
  for (size_t each = 0; each < FILE_COUNT; each++)
    VECTOR_PUSH(e->scratch, &files,
                (CaseFile){.name = ORIGINALS[each].name, .bytes = buffer_view(&e->texts[each])});

  Str name = ORIGINALS[file].name;
  Outcome outcome =
      execute(e->scratch, CPROTO_BINARY, &files,
              str_format(e->scratch, "-I$PWD -o /dev/null %s && lint --no-config -I$PWD %s",
                         name.data, name.data));
  Buffer expected = {.arena = e->scratch};
  bool blames_import = take_lines(&expected, outcome.errors, name);
  take_lines(&expected, outcome.output, name);

  size_t pointer_count = 0;
  assert_str_equal(as_printed(e, file, &pointer_count), buffer_view(&expected));
  assert_int_equal(pointer_count > 0, blames_import);
  return outcome.status == 0 || outcome.output.size;
}

static void diagnostics_are_the_command_lines(void **state) {
  enum { ROUNDS = 150 };
  Editor *e = start_editor(*state);
  size_t valid_count = 0;

  for (int round = 0; round < ROUNDS; round++) {
    arena_reset(e->scratch);
    for (size_t edits = 1 + random_below(&e->random, 3); edits > 0; edits--)
      type_something(e);
    server_refresh(e->server);

    valid_count += compare_with_command_line(e, 0);
    compare_with_command_line(e, 1);
  }
  assert_in_range(valid_count, ROUNDS / 5, ROUNDS - ROUNDS / 5);
  scratch_remove(e->arena, e->folder);
}

// ---- Requests and memory ----

// Returns whether there was more to say than an error or null.
static bool ask_something(Editor *e) {
  static const char *const METHODS[] = {"textDocument/completion", "textDocument/completion",
                                        "textDocument/definition", "textDocument/hover",
                                        "textDocument/references", "textDocument/rename",
                                        "textDocument/codeAction", "textDocument/documentSymbol",
                                        "textDocument/formatting", "workspace/symbol"};
  size_t file = random_below(&e->random, FILE_COUNT);
  Str place = position_of(e, file, random_place(e, file));

  e->answer.size = 0;
  send_message(
      e, true, METHODS[random_below(&e->random, COUNT_OF(METHODS))],
      str_format(e->scratch,
                 "{\"textDocument\":{\"uri\":\"%s\"},\"position\":%s,\"newName\":\"Other\","
                 "\"query\":\"e\",\"range\":{\"start\":%s,\"end\":%s}}",
                 uri_of(e, file).data, place.data, place.data, place.data));

  const Json *answer = parse(e->scratch, buffer_view(&e->answer));
  const Json *code = json_get(answer, "error.code");
  if (code)
    assert_str_is(code->text, "-32803");
  return json_get(answer, "result") != NULL;
}

static void work(Editor *e, int edit_count) {
  enum { EDITS_PER_REQUEST = 5, EDITS_PER_OPENING = 100 };
  int useful_count = 0;

  for (int edit = 0; edit < edit_count; edit++) {
    arena_reset(e->scratch);
    type_something(e);
    server_refresh(e->server);
    if (edit % EDITS_PER_REQUEST == 0)
      useful_count += ask_something(e);
    if (edit % EDITS_PER_OPENING == 0)
      open_document(e, random_below(&e->random, FILE_COUNT));
  }
  assert_in_range(useful_count, edit_count / EDITS_PER_REQUEST / 3, edit_count);
}

static size_t bytes_held(const Arena *arena) {
  size_t size = 0;
  FOR_EACH_LINKED(const Block, block, arena->blocks)
    size += block->size;
  FOR_EACH_LINKED(const Block, block, arena->large_blocks)
    size += block->size;
  for (const Arena *child = arena->children; child; child = child->next_sibling)
    size += bytes_held(child);
  return size;
}

// The index may still gain a block after the first edits, but a leak of 30 bytes an edit would
// show. What is not in arenas is for the sanitizer's leak checker to find, which needs fewer edits.
static void memory_is_flat(void **state) {
  enum { ALLOWED_GROWTH = 256 * 1024 };
  Editor *e = start_editor(*state);
  work(e, 500);
  arena_reset(e->scratch);
  size_t before = bytes_held(e->arena);

  work(e, LONG_SESSION);
  arena_reset(e->scratch);
  assert_in_range(bytes_held(e->arena), 0, before + ALLOWED_GROWTH);
  scratch_remove(e->arena, e->folder);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(memory_is_flat),
      UNIT_TEST(diagnostics_are_the_command_lines),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
