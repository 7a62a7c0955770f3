// Numbers to and from text.
#include "unit.h"

#include "base/hash.h"
#include "base/number.h"

#include <float.h>
#include <math.h>

static void parses_integers_in_three_bases(void **state) {
  (void)state;
  static const struct {
    const char *text;
    uint64_t value;
  } GOOD[] = {{"0", 0},
              {"42", 42},
              {"017", 15},
              {"0XfF", 255},
              {"18446744073709551615", UINT64_MAX},
              {"0xffffffffffffffff", UINT64_MAX},
              {"01777777777777777777777", UINT64_MAX}};
  static const char *const BAD[] = {"",
                                    "0x",
                                    "08",
                                    "1a",
                                    "-1",
                                    "1.0",
                                    "18446744073709551616",
                                    "0x10000000000000000",
                                    "02000000000000000000000"};
  uint64_t value;
  for (size_t i = 0; i < COUNT_OF(GOOD); i++) {
    assert_true(number_parse_integer(str_from(GOOD[i].text), &value));
    assert_int_equal(value, GOOD[i].value);
  }
  for (size_t i = 0; i < COUNT_OF(BAD); i++)
    assert_false(number_parse_integer(str_from(BAD[i]), &value));
}

#define assert_parses_as(text, value)                                                              \
  assert_int_equal(number_double_bits(number_parse_double(text)), number_double_bits(value))

static void parses_doubles(void **state) {
  (void)state;
  assert_parses_as(STR("1.5"), 1.5);
  assert_parses_as(STR(".25"), 0.25);
  assert_parses_as(STR("5."), 5.0);
  assert_parses_as(STR("1E+3f"), 1000.0);
  assert_parses_as(STR("0.001e-2"), 1e-5);
  assert_parses_as(STR("5e-324"), 5e-324);
  assert_parses_as(STR("1e309"), (double)INFINITY);
  assert_parses_as(STR("1e99999999999999999999999"), (double)INFINITY);
  assert_parses_as(STR("1e-99999999999999999999999"), 0.0);
  assert_parses_as(str_take(STR("125"), 2), 12.0);
}

// 2^53 + 1 lies halfway between two doubles, so any later digit decides.
static void distant_digits_decide_the_rounding(void **state) {
  assert_parses_as(str_format(*state, "9007199254740993.%02000d", 0), 9007199254740992.0);
  assert_parses_as(str_format(*state, "9007199254740993.%02000d", 1), 9007199254740994.0);
  assert_parses_as(str_format(*state, "0.%02000de2000", 3), 3.0);
}

static void narrows_at_the_edge_of_float(void **state) {
  (void)state;
  assert_true(number_narrow(0.5) == 0.5F);
  assert_true(number_narrow(3.4028235677973366e38) == FLT_MAX);
  assert_true(number_narrow(-3.4028235677973366e38) == -FLT_MAX);
  assert_true(number_narrow(3.402823567797337e38) == INFINITY);
  assert_true(isnan(number_narrow((double)NAN)));
}

static void spells_integers(void **state) {
  Buffer out = {.arena = *state};
  number_append_unsigned(&out, UINT64_MAX);
  number_append_signed(&out, INT64_MIN);
  buffer_push(&out, ' ');
  number_append_signed(&out, 0);
  assert_str_is(buffer_view(&out), "18446744073709551615-9223372036854775808 0");
}

static void spells_reals_as_protoc_does(void **state) {
  static const struct {
    double value;
    const char *as_double, *as_float;
  } SPELLINGS[] = {
      {0.1, "0.1", "0.1"},
      {-0.0, "-0", "-0"},
      {1e15, "1e+15", "1e+15"},
      {1234567, "1234567", "1234567"},
      {1e-5, "1e-05", "1e-05"},
      {0.33333333333333331, "0.33333333333333331", "0.333333343"},
      {1e-45, "1e-45", "1.40129846e-45"},
      {-(double)INFINITY, "-inf", "-inf"},
      {-(double)NAN, "nan", "nan"},
  };
  for (size_t i = 0; i < COUNT_OF(SPELLINGS); i++) {
    Buffer wide = {.arena = *state}, narrow = wide;
    number_append_double(&wide, SPELLINGS[i].value);
    number_append_float(&narrow, (float)SPELLINGS[i].value);
    assert_str_is(buffer_view(&wide), SPELLINGS[i].as_double);
    assert_str_is(buffer_view(&narrow), SPELLINGS[i].as_float);
  }
}

static void spellings_read_back(void **state) {
  Buffer out = {.arena = *state};
  for (uint64_t i = 0; i < 5000; i++) {
    double value = number_bits_double(hash_mix(hash_mix(i)) % number_double_bits(DBL_MAX));
    out.size = 0;
    number_append_double(&out, value);
    assert_parses_as(buffer_view(&out), value);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(parses_integers_in_three_bases),
      UNIT_TEST(parses_doubles),
      UNIT_TEST(distant_digits_decide_the_rounding),
      UNIT_TEST(narrows_at_the_edge_of_float),
      UNIT_TEST(spells_integers),
      UNIT_TEST(spells_reals_as_protoc_does),
      UNIT_TEST(spellings_read_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
