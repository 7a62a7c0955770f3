// Lines are taken literally, as protoc takes them, but the file may be saved in any usual way.
#include "cli/argument_files.h"

#include "base/utf8.h"

static const char BLANK_LINE[] = "";

bool argument_is_blank_line(Str argument) {
  return argument.data == BLANK_LINE;
}

// Why a line may not mean what its writer thinks, or NULL.
static const char *doubt_about(Str line) {
  if (str_ends_with(line, STR("\"")) || str_ends_with(line, STR("'")))
    return "the quotes on this line are part of the argument; an @file needs none";

  Str name = str_before(line, '=');
  bool is_flag = line.data[0] == '-';
  if (is_flag && (str_has_byte(name, ' ') || str_find(line, STR(" -")) != STR_NOT_FOUND))
    return "this whole line is one argument; in an @file, put each on a line of its own";
  return NULL;
}

static void add_line(Arena *arena, Source *source, Str line, Arguments *arguments) {
  if (str_ends_with(line, STR("\r")))
    line.size--;
  if (!str_trim(line).size) {
    VECTOR_PUSH(arena, &arguments->list, (Str){BLANK_LINE, 0});
    return;
  }

  const char *doubt = arguments->doubt ? NULL : doubt_about(line);
  if (doubt) {
    uint32_t start = (uint32_t)(line.data - source->text.data);
    Span span = {start, start + (uint32_t)line.size};
    arguments->doubt = report_message(&(Reporter){.arena = arena, .source = source}, SEVERITY_NOTE,
                                      NULL, span, doubt);
  }
  VECTOR_PUSH(arena, &arguments->list, str_copy(arena, line));
}

void arguments_add_lines(Arena *arena, Source *source, Arguments *arguments) {
  Str rest = str_drop(source->text, utf8_mark_size(source->text));
  for (Str line; rest.size && str_split(&rest, '\n', &line);)
    add_line(arena, source, line, arguments);
}

static bool add_file(Reporter *reporter, const char *path, Arguments *arguments) {
  Arena *arena = reporter->arena;
  Source *source = source_new(arena, str_from(path), ORIGIN_MEMORY);
  int error = source_read_text(arena, source);
  if (error)
    return report_failure(reporter, NO_SPAN, "cannot read the arguments in \"%s\": %s", path,
                          source_error_text(arena, error));
  if (str_has_byte(source->text, '\0'))
    return report_failure(reporter, NO_SPAN,
                          "\"%s\" has a zero byte, so it is no list of arguments; save it as UTF-8",
                          path);

  arguments_add_lines(arena, source, arguments);
  return true;
}

bool arguments_expand(Reporter *reporter, char *const *words, size_t count, Arguments *arguments) {
  FOR_EACH(char *const, word, words, count) {
    if (**word != '@')
      VECTOR_PUSH(reporter->arena, &arguments->list, str_from(*word));
    else if (!add_file(reporter, *word + 1, arguments))
      return false;
  }
  return true;
}
