// Reads as much Markdown as the manual uses: fenced blocks, headings and inline links.
//
//   <!-- $ mkdir gen -->       a hidden step
//   ```proto file=a.proto      a hidden step that writes the block to a.proto
//   ```console                 a step for each "$ " line, continued by "> " lines
#include "harness/page.h"

#include "base/ascii.h"
#include "base/buffer.h"

#define FENCE "```"

typedef struct PageReader {
  Arena *arena;
  Page page;
  Str rest;
  unsigned line; // The number of the line that was taken last.
} PageReader;

static Str next_line(Str *text) {
  Str line = str_before(*text, '\n');
  *text = str_drop(*text, line.size < text->size ? line.size + 1 : line.size);
  return line;
}

static Str take_line(PageReader *reader) {
  reader->line++;
  return next_line(&reader->rest);
}

static bool at_block_end(const PageReader *reader) {
  Str line = str_trim(str_before(reader->rest, '\n'));
  return !reader->rest.size || str_is(line, FENCE);
}

static void read_command(PageReader *reader) {
  Step step = {.command = str_without(take_line(reader), STR("$ "))};
  step.line = reader->line;
  while (str_starts_with(reader->rest, STR("> "))) {
    Str more = str_drop(take_line(reader), strlen("> "));
    step.command = str_format(reader->arena, "%.*s\n%.*s", STR_ARG(step.command), STR_ARG(more));
  }

  const char *start = reader->rest.data;
  while (!at_block_end(reader) && !str_starts_with(reader->rest, STR("$ ")))
    take_line(reader);
  step.shown = str_between(start, reader->rest.data);
  VECTOR_PUSH(reader->arena, &reader->page.steps, step);
}

static void add_hidden_step(PageReader *reader, unsigned line, Str command) {
  Step step = {.line = line, .command = command, .is_hidden = true};
  VECTOR_PUSH(reader->arena, &reader->page.steps, step);
}

static void read_block(PageReader *reader, Str opening) {
  unsigned line = reader->line;
  const char *start = reader->rest.data;
  while (!at_block_end(reader)) {
    if (str_is(opening, FENCE "console"))
      read_command(reader);
    else
      take_line(reader);
  }
  Str contents = str_between(start, reader->rest.data);
  take_line(reader);

  size_t at = str_find(opening, STR(" file="));
  if (at == STR_NOT_FOUND)
    return;
  Str path = str_drop(opening, at + strlen(" file="));
  add_hidden_step(reader, line,
                  str_format(reader->arena,
                             "mkdir -p './%.*s' && cat >'%.*s' <<'END_OF_BLOCK'\n%.*sEND_OF_BLOCK",
                             STR_ARG(str_before_last(path, '/')), STR_ARG(path),
                             STR_ARG(contents)));
}

// "## Using `--cache`" has the anchor "using---cache".
static Str heading_anchor(Arena *arena, Str heading) {
  Str title = str_trim(str_drop(heading, str_before(heading, ' ').size));
  Buffer anchor = {.arena = arena};
  FOR_EACH(const char, c, title.data, title.size) {
    if (*c == ' ' || *c == '-')
      buffer_push(&anchor, '-');
    else if (ascii_is_word(*c))
      buffer_push(&anchor, ascii_lower(*c));
  }
  return buffer_finish(&anchor);
}

static void read_links(PageReader *reader, Str line) {
  bool in_code = false;
  for (size_t at = 0; at < line.size; at++) {
    Str rest = str_drop(line, at);
    if (rest.data[0] == '`') {
      in_code = !in_code;
    } else if (!in_code && str_starts_with(rest, STR("]("))) {
      Link link = {reader->line, str_before(str_drop(rest, strlen("](")), ')')};
      VECTOR_PUSH(reader->arena, &reader->page.links, link);
    }
  }
}

Page page_parse(Arena *arena, Str text) {
  PageReader reader = {.arena = arena, .page = {.text = text}, .rest = text};
  while (reader.rest.size) {
    Str line = str_trim(take_line(&reader));
    if (str_starts_with(line, STR(FENCE))) {
      read_block(&reader, line);
    } else if (str_starts_with(line, STR("<!-- $ ")) && str_ends_with(line, STR("-->"))) {
      Str comment = str_take(line, line.size - strlen("-->"));
      add_hidden_step(&reader, reader.line, str_without(comment, STR("<!-- $ ")));
    } else if (str_starts_with(line, STR("#"))) {
      VECTOR_PUSH(arena, &reader.page.anchors, heading_anchor(arena, line));
    } else {
      read_links(&reader, line);
    }
  }
  return reader.page;
}

// Editors strip spaces from the ends of a page's lines, such as a diff's empty context line.
static Str without_trailing_spaces(Str line) {
  while (str_ends_with(line, STR(" ")))
    line.size--;
  return line;
}

bool page_output_matches(Str shown, Str output) {
  while (shown.size) {
    Str line = without_trailing_spaces(next_line(&shown));
    if (str_is(line, "...")) {
      while (output.size && !page_output_matches(shown, output))
        next_line(&output);
      return page_output_matches(shown, output);
    }

    if (!output.size || !str_equal(line, without_trailing_spaces(next_line(&output))))
      return false;
  }
  return !output.size;
}
