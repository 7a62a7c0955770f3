// Time, in milliseconds.
#pragma once

#include <stdint.h>

// Since some moment in the past. It never goes back, so it is the one for measuring.
int64_t clock_elapsed(void);

// Since 1970, to compare with the times of files.
int64_t clock_date(void);
