// Reading files, and writing to open ones. Functions that can fail return 0 or an errno value.
#pragma once

#include "base/str.h"

#include <errno.h>

// Errors of our own, beside the errno values.
enum {
  FILE_HAS_CHANGED = -1,     // A file no longer holds what was read from it.
  FILE_CLASHES_IN_CASE = -2, // Two outputs are one file, since its file system ignores case.
};

// Whether programs on this system read CRLF in a text file as LF.
#ifdef _WIN32
enum { FILE_TEXT_HAS_CRLF = true };
#else
enum { FILE_TEXT_HAS_CRLF = false };
#endif

typedef enum FileKind { FILE_MISSING, FILE_REGULAR, FILE_FOLDER, FILE_OTHER } FileKind;

typedef struct FileStatus {
  FileKind kind;
  uint64_t size;
  uint64_t device, inode; // Together, the file's identity.
  int64_t modified;       // In nanoseconds since 1970.
} FileStatus;

// Follows symbolic links. Whatever cannot be reached counts as missing.
FileStatus file_status(const char *path);

static inline bool file_is_same(FileStatus a, FileStatus b) {
  return a.kind != FILE_MISSING && a.kind == b.kind && a.device == b.device && a.inode == b.inode;
}

typedef struct FileContents {
  Str bytes;       // Followed by SCAN_PADDING zeros.
  bool is_regular; // So it can be read again.
} FileContents;

// Fails with EFBIG past `size_limit` bytes, and with EISDIR for a folder.
int file_read(Arena *arena, const char *path, size_t size_limit, FileContents *contents);

// The same in one system call fewer, for a regular file whose size was `size` a moment ago.
int file_read_sized(Arena *arena, const char *path, size_t size, size_t size_limit,
                    FileContents *contents);

int file_read_standard_input(Arena *arena, size_t size_limit, FileContents *contents);

// Whether it is a regular file that holds just these bytes.
bool file_holds(const char *path, Str bytes);

// Reads up to `size` bytes from the start of a regular file. Returns how many; 0 on any failure.
size_t file_read_start(const char *path, char *bytes, size_t size);

// Sets the time of modification to now.
int file_touch(const char *path);

int file_remove(const char *path);

// Writes all of the bytes, unbuffered.
int file_write(int descriptor, Str bytes);

// Waits until what has been written is on the disk.
int file_flush(int descriptor);

// What a system call came to.
static inline int errno_unless(bool succeeded) {
  return succeeded ? 0 : errno;
}

// The system's words for an errno value.
const char *file_error_text(Arena *arena, int error);
