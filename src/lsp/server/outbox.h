// Outbox: the messages that the server sends.
#pragma once

#include "lsp/features/request.h"

typedef struct Outbox {
  ByteSink *sink;
  void *context;
  bool has_failed;
} Outbox;

// `id` is NULL if the request's is not known. An empty `result` is null.
void outbox_answer(Outbox *outbox, Arena *arena, const Json *id, Str result);
void outbox_refuse(Outbox *outbox, Arena *arena, const Json *id, ErrorCode error, Str text);

// A notification; or with an `id`, a request.
void outbox_call(Outbox *outbox, Arena *arena, const char *id, const char *method, Str params);

// Has the editor show a warning.
void outbox_warn(Outbox *outbox, Arena *arena, Str text);
