// Encoding the files of requests.
#include "generate/request.h"

#include "model/descriptor_numbers.h"
#include "os/threads.h"
#include "wire/wire.h"

struct EncodedFile {
  DescriptorForm form;
  Str bytes; // The length and the FileDescriptorProto, which is a field but for its tag.
  Digest digest;
  EncodedFile *next; // Another form of the same file.
};

static bool is_same_form(DescriptorForm a, DescriptorForm b) {
  return a.retains_options == b.retains_options && a.has_source_info == b.has_source_info &&
         a.omits_derived_json == b.omits_derived_json;
}

static const EncodedFile *find_or_add(RequestPool *pool, const File *file, DescriptorForm form) {
  if (!pool->by_rank) {
    pool->by_rank = ARENA_ARRAY(pool->arena, EncodedFile *, pool->schema->files.count + 1);
    pool->is_waiting = ARENA_ARRAY(pool->arena, bool, pool->schema->files.count + 1);
  }
  FOR_EACH_LINKED(const EncodedFile, known, pool->by_rank[file->rank])
    if (is_same_form(known->form, form))
      return known;

  EncodedFile *added = ARENA_NEW(pool->arena, EncodedFile);
  *added = (EncodedFile){.form = form, .next = pool->by_rank[file->rank]};
  pool->by_rank[file->rank] = added;

  if (!pool->is_waiting[file->rank])
    VECTOR_PUSH(pool->arena, &pool->waiting, file);
  pool->is_waiting[file->rank] = true;
  return added;
}

void request_add_file(RequestPool *pool, Request *request, uint32_t number, const File *file,
                      DescriptorForm form) {
  RequestField field = {number, find_or_add(pool, file, form)};
  VECTOR_PUSH(pool->arena, &request->fields, field);
}

typedef struct Filling {
  const RequestPool *pool;
  bool digests;
  atomic_size_t next;
} Filling;

// Most files have no option to strip, so two of their forms are the same bytes, and can share them.
static void encode_forms(const Filling *filling, Arena *arena, Buffer *scratch, const File *file) {
  const EncodedFile *previous = NULL;
  FOR_EACH_LINKED(EncodedFile, encoded, filling->pool->by_rank[file->rank]) {
    if (encoded->bytes.data)
      continue;

    scratch->size = 0;
    descriptor_write_file(scratch, SET_FILE, file, encoded->form);
    Str bytes = str_drop(buffer_view(scratch), wire_varint_size(wire_tag(SET_FILE, WIRE_BYTES)));

    if (previous && str_equal(previous->bytes, bytes)) {
      encoded->bytes = previous->bytes;
      encoded->digest = previous->digest;
    } else {
      encoded->bytes = str_copy(arena, bytes);
      encoded->digest = filling->digests ? digest_of(bytes) : (Digest){0};
    }
    previous = encoded;
  }
}

static void fill_on_thread(void *context, Arena *arena, unsigned thread) {
  (void)thread;
  Filling *filling = context;
  const FileList *files = &filling->pool->waiting;
  Buffer scratch = {.arena = arena_child(arena)};
  for (size_t i; (i = atomic_fetch_add(&filling->next, 1)) < files->count;)
    encode_forms(filling, arena, &scratch, files->items[i]);
  arena_release(scratch.arena);
}

void request_pool_fill(RequestPool *pool, bool digests, unsigned jobs) {
  enum { FILES_PER_THREAD = 32 };
  if (!pool->waiting.count)
    return;

  unsigned thread_count = threads_for(pool->waiting.count / FILES_PER_THREAD, jobs);
  threads_run(pool->arena, thread_count, fill_on_thread, &(Filling){pool, digests, 0});

  while (pool->waiting.count)
    pool->is_waiting[pool->waiting.items[--pool->waiting.count]->rank] = false;
}

static Str tag_of(char *space, const RequestField *field) {
  return str_between(space, wire_store_varint(space, wire_tag(field->number, WIRE_BYTES)));
}

Pieces request_pieces(Arena *arena, const Request *request) {
  Pieces pieces = {0};
  VECTOR_PUSH(arena, &pieces, request->head);
  FOR_EACH(const RequestField, field, request->fields.items, request->fields.count) {
    VECTOR_PUSH(arena, &pieces, tag_of(arena_alloc(arena, WIRE_LONGEST_VARINT), field));
    VECTOR_PUSH(arena, &pieces, field->file->bytes);
  }
  return pieces;
}

void request_digest(Digester *digester, const Request *request) {
  digest_add_item(digester, request->head);
  FOR_EACH(const RequestField, field, request->fields.items, request->fields.count) {
    char space[WIRE_LONGEST_VARINT];
    digest_add(digester, tag_of(space, field));
    digest_add(digester, digest_bytes(&field->file->digest));
  }
}
