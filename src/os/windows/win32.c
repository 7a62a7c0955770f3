// Error codes, UTF-16, and the way from a path of ours to one that Windows opens as it is meant:
//
//   gen/../aux.proto     \\?\C:\work\aux.proto      without the prefix, this would be a serial port
//   //host/share/a       \\?\UNC\host\share\a
//   /dev/null            \\.\NUL
#include "os/windows/win32.h"

#include "base/path.h"
#include "os/native.h"

#include <limits.h>
#include <wchar.h>

// ---- Errors ----

int windows_error(DWORD code) {
  static const struct {
    DWORD code;
    int error;
  } ERRORS[] = {
      {ERROR_ACCESS_DENIED, EACCES},
      {ERROR_ALREADY_EXISTS, EEXIST},
      {ERROR_BAD_EXE_FORMAT, ENOEXEC},
      {ERROR_BAD_NET_NAME, ENOENT},
      {ERROR_BAD_PATHNAME, ENOENT},
      {ERROR_BROKEN_PIPE, EPIPE},
      {ERROR_COMMITMENT_LIMIT, ENOMEM},
      {ERROR_DIRECTORY, ENOTDIR},
      {ERROR_DISK_FULL, ENOSPC},
      {ERROR_EXE_MACHINE_TYPE_MISMATCH, ENOEXEC},
      {ERROR_FILE_EXISTS, EEXIST},
      {ERROR_FILE_NOT_FOUND, ENOENT},
      {ERROR_FILENAME_EXCED_RANGE, ENAMETOOLONG},
      {ERROR_HANDLE_DISK_FULL, ENOSPC},
      {ERROR_INVALID_DRIVE, ENOENT},
      {ERROR_INVALID_HANDLE, EBADF},
      {ERROR_INVALID_NAME, ENOENT},
      {ERROR_NO_DATA, EPIPE},
      {ERROR_NO_SYSTEM_RESOURCES, ENOMEM},
      {ERROR_NOT_ENOUGH_MEMORY, ENOMEM},
      {ERROR_OUTOFMEMORY, ENOMEM},
      {ERROR_PATH_NOT_FOUND, ENOENT},
      {ERROR_TOO_MANY_OPEN_FILES, EMFILE},
      {ERROR_WRITE_PROTECT, EROFS},
  };
  for (size_t i = 0; i < COUNT_OF(ERRORS); i++)
    if (ERRORS[i].code == code)
      return ERRORS[i].error;
  return WINDOWS_ERROR_BASE + (int)(code & 0xffff);
}

const char *native_error_text(Arena *arena, int error) {
  if (error < WINDOWS_ERROR_BASE)
    return str_copy(arena, str_from(strerror(error))).data;

  wchar_t text[512];
  DWORD code = (DWORD)(error - WINDOWS_ERROR_BASE);
  DWORD flags =
      FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_IGNORE_INSERTS | FORMAT_MESSAGE_MAX_WIDTH_MASK;
  if (!FormatMessageW(flags, NULL, code, 0, text, COUNT_OF(text), NULL))
    return str_format(arena, "Windows error %lu", code).data;

  Str sentence = str_trim(narrow_text(arena, text));
  return str_copy(arena, str_take(sentence, sentence.size - str_ends_with(sentence, STR("."))))
      .data;
}

// ---- Text ----

// No text has more units in UTF-16 than in UTF-8, nor more than three bytes for each unit.
static wchar_t *widen(Str text, wchar_t *wide) {
  int size = (int)MIN(text.size, INT_MAX);
  if (wide)
    wide[size ? MultiByteToWideChar(CP_UTF8, 0, text.data, size, wide, size) : 0] = L'\0';
  return wide;
}

static Str narrow(const wchar_t *wide, size_t size, char *text) {
  int units = (int)MIN(size, INT_MAX / 3);
  int bytes = units ? WideCharToMultiByte(CP_UTF8, 0, wide, units, text, 3 * units, NULL, NULL) : 0;
  text[bytes] = '\0';
  return (Str){text, (size_t)bytes};
}

// With a spare unit, for wide_path_new().
wchar_t *wide_text_new(Str text) {
  return widen(text, malloc((text.size + 2) * sizeof(wchar_t)));
}

wchar_t *wide_text(Arena *arena, Str text) {
  return widen(text, ARENA_ARRAY(arena, wchar_t, text.size + 1));
}

char *narrow_text_new(const wchar_t *text, size_t size) {
  char *bytes = malloc(3 * size + 1);
  if (bytes)
    narrow(text, size, bytes);
  return bytes;
}

