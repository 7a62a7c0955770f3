// Files with Win32 calls. The C library's are not used, so no text mode changes a byte.
#include "base/hash.h"
#include "os/native.h"
#include "os/windows/win32.h"

// Larger transfers can fail on a network drive.
enum { LARGEST_TRANSFER = 16 * 1024 * 1024, NANOSECONDS_PER_TICK = 100 };

// ---- By descriptor ----

int native_standard_descriptor(StandardStream stream) {
  static const DWORD NUMBERS[] = {STD_INPUT_HANDLE, STD_OUTPUT_HANDLE, STD_ERROR_HANDLE};
  return descriptor_of(GetStdHandle(NUMBERS[stream]));
}

int native_close(int descriptor) {
  return windows_error_unless(CloseHandle(handle_of(descriptor)));
}

int native_describe(int descriptor, FileStatus *status) {
  *status = (FileStatus){.kind = FILE_OTHER};
  if (GetFileType(handle_of(descriptor)) != FILE_TYPE_DISK)
    return 0;

  // Not every file system answers the full question, and Wine does not for an inherited file.
  BY_HANDLE_FILE_INFORMATION info;
  if (!GetFileInformationByHandle(handle_of(descriptor), &info)) {
    LARGE_INTEGER size;
    if (!GetFileSizeEx(handle_of(descriptor), &size))
      return windows_error(GetLastError());
    *status = (FileStatus){.kind = FILE_REGULAR, .size = (uint64_t)size.QuadPart};
    return 0;
  }

  int64_t ticks = ticks_since_1970(info.ftLastWriteTime);
  *status = (FileStatus){
      .kind = info.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY ? FILE_FOLDER : FILE_REGULAR,
      .size = (uint64_t)info.nFileSizeHigh << 32 | info.nFileSizeLow,
      .device = info.dwVolumeSerialNumber,
      .inode = (uint64_t)info.nFileIndexHigh << 32 | info.nFileIndexLow,
      .modified = MIN(ticks, INT64_MAX / NANOSECONDS_PER_TICK) * NANOSECONDS_PER_TICK};
  return 0;
}

int native_read(int descriptor, char *bytes, size_t *size) {
  DWORD got = 0;
  int error = windows_error_unless(
      ReadFile(handle_of(descriptor), bytes, (DWORD)MIN(*size, LARGEST_TRANSFER), &got, NULL));
  *size = got;
  return error == EPIPE ? 0 : error; // That is how a pipe ends.
}

int file_write(int descriptor, Str bytes) {
  while (bytes.size) {
    DWORD written;
    if (!WriteFile(handle_of(descriptor), bytes.data, (DWORD)MIN(bytes.size, LARGEST_TRANSFER),
                   &written, NULL))
      return windows_error(GetLastError());
    bytes = str_drop(bytes, written);
  }
  return 0;
}

int file_flush(int descriptor) {
  // Some file systems have nothing to flush, and say so.
  return windows_error_unless(FlushFileBuffers(handle_of(descriptor)) ||
                              GetLastError() == ERROR_INVALID_FUNCTION);
}

int native_seek(int descriptor, uint64_t offset) {
  LARGE_INTEGER place = {.QuadPart = (LONGLONG)offset};
  return windows_error_unless(SetFilePointerEx(handle_of(descriptor), place, NULL, FILE_BEGIN));
}

int native_truncate(int descriptor, uint64_t size) {
  int error = native_seek(descriptor, size);
  return error ? error : windows_error_unless(SetEndOfFile(handle_of(descriptor)));
}

uint64_t native_file_size_limit(void) {
  return UINT64_MAX;
}

// ---- By path ----

// Some network drives and RAM disks give every file the same number. There the path must serve.
static uint64_t number_from_path(const char *path) {
  wchar_t *wide = wide_path_new(path);
  uint64_t hash = 1;
  for (const wchar_t *unit = wide; unit && *unit; unit++)
    if (*unit != L'\\' || unit[1])
      hash = hash_mix(hash ^ (*unit >= L'a' && *unit <= L'z' ? *unit - (L'a' - L'A') : *unit));
  free(wide);
  return hash;
}

static void complete_identity(HANDLE handle, const char *path, FileStatus *status) {
  // ReFS numbers its files with 128 bits.
  FILE_ID_INFO id;
  if (GetFileInformationByHandleEx(handle, FileIdInfo, &id, sizeof id)) {
    uint64_t halves[2];
    memcpy(halves, &id.FileId, sizeof halves);
    status->device ^= hash_mix(halves[1]);
    status->inode = halves[0];
  }

  if (status->inode == 0 || status->inode == UINT64_MAX)
    status->inode = number_from_path(path);
}

FileStatus file_status(const char *path) {
  // Opening a named pipe would use up a connection.
  if (path_names_device(path))
    return (FileStatus){.kind = FILE_OTHER, .inode = number_from_path(path)};

  HANDLE handle;
  if (open_for_asking(path, &handle) != 0)
    return (FileStatus){.kind = FILE_MISSING};

  FileStatus status;
  if (native_describe(descriptor_of(handle), &status) == 0)
    complete_identity(handle, path, &status);
  CloseHandle(handle);
  return status;
}

int file_touch(const char *path) {
  HANDLE handle;
  int error =
      open_handle(path, FILE_WRITE_ATTRIBUTES, OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, &handle);
  if (error)
    return error;

  FILETIME now;
  GetSystemTimeAsFileTime(&now);
  error = windows_error_unless(SetFileTime(handle, NULL, NULL, &now));
  CloseHandle(handle);
  return error;
}

int file_remove(const char *path) {
  return call_with_path(DeleteFileW, path);
}

int native_open(const char *path, Access access, int *descriptor) {
  HANDLE handle;
  DWORD rights = access == ACCESS_READ ? GENERIC_READ : GENERIC_WRITE | FILE_READ_ATTRIBUTES;
  int error = open_handle(path, rights, OPEN_EXISTING, 0, &handle);
  *descriptor = descriptor_of(handle);
  return error;
}
