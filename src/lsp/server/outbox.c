// JSON-RPC's envelopes.
#include "lsp/server/outbox.h"

#include "lsp/protocol/framing.h"

static Buffer start_message(Arena *arena) {
  Buffer message = {.arena = arena};
  json_put_object(&message, NULL);
  json_put_string(&message, "jsonrpc", STR("2.0"));
  return message;
}

// `value` is the last member. It may have many megabytes, so it is copied only once.
static void send_message(Outbox *outbox, Buffer *start, const char *key, Str value) {
  json_put_raw(start, key, STR(""));

  Buffer frame = {.arena = start->arena};
  frame_append_header(&frame, start->size + value.size + 1);
  buffer_append(&frame, buffer_view(start));
  buffer_append(&frame, value);
  json_end_object(&frame);

  if (!outbox->has_failed)
    outbox->has_failed = !outbox->sink(outbox->context, buffer_view(&frame));
}

static Buffer start_response(Arena *arena, const Json *id) {
  Buffer message = start_message(arena);
  if (json_is(id, JSON_STRING))
    json_put_string(&message, "id", id->text);
  else
    json_put_raw(&message, "id", json_is(id, JSON_NUMBER) ? id->text : STR("null"));
  return message;
}

void outbox_answer(Outbox *outbox, Arena *arena, const Json *id, Str result) {
  Buffer message = start_response(arena, id);
  send_message(outbox, &message, "result", result.size ? result : STR("null"));
}

void outbox_refuse(Outbox *outbox, Arena *arena, const Json *id, ErrorCode error, Str text) {
  Buffer details = {.arena = arena};
  json_put_object(&details, NULL);
  json_put_number(&details, "code", error);
  json_put_string(&details, "message", text);
  json_end_object(&details);

  Buffer message = start_response(arena, id);
  send_message(outbox, &message, "error", buffer_view(&details));
}

void outbox_call(Outbox *outbox, Arena *arena, const char *id, const char *method, Str params) {
  Buffer message = start_message(arena);
  if (id)
    json_put_string(&message, "id", str_from(id));
  json_put_string(&message, "method", str_from(method));
  send_message(outbox, &message, "params", params);
}

void outbox_warn(Outbox *outbox, Arena *arena, Str text) {
  enum { MESSAGE_TYPE_WARNING = 2 };
  Buffer params = {.arena = arena};
  json_put_object(&params, NULL);
  json_put_number(&params, "type", MESSAGE_TYPE_WARNING);
  json_put_string(&params, "message", text);
  json_end_object(&params);
  outbox_call(outbox, arena, NULL, "window/showMessage", buffer_view(&params));
}
