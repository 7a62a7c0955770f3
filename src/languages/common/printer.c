// Filling in templates.
#include "languages/common/printer.h"

#include "base/number.h"

static bool is_at_line_start(const Buffer *text) {
  return !text->size || text->data[text->size - 1] == '\n';
}

void printer_print(Printer *printer, const char *template, const Str *arguments) {
  Buffer *text = &printer->text;
  for (const char *at = template; *at;) {
    if (printer->indent && *at != '\n' && is_at_line_start(text))
      buffer_fill(text, ' ', printer->indent);

    size_t plain_size = strcspn(at, "%\n");
    buffer_append(text, (Str){at, plain_size});
    at += plain_size;

    if (*at == '%') {
      buffer_append(text, arguments[at[1] - '1']);
      at += 2;
    } else if (*at == '\n') {
      buffer_push(text, *at++);
    }
  }
}

Str template_fill(Arena *arena, const char *template, const Str *arguments) {
  Printer printer = {.text.arena = arena};
  printer_print(&printer, template, arguments);
  return buffer_finish(&printer.text);
}

Str decimal(Arena *arena, int64_t number) {
  Buffer digits = {.arena = arena};
  number_append_signed(&digits, number);
  return buffer_view(&digits);
}
