// Deep and large messages of testdata/convert/sample.proto come out right, and no level reads or
// moves again what the levels inside it hold.
#include "unit.h"

#include "fuzz/sample.h"
#include "value/builder.h"
#include "value/rewrite.h"

enum { LEVELS = 90, LARGE = 5000 };

// Of t.All, and of t.All.Part.
enum { I32 = 1, FLOATS = 9, TEXT = 12, CHILD = 16, PART = 18, BY_ID = 26, PART_ALL = 2 };

static const Field *field_of_all(uint32_t number) {
  return message_field_numbered(sample_message(), number);
}

static Str large_text(Arena *arena) {
  Buffer text = {.arena = arena};
  buffer_fill(&text, 'x', LARGE);
  return buffer_view(&text);
}

static void a_group_is_searched_for_its_end_once(void **state) {
  Buffer bytes = {.arena = *state};
  for (int i = 0; i < LEVELS; i++)
    wire_put_varint(&bytes, wire_tag(1, WIRE_GROUP));
  for (int i = 0; i < LARGE; i++)
    wire_write_varint(&bytes, 2, 1);
  for (int i = 0; i < LEVELS; i++)
    wire_put_varint(&bytes, wire_tag(1, WIRE_GROUP_END));

  GroupEnds ends = {.arena = *state};
  WireField group = {.bytes = buffer_view(&bytes)};
  for (int i = 0; i < LEVELS; i++) {
    WireReader reader = {.rest = group.bytes, .group_ends = &ends};
    assert_true(wire_next(&reader, &group));
    // From now on, a reader that went through the innermost fields would fail.
    bytes.data[LEVELS] = 0;
  }
  assert_int_equal(group.bytes.size, 2 * LARGE);
  assert_in_range(ends.end_tags.count, 1, LEVELS / 3);
}

static void parts_of_a_submessage_are_not_copied(void **state) {
  Buffer bytes = {.arena = *state};
  size_t starts[LEVELS];
  for (int i = 0; i < LEVELS; i++)
    starts[i] = wire_open(&bytes, CHILD);
  wire_write_bytes(&bytes, TEXT, large_text(*state));
  for (int i = LEVELS; i-- > 0;) {
    wire_close(&bytes, starts[i]);
    wire_write_bytes(&bytes, CHILD, STR("\x08\x01"));
  }

  RecordStack stack = records_in_place(*state);
  records_read(&stack, sample_message(), buffer_view(&bytes));
  for (int i = 0; i < LEVELS; i++) {
    size_t first = stack.list.count;
    records_read_value(&stack, sample_message(), &stack.list.items[first - 1].wire);
    assert_int_equal(stack.list.count - first, 2);
    assert_ptr_equal(stack.list.items[first].field, field_of_all(I32));
  }
  Str text = stack.list.items[stack.list.count - 1].wire.bytes;
  assert_int_equal(text.size, LARGE);
  assert_ptr_equal(text.data, bytes.data + str_find_byte(buffer_view(&bytes), 'x'));
}

static void the_builder_leaves_deep_bytes_where_they_are(void **state) {
  Builder builder;
  builder_init(&builder, *state);
  builder_open(&builder, sample_message());
  for (int i = 0; i < LEVELS; i++)
    builder_open_field(&builder, field_of_all(CHILD), sample_message());
  builder_add_bytes(&builder, field_of_all(TEXT), large_text(*state));
  size_t offset = str_find_byte(buffer_view(&builder.out.bytes), 'x');

  for (int i = 0; i < LEVELS; i++) {
    builder_add_number(&builder, field_of_all(I32), 1);
    builder_close_field(&builder);
  }
  assert_int_equal(str_find_byte(buffer_view(&builder.out.bytes), 'x'), offset);
  assert_true(sample_write_text(*state, builder_close(&builder)).size > LARGE);
}

// One random message in two forms: text with its fields shuffled, and the bytes that it means.
typedef struct Generator {
  Arena *arena;
  uint64_t seed;
  Buffer text;
} Generator;

static uint32_t random_below(Generator *g, uint32_t limit) {
  g->seed = g->seed * UINT64_C(6364136223846793005) + 1;
  return (uint32_t)(g->seed >> 33) % limit;
}

static Str generate(Generator *g, int levels);

