// The model may have errors, so a type that was not found is shown as "?".
#include "lsp/features/describe.h"

#include "model/element.h"
#include "syntax/comments.h"

static const char *name_or_unknown(Arena *arena, const Element *element) {
  return element ? element_full_name(arena, element) : "?";
}

static const char *type_name(Arena *arena, const Field *field) {
  if (field->named_type || field->type == TYPE_UNRESOLVED)
    return name_or_unknown(arena, field->named_type);
  return TYPE_NAMES[field->type].data;
}

Str describe_field_type(Arena *arena, const Field *field) {
  if (field_is_map(field)) {
    const Field *parts = field->message_type->fields;
    return str_format(arena, "map<%s, %s>", type_name(arena, &parts[0]),
                      type_name(arena, &parts[1]));
  }

  const char *label = "";
  if (field_is_repeated(field))
    label = "repeated ";
  else if (field->label == LABEL_REQUIRED)
    label = "required ";
  else if (field->proto3_optional || (field->base.file->edition == EDITION_PROTO2 && !field->oneof))
    label = "optional ";
  return str_format(arena, "%s%s", label, type_name(arena, field));
}

static Str describe_field(Arena *arena, const Field *field, const char *name) {
  Str plain = str_format(arena, "%s %s = %d", describe_field_type(arena, field).data, name,
                         (int)field->number);
  if (!field->is_extension)
    return plain;

  const Message *extendee = field_owner(field);
  return str_format(arena, "extend %s { %s }",
                    name_or_unknown(arena, extendee ? &extendee->base : NULL), plain.data);
}

static Str describe_method(Arena *arena, const Method *method, const char *name) {
  return str_format(arena, "rpc %s(%s%s) returns (%s%s)", name,
                    method->streams_request ? "stream " : "",
                    name_or_unknown(arena, method->request ? &method->request->base : NULL),
                    method->streams_response ? "stream " : "",
                    name_or_unknown(arena, method->response ? &method->response->base : NULL));
}

Str describe_declaration(Arena *arena, const Element *element) {
  const char *name = element_full_name(arena, element);
  switch (element->kind) {
  case KIND_FILE:
    return str_format(arena, "file \"%s\"", name);
  case KIND_FIELD:
    return describe_field(arena, as_field(element), name);
  case KIND_ENUM_VALUE:
    return str_format(arena, "%s = %d", name, (int)as_enum_value(element)->number);
  case KIND_METHOD:
    return describe_method(arena, as_method(element), name);
  default:
    return str_format(arena, "%s %s", element_noun(element), name);
  }
}

// Without the space that usually follows each "//".
static void append_comment(Buffer *out, Str text, Span comment) {
  if (!comment.end)
    return;
  Buffer raw = {.arena = out->arena};
  comments_append_text(&raw, text, comment);

  for (Str rest = buffer_view(&raw), line; str_split(&rest, '\n', &line);) {
    line = str_without(line, STR(" "));
    buffer_append(out, str_take(line, line.size - str_ends_with(line, STR("\r"))));
    buffer_push(out, '\n');
  }
}

Str describe_comment(Arena *arena, const Element *element) {
  const Decl *decl = element->kind == KIND_FILE ? element->file->syntax->package : element->decl;
  if (!decl)
    return STR("");

  Str text = element->file->source->text;
  Gap above = {0};
  Gap below = {0};
  comments_read_gap(arena, text, decl->gap, &above);
  comments_read_gap(arena, text, decl->body_start ? decl->body_start : decl->span.end, &below);

  Buffer out = {.arena = arena};
  append_comment(&out, text, above.leading);
  append_comment(&out, text, below.trailing);
  return str_trim(buffer_finish(&out));
}
