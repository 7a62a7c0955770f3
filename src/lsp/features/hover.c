// Hover: the declaration with its full name, its comment, and its resolved features.
#include "lsp/features/describe.h"
#include "lsp/features/handlers.h"
#include "lsp/features/occurrences.h"
#include "migrate/explain.h"

// As `cproto features` shows them, without the heading.
static Str describe_features(Request *request, const Element *element) {
  static const bool NO_LANGUAGES[LANGUAGE_COUNT] = {0};
  Catalog catalog = catalog_load(session_new_compiler(request->session));

  // The languages' features are found through the imports, which takes a sound model.
  const File without_imports = {.edition = element->file->edition};
  bool is_sound = !request->compilation->compiler->reporter.error_count;

  Buffer text = {.arena = request->arena};
  explain_features(&text, &(ExplainRequest){.file = is_sound ? element->file : &without_imports,
                                            .element = element,
                                            .catalog = &catalog,
                                            .languages = NO_LANGUAGES});

  Buffer rows = {.arena = request->arena};
  for (Str rest = buffer_view(&text), line; str_split(&rest, '\n', &line);)
    if (str_starts_with(line, STR(" ")))
      buffer_format(&rows, "%s%.*s", rows.size ? "\n" : "", STR_ARG(str_trim(line)));
  return buffer_view(&rows);
}

static size_t longest_run_of_backticks(Str text) {
  size_t longest = 0;
  size_t run = 0;
  FOR_EACH(const char, c, text.data, text.size) {
    run = *c == '`' ? run + 1 : 0;
    longest = MAX(longest, run);
  }
  return longest;
}

// In Markdown each part is a block of code, so that nothing in a comment becomes a link or an
// image, and its lines stay as they are.
static void append_part(Buffer *out, bool is_markdown, const char *language, Str text) {
  if (!text.size)
    return;
  if (out->size)
    buffer_append_text(out, "\n\n");
  if (!is_markdown) {
    buffer_append(out, text);
    return;
  }

  size_t fence_size = MAX(3, longest_run_of_backticks(text) + 1);
  buffer_fill(out, '`', fence_size);
  buffer_format(out, "%s\n%.*s\n", language, STR_ARG(text));
  buffer_fill(out, '`', fence_size);
}

void lsp_hover(Request *request) {
  Arena *arena = request->arena;
  Occurrence found = occurrence_at(arena, request->model, request->offset);
  if (!found.element)
    return;

  bool is_markdown = request->session->abilities.shows_markdown;
  Buffer text = {.arena = arena};
  append_part(&text, is_markdown, "proto", describe_declaration(arena, found.element));
  append_part(&text, is_markdown, "text", describe_comment(arena, found.element));
  append_part(&text, is_markdown, "text", describe_features(request, found.element));

  Buffer *out = &request->result;
  json_put_object(out, NULL);
  json_put_object(out, "contents");
  json_put_string(out, "kind", is_markdown ? STR("markdown") : STR("plaintext"));
  json_put_string(out, "value", buffer_view(&text));
  json_end_object(out);
  line_table_put_range(out, "range", &request->lines, found.span);
  json_end_object(out);
}
