// A pool takes memory in slabs of one huge page, and keeps a list of spare blocks for each size
// class: 1, 2, 4 ... 32 units. A slab is two blocks of 32 units after a small header.
//
// If a class has no spare block, a larger one is halved. So taking 4 units from a fresh slab leaves
// spare blocks of 4, 8, 16 and 32. A block that is given back joins its class's list; halves are
// never joined again. What is larger than 32 units gets huge pages of its own.
#include "base/blocks.h"

#include <stdint.h>
#include <stdlib.h>
#include <string.h>

enum {
  HUGE_PAGE_SIZE = 2 * 1024 * 1024,
  UNIT_SIZE = 32 * 1024 - 64,
  CLASS_COUNT = 6,

  // Clearing a huge page costs about as much as a dozen faults, which the smallest jobs never
  // reach. So a pool starts with this many slabs of one unit.
  SMALL_SLAB_COUNT = 3,
};

static const size_t CLASS_SIZES[CLASS_COUNT] = {UNIT_SIZE,     UNIT_SIZE * 2,  UNIT_SIZE * 4,
                                                UNIT_SIZE * 8, UNIT_SIZE * 16, UNIT_SIZE * 32};

typedef struct Slab Slab;
struct Slab {
  _Alignas(max_align_t) Slab *next;
};

struct BlockPool {
  HugeAllocator *allocate;
  Slab *slabs;
  Block *spare[CLASS_COUNT];
  BlockPool *lent, *next_lent;
  uint8_t slab_count; // Counted only as far as SMALL_SLAB_COUNT.
  bool is_out;
  bool skips_small_pages;
};

BlockPool *block_pool_new(HugeAllocator *allocate) {
  BlockPool *pool = calloc(1, sizeof *pool);
  if (pool)
    pool->allocate = allocate;
  return pool;
}

static void *allocate_huge(const BlockPool *pool, size_t size) {
  return pool->allocate(HUGE_PAGE_SIZE, size);
}

static unsigned class_of(size_t size) {
  unsigned size_class = 0;
  while (CLASS_SIZES[size_class] < size)
    size_class++;
  return size_class;
}

static void add_spare(BlockPool *pool, void *start, unsigned size_class) {
  Block *block = start;
  *block =
      (Block){.next = pool->spare[size_class], .size = CLASS_SIZES[size_class], .is_pooled = true};
  pool->spare[size_class] = block;
}

// Only a header is written to what is spare, so pages that are never needed are hardly touched.
static bool add_slab(BlockPool *pool, unsigned size_class) {
  bool is_small = pool->slab_count < SMALL_SLAB_COUNT && !size_class && !pool->skips_small_pages;
  Slab *slab = is_small ? malloc(sizeof *slab + UNIT_SIZE) : allocate_huge(pool, HUGE_PAGE_SIZE);
  if (!slab)
    return false;

  slab->next = pool->slabs;
  pool->slabs = slab;
  pool->slab_count = is_small ? (uint8_t)(pool->slab_count + 1) : SMALL_SLAB_COUNT;

  unsigned piece_class = is_small ? 0 : CLASS_COUNT - 1;
  for (size_t i = is_small ? 1 : 2; i-- > 0;)
    add_spare(pool, (char *)(slab + 1) + i * CLASS_SIZES[piece_class], piece_class);
  return true;
}

void block_pool_skip_small_pages(BlockPool *pool) {
  if (!pool || pool->skips_small_pages)
    return;

  // What is left of the small slabs would cost a fault for each page.
  pool->spare[0] = NULL;
  pool->skips_small_pages = true;
}

// Halves a larger block if there is none of this class.
static Block *take_pooled(BlockPool *pool, unsigned size_class) {
  Block *block = pool->spare[size_class];
  if (block) {
    pool->spare[size_class] = block->next;
    return block;
  }

  unsigned larger = size_class;
  while (larger < CLASS_COUNT && !pool->spare[larger])
    larger++;
  if (larger == CLASS_COUNT)
    return add_slab(pool, size_class) ? take_pooled(pool, size_class) : NULL;

  block = take_pooled(pool, size_class + 1);
  block->size /= 2;
  add_spare(pool, (char *)block + block->size, size_class);
  return block;
}

static Block *as_own_block(void *start, size_t size) {
  Block *block = start;
  if (block)
    *block = (Block){.size = size};
  return block;
}

Block *block_take(BlockPool *pool, size_t size) {
  if (size >= PTRDIFF_MAX / 2)
    return NULL;
  if (!pool)
    return as_own_block(malloc(size), size);
  if (size <= CLASS_SIZES[CLASS_COUNT - 1])
    return take_pooled(pool, class_of(size));

  size += -size % HUGE_PAGE_SIZE;
  return as_own_block(allocate_huge(pool, size), size);
}

Block *block_enlarge(BlockPool *pool, Block *block, size_t size) {
  if (size <= block->size)
    return block;
  if (!pool)
    return size < PTRDIFF_MAX / 2 ? as_own_block(realloc(block, size), size) : NULL;

  Block *larger = block_take(pool, size);
  if (larger) {
    memcpy(larger + 1, block + 1, block->size - sizeof *block);
    block_give_back(pool, block);
  }
  return larger;
}

void block_give_back(BlockPool *pool, Block *block) {
  if (block->is_pooled)
    add_spare(pool, block, class_of(block->size));
  else
    free(block);
}

BlockPool *block_pool_lend(BlockPool *pool) {
  if (!pool)
    return NULL;

  BlockPool **link = &pool->lent;
  while (*link && (*link)->is_out)
    link = &(*link)->next_lent;
  if (!*link)
    *link = block_pool_new(pool->allocate);
  if (!*link)
    return NULL;

  (*link)->is_out = true;
  (*link)->skips_small_pages = pool->skips_small_pages;
  return *link;
}

void block_pool_return(BlockPool *lent) {
  if (lent)
    lent->is_out = false;
}

void block_pool_take_back(BlockPool *pool) {
  for (BlockPool *lent = pool ? pool->lent : NULL; lent; lent = lent->next_lent) {
    for (unsigned size_class = 0; size_class < CLASS_COUNT; size_class++) {
      while (lent->spare[size_class]) {
        Block *block = lent->spare[size_class];
        lent->spare[size_class] = block->next;
        add_spare(pool, block, size_class);
      }
    }
  }
}

void block_pool_free(BlockPool *pool) {
  if (!pool)
    return;

  for (BlockPool *lent = pool->lent, *next; lent; lent = next) {
    next = lent->next_lent;
    block_pool_free(lent);
  }

  for (Slab *slab = pool->slabs, *next; slab; slab = next) {
    next = slab->next;
    free(slab);
  }
  free(pool);
}
