// The wire format.
#include "unit.h"

#include "wire/wire.h"

static const char RECORDS[] = "\x08\x96\x01"
                              "\x11\x01\x02\x03\x04\x05\x06\x07\x08"
                              "\x1a\x02hi"
                              "\x23\x08\x01\x24"
                              "\x2d\x01\x02\x03\x04"
                              "\xf8\xff\xff\xff\x0f\x07";

static const WireField FIELDS[] = {
    {1, WIRE_VARINT, 150, {0}},         {2, WIRE_FIXED64, UINT64_C(0x0807060504030201), {0}},
    {3, WIRE_BYTES, 0, STR_INIT("hi")}, {4, WIRE_GROUP, 0, STR_INIT("\x08\x01")},
    {5, WIRE_FIXED32, 0x04030201, {0}}, {536870911, WIRE_VARINT, 7, {0}},
};

static bool is_well_formed(Str bytes) {
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);)
    continue;
  return !reader.failed;
}

static void reads_and_writes_each_type(void **state) {
  Buffer out = {.arena = *state};
  WireReader reader = {.rest = {RECORDS, sizeof RECORDS - 1}};
  WireField field;
  FOR_EACH(const WireField, expected, FIELDS, COUNT_OF(FIELDS)) {
    assert_true(wire_next(&reader, &field));
    assert_int_equal(field.number, expected->number);
    assert_int_equal(field.type, expected->type);
    assert_int_equal(field.value, expected->value);
    assert_str_equal(field.bytes, expected->bytes);
    wire_write_field(&out, expected);
  }
  assert_false(wire_next(&reader, &field) || reader.failed);
  assert_str_is(buffer_view(&out), RECORDS);
}

static void a_cut_record_is_malformed(void **state) {
  FOR_EACH(const WireField, field, FIELDS, COUNT_OF(FIELDS)) {
    Buffer out = {.arena = *state};
    wire_write_field(&out, field);
    while (--out.size)
      assert_false(is_well_formed(buffer_view(&out)));
  }
}

static void refuses_malformed_records(void **state) {
  (void)state;
  static const Str BAD[] = {
      STR_INIT("\x00\x00"),                                         // Field 0.
      STR_INIT("\x0e\x00"),                                         // Wire type 6.
      STR_INIT("\x0c"),                                             // An end with no group.
      STR_INIT("\x0b\x14"),                                         // Another group's end.
      STR_INIT("\x88\x80\x80\x80\x80\x00\x01"),                     // A tag of six bytes.
      STR_INIT("\x08\x80\x80\x80\x80\x80\x80\x80\x80\x80\x80\x00"), // A varint of eleven.
      STR_INIT("\x0a\xff\xff\xff\xff\x7f"),                         // A length past 32 bits.
  };
  FOR_EACH(const Str, bytes, BAD, COUNT_OF(BAD))
    assert_false(is_well_formed(*bytes));
}

static void groups_nest_to_a_limit(void **state) {
  for (size_t depth = WIRE_DEEPEST_NESTING; depth <= WIRE_DEEPEST_NESTING + 1; depth++) {
    Buffer out = {.arena = *state};
    buffer_fill(&out, '\x0b', depth);
    buffer_fill(&out, '\x0c', depth);
    assert_int_equal(is_well_formed(buffer_view(&out)), depth == WIRE_DEEPEST_NESTING);
  }
}

static void varints_of_every_size_read_back(void **state) {
  for (unsigned bits = 1; bits <= 64; bits++) {
    uint64_t value = UINT64_MAX >> (64 - bits), back = 0;
    Buffer out = {.arena = *state};
    wire_put_varint(&out, value);
    assert_int_equal(out.size, (bits + 6) / 7);
    assert_int_equal(wire_varint_size(value), out.size);
    Str bytes = buffer_view(&out);
    assert_true(wire_take_number(&bytes, WIRE_VARINT, &back));
    assert_true(back == value && !bytes.size);
  }
}

static void signed_numbers(void **state) {
  Buffer out = {.arena = *state};
  wire_write_int32(&out, 1, -1);
  assert_str_is(buffer_view(&out), "\x08\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01");
  assert_true(wire_zigzag(-1) == 1 && wire_zigzag(1) == 2 && wire_zigzag(INT64_MIN) == UINT64_MAX);
  assert_true(wire_unzigzag(3) == -2 && wire_unzigzag(UINT64_MAX - 1) == INT64_MAX);
}

static void closing_a_record_makes_room_for_its_length(void **state) {
  static const int SIZES[] = {1, 127, 128, 16383, 16384, 2097152};
  FOR_EACH(const int, size, SIZES, COUNT_OF(SIZES)) {
    Str body = str_format(*state, "%0*d", *size, 1);
    Buffer opened = {.arena = *state}, direct = opened;
    size_t start = wire_open(&opened, 20);
    buffer_append(&opened, body);
    wire_close(&opened, start);
    wire_write_bytes(&direct, 20, body);
    assert_true(str_equal(buffer_view(&opened), buffer_view(&direct)));
  }
}

static void find_gives_the_last_record_of_a_type(void **state) {
  (void)state;
  Str message = STR("\x08\x01\x08\x02\x0a\x00");
  WireField field;
  assert_true(wire_find(message, 1, WIRE_VARINT, &field));
  assert_int_equal(field.value, 2);
  assert_false(wire_find(message, 2, WIRE_VARINT, &field));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(reads_and_writes_each_type),
      UNIT_TEST(a_cut_record_is_malformed),
      UNIT_TEST(refuses_malformed_records),
      UNIT_TEST(groups_nest_to_a_limit),
      UNIT_TEST(varints_of_every_size_read_back),
      UNIT_TEST(signed_numbers),
      UNIT_TEST(closing_a_record_makes_room_for_its_length),
      UNIT_TEST(find_gives_the_last_record_of_a_type),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
