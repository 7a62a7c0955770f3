// Decoding a GeneratedCodeInfo.
#include "generate/code_info.h"

#include "wire/wire.h"

static bool is_packed_path(Str bytes) {
  for (uint64_t part; bytes.size;)
    if (!wire_take_number(&bytes, WIRE_VARINT, &part))
      return false;
  return true;
}

static bool read_annotation(Annotation *annotation) {
  WireReader reader = {.rest = annotation->bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.type == WIRE_BYTES && field.number == ANNOTATION_PATH && !is_packed_path(field.bytes))
      return false;
    if (field.type == WIRE_VARINT && field.number == ANNOTATION_BEGIN)
      annotation->begin = (uint32_t)field.value;
    if (field.type == WIRE_VARINT && field.number == ANNOTATION_END)
      annotation->end = (uint32_t)field.value;
  }
  return !reader.failed;
}

bool code_info_read(Arena *arena, Str bytes, AnnotationList *list) {
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number != CODE_INFO_ANNOTATION || field.type != WIRE_BYTES)
      continue;

    Annotation annotation = {.bytes = field.bytes};
    if (!read_annotation(&annotation))
      return false;
    VECTOR_PUSH(arena, list, annotation);
  }
  return !reader.failed;
}
