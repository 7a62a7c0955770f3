// One line on a terminal that shows how far the generators are, once they have taken a second.
#pragma once

#include "generate/settings.h"

typedef struct Progress {
  int64_t started, shown; // By clock_elapsed(). The second is 0 while no line is on the screen.
} Progress;

// If standard error is no terminal, the watcher only passes on what plugins have printed.
GenerateWatcher progress_start(Progress *progress);

// Takes the line away.
void progress_clear(Progress *progress);
