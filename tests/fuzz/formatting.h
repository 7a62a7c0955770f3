// What the formatter and the .editorconfig reader must do with any input at all. Their fuzz targets
// and their property tests share these checks, which return what does not hold, or NULL.
#pragma once

#include "base/scan.h"
#include "format/editorconfig_file.h"
#include "format/format.h"

// NULL if the bytes are malformed UTF-16.
static inline Reporter *reporter_for_bytes(Arena *arena, Str bytes) {
  Reporter *reporter = ARENA_NEW(arena, Reporter);
  *reporter = (Reporter){.arena = arena, .source = source_new(arena, STR("a"), ORIGIN_MEMORY)};
  return source_decode(arena, reporter->source, scan_padded_copy(arena, bytes)) ? reporter : NULL;
}

// `*result` gets the formatted bytes; its data is NULL if the input has a syntax error.
static inline const char *check_formatting(Arena *arena, Str bytes, FormatStyle style,
                                           Str *result) {
  *result = (Str){0};
  Reporter *reporter = reporter_for_bytes(arena, bytes);
  if (!reporter)
    return NULL;
  Span change;
  if (!format_first_change(arena, reporter, style, &change))
    return reporter->error_count ? NULL : "a refusal has no error";

  *result = format_text(arena, reporter, style);
  if (!result->data || reporter->list.count)
    return "the formatter's own check refuses its result";
  if (str_equal(*result, bytes) != (change.start == NO_OFFSET))
    return "checking and formatting disagree";

  Reporter *again = reporter_for_bytes(arena, *result);
  if (!again || !str_equal(format_text(arena, again, style), *result))
    return "a second run changes the file";
  return NULL;
}

static inline const char *check_editorconfig(Arena *arena, Str bytes) {
  Reporter *reporter = reporter_for_bytes(arena, bytes);
  if (!reporter)
    return NULL;

  EditorFile file = editor_file_read(arena, reporter->source);
  FOR_EACH(const EditorSetting, setting, file.settings.items, file.settings.count) {
    Span value = setting->value;
    if (value.start > value.end || value.end > reporter->source->text.size ||
        str_has_byte(source_slice(reporter->source, value), '\n'))
      return "a value is not within one line";

    // Each pattern is tried on itself and on a path.
    Str pattern = setting->pattern;
    Str path = STR("api/v12/caf\xc3\xa9.proto");
    bool is_plain = pattern.size && pattern.size < 200;
    FOR_EACH(const char, c, pattern.data, pattern.size)
      is_plain &= !str_has_byte(STR("*?[{\\/"), *c);
    if (pattern.size < 200 && !editor_pattern_matches(arena, pattern, pattern) && is_plain)
      return "a plain name does not match itself";
    if (!str_has_byte(pattern, '/') && editor_pattern_matches(arena, pattern, path) &&
        !editor_pattern_matches(arena, pattern, str_format(arena, "deep/%s", path.data)))
      return "a pattern without a slash does not hold in a deeper folder";
  }
  return NULL;
}
