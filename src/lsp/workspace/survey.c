// Finding the workspace's files, and compiling them in batches.
#include "lsp/workspace/survey.h"

#include "base/sort.h"

// The source in one batch. Its model takes about four times as much.
enum { BATCH_SIZE = 4 * 1024 * 1024 };

typedef struct FileFinder {
  Snapshot *snapshot;
  PathList folders; // Already listed.
  IntMap taken;
  SeenFileList files;
} FileFinder;

static void add_file(FileFinder *finder, Str path) {
  Arena *arena = finder->snapshot->arena;
  SeenFile *file = snapshot_look(finder->snapshot, path);
  if (seen_file_exists(file) && !int_map_add(arena, &finder->taken, (uintptr_t)file->same, file))
    VECTOR_PUSH(arena, &finder->files, file);
}

// A root may be a single file. One that is a top folder holds too much to be listed.
static void add_all_under(FileFinder *finder, Str folder) {
  folder = path_without_last_slash(folder);
  if (folder.size <= path_volume(folder).size)
    return;
  FOR_EACH(const Str, listed, finder->folders.items, finder->folders.count)
    if (path_is_within(folder, *listed) &&
        str_find(str_drop(folder, listed->size), STR("/.")) == STR_NOT_FOUND)
      return;
  VECTOR_PUSH(finder->snapshot->arena, &finder->folders, folder);

  add_file(finder, folder);
  PathList paths = snapshot_list(finder->snapshot, folder);
  FOR_EACH(const Str, path, paths.items, paths.count)
    add_file(finder, *path);
}

static void add_roots(FileFinder *finder, const SourceTree *tree) {
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count)
    add_all_under(finder, root->path);
}

static int compare_paths(const void *a, const void *b) {
  return str_compare((*(SeenFile *const *)a)->path, (*(SeenFile *const *)b)->path);
}

SeenFileList survey_files(Snapshot *snapshot, const Placement *placement) {
  const Session *session = snapshot->session;
  const DocumentList *open = &session->documents.open;
  FileFinder finder = {.snapshot = snapshot};

  // Other URIs are such as an editor's view of an old version. They count only for themselves.
  FOR_EACH(Document *const, document, open->items, open->count)
    if (path_is_absolute((*document)->path))
      add_file(&finder, (*document)->path);
  if (placement)
    add_file(&finder, placement->file->path);

  FOR_EACH(const WorkspaceFolder, folder, session->folders.items, session->folders.count)
    add_all_under(&finder, folder->path);
  add_roots(&finder, placement ? &placement->tree : &session->given);
  FOR_EACH(Document *const, document, open->items, placement ? 0 : open->count) {
    SeenFile *file = snapshot_look(snapshot, (*document)->path);
    add_roots(&finder, &placement_find(snapshot->arena, snapshot, file)->tree);
  }

  SORT(snapshot->arena, finder.files.items, finder.files.count, compare_paths);
  snapshot_outline_all(snapshot, finder.files);
  return finder.files;
}

typedef VECTOR(const Placement *) Batch;

// Takes files from the front of `files` for as long as they can be compiled together.
static Batch take_batch(Arena *arena, Snapshot *snapshot, SeenFileList files) {
  Batch batch = {0};
  StrMap names = {0};
  uint64_t size = 0;

  FOR_EACH(SeenFile *const, file, files.items, files.count) {
    const Placement *placement = placement_find(arena, snapshot, *file);
    bool is_name_taken = str_map_add(arena, &names, placement->name, placement);
    if (batch.count && (size >= BATCH_SIZE || is_name_taken ||
                        !placement_has_same_roots(placement, batch.items[0])))
      break;

    VECTOR_PUSH(arena, &batch, placement);
    size += (*file)->status.size;
  }
  return batch;
}

static void compile_batch(Snapshot *snapshot, Batch batch, FileVisitor *visit, void *context) {
  ASSUME(batch.count > 0);
  Compilation *compilation = compilation_start_large(snapshot, batch.items[0]);
  for (size_t i = 1; i < batch.count; i++)
    compilation_add(compilation, batch.items[i]);
  compilation_run(compilation);

  FOR_EACH(const Placement *const, placement, batch.items, batch.count) {
    // A file of the same name under an earlier root may have been read in its place.
    SeenFile *file = (*placement)->file;
    const File *model = compilation_file(compilation, *placement);
    if (model && snapshot_file_of(snapshot, model->source)->same == file->same)
      visit(context, compilation, file, model);
  }
  compilation_end(compilation);
}

void survey_compile(Snapshot *snapshot, SeenFileList files, FileVisitor *visit, void *context) {
  Arena *scratch = arena_child(snapshot->arena);
  while (files.count) {
    Batch batch = take_batch(scratch, snapshot, files);
    compile_batch(snapshot, batch, visit, context);

    files.items += batch.count;
    files.count -= batch.count;
    arena_reset(scratch);
  }
}
