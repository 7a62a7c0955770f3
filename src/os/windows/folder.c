// Folders with Win32 calls.
#define _CRT_RAND_S // NOLINT: for rand_s()
#include "os/native.h"
#include "os/windows/win32.h"

#include <stdio.h>
#include <wchar.h>

enum { LONGEST_NAME = 3 * MAX_PATH }; // In bytes.

// ---- Listing ----

struct Listing {
  HANDLE search;
  WIN32_FIND_DATAW found;
  bool is_at_start; // So `found` is not yet handed out.
  size_t folder_size;
  char path[]; // The folder, a slash if it needs one, and the latest entry's name.
};

// Starts a search for the entries of `folder` that match `pattern`.
static int start_search(Str folder, Str pattern, Listing **started) {
  size_t capacity = folder.size + 1 + MAX(pattern.size, LONGEST_NAME) + 1;
  Listing *listing = malloc(sizeof *listing + capacity);
  if (!listing)
    return ENOMEM;

  bool needs_slash = folder.size && !path_is_slash(folder.data[folder.size - 1]);
  listing->folder_size = folder.size + needs_slash;
  listing->is_at_start = true;
  (void)snprintf(listing->path, capacity, "%.*s%s%.*s", STR_ARG(folder), needs_slash ? "/" : "",
                 STR_ARG(pattern));

  wchar_t *wide = wide_path_new(listing->path);
  int error = ENOMEM;
  if (wide) {
    listing->search = FindFirstFileExW(wide, FindExInfoBasic, &listing->found,
                                       FindExSearchNameMatch, NULL, FIND_FIRST_EX_LARGE_FETCH);
    // An empty drive has not even a ".".
    error = windows_error_unless(listing->search != INVALID_HANDLE_VALUE ||
                                 GetLastError() == ERROR_FILE_NOT_FOUND);
  }

  free(wide);
  if (error)
    free(listing);
  else
    *started = listing;
  return error;
}

int native_listing_open(const char *path, Folder *folder, Listing **listing) {
  FileStatus status = file_status(path);
  if (status.kind == FILE_REGULAR || status.kind == FILE_OTHER)
    return ENOTDIR;

  folder->device = status.device;
  folder->inode = status.inode;
  return *path ? start_search(str_from(path), STR("*"), listing) : ENOENT;
}

// A file that is kept in the cloud is a reparse point too, but its tag says that it is no link.
static bool is_link(const WIN32_FIND_DATAW *found) {
  DWORD tag = found->dwReserved0;
  return found->dwFileAttributes & FILE_ATTRIBUTE_REPARSE_POINT &&
         (!tag || IsReparseTagNameSurrogate(tag));
}

int native_listing_next(Listing *listing, FolderEntry *entry) {
  if (listing->search == INVALID_HANDLE_VALUE)
    return 0;
  if (!listing->is_at_start && !FindNextFileW(listing->search, &listing->found))
    return windows_error_unless(GetLastError() == ERROR_NO_MORE_FILES);
  listing->is_at_start = false;

  char *name = listing->path + listing->folder_size;
  if (!WideCharToMultiByte(CP_UTF8, 0, listing->found.cFileName, -1, name, LONGEST_NAME, NULL,
                           NULL))
    return windows_error(GetLastError());

  bool is_folder = listing->found.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY;
  *entry = (FolderEntry){str_from(name), is_folder ? FILE_FOLDER : FILE_REGULAR,
                         is_link(&listing->found)};
  if (entry->is_link)
    entry->kind = file_status(listing->path).kind;
  return 0;
}

void native_listing_close(Listing *listing) {
  if (listing->search != INVALID_HANDLE_VALUE)
    FindClose(listing->search);
  free(listing);
}

// The system does the matching, so the files and their order are those that protoc.exe gets.
bool folder_expand_wildcards(Arena *arena, Str pattern, PathList *paths) {
  Str name = path_name(pattern);
  if (!str_has_byte(name, '*') && !str_has_byte(name, '?'))
    return false;

  Listing *listing;
  if (start_search(path_through_last_slash(pattern), name, &listing) != 0)
    return true;

  for (FolderEntry entry = {0}; native_listing_next(listing, &entry) == 0 && entry.name.data;
       entry = (FolderEntry){0})
    if (entry.kind != FILE_FOLDER)
      VECTOR_PUSH(arena, paths, str_copy(arena, str_from(listing->path)));
  native_listing_close(listing);
  return true;
}

// ---- Resolving ----

// For free(); NULL if the file system cannot tell.
static wchar_t *final_path_new(HANDLE handle) {
  DWORD capacity = GetFinalPathNameByHandleW(handle, NULL, 0, 0) + 1;
  wchar_t *path = malloc(capacity * sizeof(wchar_t));
  DWORD size = path ? GetFinalPathNameByHandleW(handle, path, capacity, 0) : 0;
  if (size && size < capacity)
    return path;

  free(path);
  return NULL;
}

Str folder_resolve(Arena *arena, const char *path) {
  HANDLE handle;
  if (path_names_device(path) || open_for_asking(path, &handle) != 0)
    return (Str){0};
  wchar_t *final = final_path_new(handle);
  CloseHandle(handle);

  Str resolved = final ? narrow_text(arena, final) : full_path(arena, path);
  free(final);
  return str_copy(arena, path_trim(path_with_slashes(arena, resolved)));
}

// ---- Making and removing ----

static BOOL WINAPI create_folder(LPCWSTR path) {
  return CreateDirectoryW(path, NULL);
}

int native_make_folder(const char *path) {
  int error = path_windows_fault(path_name(path_trim(str_from(path))))
                  ? WINDOWS_ERROR_BASE + ERROR_INVALID_NAME
                  : call_with_path(create_folder, path);

  // For a drive or a shared folder, the answer is not that it exists.
  return error && error != EEXIST && file_status(path).kind == FILE_FOLDER ? EEXIST : error;
}

// It is private because the user's temporary folder is.
int native_make_private_folder(char *path) {
  enum { DIGITS = sizeof "XXXXXX" - 1, MOST_ATTEMPTS = 100 };
  char *digits = path + strlen(path) - DIGITS;
  int error = EEXIST;
  for (int attempt = 0; error == EEXIST && attempt < MOST_ATTEMPTS; attempt++) {
    unsigned random = 0;
    rand_s(&random);
    (void)snprintf(digits, DIGITS + 1, "%06x", random & 0xffffff);
    error = call_with_path(create_folder, path);
  }
  return error;
}

void native_remove_folder(const char *path) {
  call_with_path(RemoveDirectoryW, path);
}

const char *native_temporary_folder(Arena *arena) {
  wchar_t path[MAX_PATH + 2] = L".";
  GetTempPathW(COUNT_OF(path), path);

  // protoc.exe can open only paths in ASCII, which the short form of a user's name is.
  Str folder = narrow_text(arena, path);
  if (folder.size != wcslen(path) && GetShortPathNameW(path, path, COUNT_OF(path)))
    folder = narrow_text(arena, path);
  return str_copy(arena, path_trim(path_with_slashes(arena, folder))).data;
}
