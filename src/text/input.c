// Sets the text reader to work on a file, with names looked up in a whole schema.
#include "text/input.h"

#include "base/utf8.h"
#include "model/lookup.h"

static const Element *find_full_name(void *schema, const Message *within, Str name, bool is_type) {
  (void)within;
  (void)is_type;
  return schema_find(schema, name);
}

bool text_input_read(const TextInput *input, Reporter *reporter, Str *bytes) {
  Builder builder;
  builder_init(&builder, reporter->arena);
  builder.sorts_maps = input->sorts_maps;
  TextReader reader = {.builder = &builder,
                       .lookup = find_full_name,
                       .context = (void *)input->schema,
                       .observe = input->observe,
                       .observer = input->observer,
                       .checks_escapes = input->checks_escapes};

  Reporter *own = REPORTER_FOR(reporter, reporter->source);
  Str text = reporter->source->text;
  Span range = {utf8_mark_size(text), (uint32_t)text.size};
  lexer_start(&reader.lexer, text.data, range, DIALECT_TEXT, own);
  if (text_read(&reader, input->message, bytes))
    return true;

  if (input->names_paths) {
    FieldPath path = {.arena = reporter->arena};
    builder_trace(&builder, reader.field, &path);
    field_path_label_errors(&path, own->list, reader.step_start);
  }
  return false;
}
