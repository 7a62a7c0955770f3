// Searching the PATH as cmd.exe does: folder by folder, and in each an .exe before a batch file.
#include "os/program.h"

#include "base/path.h"
#include "os/file.h"
#include "os/terminal.h"
#include "os/windows/environment.h"
#include "os/windows/win32.h"

static const char *const EXTENSIONS[] = {".com", ".exe", ".bat", ".cmd"};

Str program_name(Str path) {
  Str name = path_name(path);
  FOR_EACH(const char *const, extension, EXTENSIONS, COUNT_OF(EXTENSIONS)) {
    size_t stem = name.size - MIN(name.size, strlen(*extension));
    if (str_equal_ignoring_case(str_drop(name, stem), str_from(*extension)))
      return str_take(name, stem);
  }
  return name;
}

static bool has_folder(const char *name) {
  return path_name(str_from(name)).size != strlen(name);
}

// The program that `path` means, or NULL. A file with no extension is passed over: npm puts a shell
// script of that name beside each of its batch files.
static const char *with_extension(Arena *arena, Str path) {
  if (program_name(path).size != path_name(path).size)
    return file_status(path.data).kind == FILE_REGULAR ? path.data : NULL;

  FOR_EACH(const char *const, extension, EXTENSIONS, COUNT_OF(EXTENSIONS)) {
    const char *file = str_format(arena, "%.*s%s", STR_ARG(path), *extension).data;
    if (file_status(file).kind == FILE_REGULAR)
      return file;
  }
  return NULL;
}

// An entry of the PATH may be in quotes, which protect any semicolon in it.
static Str take_folder(Str *rest) {
  Str folder = {0};
  if (str_starts_with(*rest, STR("\""))) {
    *rest = str_drop(*rest, 1);
    str_split(rest, '"', &folder);
  } else {
    str_split(rest, ';', &folder);
  }
  return folder;
}

TextList program_find_all(Arena *arena, const char *name) {
  TextList found = {0};
  if (has_folder(name)) {
    const char *file = with_extension(arena, str_from(name));
    if (file)
      VECTOR_PUSH(arena, &found, file);
    return found;
  }

  // An empty entry, as after a last semicolon, does not mean the current folder here.
  for (Str rest = str_from(terminal_variable("PATH")); rest.size;) {
    Str folder = path_with_slashes(arena, take_folder(&rest));
    const char *file =
        folder.size ? with_extension(arena, path_join(arena, folder, str_from(name))) : NULL;
    if (file)
      VECTOR_PUSH(arena, &found, file);
  }
  return found;
}

const char *program_find(Arena *arena, const char *name) {
  TextList found = program_find_all(arena, name);
  if (found.count)
    return found.items[0];
  return has_folder(name) ? name : NULL;
}

const char *program_find_plugin(Arena *arena, const char *name) {
  if (has_folder(name) || environment_find(STR("NoDefaultCurrentDirectoryInExePath")))
    return program_find(arena, name);

  const char *here = with_extension(arena, str_format(arena, "./%s", name));
  return here ? here : program_find(arena, name);
}

bool program_is_self(const char *path) {
  enum { LONGEST_PATH = 32768 };
  wchar_t *wide = malloc(LONGEST_PATH * sizeof(wchar_t));
  char *self = wide ? narrow_text_new(wide, GetModuleFileNameW(NULL, wide, LONGEST_PATH)) : NULL;
  bool is_self = self && file_is_same(file_status(self), file_status(path));

  free(wide);
  free(self);
  return is_self;
}
