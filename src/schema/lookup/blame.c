// Choosing the places of the linker's diagnostics.
#include "schema/lookup/linker.h"

const char *link_name(Linker *l, const Element *element) {
  return element_full_name(l->scratch, element);
}

void link_note(Linker *l, Diagnostic *diagnostic, const Element *element, const char *text) {
  if (element->file)
    report_note(l->job->reporter, diagnostic, element->file->source, element_name_span(element),
                "%s", text);
}

// Whether a part of the option's name is `word`, or ends in it after a dot.
static bool names_word(const AstOption *option, Str word) {
  FOR_EACH_LINKED(const AstOptionPart, part, option->parts) {
    Str name = part->name.text;
    if (str_equal(str_after_last(name, '.'), word))
      return true;
  }
  return false;
}

Span link_option_span(const Element *element, const char *word) {
  // Bounded, so that many errors among many options stay linear.
  enum { MOST_OPTIONS_SEARCHED = 200 };
  Span span = element_name_span(element);
  unsigned searched = 0;
  for (const AstOption *option = element->decl->options;
       option && searched++ < MOST_OPTIONS_SEARCHED; option = option->next) {
    if (names_word(option, str_from(word)))
      return option->name_span;
    if (option->value.kind == VALUE_LITERAL &&
        str_find(option->value.text, str_from(word)) != STR_NOT_FOUND)
      span = option->name_span;
  }
  return span;
}

void link_option_error(Linker *l, const Element *element, const char *word, const char *format,
                       ...) {
  va_list arguments;
  va_start(arguments, format);
  Str message = str_vformat(l->reporter->arena, format, arguments);
  va_end(arguments);
  report_message(l->reporter, SEVERITY_ERROR, NULL, link_option_span(element, word), message.data);
}
