// Large amounts of memory.
#pragma once

#include <stddef.h>

// A HugeAllocator. It asks for huge pages, where they exist: one fault then serves 2 MiB.
void *pages_allocate_huge(size_t alignment, size_t size);
