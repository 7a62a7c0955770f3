// Linking sees only the extensions of visible files, but protoc decodes options with all that it
// has loaded. Where that can differ, the normal form is made a second time.
#include "schema/options/renormalise.h"

#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"
#include "os/threads.h"
#include "schema/options/forms.h"

typedef struct Renormalising {
  Arena *arena;
  FormWriter writers[KIND_COUNT];
  const Message *own_file_message; // Or NULL.
  Buffer path;
} Renormalising;

// A FileDescriptorProto of the user's own, or NULL.
static const Message *find_own_file_message(const Schema *schema, const File *standard) {
  const Element *found = schema_find(schema, STR("google.protobuf.FileDescriptorProto"));
  return found && found->kind == KIND_MESSAGE && found->file != standard ? as_message(found) : NULL;
}

static const Message *message_in_field(const Message *message, uint64_t number) {
  const Field *field = message ? message_field_numbered(message, (uint32_t)number) : NULL;
  return field && field->type == TYPE_MESSAGE ? field->message_type : NULL;
}

// protoc strips by walking down from the loaded FileDescriptorProto. This is the options message
// that it reaches for an element, or NULL if a field on the way is missing.
static const Message *reached_options(Renormalising *work, const Element *element) {
  work->path.size = 0;
  element_append_path(&work->path, element);

  const Message *message = work->own_file_message;
  Str path = buffer_view(&work->path);
  for (uint64_t number, index; path.size && wire_take_number(&path, WIRE_VARINT, &number) &&
                               wire_take_number(&path, WIRE_VARINT, &index);)
    message = message_in_field(message, number);
  return message_in_field(message, OPTIONS_LAYOUTS[element->kind].number);
}

static void renormalise_element(void *context, const Element *element) {
  Renormalising *work = context;
  if (!options_retained(element).size)
    return;

  FormWriter writer = work->writers[element->kind];
  if (work->own_file_message)
    writer.message = reached_options(work, element);
  if (writer.message)
    form_set_normal(&writer, work->arena, element);
  else
    form_keep_retained(element);
}

typedef struct FileQueue {
  FileList files;
  const File *standard;
  const Message *own_file_message;
  atomic_size_t next;
} FileQueue;

static void renormalise_files(void *context, Arena *arena, unsigned thread) {
  (void)thread;
  FileQueue *queue = context;
  Renormalising work = {
      .arena = arena, .own_file_message = queue->own_file_message, .path.arena = arena};
  Arena *scratch = arena_child(arena);
  RecordStack records = {.arena = arena};
  Buffer out = {.arena = arena};
  for (ElementKind kind = KIND_FILE; kind < KIND_COUNT; kind++) {
    const Message *standard = options_message_in(queue->standard, kind);
    work.writers[kind] = (FormWriter){.records = &records,
                                      .scratch = scratch,
                                      .out = &out,
                                      .message = standard,
                                      .standard = standard};
  }
  const FileList *files = &queue->files;
  for (size_t i; (i = atomic_fetch_add(&queue->next, 1)) < files->count; arena_reset(scratch)) {
    ((File *)files->items[i])->stripped_paths.count = 0;
    file_visit(files->items[i], renormalise_element, &work);
  }
}

void renormalise_options(Arena *arena, const Schema *schema, const File *standard,
                         bool is_all_stale, unsigned thread_count) {
  FileQueue queue = {.standard = standard,
                     .own_file_message = find_own_file_message(schema, standard)};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    if (is_all_stale || queue.own_file_message || (*file)->has_unknown_options)
      VECTOR_PUSH(arena, &queue.files, *file);

  if (queue.files.count)
    threads_run(arena, (unsigned)MIN(thread_count, queue.files.count), renormalise_files, &queue);
}
