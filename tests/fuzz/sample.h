// What the codec's targets and tests share: the schema of testdata/convert/sample.proto, and its
// readers.
#pragma once

#include "base/scan.h"
#include "compile/compiler.h"
#include "harness/scratch.h"
#include "model/lookup.h"
#include "text/input.h"
#include "text/writer.h"
#include "value/binary_check.h"
#include "json/reader.h"
#include "json/writer.h"

#define SAMPLE_FOLDER TESTDATA_FOLDER "/convert"

// Compiled once, and kept until the process ends.
static inline const Schema *sample_schema(void) {
  static Compiler *compiler;
  if (!compiler) {
    compiler = cproto_new();
    cproto_add_root(compiler, "", SAMPLE_FOLDER);
    cproto_add_input(compiler, "sample.proto");
    if (cproto_compile(compiler, 0) != CPROTO_OK)
      harness_fail("sample.proto does not compile");
  }
  return &compiler->schema;
}

static inline const Message *sample_message(void) {
  return as_message(schema_find(sample_schema(), STR("t.All")));
}

static inline Reporter *sample_reporter(Arena *arena, Str text) {
  Reporter *reporter = ARENA_NEW(arena, Reporter);
  *reporter = (Reporter){.arena = arena, .source = ARENA_NEW(arena, Source)};
  *reporter->source =
      (Source){.path = "input", .origin = ORIGIN_MEMORY, .text = scan_padded_copy(arena, text)};
  return reporter;
}

static inline bool sample_read_text(Reporter *reporter, bool sorts_maps, Str *bytes) {
  TextInput input = {sample_schema(), sample_message(), sorts_maps, .names_paths = true};
  return text_input_read(&input, reporter, bytes);
}

static inline bool sample_read_json(Reporter *reporter, bool ignores_unknown, Str *bytes) {
  return json_read(&(JsonInput){sample_schema(), sample_message(), ignores_unknown}, reporter,
                   bytes);
}

// The low four bits of `options` choose them. The data is NULL if JSON cannot hold the message.
static inline Str sample_write_json(Arena *arena, Str bytes, size_t options) {
  JsonOutput output = {.schema = sample_schema(),
                       .message = sample_message(),
                       .prints_defaults = options & 1,
                       .uses_original_names = options & 2,
                       .prints_enum_numbers = options & 4,
                       .is_indented = options & 8};
  Buffer json = {.arena = arena};
  return json_write(&json, &output, bytes, &(Reporter){.arena = arena}) ? buffer_view(&json)
                                                                        : (Str){0};
}

// The data is NULL if the bytes are refused.
static inline Str sample_write_text(Arena *arena, Str bytes) {
  Buffer text = {.arena = arena};
  return text_write(&text, sample_message(), bytes, &(Reporter){.arena = arena})
             ? buffer_finish(&text)
             : (Str){0};
}
