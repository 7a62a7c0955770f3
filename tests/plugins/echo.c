// protoc-gen-echo: a plugin that returns its request, untouched, as the file echo.request.
#include "plugin.h"

enum { EVERY_FEATURE = 3, EDITION_PROTO2 = 998 };

int main(void) {
  Arena arena = {0};
  Buffer response = {.arena = &arena};
  wire_write_varint(&response, RESPONSE_FEATURES, EVERY_FEATURE);
  wire_write_varint(&response, RESPONSE_MINIMUM_EDITION, EDITION_PROTO2);
  wire_write_varint(&response, RESPONSE_MAXIMUM_EDITION, INT32_MAX);
  size_t file = wire_open(&response, RESPONSE_FILE);
  wire_write_bytes(&response, GENERATED_NAME, STR("echo.request"));
  wire_write_bytes(&response, GENERATED_CONTENT, read_request(&arena));
  wire_close(&response, file);
  write_response(buffer_view(&response));
  arena_release(&arena);
  return EXIT_SUCCESS;
}
