// String views, UTF-8 and suggestions.
#include "unit.h"

#include "base/suggest.h"
#include "base/utf8.h"

static void finds_and_compares(void **state) {
  (void)state;
  assert_int_equal(str_find(STR("aab\0ab"), STR("b\0a")), 2);
  assert_int_equal(str_find(str_take(STR("abc"), 2), STR("bc")), STR_NOT_FOUND);
  assert_int_equal(str_find((Str){0}, STR("a")), STR_NOT_FOUND);
  assert_int_equal(str_find_last_byte(STR("a.b.c"), '.'), 3);
  assert_true(str_compare(STR("a"), STR("ab")) < 0 && str_compare(STR("\xff"), STR("ab")) > 0);
  assert_true(str_equal_ignoring_case(STR("Inf"), STR("iNF")));
  assert_false(str_equal_ignoring_case(STR("@"), STR("`")));
  assert_str_is(str_trim(STR("\t a b\r\n")), "a b");
}

static void splitting_keeps_empty_parts(void **state) {
  Buffer out = {.arena = *state};
  for (Str rest = STR(".a..b."), part; str_split(&rest, '.', &part);)
    buffer_format(&out, "<%.*s>", STR_ARG(part));
  assert_str_is(buffer_view(&out), "<><a><><b><>");
}

static void every_code_point_but_surrogates_reads_back(void **state) {
  Buffer out = {.arena = *state};
  for (uint32_t code_point = 0; code_point <= 0x10ffff; code_point++) {
    out.size = 0;
    utf8_append(&out, code_point);
    uint32_t back = 0;
    size_t size = utf8_decode(buffer_view(&out), &back);
    bool is_surrogate = code_point >= 0xd800 && code_point <= 0xdfff;
    if (is_surrogate ? size != 0 : size != out.size || back != code_point)
      fail_msg("U+%04X", (unsigned)code_point);
  }
  assert_str_is(buffer_view(&out), "\xf4\x8f\xbf\xbf");
  assert_int_equal(utf16_join(0xd83d, 0xde00), 0x1f600);
}

static void malformed_utf8_is_found_at_any_offset(void **state) {
  static const char *const BAD[] = {
      "\x80",     "\xc3",         "\xc0\x80",         "\xc1\xbf",         "\xe0\x9f\xbf",
      "\xe2\x82", "\xed\xa0\x80", "\xf0\x8f\xbf\xbf", "\xf4\x90\x80\x80", "\xf8\x88\x80\x80\x80",
      "\xff"};
  for (int before = 0; before < 18; before++) {
    assert_true(utf8_is_valid(str_format(*state, "%*s\xe2\x82\xac%9s", before, "", "")));
    for (size_t i = 0; i < COUNT_OF(BAD); i++) {
      assert_false(utf8_is_valid(str_format(*state, "%*s%s", before, "", BAD[i])));
      assert_false(utf8_is_valid(str_format(*state, "%*s%s%9s", before, "", BAD[i], "")));
    }
  }
}

static Str suggest_among(const char *typed, const char *names) {
  Suggestion suggestion = {.typed = str_from(typed)};
  for (Str rest = str_from(names), name; str_split(&rest, ' ', &name);)
    suggest_offer(&suggestion, name);
  return suggestion.best;
}

static void suggests_only_near_names(void **state) {
  assert_str_is(suggest_among("mesage", "service message"), "message");
  assert_str_is(suggest_among("emun", "enum"), "");
  assert_str_is(suggest_among("enmu", "enum"), "enum");
  assert_str_is(suggest_among("ORDER", "Older Order"), "Order");
  assert_str_is(suggest_among("id", "in"), "");
  assert_str_is(suggest_among("Order", "Order"), "");
  assert_str_is(
      suggest_among(str_format(*state, "%0200d", 1).data, str_format(*state, "%0200d", 2).data),
      "");
}

static void suggestions_ignore_the_order_of_offers(void **state) {
  assert_str_is(suggest_among("item", "item2 item1"), "item1");
  assert_str_is(suggest_among("item", "item1 item2"), "item1");
  assert_string_equal(suggest_phrase(*state, &(Suggestion){.best = STR("a")}),
                      "; did you mean \"a\"?");
  assert_string_equal(suggest_phrase(*state, &(Suggestion){0}), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(finds_and_compares),
      UNIT_TEST(splitting_keeps_empty_parts),
      UNIT_TEST(every_code_point_but_surrogates_reads_back),
      UNIT_TEST(malformed_utf8_is_found_at_any_offset),
      UNIT_TEST(suggests_only_near_names),
      UNIT_TEST(suggestions_ignore_the_order_of_offers),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
