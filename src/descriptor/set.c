// Orders the files of a set, and encodes them in batches that take turns at the sink.
#include "descriptor/set.h"

#include "model/descriptor_numbers.h"
#include "os/threads.h"

// A batch's buffer should stay in the cache on its way to the sink.
enum { BATCH_SIZE = 256 * 1024, BYTES_PER_ELEMENT = 56, BATCHES_PER_THREAD = 4 };

// Depth first from each start, with a stack of its own, since a chain of imports may be very long.
static FileList order_files(Arena *arena, const Schema *schema, FileList starts,
                            bool takes_inputs_only) {
  typedef struct {
    const File *file;
    uint32_t next_import;
  } Visit;
  FileList files = {0};
  VECTOR(Visit) stack = {0};
  bool *is_seen = ARENA_ARRAY(arena, bool, schema->files.count + 1);

  for (size_t next_start = 0; stack.count || next_start < starts.count;) {
    Visit *top = stack.count ? &stack.items[stack.count - 1] : NULL;
    if (top && top->next_import == top->file->import_count) {
      VECTOR_PUSH(arena, &files, top->file);
      stack.count--;
      continue;
    }

    const File *file =
        top ? top->file->imports[top->next_import++].file : starts.items[next_start++];
    if (file && (file->is_input || !takes_inputs_only) && !is_seen[file->rank]) {
      is_seen[file->rank] = true;
      VECTOR_PUSH(arena, &stack, (Visit){file, 0});
    }
  }
  return files;
}

FileList descriptor_set_files(Arena *arena, const Schema *schema, bool include_imports) {
  return include_imports ? schema->files : order_files(arena, schema, schema->inputs, true);
}

FileList descriptor_files_needed(Arena *arena, const Schema *schema, FileList wanted) {
  return order_files(arena, schema, wanted, false);
}

typedef struct SetWriter {
  FileList files;
  DescriptorForm form;
  VECTOR(size_t) batch_ends;
  atomic_size_t next_batch;
  Turnstile *turnstile;
  ByteSink *sink;
  void *context;
  atomic_bool has_stopped;
} SetWriter;

typedef struct Batch {
  const SetWriter *writer;
  size_t index;
  Buffer bytes;
} Batch;

static void encode_batch(void *context) {
  Batch *batch = context;
  const SetWriter *writer = batch->writer;
  const size_t *end = &writer->batch_ends.items[batch->index];
  batch->bytes.size = 0;
  for (size_t i = batch->index ? end[-1] : 0; i < *end; i++)
    descriptor_write_file(&batch->bytes, SET_FILE, writer->files.items[i], writer->form);
}

static void write_batches(void *context, Arena *arena, unsigned thread) {
  (void)thread;
  SetWriter *writer = context;
  Batch batch = {.writer = writer, .bytes.arena = arena};
  while (!atomic_load(&writer->has_stopped) &&
         (batch.index = atomic_fetch_add(&writer->next_batch, 1)) < writer->batch_ends.count) {
    // Later batches wait for this one's turn, so it is taken even after a failure.
    bool had_memory = arena_guard(arena, encode_batch, &batch);
    turnstile_enter(writer->turnstile, batch.index);
    if (!had_memory || (!atomic_load(&writer->has_stopped) &&
                        !writer->sink(writer->context, buffer_view(&batch.bytes))))
      atomic_store(&writer->has_stopped, true);
    turnstile_leave(writer->turnstile);
    if (!had_memory)
      arena_exhausted(arena);
  }
}

bool descriptor_write_set(Arena *arena, FileList files, DescriptorForm form, unsigned jobs,
                          ByteSink *sink, void *context) {
  SetWriter writer = {.files = files, .form = form, .sink = sink, .context = context};

  size_t estimate = 0;
  for (size_t i = 0; i < files.count; i++) {
    const File *file = files.items[i];
    estimate += (size_t)file->element_count * BYTES_PER_ELEMENT +
                (form.has_source_info ? file->source_info.size : 0);
    if (estimate >= BATCH_SIZE || i + 1 == files.count) {
      VECTOR_PUSH(arena, &writer.batch_ends, i + 1);
      estimate = 0;
    }
  }

  writer.turnstile = turnstile_new(arena);
  unsigned thread_count = threads_for(writer.batch_ends.count / BATCHES_PER_THREAD, jobs);
  if (thread_count > 1)
    threads_run(arena, thread_count, write_batches, &writer);
  else
    write_batches(&writer, arena, 0);
  return !atomic_load(&writer.has_stopped);
}
