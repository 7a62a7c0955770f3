// Backslash escapes, written and read.
#include "unit.h"

#include "base/escape.h"

static void writes_names_and_octal(void **state) {
  Buffer out = {.arena = *state};
  escape_append(&out, STR("a\n\r\t\"'\\\0\a\x7f\xff?"));
  assert_str_is(buffer_view(&out), "a\\n\\r\\t\\\"\\'\\\\\\000\\007\\177\\377?");
}

static void every_byte_reads_back(void **state) {
  Buffer bytes = {.arena = *state}, text = bytes, back = bytes;
  for (int byte = 0; byte < 256; byte++) {
    buffer_push(&bytes, (char)byte);
    buffer_push(&bytes, '7');
  }
  escape_append(&text, buffer_view(&bytes));
  assert_true(escape_decode(&back, buffer_view(&text)));
  assert_str_equal(buffer_view(&back), buffer_view(&bytes));
}

static void reads_each_form(void **state) {
  static const char *const PAIRS[][2] = {
      {"\\a\\b\\f\\v\\?", "\a\b\f\v?"},
      {"\\1\\12\\1234", "\001\nS4"},
      {"\\777", "\xff"},
      {"\\x7\\x414\\X42", "\aA4B"},
      {"\\u00e9", "\xc3\xa9"},
      {"\\U0001F600", "\xf0\x9f\x98\x80"},
      {"\\ud83d\\ude00", "\xf0\x9f\x98\x80"},
      {"\\ud83dx", "\xed\xa0\xbdx"},
      {"\\U00110000", "\\U00110000"},
  };
  for (size_t i = 0; i < COUNT_OF(PAIRS); i++) {
    Buffer out = {.arena = *state};
    assert_true(escape_decode(&out, str_from(PAIRS[i][0])));
    assert_str_is(buffer_view(&out), PAIRS[i][1]);
  }
}

static void refuses_malformed_ones(void **state) {
  static const char *const BAD[] = {"\\", "\\q", "\\8", "\\xg", "\\u123", "\\U00200000", "\\\xff"};
  for (size_t i = 0; i < COUNT_OF(BAD); i++) {
    Buffer out = {.arena = *state};
    assert_int_equal(escape_size(str_from(BAD[i])), 0);
    assert_false(escape_decode(&out, str_from(BAD[i])));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(writes_names_and_octal),
      UNIT_TEST(every_byte_reads_back),
      UNIT_TEST(reads_each_form),
      UNIT_TEST(refuses_malformed_ones),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
