// Zip archives: checksums, limits, and reading back.
#include "unit.h"

#include "generate/zip.h"

static Str archive_of(Arena *arena, Entry entry, size_t count) {
  EntryList entries = {0};
  while (entries.count < count)
    VECTOR_PUSH(arena, &entries, entry);
  Buffer out = {.arena = arena};
  return zip_write(&out, &entries) ? buffer_view(&out) : (Str){0};
}

// The content is the standard check text of CRC-32, which gives cbf43926.
static const Entry SAMPLE = {.name = STR_INIT("a"), .content = STR_INIT("123456789")};

static void writes_stored_entries(void **state) {
  assert_str_equal(archive_of(*state, SAMPLE, 1),
                   STR("PK\3\4\n\0\0\0\0\0\0\0!\0\x26\x39\xf4\xcb\t\0\0\0\t\0\0\0\1\0\0\0a123456789"
                       "PK\1\2\n\0\n\0\0\0\0\0\0\0!\0\x26\x39\xf4\xcb\t\0\0\0\t\0\0\0\1\0\0\0"
                       "\0\0\0\0\0\0\0\0\0\0\0\0\0\0a"
                       "PK\5\6\0\0\0\0\1\0\1\0/\0\0\0(\0\0\0\0\0"));
}

static void counts_many_entries_in_a_zip64_record(void **state) {
  assert_true(str_find(archive_of(*state, SAMPLE, 65535), STR("PK\6\6")) == STR_NOT_FOUND);
  Str archive = archive_of(*state, SAMPLE, 65537);
  Str record = str_drop(archive, str_find(archive, STR("PK\6\6")));
  assert_memory_equal(record.data + 32, "\1\0\1\0\0\0\0\0", 8);
  EntryList entries = {0};
  assert_true(zip_read(*state, archive, &entries));
  assert_int_equal(entries.count, 65537);
}

static void refuses_a_name_that_does_not_fit(void **state) {
  Entry entry = {.name = {arena_zeroed(*state, 65536), 65536}};
  assert_null(archive_of(*state, entry, 1).data);
}

static void reads_only_whole_entries(void **state) {
  Str archive = archive_of(*state, SAMPLE, 2);
  EntryList entries = {0};
  assert_true(zip_read(*state, archive, &entries));
  assert_int_equal(entries.count, 2);
  assert_str_equal(entries.items[1].name, SAMPLE.name);
  assert_str_equal(entries.items[1].content, SAMPLE.content);
  for (size_t size = 0; size <= str_find(archive, STR("PK\1\2")); size++)
    assert_false(zip_read(*state, str_copy(*state, str_take(archive, size)), &entries));
}

static void flags_names_in_utf8(void **state) {
  const Str names[] = {STR("plain"), STR("caf\xc3\xa9"), STR("caf\xe9")};
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    Str archive = archive_of(*state, (Entry){.name = names[i]}, 1);
    ASSUME(archive.data);
    char expected = i == 1 ? 0x08 : 0; // Bit 11, in the local header and in the directory.
    assert_int_equal(archive.data[7], expected);
    assert_int_equal(archive.data[str_find(archive, STR("PK\1\2")) + 9], expected);
    assert_true(zip_read(*state, archive, &(EntryList){0}));
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(writes_stored_entries),
      UNIT_TEST(counts_many_entries_in_a_zip64_record),
      UNIT_TEST(refuses_a_name_that_does_not_fit),
      UNIT_TEST(flags_names_in_utf8),
      UNIT_TEST(reads_only_whole_entries),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
