// Looking at files, and telling whether they have changed.
#include "lsp/workspace/snapshot.h"

#include "base/hash.h"
#include "lsp/protocol/uri.h"
#include "lsp/workspace/well_known.h"
#include "os/threads.h"

// Fewer than this are outlined in less time than it takes to start a thread.
enum { FILES_PER_THREAD = 64 };

// ---- Looking ----

// The first path that was seen to lead to this file.
static SeenFile *first_of_identity(Snapshot *snapshot, SeenFile *file) {
  const uint64_t identity[] = {file->status.device, file->status.inode};
  if (file->status.kind != FILE_REGULAR || !file->status.inode)
    return file;

  Str key = str_copy(snapshot->arena, (Str){(const char *)identity, sizeof identity});
  SeenFile *first = str_map_add(snapshot->arena, &snapshot->by_identity, key, file);
  return first ? first : file;
}

static SeenFile *add_file(Snapshot *snapshot, Str path) {
  SeenFile *file = ARENA_NEW(snapshot->arena, SeenFile);
  file->path = str_copy(snapshot->arena, path);
  file->same = file;
  str_map_add(snapshot->arena, &snapshot->by_path, file->path, file);

  Str folder = snapshot->session->well_known_folder;
  if (path.size > folder.size && path_is_within(path, folder)) {
    Str name = str_drop(file->path, folder.size + 1);
    file->text = well_known_text(name);
    file->well_known_name = file->text.data ? name : STR("");
  }

  if (!file->text.data && path_is_absolute(path)) {
    file->status = file_status(file->path.data);
    file->same = first_of_identity(snapshot, file);
  }
  return file;
}

Snapshot *snapshot_take(Session *session) {
  Snapshot *snapshot = ARENA_NEW(session->scratch, Snapshot);
  snapshot->session = session;
  snapshot->arena = session->scratch;
  snapshot->parse_arena = arena_child(session->scratch);

  const DocumentList *open = &session->documents.open;
  FOR_EACH(Document *const, document, open->items, open->count) {
    SeenFile *file = add_file(snapshot, (*document)->path);
    file->same = file;
    file->document = *document;
    file->text = buffer_view(&(*document)->text);
  }
  return snapshot;
}

static uint64_t fingerprint_of(const SeenFile *file) {
  if (file->same->document)
    return file->same->document->revision;

  const FileStatus *status = &file->status;
  const uint64_t facts[] = {status->kind, status->size, status->inode, (uint64_t)status->modified};
  uint64_t fingerprint = 0;
  FOR_EACH(const uint64_t, fact, facts, COUNT_OF(facts))
    fingerprint = hash_mix(fingerprint ^ *fact);
  return fingerprint;
}

SeenFile *snapshot_look(Snapshot *snapshot, Str path) {
  SeenFile *file = str_map_get(&snapshot->by_path, path);
  if (!file)
    file = add_file(snapshot, path);

  if (!file->is_watched)
    VECTOR_PUSH(snapshot->arena, &snapshot->watches,
                (Watch){.path = file->path, .fingerprint = fingerprint_of(file)});
  file->is_watched = true;
  return file;
}

SeenFile *snapshot_well_known(Snapshot *snapshot, Str name) {
  SeenFile *file = str_map_get(&snapshot->by_well_known_name, name);
  if (file)
    return file;

  Arena *arena = snapshot->arena;
  file = snapshot_look(snapshot, path_join(arena, snapshot->session->well_known_folder, name));
  str_map_add(arena, &snapshot->by_well_known_name, file->well_known_name, file);
  return file;
}

SeenFile *snapshot_file_of(Snapshot *snapshot, const Source *source) {
  if (source->origin == ORIGIN_BUILTIN)
    return snapshot_well_known(snapshot, source->name);
  return snapshot_look(snapshot, str_from(source->path));
}

PathList snapshot_list(Snapshot *snapshot, Str folder) {
  const Listing *listing = index_list(&snapshot->session->index, folder);
  VECTOR_PUSH(snapshot->arena, &snapshot->watches,
              (Watch){listing->folder, .is_listing = true, .fingerprint = listing->fingerprint});
  return listing->paths;
}

