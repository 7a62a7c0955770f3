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

// A long path loses its middle.
static void append_steps(Buffer *out, const FieldPath *path) {
  size_t count = path->steps.count;
  for (size_t i = 0; i < count; i++) {
    if (i < STEPS_AT_EACH_END || count - i <= STEPS_AT_EACH_END)
      buffer_append(out, path->steps.items[count - 1 - i]);
    else if (i == STEPS_AT_EACH_END)
      buffer_append_text(out, "(...)");
  }
}

void field_path_label(const FieldPath *path, Diagnostic *diagnostic) {
  if (!path->steps.count)
    return;
  Buffer text = {.arena = path->arena};
  append_steps(&text, path);
  buffer_format(&text, ": %s", diagnostic->message);
  diagnostic->message = str_without(buffer_finish(&text), STR(".")).data;
}

void field_path_label_errors(const FieldPath *path, DiagnosticList list, uint32_t offset) {
  FOR_EACH(Diagnostic *const, item, list.items, list.count)
    if ((*item)->severity == SEVERITY_ERROR && (*item)->span.start >= offset)
      field_path_label(path, *item);
}
