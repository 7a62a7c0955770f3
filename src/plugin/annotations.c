// Merging the annotations of inserted text into a GeneratedCodeInfo.
#include "plugin/annotations.h"

#include "base/scan.h"
#include "codec/text_writer.h"
#include "model/lookup.h"
#include "source/builtin.h"
#include "value/text_reader.h"

enum { CODE_INFO_ANNOTATION = 1, ANNOTATION_BEGIN = 3, ANNOTATION_END = 4 };

typedef struct Annotation {
  Str bytes;
  uint32_t begin, end;
} Annotation;

typedef VECTOR(Annotation) AnnotationList;

// One update. All its memory is in `arena`, which goes afterwards.
typedef struct Merge {
  Arena *arena;
  const Message *code_info, *annotation;
  RecordStack records;
  Buffer out;
} Merge;

static const Message *code_info_type(Annotator *annotator, Arena *arena) {
  if (annotator->code_info)
    return annotator->code_info;
  annotator->compiler = cproto_new();
  cproto_add_input(annotator->compiler, DESCRIPTOR_PROTO_NAME);
  // A built-in file can fail to compile only for want of memory.
  if (cproto_compile(annotator->compiler, 0) != CPROTO_OK)
    arena_exhausted(arena);
  annotator->code_info = as_message(
      schema_find(&annotator->compiler->schema, STR("google.protobuf.GeneratedCodeInfo")));
  return annotator->code_info;
}

void annotator_release(Annotator *annotator) {
  cproto_free(annotator->compiler);
  *annotator = (Annotator){0};
}

// Reading.

bool annotations_are_empty(Str code_info) {
  WireReader reader = {.rest = code_info};
  for (WireField field; wire_next(&reader, &field);)
    if (field.number == CODE_INFO_ANNOTATION && field.type == WIRE_BYTES)
      return false;
  return !reader.failed;
}

static uint32_t number_in(Str annotation, uint32_t number) {
  WireField field;
  return wire_find(annotation, number, WIRE_VARINT, &field) ? (uint32_t)field.value : 0;
}

static bool read_binary(Merge *merge, Str bytes, AnnotationList *list) {
  list->count = 0;
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number != CODE_INFO_ANNOTATION || field.type != WIRE_BYTES)
      continue;
    merge->records.list.count = 0;
    if (!records_read(&merge->records, merge->annotation, field.bytes))
      return false;
    VECTOR_PUSH(merge->arena, list,
                (Annotation){field.bytes, number_in(field.bytes, ANNOTATION_BEGIN),
                             number_in(field.bytes, ANNOTATION_END)});
  }
  return !reader.failed;
}

static const Element *find_nothing(void *context, const Message *within, Str name, bool is_type) {
  (void)context, (void)within, (void)name, (void)is_type;
  return NULL;
}

static bool read_text(Merge *merge, Str text, AnnotationList *list) {
  if (text.size > SOURCE_SIZE_LIMIT)
    return false;
  char *padded = memcpy(arena_zeroed(merge->arena, text.size + SCAN_PADDING), text.data, text.size);
  Source source = {.origin = ORIGIN_MEMORY, .text = {padded, text.size}};
  Reporter unheard = {.arena = merge->arena, .source = &source};
  Builder builder;
  builder_init(&builder, merge->arena);
  TextReader reader = {.builder = &builder, .lookup = find_nothing};
  lexer_start(&reader.lexer, padded, (Span){0, (uint32_t)text.size}, DIALECT_TEXT, &unheard);
  Str bytes;
  return text_read(&reader, merge->code_info, &bytes) && read_binary(merge, bytes, list);
}

// Writing.

// Of two values for a field the last counts, so the new span only has to be appended.
static void write_moved(Merge *merge, const Annotation *annotation, size_t begin_by,
                        size_t end_by) {
  Buffer changed = {.arena = merge->arena};
  buffer_append(&changed, annotation->bytes);
  wire_write_int32(&changed, ANNOTATION_BEGIN, (int32_t)(annotation->begin + begin_by));
  wire_write_int32(&changed, ANNOTATION_END, (int32_t)(annotation->end + end_by));
  merge->records.list.count = 0;
  records_read(&merge->records, merge->annotation, buffer_view(&changed));
  size_t start = wire_open(&merge->out, CODE_INFO_ANNOTATION);
  records_write(&merge->out, merge->annotation, merge->records.list.items,
                merge->records.list.count);
  wire_close(&merge->out, start);
}

// Each line before an offset moves it by one more indent. To get protoc's numbers even for spans
// that overlap or are out of order, the count of lines never goes back.
static void write_added(Merge *merge, const AnnotationList *added, const Insertion *insertion) {
  Str text = insertion->text;
  size_t last_line_end = text.size - str_ends_with(text, STR("\n"));
  size_t shift = insertion->offset + insertion->indent;
  size_t scanned = 0;
  FOR_EACH(const Annotation, annotation, added->items, added->count) {
    size_t begin_shift = shift;
    for (; scanned < MIN(annotation->end, last_line_end); scanned++) {
      if (text.data[scanned] != '\n')
        continue;
      shift += insertion->indent;
      if (scanned < annotation->begin)
        begin_shift = shift;
    }
    write_moved(merge, annotation, begin_shift, shift);
  }
}

static AnnotationResult merge_into(Merge *merge, Buffer *meta, const Insertion *insertion,
                                   Str added_bytes) {
  AnnotationList old = {0};
  AnnotationList added = {0};
  if (!read_binary(merge, added_bytes, &added))
    return ANNOTATIONS_BAD_ADDITION;
  bool is_text = !read_binary(merge, buffer_view(meta), &old);
  if (is_text && !read_text(merge, buffer_view(meta), &old))
    return ANNOTATIONS_BAD_FILE;

  size_t next = 0;
  for (; next < old.count && old.items[next].begin < insertion->offset; next++)
    write_moved(merge, &old.items[next], 0, 0);
  write_added(merge, &added, insertion);
  for (; next < old.count; next++)
    write_moved(merge, &old.items[next], insertion->size, insertion->size);

  meta->size = 0;
  if (is_text)
    text_write(meta, merge->code_info, buffer_view(&merge->out),
               &(Reporter){.arena = merge->arena});
  else
    buffer_append(meta, buffer_view(&merge->out));
  return ANNOTATIONS_UPDATED;
}

AnnotationResult annotations_update(Annotator *annotator, Buffer *meta, const Insertion *insertion,
                                    Str added) {
  const Message *code_info = code_info_type(annotator, meta->arena);
  Arena *arena = arena_child(meta->arena);
  Merge merge = {.arena = arena,
                 .code_info = code_info,
                 .annotation =
                     message_field_numbered(code_info, CODE_INFO_ANNOTATION)->message_type,
                 .records = {.arena = arena},
                 .out = {.arena = arena}};
  AnnotationResult result = merge_into(&merge, meta, insertion, added);
  arena_release(arena);
  return result;
}
