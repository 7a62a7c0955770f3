// The clocks of Windows.
#include "os/clock.h"

#include "os/windows/win32.h"

int64_t clock_elapsed(void) {
  return (int64_t)GetTickCount64();
}

int64_t clock_date(void) {
  enum { TICKS_PER_MILLISECOND = 10000 };
  FILETIME now;
  GetSystemTimeAsFileTime(&now);
  return ticks_since_1970(now) / TICKS_PER_MILLISECOND;
}
