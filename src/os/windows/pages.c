// Plain memory: Windows gives huge pages only to users who hold a special privilege.
#include "os/pages.h"

#include <stdlib.h>

void *pages_allocate_huge(size_t alignment, size_t size) {
  (void)alignment;
  return malloc(size);
}