bool snapshot_agrees_with(Snapshot *snapshot, WatchList watches) {
  FOR_EACH(const Watch, watch, watches.items, watches.count) {
    uint64_t now = watch->is_listing
                       ? index_list(&snapshot->session->index, watch->path)->fingerprint
                       : fingerprint_of(snapshot_look(snapshot, watch->path));
    if (now != watch->fingerprint)
      return false;
  }
  return true;
}

// ---- Reading ----

Source seen_file_read(Arena *arena, const SeenFile *file) {
  file = file->same;
  Source source = {.name = file->path, .path = file->path.data, .origin = ORIGIN_DISK};
  if (file->text.data)
    source_decode(arena, &source, file->text);
  else if (file->status.kind == FILE_REGULAR)
    source_ensure_text(arena, &source);
  return source;
}

static const Outline *make_outline(Arena *arena, Arena *scratch, const SeenFile *file) {
  static const Outline EMPTY = {.package = STR_INIT("")};
  Source source = seen_file_read(scratch, file);
  const Outline *outline = source.text.data ? outline_make(arena, scratch, &source) : &EMPTY;
  arena_reset(scratch);
  return outline;
}

// An open document's outline is not worth keeping: it changes with each key.
static bool needs_indexing(const Snapshot *snapshot, SeenFile *file) {
  if (!file->outline && !file->document)
    file->outline = index_find(&snapshot->session->index, file->path, fingerprint_of(file));
  return !file->outline && !file->document;
}

const Outline *snapshot_outline(Snapshot *snapshot, const SeenFile *file) {
  SeenFile *same = file->same;
  Index *index = &snapshot->session->index;
  if (needs_indexing(snapshot, same)) {
    same->outline = make_outline(index->arena, snapshot->parse_arena, same);
    index_store(index, same->path, fingerprint_of(same), same->outline);
  } else if (!same->outline) {
    same->outline = make_outline(snapshot->arena, snapshot->parse_arena, same);
  }
  return same->outline;
}

typedef struct OutlineQueue {
  SeenFileList files;
  atomic_size_t next;
} OutlineQueue;

static void outline_queued_files(void *context, Arena *arena, unsigned thread) {
  (void)thread;
  OutlineQueue *queue = context;
  Arena *scratch = arena_child(arena);
  for (size_t i; (i = atomic_fetch_add(&queue->next, 1)) < queue->files.count;)
    queue->files.items[i]->outline = make_outline(arena, scratch, queue->files.items[i]);
}

void snapshot_outline_all(Snapshot *snapshot, SeenFileList files) {
  OutlineQueue queue = {0};
  FOR_EACH(SeenFile *const, file, files.items, files.count)
    if (*file == (*file)->same && needs_indexing(snapshot, *file))
      VECTOR_PUSH(snapshot->arena, &queue.files, *file);

  Session *session = snapshot->session;
  unsigned thread_count = threads_for(queue.files.count / FILES_PER_THREAD, session->options.jobs);
  if (thread_count > 1) {
    threads_run(session->index.arena, thread_count, outline_queued_files, &queue);
    FOR_EACH(SeenFile *const, file, queue.files.items, queue.files.count)
      index_store(&session->index, (*file)->path, fingerprint_of(*file), (*file)->outline);
  }

  FOR_EACH(SeenFile *const, file, files.items, files.count)
    snapshot_outline(snapshot, *file);
}

// ---- Naming ----

// A configuration's roots are free of links, but the editor may know the workspace through one.
static Str as_the_editor_spells_it(const Snapshot *snapshot, Str path) {
  const Session *session = snapshot->session;
  FOR_EACH(const WorkspaceFolder, folder, session->folders.items, session->folders.count)
    if (!path_is_within(path, folder->path) && path_is_within(path, folder->place))
      return path_rebase(snapshot->arena, path, folder->place, folder->path);
  return path;
}

Str snapshot_uri(Snapshot *snapshot, const SeenFile *file) {
  file = file->same;
  if (file->document)
    return file->document->uri;

  bool is_on_disk = file->well_known_name.size
                        ? well_known_write(snapshot->arena, file->path, file->text)
                        : path_is_absolute(file->path);
  if (!is_on_disk)
    return (Str){0};
  return uri_from_path(snapshot->arena, as_the_editor_spells_it(snapshot, file->path));
}
