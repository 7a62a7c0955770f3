// Rules for a method.
#include "breaking/checks.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"

const char *compare_request_type(Arena *arena, const BreakRule *rule, const Change *change) {
  if (change->type.level > rule->level)
    return NULL;
  return describe_new_type(
      arena, "its request", element_full_name(arena, &as_method(change->before)->request->base),
      element_full_name(arena, &as_method(change->after)->request->base), change->type.level);
}

const char *compare_response_type(Arena *arena, const BreakRule *rule, const Change *change) {
  if (change->response.level > rule->level)
    return NULL;
  return describe_new_type(
      arena, "its response", element_full_name(arena, &as_method(change->before)->response->base),
      element_full_name(arena, &as_method(change->after)->response->base), change->response.level);
}

static const char *streaming_text(bool streams) {
  return streams ? "a stream" : "one message";
}

const char *compare_request_streaming(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_change(arena, "its request",
                         streaming_text(as_method(change->before)->streams_request),
                         streaming_text(as_method(change->after)->streams_request));
}

const char *compare_response_streaming(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_change(arena, "its response",
                         streaming_text(as_method(change->before)->streams_response),
                         streaming_text(as_method(change->after)->streams_response));
}

const char *compare_idempotency(Arena *arena, const BreakRule *rule, const Change *change) {
  static const char *const NAMES[] = {"IDEMPOTENCY_UNKNOWN", "NO_SIDE_EFFECTS", "IDEMPOTENT"};
  (void)rule;
  return describe_enum_option(arena, change, "idempotency_level", OPTION_IDEMPOTENCY_LEVEL, NAMES,
                              COUNT_OF(NAMES));
}
