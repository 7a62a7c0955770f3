// A map that many threads read and add to without a lock: a hash trie whose nodes never move.
#pragma once

#include "base/str.h"

#include <stdatomic.h>

typedef struct TrieNode TrieNode;

// A zeroed Trie is empty.
typedef struct Trie {
  _Atomic(TrieNode *) node;
} Trie;

struct TrieNode {
  Trie children[4];
  const char *key;
  uint32_t key_size, hash;
  _Atomic(void *) value; // Starts as NULL; the callers agree on it by compare-and-swap.
};

// `hash` is the same function of `key` in all calls on one trie.
TrieNode *trie_find(const Trie *trie, Str key, uint32_t hash);

// Finds or adds a node. The key is not copied.
TrieNode *trie_insert(Arena *arena, Trie *trie, Str key, uint32_t hash);
