// What the files of windows/ share: handles, error codes, and text in UTF-16.
#pragma once

#include "base/str.h"

#include <errno.h>
#include <stdlib.h>
#include <windows.h>

static inline HANDLE handle_of(int descriptor) {
  return LongToHandle(descriptor);
}

// INVALID_HANDLE_VALUE becomes -1.
static inline int descriptor_of(HANDLE handle) {
  return HandleToLong(handle);
}

// The errno value for a Windows error code. One that has no such value is kept above
// WINDOWS_ERROR_BASE, so that its message is the system's own.
enum { WINDOWS_ERROR_BASE = 1 << 20 };
int windows_error(DWORD code);

// What a call came to.
static inline int windows_error_unless(bool succeeded) {
  return succeeded ? 0 : windows_error(GetLastError());
}

// ---- Text ----

// Either may hold NULs, and the result ends in one more. The first is for free(), or NULL.
wchar_t *wide_text_new(Str text);
wchar_t *wide_text(Arena *arena, Str text);

// The reverse, for `size` units. The first is for free(), or NULL.
char *narrow_text_new(const wchar_t *text, size_t size);
Str narrow_text(Arena *arena, const wchar_t *text);

// ---- Paths ----

// The absolute path in the \\?\ form, in which it may be of any length, and no name but NUL itself
// means a device. It is for free(), or NULL.
wchar_t *wide_path_new(const char *path);

// The absolute path in the usual form, with backslashes, for handing to other programs.
Str full_path(Arena *arena, const char *path);

// NUL, /dev/null, or a path such as \\.\pipe\name.
bool path_names_device(const char *path);

// The open handle that /dev/stdin, /dev/stdout or /dev/stderr stands for; otherwise NULL.
HANDLE standard_handle_named(const char *path);

// CreateFileW(), in a way that keeps nobody else from the file. Returns 0 or an errno value.
int open_handle(const char *path, DWORD access, DWORD disposition, DWORD flags, HANDLE *handle);

// The same, only to ask about a file or folder.
static inline int open_for_asking(const char *path, HANDLE *handle) {
  return open_handle(path, 0, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, handle);
}

// Calls a function such as DeleteFileW(). Returns 0 or an errno value.
int call_with_path(BOOL(WINAPI *function)(LPCWSTR), const char *path);

// ---- Time ----

// In units of 100 nanoseconds since 1970, and 0 for any time before.
static inline int64_t ticks_since_1970(FILETIME time) {
  const uint64_t ticks_from_1601 = UINT64_C(116444736000000000);
  uint64_t ticks = (uint64_t)time.dwHighDateTime << 32 | time.dwLowDateTime;
  return ticks > ticks_from_1601 ? (int64_t)(ticks - ticks_from_1601) : 0;
}
