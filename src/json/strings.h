// The well-known types that JSON spells as strings: Timestamp, Duration and FieldMask.
//
// The text has no quotes. Each function returns false if the value, or the text, is not valid.
#pragma once

#include "base/buffer.h"

typedef struct TimeValue {
  int64_t seconds;
  int32_t nanos;
} TimeValue;

// RFC 3339, in the years 1 to 9999. It is written in UTC, and read with any offset.
bool timestamp_append(Buffer *out, TimeValue time);
bool timestamp_parse(Str text, TimeValue *time);

// "-1.5s", within 10,000 years.
bool duration_append(Buffer *out, TimeValue time);
bool duration_parse(Str text, TimeValue *time);

// One path of a mask, from `a.user_id` to `a.userId` and back.
bool mask_path_append_camel(Buffer *out, Str path);
bool mask_path_append_snake(Buffer *out, Str path);
