// Encoding a CodeGeneratorRequest, with protoc's bytes.
#include "generate/request.h"

#include "descriptor/write.h"
#include "wire/wire.h"

enum {
  REQUEST_FILE_TO_GENERATE = 1,
  REQUEST_PARAMETER = 2,
  REQUEST_COMPILER_VERSION = 3,
  REQUEST_PROTO_FILE = 15,
  REQUEST_SOURCE_FILE_DESCRIPTORS = 17,
};

enum { VERSION_MAJOR = 1, VERSION_MINOR = 2, VERSION_PATCH = 3, VERSION_SUFFIX = 4 };

static const DescriptorForm WHOLE_FORM = {.retains_options = true, .has_source_info = true};

static const DescriptorForm INPUT_FORMS[INPUT_STYLE_COUNT] = {
    [INPUT_STYLE_USUAL] = {.has_source_info = true},
    [INPUT_STYLE_MUTABLE_JAVA] = {.has_source_info = true, .omits_derived_json = true},
    [INPUT_STYLE_BOOTSTRAP] = {.omits_derived_json = true},
};

static InputStyle input_style(const Generator *generator, Str parameter) {
  for (Str part; str_split(&parameter, ',', &part);)
    if (str_is(part, "bootstrap"))
      return INPUT_STYLE_BOOTSTRAP;
  return str_is(generator->name, "mutable_java") ? INPUT_STYLE_MUTABLE_JAVA : INPUT_STYLE_USUAL;
}

// protoc 36.2 gives the version of its C++ runtime, and some plugins print it in their output.
static void write_version(Buffer *out) {
  size_t start = wire_open(out, REQUEST_COMPILER_VERSION);
  wire_write_varint(out, VERSION_MAJOR, 7);
  wire_write_varint(out, VERSION_MINOR, 36);
  wire_write_varint(out, VERSION_PATCH, 2);
  wire_write_bytes(out, VERSION_SUFFIX, STR(""));
  wire_close(out, start);
}

static Str encode_head(Arena *arena, const Schema *schema, Str parameter) {
  Buffer out = {.arena = arena};
  FOR_EACH(const File *const, file, schema->inputs.items, schema->inputs.count)
    wire_write_bytes(&out, REQUEST_FILE_TO_GENERATE, (*file)->base.name);
  if (parameter.size)
    wire_write_bytes(&out, REQUEST_PARAMETER, parameter);
  write_version(&out);
  return buffer_view(&out);
}

static Str encode_proto_files(Arena *arena, const Schema *schema, InputStyle style) {
  Buffer out = {.arena = arena};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    descriptor_write_file(&out, REQUEST_PROTO_FILE, *file,
                          (*file)->is_input ? INPUT_FORMS[style] : WHOLE_FORM);
  return buffer_view(&out);
}

static Str encode_source_files(Arena *arena, const Schema *schema) {
  Buffer out = {.arena = arena};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    if ((*file)->is_input)
      descriptor_write_file(&out, REQUEST_SOURCE_FILE_DESCRIPTORS, *file, WHOLE_FORM);
  return buffer_view(&out);
}

void request_attach(Arena *arena, Requests *requests, const Generator *generator,
                    Process *process) {
  Str parameter = generator_parameter(arena, generator);
  InputStyle style = input_style(generator, parameter);
  if (!requests->proto_files[style].data)
    requests->proto_files[style] = encode_proto_files(arena, requests->schema, style);
  if (!requests->source_files.data)
    requests->source_files = encode_source_files(arena, requests->schema);

  const Str pieces[] = {encode_head(arena, requests->schema, parameter),
                        requests->proto_files[style], requests->source_files};
  process->input = memcpy(arena_alloc(arena, sizeof pieces), pieces, sizeof pieces);
  process->input_count = COUNT_OF(pieces);
}
