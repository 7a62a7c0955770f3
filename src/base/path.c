// Joining, cleaning and relating paths.
#include "base/path.h"

#include "base/ascii.h"
#include "base/buffer.h"

// ---- Parts ----

static bool starts_with_drive(Str path) {
  return WINDOWS_PATHS && path.size >= 2 && ascii_is_letter(path.data[0]) && path.data[1] == ':';
}

// The index of the first slash at or after `start`, or else the size.
static size_t end_of_part(Str path, size_t start) {
  while (start < path.size && !path_is_slash(path.data[start]))
    start++;
  return MIN(start, path.size);
}

Str path_volume(Str path) {
  if (starts_with_drive(path))
    return str_take(path, 2);

  bool is_shared = WINDOWS_PATHS && path.size > 2 && path_is_slash(path.data[0]) &&
                   path_is_slash(path.data[1]) && !path_is_slash(path.data[2]);
  if (!is_shared)
    return str_take(path, 0);

  size_t end_of_host = end_of_part(path, 2);
  return str_take(path, end_of_part(path, end_of_host + 1));
}

bool path_is_absolute(Str path) {
  return path.size && (path_is_slash(path.data[0]) || starts_with_drive(path));
}

Str path_name(Str path) {
  size_t first = starts_with_drive(path) ? 2 : 0;
  size_t start = path.size;
  while (start > first && !path_is_slash(path.data[start - 1]))
    start--;
  return str_drop(path, start);
}

Str path_folder(Str path) {
  while (path.size && !path_is_slash(path.data[path.size - 1]))
    path.size--;
  return str_take(path, path.size ? path.size - 1 : 0);
}

Str path_trim(Str path) {
  while (path.size > path_volume(path).size + 1 && path_is_slash(path.data[path.size - 1]))
    path.size--;
  return path;
}

// ---- Making paths ----

Str path_with_slashes(Arena *arena, Str path) {
  if (!WINDOWS_PATHS || !str_has_byte(path, '\\'))
    return path;

  char *copy = (char *)str_copy(arena, path).data;
  for (char *c = copy; c < copy + path.size; c++)
    if (*c == '\\')
      *c = '/';

  Str result = {copy, path.size};
  if (str_starts_with(result, STR("//?/UNC/"))) {
    copy[STR("//?/UN").size] = '/';
    return str_drop(result, STR("//?/UN").size);
  }
  Str rest = str_without(result, STR("//?/"));
  return starts_with_drive(rest) ? rest : result;
}

static Str concatenate(Arena *arena, Str folder, bool has_slash, Str name) {
  Buffer path = {.arena = arena, .capacity = folder.size + name.size + 3};
  path.data = arena_alloc(arena, path.capacity);
  buffer_append(&path, folder);
  if (has_slash && folder.size && name.size)
    buffer_push(&path, '/');
  buffer_append(&path, name);
  return buffer_finish(&path);
}

Str path_join(Arena *arena, Str folder, Str name) {
  return concatenate(arena, folder, folder.size && !path_is_slash(folder.data[folder.size - 1]),
                     name);
}

Str path_clean(Arena *arena, Str path) {
  path = path_with_slashes(arena, path);
  char *clean = arena_alloc(arena, path.size + 2);

  size_t size = path_volume(path).size;
  if (size)
    memcpy(clean, path.data, size);
  Str rest = str_drop(path, size);
  if (str_starts_with(rest, STR("/")))
    clean[size++] = '/';
  size_t top_size = size;

  for (Str part; str_split(&rest, '/', &part);) {
    if (!part.size || str_is(part, "."))
      continue;
    memcpy(clean + size, part.data, part.size);
    size += part.size;
    clean[size++] = '/';
  }

  if (size > top_size && !str_ends_with(path, STR("/")))
    size--;
  clean[size] = '\0';
  return (Str){clean, size};
}

static bool has_parent_part(Str path) {
  for (Str part; str_has_byte(path, '.') && str_split(&path, '/', &part);)
    if (str_is(part, ".."))
      return true;
  return false;
}

Str path_rebase(Arena *arena, Str path, Str from, Str to) {
  if (!str_starts_with(path, from) || (!from.size && path_is_absolute(path)))
    return (Str){0};

  Str rest = str_drop(path, from.size);
  if (str_starts_with(rest, STR("/")))
    rest = str_drop(rest, 1);
  else if (from.size && rest.size && !str_ends_with(from, STR("/")))
    return (Str){0};

  // A slash at the end of `to` is doubled, as it is in protoc's dependency files.
  return has_parent_part(rest) ? (Str){0} : concatenate(arena, to, true, rest);
}

