// The steps that every language takes.
#include "languages/common/generation.h"

#include "base/ascii.h"
#include "descriptor/write.h"
#include "model/descriptor_numbers.h"
#include "model/lookup.h"
#include "model/options.h"

void generation_print_heading(FileGeneration *g) {
  // In the first two lines, a name such as "coding=utf-7.proto" would set the file's encoding.
  PRINT(g->out, "# " GENERATED_NOTICE "\n"
                "#\n"
                "# Source: ");
  quote_comment_line(&g->out->text, g->file->base.name, COMMENT_HASH);
  PRINT(g->out, "\n");
}

static void add_text(FileGeneration *g, Str name, Str content, bool is_filler) {
  Arena *arena = g->reporter->arena;
  GeneratedText text = {str_copy(arena, name), str_copy(arena, content), is_filler};
  VECTOR_PUSH(arena, g->texts, text);
}

void generation_finish_output(FileGeneration *g, Str name) {
  add_text(g, name, buffer_view(&g->out->text), false);
  g->out->text.size = 0;
}

void generation_add_filler(FileGeneration *g, Str name, Str content) {
  add_text(g, name, content, true);
}

// Every runtime brings its own code for these, which must be the only copy.
static bool is_part_of_runtime(const File *file) {
  static const char *const NAMES[] = {
      "any.proto",       "api.proto",        "descriptor.proto",     "duration.proto",
      "empty.proto",     "field_mask.proto", "source_context.proto", "struct.proto",
      "timestamp.proto", "type.proto",       "wrappers.proto"};
  Str name = file->base.name;
  return str_is(path_folder(name), "google/protobuf") &&
         is_among_sorted(str_after_last(name, '/'), NAMES, COUNT_OF(NAMES));
}

static bool is_generated_by_user(const FileGeneration *g, const File *file) {
  if (is_part_of_runtime(file))
    return false;
  const PathList *elsewhere = &g->parameters->generated_elsewhere;
  FOR_EACH(const Str, path, elsewhere->items, elsewhere->count)
    if (!path->size || path_is_within(file->base.name, *path))
      return true;
  return file->is_input;
}

Str generation_relative_path(const FileGeneration *g, const File *imported, Str from, Str to) {
  if (!generation_has(g, PARAMETER_RELATIVE_IMPORTS) || !is_generated_by_user(g, imported))
    return STR("");
  Str from_folder = path_folder(FILL(g->scratch, "/%1", from));
  Str to_folder = path_folder(FILL(g->scratch, "/%1", to));
  Str way = path_between(g->scratch, from_folder, to_folder);
  return path_join(g->scratch, way, str_after_last(to, '/'));
}

Str embedded_descriptor(Arena *arena, const File *file) {
  Buffer set = {.arena = arena};
  buffer_reserve(&set, (size_t)file->element_count * 64); // Enough for most files.
  descriptor_write_file(&set, SET_FILE, file, (DescriptorForm){.omits_derived_json = true});

  WireField descriptor = {0};
  wire_find(buffer_view(&set), SET_FILE, WIRE_BYTES, &descriptor);
  return descriptor.bytes;
}

Str edition_constant(Arena *arena, const File *file) {
  return FILL(arena, "EDITION_%1", upper_case(arena, str_from(edition_name(file->edition))));
}

Str file_text_option(const File *file, uint32_t number) {
  WireField option;
  return options_find(&file->base, number, WIRE_BYTES, &option) ? option.bytes : (Str){0};
}

Str file_stem(const File *file) {
  Str name = file->base.name;
  return str_has_byte(name, '.') ? str_before_last(name, '.') : name;
}

bool element_is_deprecated(const Element *element) {
  // The number of `deprecated` in each kind's options.
  static const uint32_t NUMBERS[KIND_COUNT] = {
      [KIND_FILE] = 23,      [KIND_MESSAGE] = 3,  [KIND_FIELD] = 3,  [KIND_ENUM] = 3,
      [KIND_ENUM_VALUE] = 1, [KIND_SERVICE] = 33, [KIND_METHOD] = 33};
  return options_number(element, NUMBERS[element->kind]);
}

const Field *field_wrapped_value(const Field *field) {
  if (field->type != TYPE_MESSAGE || field_is_repeated(field) ||
      !str_is(field->named_type->file->base.name, "google/protobuf/wrappers.proto"))
    return NULL;
  return message_field_named(field->message_type, STR("value"));
}

bool is_among_sorted(Str word, const char *const *words, size_t count) {
  size_t low = 0, high = count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    int order = str_compare(word, str_from(words[middle]));
    if (order == 0)
      return true;
    if (order < 0)
      high = middle;
    else
      low = middle + 1;
  }
  return false;
}

Str upper_case(Arena *arena, Str text) {
  char *raised = arena_alloc(arena, text.size + 1);
  for (size_t i = 0; i < text.size; i++)
    raised[i] = ascii_upper(text.data[i]);
  return (Str){raised, text.size};
}
