// CodeGeneratorRequest: what a plugin reads.
#pragma once

#include "model/model.h"
#include "generate/generator.h"

// How the inputs appear in `proto_file`. protoc treats two callers of its own specially.
typedef enum InputStyle {
  INPUT_STYLE_USUAL,
  INPUT_STYLE_MUTABLE_JAVA,
  INPUT_STYLE_BOOTSTRAP,
  INPUT_STYLE_COUNT,
} InputStyle;

// The large parts, which are encoded when first needed and shared by all requests. Start one as
// `Requests r = {.schema = schema};`.
typedef struct Requests {
  const Schema *schema;
  Str proto_files[INPUT_STYLE_COUNT];
  Str source_files;
} Requests;

// Makes the generator's request the input of `process`.
void request_attach(Arena *arena, Requests *requests, const Generator *generator, Process *process);
