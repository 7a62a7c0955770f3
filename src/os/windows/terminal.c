// The standard streams. Files and pipes get the bytes as they are, and a console gets UTF-16, so
// that its code page does not matter.
#include "os/terminal.h"

#include "os/native.h"
#include "os/windows/win32.h"

#include <process.h>

// ---- Writing ----

static int descriptor_for(Stream stream) {
  return native_standard_descriptor(stream == STREAM_OUTPUT ? STANDARD_OUTPUT : STANDARD_ERRORS);
}

static int write_to_console(HANDLE console, Str bytes) {
  enum { PIECE_SIZE = 4096, MOST_CONTINUATION_BYTES = 3 };
  while (bytes.size) {
    size_t size = MIN(bytes.size, PIECE_SIZE);
    while (size < bytes.size && size > PIECE_SIZE - MOST_CONTINUATION_BYTES &&
           ((uint8_t)bytes.data[size] & 0xc0) == 0x80)
      size--;

    wchar_t wide[PIECE_SIZE];
    DWORD units = (DWORD)MultiByteToWideChar(CP_UTF8, 0, bytes.data, (int)size, wide, PIECE_SIZE);
    for (DWORD done = 0, written; done < units; done += written)
      if (!WriteConsoleW(console, wide + done, units - done, &written, NULL))
        return windows_error(GetLastError());
    bytes = str_drop(bytes, size);
  }
  return 0;
}

int terminal_write(Stream stream, Str bytes) {
  int descriptor = descriptor_for(stream);
  DWORD mode;
  return GetConsoleMode(handle_of(descriptor), &mode)
             ? write_to_console(handle_of(descriptor), bytes)
             : file_write(descriptor, bytes);
}

// Whoever asks may go on to write colours, which a console understands only when told to.
bool terminal_is_attached(Stream stream) {
  HANDLE handle = handle_of(descriptor_for(stream));
  DWORD mode;
  return GetConsoleMode(handle, &mode) &&
         SetConsoleMode(handle,
                        mode | ENABLE_PROCESSED_OUTPUT | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
}

// ---- Reading ----
//
// An inherited pipe cannot be waited for with a time limit, but a thread can. So a thread does the
// read, and one that outlasts the limit is waited for again by the next call.

enum { READ_SIZE = 64 * 1024 };

static struct {
  HANDLE reader; // While a read is under way. Until it ends, the rest belongs to it.
  char bytes[READ_SIZE];
  Str unclaimed;
  int error;
} input;

static unsigned WINAPI read_once(void *unused) {
  (void)unused;
  size_t size = sizeof input.bytes;
  input.error = native_read(native_standard_descriptor(STANDARD_INPUT), input.bytes, &size);
  input.unclaimed = (Str){input.bytes, size};
  return 0;
}

static int await_input(int milliseconds) {
  if (!input.reader)
    input.reader = handle_of((int)_beginthreadex(NULL, 0, read_once, NULL, 0, NULL));
  if (!input.reader)
    return ENOMEM;
  if (WaitForSingleObject(input.reader, milliseconds < 0 ? INFINITE : (DWORD)milliseconds))
    return ETIMEDOUT;

  CloseHandle(input.reader);
  input.reader = NULL;
  return input.error;
}

int terminal_read(char *bytes, size_t *size, int milliseconds) {
  int error = input.reader || !input.unclaimed.size ? await_input(milliseconds) : 0;
  if (error)
    return error;

  *size = MIN(*size, input.unclaimed.size);
  memcpy(bytes, input.unclaimed.data, *size);
  input.unclaimed = str_drop(input.unclaimed, *size);
  return 0;
}
