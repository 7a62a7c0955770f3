// Giving a new file the owner, mode, ACL and extended attributes of the one that it replaces.
#include "os/native_target.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#if defined(__linux__)
#include <sys/xattr.h>
#elif defined(__APPLE__)
#include <copyfile.h>
#elif defined(__FreeBSD__) || defined(__NetBSD__)
#include <sys/extattr.h>
#endif

enum { MODE_BITS = 07777 };

static bool copy_owner_and_mode(const Target *old, int descriptor) {
  struct stat fresh;
  if (fstat(descriptor, &fresh) != 0)
    return false;

  if ((fresh.st_uid != old->owner || fresh.st_gid != old->group) &&
      fchown(descriptor, old->owner, old->group) != 0)
    return false;
  return fresh.st_mode == old->mode || fchmod(descriptor, old->mode & MODE_BITS) == 0;
}

#if defined(__linux__)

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

#elif defined(__APPLE__)

static bool copy_extended(Arena *arena, const char *path, int descriptor) {
  (void)arena;
  int old = open(path, O_RDONLY | O_CLOEXEC);
  if (old < 0)
    return false;

  bool is_copied = fcopyfile(old, descriptor, NULL, COPYFILE_ACL | COPYFILE_XATTR) == 0;
  close(old);
  return is_copied;
}

#else

// Nothing is copied. A file that has attributes is written in place, which keeps them.
static bool copy_extended(Arena *arena, const char *path, int descriptor) {
  (void)arena, (void)path, (void)descriptor;
#ifdef EXTATTR_NAMESPACE_USER
  return extattr_list_file(path, EXTATTR_NAMESPACE_USER, NULL, 0) <= 0;
#else
  return true;
#endif
}

#endif

bool target_copy_attributes(Arena *arena, const Target *target, int descriptor) {
  return copy_extended(arena, target->path, descriptor) && copy_owner_and_mode(target, descriptor);
}
