// Finding, creating and swapping the files that outputs go to, with Win32 calls.
#include "os/folder.h"
#include "os/native_target.h"
#include "os/windows/win32.h"

#include <wchar.h>

// ---- Finding ----

// Sets the kind, without following a link in the last part.
static int examine(Target *target, bool *is_link) {
  HANDLE handle;
  int error = open_handle(target->path, 0, OPEN_EXISTING,
                          FILE_FLAG_BACKUP_SEMANTICS | FILE_FLAG_OPEN_REPARSE_POINT, &handle);
  if (error)
    return error;

  BY_HANDLE_FILE_INFORMATION info;
  error = windows_error_unless(GetFileInformationByHandle(handle, &info));
  CloseHandle(handle);
  if (error)
    return error;

  *is_link = info.dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT;
  target->kind = info.nNumberOfLinks > 1 ? TARGET_LINKED : TARGET_FILE;
  return info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? EISDIR : 0;
}

static int check_writable(const char *path) {
  HANDLE handle;
  int error = open_handle(path, FILE_WRITE_DATA, OPEN_EXISTING, 0, &handle);
  if (!error)
    CloseHandle(handle);

  // Whoever holds it may have let go by the time of the commit.
  return error == WINDOWS_ERROR_BASE + ERROR_SHARING_VIOLATION ? 0 : error;
}

int target_find(Arena *arena, const char *path, Target *target) {
  *target = (Target){.path = path, .kind = TARGET_STREAM};
  if (path_names_device(path) || standard_handle_named(path))
    return 0;

  target->kind = TARGET_FREE;
  bool is_link = false;
  int error = examine(target, &is_link);
  // Such a name could be made, but other programs could neither open nor remove it.
  if (error == ENOENT)
    return path_windows_fault(path_name(str_from(path))) ? WINDOWS_ERROR_BASE + ERROR_INVALID_NAME
                                                         : 0;

  if (!error && is_link) {
    Str resolved = folder_resolve(arena, path);
    if (!resolved.data)
      return ENOENT;
    target->path = resolved.data;
    error = examine(target, &is_link);
  }
  return error ? error : check_writable(target->path);
}

// ---- Opening ----

static int open_for_writing(const char *path, DWORD disposition, int *descriptor) {
  HANDLE handle;
  int error = open_handle(path, GENERIC_WRITE, disposition, 0, &handle);
  *descriptor = descriptor_of(handle);
  return error;
}

int target_open_stream(const Target *target, int *descriptor) {
  return open_for_writing(target->path, OPEN_EXISTING, descriptor);
}

int target_open_temporary(const Target *target, const char *temporary, int *descriptor) {
  (void)target;
  return open_for_writing(temporary, CREATE_NEW, descriptor);
}

// ReplaceFileW() carries over the ACL, the attributes and the named streams.
bool target_copy_attributes(Arena *arena, const Target *target, int descriptor) {
  (void)arena, (void)target, (void)descriptor;
  return true;
}

// ---- Putting in place ----

static bool is_held_open(DWORD code) {
  return code == ERROR_SHARING_VIOLATION || code == ERROR_ACCESS_DENIED;
}

// Virus scanners and indexers open a new file for a moment, so this waits for up to 0.13 seconds.
static DWORD move_patiently(const wchar_t *from, const wchar_t *to) {
  enum { LONGEST_PAUSE = 64 };
  for (DWORD pause = 1;; pause *= 2) {
    DWORD code = MoveFileExW(from, to, MOVEFILE_REPLACE_EXISTING) ? 0 : GetLastError();
    if (!is_held_open(code) || pause > LONGEST_PAUSE)
      return code;
    Sleep(pause);
  }
}

static bool exchange_through(const wchar_t *target, const wchar_t *temporary,
                             const wchar_t *spare) {
  if (!ReplaceFileW(target, temporary, spare, REPLACEFILE_IGNORE_MERGE_ERRORS, NULL, NULL)) {
    if (GetLastError() == ERROR_UNABLE_TO_MOVE_REPLACEMENT_2) // It stopped halfway.
      move_patiently(spare, target);
    return false;
  }

  if (move_patiently(spare, temporary) != 0)
    DeleteFileW(spare);
  return true;
}

bool target_exchange(const Target *target, const char *temporary) {
  wchar_t *wide_target = wide_path_new(target->path);
  wchar_t *wide_temporary = wide_path_new(temporary);
  wchar_t *spare = wide_path_new(temporary);

  bool is_exchanged = false;
  if (wide_target && wide_temporary && spare) {
    spare[wcslen(spare) - 1] = L'~';
    is_exchanged = exchange_through(wide_target, wide_temporary, spare);
  }

  free(wide_target);
  free(wide_temporary);
  free(spare);
  return is_exchanged;
}

int target_rename_onto(const Target *target, const char *temporary) {
  wchar_t *from = wide_path_new(temporary);
  wchar_t *to = wide_path_new(target->path);
  DWORD code = from && to ? move_patiently(from, to) : ERROR_NOT_ENOUGH_MEMORY;
  free(from);
  free(to);

  if (target->kind != TARGET_FREE && is_held_open(code))
    return EBUSY;
  return code ? windows_error(code) : 0;
}
