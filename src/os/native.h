// The thin calls that posix/ and windows/ each supply, on which the shared code of os/ is built.
// Nothing outside os/ includes this, or the other native_*.h.
//
// A descriptor is a POSIX one, or a Windows handle, which has only 32 bits that count. -1 is none.
// Functions that can fail return 0 or an errno value.
#pragma once

#include "os/folder.h"

// ---- Open files ----

typedef enum StandardStream {
  STANDARD_INPUT,
  STANDARD_OUTPUT,
  STANDARD_ERRORS,
  STANDARD_STREAM_COUNT,
} StandardStream;

int native_standard_descriptor(StandardStream stream);

typedef enum Access { ACCESS_READ, ACCESS_WRITE } Access;

// The file must exist, and keeps its contents.
int native_open(const char *path, Access access, int *descriptor);
int native_close(int descriptor);

// Sets the kind and the size only.
int native_describe(int descriptor, FileStatus *status);

// Waits for up to `*size` bytes, and sets `*size` to how many came: 0 at the end.
int native_read(int descriptor, char *bytes, size_t *size);

int native_seek(int descriptor, uint64_t offset);
int native_truncate(int descriptor, uint64_t size);

// The size past which a write is stopped halfway, even over bytes that exist.
uint64_t native_file_size_limit(void);

const char *native_error_text(Arena *arena, int error);

// ---- Folders ----

typedef struct Listing Listing;

// Sets the identity of `folder`.
int native_listing_open(const char *path, Folder *folder, Listing **listing);

// The entry's name lasts until the next call. After the last entry, its data is NULL.
int native_listing_next(Listing *listing, FolderEntry *entry);
void native_listing_close(Listing *listing);

// Fails with EEXIST if the name is taken.
int native_make_folder(const char *path);

// Makes a folder for this user alone, and writes its name over the XXXXXX that `path` ends in.
int native_make_private_folder(char *path);
void native_remove_folder(const char *path);

// Where such folders go unless TMPDIR is set.
const char *native_temporary_folder(Arena *arena);

// ---- This process ----

unsigned native_process_id(void);

// Lets another thread run.
void native_yield(void);

// Has `handler` called for each request to end, on any thread, with a number other than 0.
void native_catch_interrupts(void (*handler)(int number));

// Ends the process as that request would have.
_Noreturn void native_die_of(int number);

// Ends a child, by the number that is in its Undo.
void native_stop_child(int child);
