// Searching the PATH as a shell does.
#include "os/program.h"

#include "base/path.h"
#include "os/file.h"
#include "os/terminal.h"

#include <limits.h>
#include <unistd.h>

#if defined(__APPLE__)
#include <mach-o/dyld.h>
#elif defined(__FreeBSD__) || defined(__DragonFly__) || defined(__NetBSD__)
#include <sys/sysctl.h>
#endif

static TextList find_files(Arena *arena, const char *name, int permission) {
  const char *path = terminal_variable("PATH");
  bool is_searched = !strchr(name, '/');
  Str rest = str_from(!is_searched ? "" : *path ? path : "/bin:/usr/bin");

  TextList found = {0};
  for (Str folder; str_split(&rest, ':', &folder);) {
    const char *file =
        is_searched ? path_join(arena, path_or_dot(folder), str_from(name)).data : name;
    if (access(file, permission) == 0 && file_status(file).kind == FILE_REGULAR)
      VECTOR_PUSH(arena, &found, file);
  }
  return found;
}

TextList program_find_all(Arena *arena, const char *name) {
  return find_files(arena, name, X_OK);
}

const char *program_find(Arena *arena, const char *name) {
  if (strchr(name, '/'))
    return name;

  TextList found = program_find_all(arena, name);
  if (!found.count)
    found = find_files(arena, name, F_OK);
  return found.count ? found.items[0] : NULL;
}

const char *program_find_plugin(Arena *arena, const char *name) {
  return program_find(arena, name);
}

Str program_name(Str path) {
  return path_name(path);
}

// OpenBSD does not tell a process its file.
static FileStatus own_file(void) {
#if defined(__APPLE__)
  char path[PATH_MAX];
  uint32_t size = sizeof path;
  return file_status(_NSGetExecutablePath(path, &size) == 0 ? path : "");
#elif defined(KERN_PROC_PATHNAME)
#ifdef __NetBSD__
  int question[] = {CTL_KERN, KERN_PROC_ARGS, -1, KERN_PROC_PATHNAME};
#else
  int question[] = {CTL_KERN, KERN_PROC, KERN_PROC_PATHNAME, -1};
#endif
  char path[PATH_MAX];
  size_t size = sizeof path;
  return file_status(sysctl(question, COUNT_OF(question), path, &size, NULL, 0) == 0 ? path : "");
#else
  return file_status("/proc/self/exe");
#endif
}

bool program_is_self(const char *path) {
  return file_is_same(own_file(), file_status(path));
}
