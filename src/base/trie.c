// Each level of the trie is chosen by two more bits of the hash.
#include "base/trie.h"

static bool holds(const TrieNode *node, Str key, uint32_t hash) {
  return node->hash == hash && str_equal((Str){node->key, node->key_size}, key);
}

TrieNode *trie_find(const Trie *trie, Str key, uint32_t hash) {
  for (uint32_t path = hash;; path >>= 2) {
    TrieNode *node = atomic_load_explicit(&trie->node, memory_order_acquire);
    if (!node || holds(node, key, hash))
      return node;
    trie = &node->children[path & 3];
  }
}

TrieNode *trie_insert(Arena *arena, Trie *trie, Str key, uint32_t hash) {
  TrieNode *fresh = NULL;
  for (uint32_t path = hash;; path >>= 2) {
    TrieNode *node = atomic_load_explicit(&trie->node, memory_order_acquire);
    if (!node) {
      if (!fresh) {
        fresh = ARENA_NEW(arena, TrieNode);
        fresh->key = key.data;
        fresh->key_size = (uint32_t)key.size;
        fresh->hash = hash;
      }
      if (atomic_compare_exchange_strong(&trie->node, &node, fresh))
        return fresh;
    }
    if (holds(node, key, hash))
      return node;
    trie = &node->children[path & 3];
  }
}
