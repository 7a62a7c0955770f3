// Help fits 80 columns.
#include "cli/help.h"

enum { WIDTH = 80, TEXT_COLUMN = 30 };

// The buffer's last line is `margin` columns long already.
static void append_wrapped(Buffer *help, Str text, size_t margin) {
  size_t column = margin;
  for (Str word; str_split(&text, ' ', &word); column += word.size) {
    if (column > margin && column + 1 + word.size > WIDTH) {
      buffer_push(help, '\n');
      buffer_fill(help, ' ', margin);
      column = margin;
    } else if (column > margin) {
      buffer_push(help, ' ');
      column++;
    }
    buffer_append(help, word);
  }
  buffer_push(help, '\n');
}

void help_append_text(Buffer *help, const char *text) {
  for (Str rest = str_from(text), line; str_split(&rest, '\n', &line);)
    append_wrapped(help, line, 0);
}

void help_append_entry(Buffer *help, Str term, const char *text) {
  buffer_format(help, "  %.*s", STR_ARG(term));
  size_t column = term.size + 2;
  if (column + 2 > TEXT_COLUMN) {
    buffer_push(help, '\n');
    column = 0;
  }

  buffer_fill(help, ' ', TEXT_COLUMN - column);
  append_wrapped(help, str_from(text), TEXT_COLUMN);
}

static void append_flag(Buffer *help, const Flag *flag) {
  Buffer term = {.arena = help->arena};
  if (flag->letter)
    buffer_format(&term, "-%c, ", flag->letter);
  buffer_append_text(&term, flag->name);
  if (flag->value)
    buffer_format(&term, "=%s", flag->value);
  help_append_entry(help, buffer_view(&term), flag->help);
}

bool help_print(const FlagParser *parser) {
  Buffer help = {.arena = parser->console->reporter.arena};
  buffer_format(&help, "Usage: %s [FLAG...]%s%s\n\n", parser->program, *parser->operands ? " " : "",
                parser->operands);
  help_append_text(&help, parser->about);

  FOR_EACH(const FlagGroup, group, parser->groups, parser->group_count) {
    if (group->title)
      buffer_format(&help, "\n%s:\n", group->title);
    FOR_EACH(const Flag, flag, group->flags, group->count)
      if (flag->help)
        append_flag(&help, flag);
  }

  if (parser->append_closing)
    parser->append_closing(&help);
  return console_write(parser->console, buffer_view(&help));
}
