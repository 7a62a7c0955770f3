// Where arenas get their memory: from malloc(), or from a pool on huge pages.
//
// A page fault costs more than filling the page does, by far on a virtual machine. So a pool cuts
// its blocks out of huge pages, and hands the same ones out again and again.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Block Block;
struct Block {
  Block *next;
  size_t size; // With this header.
  bool is_pooled;
};

// Used by one thread at a time. Every function here also takes NULL, for plain malloc().
typedef struct BlockPool BlockPool;

// Gives memory for free() to take back, or NULL. Where the system has huge pages, it is aligned
// for them and asks for them.
typedef void *HugeAllocator(size_t alignment, size_t size);

// These return NULL if there is no memory.
BlockPool *block_pool_new(HugeAllocator *allocate);

// Takes all further blocks from huge pages, for a job that is known to need one.
void block_pool_skip_small_pages(BlockPool *pool);

// A block of at least `size` bytes, header included.
Block *block_take(BlockPool *pool, size_t size);

// Enlarges a block, which may move. After a failure the old one is intact.
Block *block_enlarge(BlockPool *pool, Block *block, size_t size);

// A pooled block may go back to any pool that lasts as long as the one that it came from.
void block_give_back(BlockPool *pool, Block *block);

// A pool for another thread, which lasts as long as `pool`. Once returned, it is lent again.
BlockPool *block_pool_lend(BlockPool *pool);
void block_pool_return(BlockPool *lent);

// Makes the spare blocks of the pools that it has lent its own. All must have been returned.
void block_pool_take_back(BlockPool *pool);

// Frees the pool, all its blocks, and those that it has lent.
void block_pool_free(BlockPool *pool);
