// Merging the annotations of inserted text into a GeneratedCodeInfo.
#include "generate/annotations.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "model/lookup.h"
#include "source/builtin.h"
#include "text/input.h"
#include "text/writer.h"
#include "value/records.h"

// One update. All its memory is in `arena`, which goes afterwards.
typedef struct Merge {
  Arena *arena;
  const Schema *schema;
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

// ---- Reading ----

static bool read_text(Merge *merge, Str text, AnnotationList *list) {
  if (text.size > SOURCE_SIZE_LIMIT || utf8_mark_size(text))
    return false;

  Source source = {.origin = ORIGIN_MEMORY, .text = scan_padded_copy(merge->arena, text)};
  Reporter unheard = {.arena = merge->arena, .source = &source};
  Str bytes;
  return text_input_read(&(TextInput){.schema = merge->schema, .message = merge->code_info},
                         &unheard, &bytes) &&
         code_info_read(merge->arena, bytes, list);
}

// ---- Writing ----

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
  size_t last_line_end = str_ends_with(text, STR("\n")) ? text.size - 1 : text.size;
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

static bool merge_into(Merge *merge, Buffer *meta, const Insertion *insertion,
                       const AnnotationList *added) {
  AnnotationList old = {0};
  bool is_text = !code_info_read(merge->arena, buffer_view(meta), &old);
  if (is_text) {
    old.count = 0;
    if (!read_text(merge, buffer_view(meta), &old))
      return false;
  }

  size_t next = 0;
  for (; next < old.count && old.items[next].begin < insertion->offset; next++)
    write_moved(merge, &old.items[next], 0, 0);
  write_added(merge, added, insertion);
  for (; next < old.count; next++)
    write_moved(merge, &old.items[next], insertion->size, insertion->size);

  meta->size = 0;
  if (is_text)
    text_write(meta, merge->code_info, buffer_view(&merge->out),
               &(Reporter){.arena = merge->arena});
  else
    buffer_append(meta, buffer_view(&merge->out));
  return true;
}

bool annotations_update(Annotator *annotator, Buffer *meta, const Insertion *insertion,
                        const AnnotationList *added) {
  const Message *code_info = code_info_type(annotator, meta->arena);
  Arena *arena = arena_child(meta->arena);
  Merge merge = {.arena = arena,
                 .schema = &annotator->compiler->schema,
                 .code_info = code_info,
                 .annotation =
                     message_field_numbered(code_info, CODE_INFO_ANNOTATION)->message_type,
                 .records = {.arena = arena},
                 .out = {.arena = arena}};

  bool updated = merge_into(&merge, meta, insertion, added);
  arena_release(arena);
  return updated;
}
