// Decodes the text of a string, and hands what it means to the builder.
#include "json/string_reader.h"

#include "json/strings.h"
#include "json/text.h"

bool json_read_string(JsonStringReader *r, const Field *field) {
  if (r->lexer->token != JSON_STRING)
    return json_expected(r->lexer, "a string");

  Str text = json_token_text(r->lexer, r->spill);
  if (field->type == TYPE_BYTES) {
    r->decoded.size = 0;
    if (!json_decode_base64(&r->decoded, text))
      return report_failure(r->lexer->reporter, r->lexer->span,
                            "bytes are written in base64, and this is not");
    text = buffer_view(&r->decoded);
  }

  builder_add_bytes(r->builder, field, text);
  json_next(r->lexer);
  return true;
}

static bool add_time(JsonStringReader *r, const Message *message, Str text, JsonForm form) {
  TimeValue time;
  bool is_valid =
      form == JSON_FORM_TIMESTAMP ? timestamp_parse(text, &time) : duration_parse(text, &time);
  if (!is_valid)
    return false;
  builder_add_number(r->builder, &message->fields[0], (uint64_t)time.seconds);
  builder_add_number(r->builder, &message->fields[1], (uint64_t)(int64_t)time.nanos);
  return true;
}

static bool add_mask_paths(JsonStringReader *r, const Message *message, Str text) {
  if (!text.size)
    return true;
  for (Str path; str_split(&text, ',', &path);) {
    r->decoded.size = 0;
    if (!mask_path_append_snake(&r->decoded, path))
      return false;
    builder_add_bytes(r->builder, message->fields, buffer_view(&r->decoded));
  }
  return true;
}

bool json_read_string_form(JsonStringReader *r, const Message *message, JsonForm form) {
  static const char *const ADVICE[] = {
      [JSON_FORM_TIMESTAMP] = "\"2024-02-29T13:05:00.5Z\", in the years 1 to 9999",
      [JSON_FORM_DURATION] = "\"-1.5s\", within 315576000000 seconds",
      [JSON_FORM_FIELD_MASK] = "\"user.displayName,photo\", with no underscores or spaces",
  };
  if (r->lexer->token != JSON_STRING)
    return json_expected(
        r->lexer, str_format(r->lexer->reporter->arena, "a string like %s", ADVICE[form]).data);

  Str text = json_token_text(r->lexer, r->spill);
  bool is_valid = form == JSON_FORM_FIELD_MASK ? add_mask_paths(r, message, text)
                                               : add_time(r, message, text, form);
  if (is_valid)
    return json_take(r->lexer, JSON_STRING);
  return report_failure(r->lexer->reporter, r->lexer->span,
                        "this is not a valid %s; write it like %s", message->base.name.data,
                        ADVICE[form]);
}
