// Hash tables, the trie, the interner, bit sets and the sort.
#include "unit.h"

#include "base/bitset.h"
#include "base/hash.h"
#include "base/intern.h"
#include "base/map.h"
#include "base/sort.h"
#include "base/trie.h"
#include "os/threads.h"

enum { KEY_COUNT = 5000, THREAD_COUNT = 8 };

// Of 1 to 20 bytes, so that each path through the hash is taken.
static Str *make_keys(Arena *arena) {
  Str *keys = ARENA_ARRAY(arena, Str, KEY_COUNT);
  for (int i = 0; i < KEY_COUNT; i++)
    keys[i] = str_format(arena, "%0*d", i % 20 + 1, i);
  return keys;
}

static void string_map_keeps_the_first_value(void **state) {
  StrMap map = {0};
  Str *keys = make_keys(*state);
  assert_null(str_map_get(&map, keys[0]));
  FOR_EACH(Str, key, keys, KEY_COUNT)
    assert_null(str_map_add(*state, &map, *key, key));
  FOR_EACH(Str, key, keys, KEY_COUNT) {
    assert_ptr_equal(str_map_add(*state, &map, *key, &map), key);
    assert_ptr_equal(str_map_get(&map, str_copy(*state, *key)), key);
  }
  assert_int_equal(map.count, KEY_COUNT);
  assert_null(str_map_get(&map, STR("")));
  *str_map_slot(*state, &map, STR("")) = &map;
  assert_ptr_equal(str_map_get(&map, STR("")), &map);
  assert_null(str_map_get(&map, STR("\0")));
}

static void integer_map_takes_any_key(void **state) {
  IntMap map = {0};
  char values[KEY_COUNT];
  for (uint64_t i = 0; i < KEY_COUNT; i++)
    assert_null(int_map_add(*state, &map, i << 40, &values[i]));
  for (uint64_t i = 0; i < KEY_COUNT; i++) {
    assert_ptr_equal(int_map_get(&map, i << 40), &values[i]);
    assert_null(int_map_get(&map, (i << 40) + 1));
  }
  assert_null(*int_map_slot(*state, &map, UINT64_MAX));
}

static void trie_tells_keys_of_one_hash_apart(void **state) {
  Trie *trie = ARENA_NEW(*state, Trie);
  Str *keys = make_keys(*state);
  for (size_t i = 0; i < 40; i++) {
    assert_null(trie_find(trie, keys[i], 7));
    const TrieNode *node = trie_insert(*state, trie, keys[i], 7);
    assert_ptr_equal(node->key, keys[i].data);
    assert_ptr_equal(trie_find(trie, keys[i], 7), node);
  }
}

typedef struct Race {
  Trie trie;
  const Str *keys;
  atomic_uint claimed, strays;
} Race;

static void claim_every_key(void *context, Arena *arena, unsigned index) {
  (void)index;
  Race *race = context;
  FOR_EACH(const Str, key, race->keys, KEY_COUNT) {
    TrieNode *node = trie_insert(arena, &race->trie, *key, hash_str(*key));
    void *unclaimed = NULL;
    race->claimed += atomic_compare_exchange_strong(&node->value, &unclaimed, race);
    race->strays += trie_find(&race->trie, *key, hash_str(*key)) != node;
  }
}

static void trie_gives_all_threads_the_same_node(void **state) {
  const Str *keys = make_keys(*state);
  for (int round = 0; round < 10; round++) {
    Race race = {.keys = keys};
    threads_run(*state, THREAD_COUNT, claim_every_key, &race);
    assert_int_equal(race.claimed, KEY_COUNT);
    assert_int_equal(race.strays, 0);
  }
}

static void interner_shares_copies_and_never_confuses_names(void **state) {
  Interner interner = {.arena = *state};
  FOR_EACH(const Str, key, make_keys(*state), KEY_COUNT) {
    Str copy = intern(&interner, *key, 1);
    assert_ptr_not_equal(copy.data, key->data);
    assert_string_equal(copy.data, key->data);
  }
  const char *name = intern(&interner, STR("name"), hash_str(STR("name"))).data;
  assert_ptr_equal(intern(&interner, STR("name"), hash_str(STR("name"))).data, name);
}

static void bitsets_grow_and_join(void **state) {
  Bitset low = {0}, high = {0};
  bitset_add(*state, &low, 63);
  bitset_add(*state, &high, 64);
  bitset_add(*state, &high, 1000);
  bitset_add_all(*state, &low, &high);
  for (uint32_t member = 0; member < 2000; member++)
    assert_int_equal(bitset_has(&low, member), member == 63 || member == 64 || member == 1000);
  bitset_clear(&low);
  assert_false(bitset_has(&low, 1000));
}

static int compare_thousands(const void *a, const void *b) {
  return COMPARE(*(const uint32_t *)a / 1000, *(const uint32_t *)b / 1000);
}

// An item's last digits are its first place, so a stable sort leaves whole items ascending.
static void sort_is_stable(void **state) {
  uint32_t items[300];
  for (uint32_t count = 0; count < COUNT_OF(items); count++) {
    uint32_t sum = 0;
    for (uint32_t i = 0; i < count; i++)
      sum += items[i] = hash_integer(i + count) % 7 * 1000 + i;
    SORT(*state, items, count, compare_thousands);
    for (uint32_t i = 0; i < count; i++) {
      assert_true(i == 0 || items[i - 1] < items[i]);
      sum -= items[i];
    }
    assert_int_equal(sum, 0);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(string_map_keeps_the_first_value),
      UNIT_TEST(integer_map_takes_any_key),
      UNIT_TEST(trie_tells_keys_of_one_hash_apart),
      UNIT_TEST(trie_gives_all_threads_the_same_node),
      UNIT_TEST(interner_shares_copies_and_never_confuses_names),
      UNIT_TEST(bitsets_grow_and_join),
      UNIT_TEST(sort_is_stable),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
