// The last byte written tells whether a comma is due, so there is no other state.
#include "lsp/protocol/json_output.h"

#include "base/json_string.h"
#include "base/number.h"

static void start_value(Buffer *out, const char *key) {
  if (out->size && out->data[out->size - 1] != '{' && out->data[out->size - 1] != '[')
    buffer_push(out, ',');

  if (key) {
    json_append_unchecked_string(out, str_from(key));
    buffer_push(out, ':');
  }
}

void json_put_raw(Buffer *out, const char *key, Str json) {
  start_value(out, key);
  buffer_append(out, json);
}

void json_put_string(Buffer *out, const char *key, Str text) {
  start_value(out, key);
  json_append_unchecked_string(out, text);
}

void json_put_number(Buffer *out, const char *key, int64_t number) {
  start_value(out, key);
  number_append_signed(out, number);
}