Str narrow_text(Arena *arena, const wchar_t *text) {
  size_t size = wcslen(text);
  return narrow(text, size, arena_alloc(arena, 3 * size + 1));
}

// ---- Paths ----

static bool names_null_device(const char *path) {
  return str_equal_ignoring_case(str_from(path), STR("NUL")) || strcmp(path, "/dev/null") == 0;
}

// Whether it starts with \\MARK\, with slashes of either kind.
static bool has_prefix(const char *path, char mark) {
  return path_is_slash(path[0]) && path_is_slash(path[1]) && path[2] == mark &&
         path_is_slash(path[3]);
}

bool path_names_device(const char *path) {
  return names_null_device(path) || (has_prefix(path, '.') && (!path[4] || path[5] != ':'));
}

HANDLE standard_handle_named(const char *path) {
  static const char *const NAMES[] = {"/dev/stdin", "/dev/stdout", "/dev/stderr"};
  for (StandardStream stream = 0; stream < STANDARD_STREAM_COUNT; stream++)
    if (strcmp(path, NAMES[stream]) == 0)
      return handle_of(native_standard_descriptor(stream));
  return NULL;
}

// Makes `path` absolute, and leaves `room` units free before the result. It must have a spare unit.
static wchar_t *make_absolute(wchar_t *path, size_t room) {
  // Only the last part of a path can be taken for a device, and this makes that part empty.
  size_t size = wcslen(path);
  bool had_slash = path[size - 1] == L'\\';
  wcscpy(path + size, L"\\");

  DWORD capacity = GetFullPathNameW(path, 0, NULL, NULL);
  wchar_t *result = calloc(room + capacity + 1, sizeof(wchar_t));
  if (!result)
    return NULL;

  wchar_t *full = result + room;
  size = GetFullPathNameW(path, capacity, full, NULL);
  if (!had_slash && size > 1 && size < capacity && full[size - 1] == L'\\' &&
      full[size - 2] != L':')
    full[size - 1] = L'\0';
  return result;
}

wchar_t *wide_path_new(const char *path) {
  wchar_t *given = wide_text_new(names_null_device(path) ? STR("//./NUL") : str_from(path));
  for (wchar_t *unit = given; unit && *unit; unit++)
    if (*unit == L'/')
      *unit = L'\\';
  if (!given || !*path || names_null_device(path) || has_prefix(path, '?') || has_prefix(path, '.'))
    return given;

  enum { ROOM = sizeof "\\\\?\\UNC" };
  wchar_t *result = make_absolute(given, ROOM);
  free(given);
  if (!result)
    return NULL;

  bool is_shared = result[ROOM] == L'\\';
  const wchar_t *rest = result + ROOM + is_shared;
  wcscpy(result, is_shared ? L"\\\\?\\UNC" : L"\\\\?\\");
  wmemmove(result + wcslen(result), rest, wcslen(rest) + 1);
  return result;
}

Str full_path(Arena *arena, const char *path) {
  wchar_t *given = wide_text(arena, path_with_slashes(arena, str_from(path)));
  DWORD capacity = GetFullPathNameW(given, 0, NULL, NULL);
  wchar_t *full = ARENA_ARRAY(arena, wchar_t, capacity + 1);
  GetFullPathNameW(given, capacity, full, NULL);
  return narrow_text(arena, full);
}

// ---- Calls that take a path ----

int open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags, HANDLE *handle) {
  *handle = INVALID_HANDLE_VALUE;
  HANDLE standard = standard_handle_named(path);
  if (standard)
    return windows_error_unless(DuplicateHandle(GetCurrentProcess(), standard, GetCurrentProcess(),
                                                handle, 0, FALSE, DUPLICATE_SAME_ACCESS));

  wchar_t *wide = wide_path_new(path);
  if (!wide)
    return ENOMEM;

  DWORD sharing = FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE;
  *handle = CreateFileW(wide, access, sharing, NULL, disposition, flags, NULL);
  int error = windows_error_unless(*handle != INVALID_HANDLE_VALUE);
  if (error == EACCES) {
    DWORD attributes = GetFileAttributesW(wide);
    if (attributes != INVALID_FILE_ATTRIBUTES && attributes & FILE_ATTRIBUTE_DIRECTORY &&
        !(flags & FILE_FLAG_BACKUP_SEMANTICS))
      error = EISDIR;
  }

  free(wide);
  return error;
}

int call_with_path(BOOL(WINAPI *function)(LPCWSTR), const char *path) {
  wchar_t *wide = wide_path_new(path);
  int error = wide ? windows_error_unless(function(wide)) : ENOMEM;
  free(wide);
  return error;
}