static void generate_submessage(Generator *g, Buffer *bytes, const char *name, uint32_t number,
                                int levels) {
  buffer_format(&g->text, "%s {", name);
  wire_write_bytes(bytes, number, generate(g, levels));
  buffer_append_text(&g->text, "} ");
}

static void generate_group(Generator *g, Buffer *bytes, int levels) {
  buffer_append_text(&g->text, "part {");
  size_t start = wire_open_message(bytes, PART, true);
  generate_submessage(g, bytes, "all", PART_ALL, levels);
  wire_close_message(bytes, PART, true, start);
  buffer_append_text(&g->text, "} ");
}

static void generate_entry(Generator *g, Buffer *bytes, int key, int levels) {
  buffer_append_text(&g->text, "by_id {");
  size_t start = wire_open(bytes, BY_ID);
  wire_write_varint(bytes, 1, wire_zigzag(key));
  generate_submessage(g, bytes, "value", 2, levels);
  wire_close(bytes, start);
  buffer_format(&g->text, "key: %d } ", key);
}

static Str generate(Generator *g, int levels) {
  // In the order of the bytes.
  enum { SLOT_FLOATS, SLOT_TEXT, SLOT_CHILD, SLOT_GROUP, SLOT_LOW_KEY, SLOT_HIGH_KEY, SLOT_COUNT };
  Buffer slots[SLOT_COUNT];
  for (size_t i = 0; i < SLOT_COUNT; i++)
    slots[i] = (Buffer){.arena = g->arena};

  // Only one submessage goes all the way down, or the size would be exponential.
  uint32_t deep_slot = SLOT_CHILD + random_below(g, SLOT_COUNT - SLOT_CHILD);
  uint32_t first_slot = random_below(g, SLOT_COUNT);
  for (uint32_t i = 0; i < SLOT_COUNT; i++) {
    uint32_t slot = (first_slot + i) % SLOT_COUNT;
    int below = slot == deep_slot ? levels - 1 : 0;
    if (random_below(g, 2)) {
      buffer_append_text(&g->text, "floats: 2 ");
      buffer_append(&slots[SLOT_FLOATS], STR("\0\0\0\x40"));
    }

    if (slot == SLOT_TEXT) {
      Str text = str_take(large_text(g->arena), random_below(g, 8) ? 3 : random_below(g, LARGE));
      buffer_format(&g->text, "text: '%.*s' ", STR_ARG(text));
      wire_write_bytes(&slots[slot], TEXT, text);
    } else if (levels && slot == SLOT_CHILD) {
      generate_submessage(g, &slots[slot], "child", CHILD, below);
    } else if (levels && slot == SLOT_GROUP) {
      generate_group(g, &slots[slot], below);
    } else if (levels && slot != SLOT_FLOATS) {
      generate_entry(g, &slots[slot], slot == SLOT_LOW_KEY ? -1 : 1, below);
    }
  }

  Buffer bytes = {.arena = g->arena};
  if (slots[SLOT_FLOATS].size)
    wire_write_bytes(&bytes, FLOATS, buffer_view(&slots[SLOT_FLOATS]));
  for (size_t i = SLOT_TEXT; i < SLOT_COUNT; i++)
    buffer_append(&bytes, buffer_view(&slots[i]));
  return buffer_view(&bytes);
}

static void shuffled_fields_are_ordered_at_any_depth(void **state) {
  for (int round = 0; round < 120; round++) {
    Generator g = {.arena = *state, .seed = (uint64_t)round, .text = {.arena = *state}};
    Str expected = generate(&g, round % 40);
    Str text = buffer_view(&g.text);

    Str sorted;
    assert_true(sample_read_text(sample_reporter(*state, text), true, &sorted));
    assert_true(str_equal(sorted, expected));

    Str unsorted;
    assert_true(sample_read_text(sample_reporter(*state, text), false, &unsorted));
    RewriteRules rules = {.sorts_maps = true};
    assert_true(str_equal(binary_rewrite(*state, sample_message(), unsorted, rules), expected));
    arena_reset(*state);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(a_group_is_searched_for_its_end_once),
      UNIT_TEST(parts_of_a_submessage_are_not_copied),
      UNIT_TEST(the_builder_leaves_deep_bytes_where_they_are),
      UNIT_TEST(shuffled_fields_are_ordered_at_any_depth),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
