// Spelling the path of a field.
#include "value/field_path.h"

#include "model/element.h"

enum { STEPS_AT_EACH_END = 12, LONGEST_KEY = 80 };

static bool add_step(FieldPath *path, Str step) {
  VECTOR_PUSH(path->arena, &path->steps, step);
  return false;
}

static bool add_clipped(FieldPath *path, const char *before, Str text, const char *after) {
  Str shown = str_clip(path->arena, text, LONGEST_KEY);
  return add_step(path, str_format(path->arena, "%s%s%s", before, shown.data, after));
}

bool field_path_add_name(FieldPath *path, Str name) {
  return add_clipped(path, ".", name, "");
}

bool field_path_add_field(FieldPath *path, const Field *field) {
  if (!field->is_extension)
    return field_path_add_name(path, field->base.name);
  return add_clipped(path, ".[", str_from(element_full_name(path->arena, &field->base)), "]");
}

bool field_path_add_index(FieldPath *path, size_t index) {
  return add_step(path, str_format(path->arena, "[%zu]", index));
}

bool field_path_add_key(FieldPath *path, Str key) {
  return add_clipped(path, "[\"", key, "\"]");
}

void field_path_label_diagnostic(const FieldPath *path, Reporter *reporter) {
  size_t count = path->steps.count;
  if (!count || !reporter->list.count)
    return;
  Buffer text = {.arena = reporter->arena};
  for (size_t i = 0; i < count; i++) {
    Str step = path->steps.items[count - 1 - i];
    if (i < STEPS_AT_EACH_END || count - i <= STEPS_AT_EACH_END)
      buffer_append(&text, str_drop(step, !i && step.data[0] == '.'));
    else if (i == STEPS_AT_EACH_END)
      buffer_append_text(&text, "(...)");
  }
  Diagnostic *latest = reporter->list.items[reporter->list.count - 1];
  buffer_format(&text, ": %s", latest->message);
  latest->message = buffer_finish(&text).data;
}
