// Drawing and clearing the line of progress.
#include "cli/protoc/progress.h"

#include "os/clock.h"
#include "os/terminal.h"

#include <stdio.h>

#define CLEAR_LINE "\r\033[K"

enum { QUIET_MILLISECONDS = 1000, REDRAW_MILLISECONDS = 100 };

static void show(void *context, size_t done_count, size_t total_count) {
  Progress *progress = context;
  int64_t now = clock_elapsed();
  if (now - progress->started < QUIET_MILLISECONDS || now - progress->shown < REDRAW_MILLISECONDS)
    return;

  char line[96];
  snprintf(line, sizeof line, CLEAR_LINE "cproto: generating, %zu of %zu done, %d s ", done_count,
           total_count, (int)((now - progress->started) / 1000));
  terminal_write(STREAM_ERRORS, str_from(line));
  progress->shown = now;
}

void progress_clear(Progress *progress) {
  if (progress->shown)
    terminal_write(STREAM_ERRORS, STR(CLEAR_LINE));
  progress->shown = 0;
}

static void relay_errors(void *progress, Str bytes) {
  progress_clear(progress);
  terminal_write(STREAM_ERRORS, bytes);
}

GenerateWatcher progress_start(Progress *progress) {
  bool can_draw =
      terminal_is_attached(STREAM_ERRORS) && strcmp(terminal_variable("TERM"), "dumb") != 0;
  *progress = (Progress){.started = clock_elapsed()};
  return (GenerateWatcher){
      .show_progress = can_draw ? show : NULL, .relay_errors = relay_errors, .context = progress};
}
