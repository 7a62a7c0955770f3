// Writes JSON into a Buffer, with the commas. `key` is NULL for an item of an array.
//
//   json_put_object(out, NULL);             {
//   json_put_string(out, "name", name);       "name":"Order",
//   json_put_number(out, "kind", 23);         "kind":23
//   json_end_object(out);                   }
#pragma once

#include "base/buffer.h"

// `json` is written as it is.
void json_put_raw(Buffer *out, const char *key, Str json);

// Takes any bytes.
void json_put_string(Buffer *out, const char *key, Str text);

void json_put_number(Buffer *out, const char *key, int64_t number);

static inline void json_put_bool(Buffer *out, const char *key, bool value) {
  json_put_raw(out, key, value ? STR("true") : STR("false"));
}

static inline void json_put_object(Buffer *out, const char *key) {
  json_put_raw(out, key, STR("{"));
}

static inline void json_end_object(Buffer *out) {
  buffer_push(out, '}');
}

static inline void json_put_array(Buffer *out, const char *key) {
  json_put_raw(out, key, STR("["));
}

static inline void json_end_array(Buffer *out) {
  buffer_push(out, ']');
}
