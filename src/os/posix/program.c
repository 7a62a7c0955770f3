// Searching the PATH as a shell does.
#include "os/program.h"

#include "base/path.h"
#include "os/file.h"
#include "os/terminal.h"

#include <unistd.h>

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

bool program_is_self(const char *path) {
  FileStatus self = file_status("/proc/self/exe");
  FileStatus other = file_status(path);
  return self.kind == FILE_REGULAR && self.device == other.device && self.inode == other.inode;
}

const char *program_find(Arena *arena, const char *name) {
  if (strchr(name, '/'))
    return name;
  TextList found = program_find_all(arena, name);
  if (!found.count)
    found = find_files(arena, name, F_OK);
  return found.count ? found.items[0] : NULL;
}
