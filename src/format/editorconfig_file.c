// The lines of an .editorconfig:
//
//   root = true          Only before the first section.
//   # or ; a comment     Only at the start of a line.
//   [*.{proto,go}]       A section, named by a pattern.
//   indent_size = 4      Keys and values ignore case.
#include "format/editorconfig_file.h"

#include "base/utf8.h"

static const Str KEY_NAMES[EDITOR_KEY_COUNT] = {
    [KEY_INDENT_STYLE] = STR_INIT("indent_style"),
    [KEY_INDENT_SIZE] = STR_INIT("indent_size"),
    [KEY_TAB_WIDTH] = STR_INIT("tab_width"),
};

// The specification has dropped comments after a value, but files still have them.
static Str without_comment(Str value) {
  return str_trim(str_before(str_before(value, '#'), ';'));
}

EditorFile editor_file_read(Arena *arena, Source *source) {
  EditorFile file = {0};
  Str pattern = {0};
  Str rest = str_drop(source->text, utf8_mark_size(source->text));
  for (Str line; str_split(&rest, '\n', &line);) {
    line = str_trim(line);
    if (str_starts_with(line, STR("["))) {
      pattern = str_drop(line, 1);
      pattern.size = str_before_last(pattern, ']').size;
      continue;
    }

    size_t equals = str_find_byte(line, '=');
    if (equals == STR_NOT_FOUND)
      continue;
    Str name = str_trim(str_take(line, equals));
    Str value = without_comment(str_drop(line, equals + 1));
    if (!pattern.data && str_equal_ignoring_case(name, STR("root")))
      file.is_root = str_equal_ignoring_case(value, STR("true"));

    uint32_t start = (uint32_t)(value.data - source->text.data);
    Span span = {start, start + (uint32_t)value.size};
    for (EditorKey key = 0; pattern.data && key < EDITOR_KEY_COUNT; key++)
      if (str_equal_ignoring_case(name, KEY_NAMES[key]))
        VECTOR_PUSH(arena, &file.settings, (EditorSetting){source, pattern, key, span, false});
  }
  return file;
}
