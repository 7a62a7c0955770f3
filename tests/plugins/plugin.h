// The plugin's side of the protocol, for the plugins that the cases run.
#pragma once

#include "os/file.h"
#include "os/terminal.h"
#include "wire/wire.h"

#include <stdio.h>
#include <stdlib.h>

enum {
  REQUEST_PARAMETER = 2,
  RESPONSE_ERROR = 1,
  RESPONSE_FEATURES = 2,
  RESPONSE_MINIMUM_EDITION = 3,
  RESPONSE_MAXIMUM_EDITION = 4,
  RESPONSE_FILE = 15,
  GENERATED_NAME = 1,
  GENERATED_INSERTION_POINT = 2,
  GENERATED_CONTENT = 15,
  GENERATED_CODE_INFO = 16,
};

static inline _Noreturn void give_up(const char *problem, Str subject) {
  fprintf(stderr, "test plugin: %s: %.*s\n", problem, STR_ARG(subject));
  exit(EXIT_FAILURE);
}

static inline Str read_request(Arena *arena) {
  FileContents request;
  if (file_read_standard_input(arena, INT32_MAX, &request))
    give_up("cannot read", STR("the request"));
  return request.bytes;
}

static inline void write_response(Str bytes) {
  if (terminal_write(STREAM_OUTPUT, bytes) != 0)
    give_up("cannot write", STR("the response"));
}
