// Copying a file's attributes.
#include "os/posix/attributes.h"

#include "base/str.h"

#include <unistd.h>

#ifdef __linux__
#include <sys/xattr.h>
#endif

enum { MODE_BITS = 07777 };

static bool copy_owner_and_mode(int descriptor, const struct stat *old) {
  struct stat fresh;
  if (fstat(descriptor, &fresh) != 0)
    return false;
  if ((fresh.st_uid != old->st_uid || fresh.st_gid != old->st_gid) &&
      fchown(descriptor, old->st_uid, old->st_gid) != 0)
    return false;
  return fresh.st_mode == old->st_mode || fchmod(descriptor, old->st_mode & MODE_BITS) == 0;
}

#ifdef __linux__
static bool copy_extended_value(Arena *arena, const char *path, const char *name, int descriptor) {
  ssize_t size = getxattr(path, name, NULL, 0);
  if (size < 0)
    return false;
  void *value = arena_alloc(arena, (size_t)size + 1);
  size = getxattr(path, name, value, (size_t)size + 1);
  return size >= 0 && fsetxattr(descriptor, name, value, (size_t)size, 0) == 0;
}

// Those under "security." are for the system to give, and some describe the old contents.
static bool copy_extended(Arena *arena, const char *path, int descriptor) {
  (void)fremovexattr(descriptor, "system.posix_acl_access"); // The folder may have given it one.
  ssize_t size = listxattr(path, NULL, 0);
  if (size <= 0)
    return true;
  char *names = arena_alloc(arena, (size_t)size);
  size = listxattr(path, names, (size_t)size);
  for (const char *name = names; name < names + MAX(size, 0); name += strlen(name) + 1)
    if (!str_starts_with(str_from(name), STR("security.")) &&
        !copy_extended_value(arena, path, name, descriptor))
      return false;
  return size >= 0;
}
#else
static bool copy_extended(Arena *arena, const char *path, int descriptor) {
  (void)arena, (void)path, (void)descriptor;
  return true;
}
#endif

bool attributes_copy(Arena *arena, const char *path, const struct stat *old, int descriptor) {
  return copy_extended(arena, path, descriptor) && copy_owner_and_mode(descriptor, old);
}