// ---- Names that Windows treats specially ----

// An extension or trailing blanks make no difference: "nul .txt" is the device too.
static bool names_device(Str part) {
  static const char *const DEVICES[] = {"AUX", "CON", "CONIN$", "CONOUT$", "NUL", "PRN"};
  Str stem = str_before(part, '.');
  while (str_ends_with(stem, STR(" ")))
    stem.size--;

  FOR_EACH(const char *const, device, DEVICES, COUNT_OF(DEVICES))
    if (str_equal_ignoring_case(stem, str_from(*device)))
      return true;

  Str port = str_take(stem, MIN(stem.size, 3));
  if (!str_equal_ignoring_case(port, STR("COM")) && !str_equal_ignoring_case(port, STR("LPT")))
    return false;
  Str number = str_drop(stem, port.size);
  return (number.size == 1 && ascii_is_digit(number.data[0])) || str_is(number, "\u00b9") ||
         str_is(number, "\u00b2") || str_is(number, "\u00b3");
}

static const char *fault_of_part(Str part) {
  FOR_EACH(const char, c, part.data, part.size) {
    if (*c == ':')
      return "has a colon, which on Windows names a drive or a stream";
    if ((uint8_t)*c < ' ' || str_has_byte(STR("<>\"|?*"), *c))
      return "has a character that Windows does not allow in a name";
  }

  if (names_device(part))
    return "has a part that on Windows names a device";

  bool is_dots = str_is(part, ".") || str_is(part, "..");
  if (!is_dots && (str_ends_with(part, STR(".")) || str_ends_with(part, STR(" "))))
    return "has a part that ends in a dot or a space, which Windows drops";
  return NULL;
}

const char *path_windows_fault(Str path) {
  const char *fault = NULL;
  for (size_t start = 0; WINDOWS_PATHS && !fault && start < path.size;) {
    size_t end = end_of_part(path, start);
    fault = fault_of_part(str_drop(str_take(path, end), start));
    start = end + 1;
  }
  return fault;
}

// ---- Absolute paths ----

bool path_is_within(Str path, Str folder) {
  if (path.size < folder.size || (path.size > folder.size && path.data[folder.size] != '/'))
    return false;

  Str start = str_take(path, folder.size);
  return WINDOWS_PATHS ? str_equal_ignoring_case(start, folder) : str_equal(start, folder);
}

// Where `path` starts from: `base`, or a top folder. "C:a" counts as relative while on drive C.
static Str starting_point(Str base, Str path) {
  Str volume = path_volume(path);
  if (volume.size && !str_equal_ignoring_case(volume, path_volume(base)))
    return volume;

  bool is_from_top =
      str_starts_with(str_drop(path, volume.size), STR("/")) || str_starts_with(path, STR("/"));
  return is_from_top ? path_volume(base) : path_without_last_slash(base);
}

Str path_absolute(Arena *arena, Str base, Str path) {
  path = path_with_slashes(arena, path);
  Buffer place = {.arena = arena};
  buffer_append(&place, starting_point(base, path));
  size_t top_size = path_volume(buffer_view(&place)).size;

  for (Str rest = str_drop(path, path_volume(path).size), part; str_split(&rest, '/', &part);) {
    if (str_is(part, "..")) {
      size_t parent_size = path_folder(buffer_view(&place)).size;
      place.size = MAX(parent_size, top_size);
    } else if (part.size && !str_is(part, ".")) {
      buffer_push(&place, '/');
      buffer_append(&place, part);
    }
  }
  return buffer_finish(&place);
}

Str path_between(Arena *arena, Str from, Str to) {
  if (!str_equal_ignoring_case(path_volume(from), path_volume(to)))
    return str_format(arena, "%.*s%s", STR_ARG(to), to.size == path_volume(to).size ? "/" : "");

  Buffer way = {.arena = arena};
  for (; !path_is_within(to, from); from = path_folder(from))
    buffer_append_text(&way, "/..");
  buffer_append(&way, str_drop(to, from.size));
  return str_drop(buffer_finish(&way), way.size > 0);
}
