// Advice to the kernel about memory.
#pragma once

#include <stddef.h>

// Asks for huge pages, where they exist: one fault then serves 2 MiB. A HugePageAdvice.
void pages_advise_huge(void *start, size_t size);
