// The language server's frames, JSON, URIs and positions.
#include "unit.h"

#include "fuzz/lsp_reading.h"
#include "random.h"

static void frames_may_come_in_any_pieces(void **state) {
  Str stream = STR("Content-Length: 2\r\n\r\n{}Content-Type: x\r\nCONTENT-LENGTH: 0\r\n\r\n"
                   "No-Length: 1\r\n\r\nstray: bytesContent-Length: 3\r\n\r\n[1]Content-Le");
  for (size_t piece_size = 1; piece_size <= stream.size; piece_size++)
    assert_str_is(read_frames(*state, stream, piece_size), "B{}BCB[1]");
}

static void a_message_that_is_too_large_is_not_held(void **state) {
  Arena *arena = *state;
  enum { PIECE_SIZE = 1024 * 1024 };
  Str piece = {arena_zeroed(arena, PIECE_SIZE), PIECE_SIZE};
  FrameReader reader = {.input = {.arena = arena}};
  Str body;

  frame_reader_add(&reader, str_format(arena, "Content-Length: %d\r\n\r\n!", LARGEST_MESSAGE + 1));
  assert_int_equal(frame_reader_next(&reader, &body), FRAME_TOO_LARGE);
  for (size_t sent = 0; sent < LARGEST_MESSAGE; sent += PIECE_SIZE) {
    frame_reader_add(&reader, piece);
    assert_int_equal(frame_reader_next(&reader, &body), FRAME_INCOMPLETE);
  }

  // Nor is a header line without an end.
  for (int i = 0; i < 8; i++) {
    frame_reader_add(&reader, piece);
    assert_int_equal(frame_reader_next(&reader, &body), FRAME_INCOMPLETE);
  }
  assert_in_range(reader.input.capacity, 0, 4 * PIECE_SIZE);

  frame_reader_add(&reader, STR("Content-Length: 2\r\n\r\n{}"));
  assert_int_equal(frame_reader_next(&reader, &body), FRAME_MESSAGE);
  assert_str_is(body, "{}");
}

static const Json *parse(Arena *arena, Str text) {
  return json_parse_tree(text, &(Reporter){.arena = arena});
}

static void broken_characters_are_replaced(void **state) {
  Str text = STR("\"a\xff \\ud83d \\ude00 \\ud83d\\ude00 \\\\ud83d\"");
  assert_str_is(json_string(parse(*state, text)), "a\ufffd \ufffd \ufffd \U0001f600 \\ud83d");
}

static void nesting_is_limited(void **state) {
  for (size_t depth = DEEPEST_MESSAGE_JSON; depth <= DEEPEST_MESSAGE_JSON + 1; depth++) {
    Buffer text = {.arena = *state};
    buffer_fill(&text, '[', depth);
    buffer_fill(&text, ']', depth);
    assert_int_equal(parse(*state, buffer_view(&text)) != NULL, depth == DEEPEST_MESSAGE_JSON);
  }
}

static void uris_become_paths(void **state) {
  static const struct {
    const char *uri, *posix, *windows;
  } CASES[] = {
      {"file:///My%20Dir/a+b.proto", "/My Dir/a+b.proto", "/My Dir/a+b.proto"},
      {"FILE:/a/./b/../%c3%A9%2", "/a/\u00e9%2", "/a/\u00e9%2"},
      {"file://localhost/a/", "/a", "/a"},
      {"file:///c%3A/My%20Dir/a%2Bb.proto", "/c:/My Dir/a+b.proto", "C:/My Dir/a+b.proto"},
      {"file:///C:/My%20Dir/a+b.proto", "/C:/My Dir/a+b.proto", "C:/My Dir/a+b.proto"},
      {"file://host/share/a.proto", NULL, "//host/share/a.proto"},
      {"file:///a%00b", NULL, NULL},
      {"file:a.proto", NULL, NULL},
      {"untitled:Untitled-1", NULL, NULL},
      {"", NULL, NULL},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Str path = uri_to_path(*state, str_from(CASES[i].uri));
    const char *expected = WINDOWS_PATHS ? CASES[i].windows : CASES[i].posix;
    if (expected)
      assert_str_is(path, expected);
    else
      assert_null(path.data);
  }
  assert_str_is(uri_from_path(*state, STR("/a b/#\u00e9.proto")), "file:///a%20b/%23%C3%A9.proto");
}

static void offsets_become_positions(void **state) {
  Str text = scan_padded_copy(*state, STR("\xef\xbb\xbf"
                                          "a\u00e9\U0001f600\xff"
                                          "b\r\nc\rd\n"));
  LineTable lines = line_table_make(*state, text, true);
  static const struct {
    Span span;
    int start_line, start_character, end_line, end_character;
  } CASES[] = {
      {{10, 12}, 0, 4, 0, 6}, {{0, 4}, 0, 0, 0, 1},   {{5, 7}, 0, 2, 0, 4},
      {{14, 16}, 1, 0, 2, 0}, {{17, 99}, 2, 1, 3, 0}, {{NO_OFFSET, NO_OFFSET}, 0, 0, 0, 0},
  };

  for (size_t i = 0; i < COUNT_OF(CASES); i++) {
    Buffer json = {.arena = *state};
    line_table_put_range(&json, NULL, &lines, CASES[i].span);
    assert_str_equal(buffer_view(&json), str_format(*state,
                                                    "{\"start\":{\"line\":%d,\"character\":%d},"
                                                    "\"end\":{\"line\":%d,\"character\":%d}}",
                                                    CASES[i].start_line, CASES[i].start_character,
                                                    CASES[i].end_line, CASES[i].end_character));
  }
}

static void mutants_are_read_soundly(void **state) {
  static const Str PARENTS[] = {
      STR_INIT("Content-Length: 8\r\nContent-Type: a\r\n\r\n{\"id\":1}Content-Length: 2\r\n\r\n[]"),
      STR_INIT("{\"uri\":\"file:///a%20b/../c\",\"text\":\"\\ud83d\\ude00\u00e9\\n\",\r\n\"range\":"
               "{\"start\":{\"line\":0,\"character\":47},\"end\":{\"line\":1,\"character\":9}}}"),
  };
  Random random = random_seeded();

  for (int i = 0; i < 5000; i++) {
    arena_reset(*state);
    Str mutant = str_copy(*state, PARENTS[i % 2]);
    for (size_t changes = 1 + random_below(&random, 3); changes > 0; changes--) {
      char donor = mutant.data[random_below(&random, mutant.size)];
      char byte = random_below(&random, 4) ? donor : (char)random_below(&random, 256);
      ((char *)mutant.data)[random_below(&random, mutant.size)] = byte;
    }

    const char *fault = check_lsp_reading(*state, mutant).fault;
    if (fault)
      fail_msg("%s: %.*s", fault, STR_ARG(mutant));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(frames_may_come_in_any_pieces),
      UNIT_TEST(a_message_that_is_too_large_is_not_held),
      UNIT_TEST(broken_characters_are_replaced),
      UNIT_TEST(nesting_is_limited),
      UNIT_TEST(uris_become_paths),
      UNIT_TEST(offsets_become_positions),
      UNIT_TEST(mutants_are_read_soundly),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
