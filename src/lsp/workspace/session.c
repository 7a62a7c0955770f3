// The settings, and the memory of each piece of work.
#include "lsp/workspace/session.h"

#include "compile/roots.h"
#include "lsp/workspace/well_known.h"
#include "project/selection.h"

#include <stdlib.h>

// Not huge pages: glibc does not reuse aligned blocks, so a process that lasts would keep growing.
static void *allocate_plainly(size_t alignment, size_t size) {
  (void)alignment;
  return malloc(size);
}

static void give_own_pool(Arena *arena) {
  arena->pool = NULL;
  arena_use_huge_pages(arena, allocate_plainly);
}

void session_start(Session *session, Arena *parent, const ServerOptions *options) {
  Arena *arena = arena_child(parent);
  give_own_pool(arena);

  *session = (Session){.arena = arena,
                       .scratch = arena_child(arena),
                       .options = *options,
                       .roots_arena = arena_child(arena),
                       .well_known_folder = well_known_folder(arena),
                       .documents = {.arena = arena},
                       .index = {.arena = arena_child(arena)}};
  session_set_client_roots(session, (PathList){0});
}

static void distrust_diagnostics(const Session *session) {
  const DocumentList *open = &session->documents.open;
  FOR_EACH(Document *const, document, open->items, open->count)
    (*document)->published.watches.count = 0;
}

void session_add_folder(Session *session, Str path) {
  Str place = path_without_last_slash(selection_place_of(session->arena, path));
  VECTOR_PUSH(session->arena, &session->folders,
              (WorkspaceFolder){str_copy(session->arena, path), place});
  distrust_diagnostics(session);
}

void session_remove_folder(Session *session, Str path) {
  size_t kept = 0;
  FOR_EACH(const WorkspaceFolder, folder, session->folders.items, session->folders.count)
    if (!str_equal(folder->path, path))
      session->folders.items[kept++] = *folder;
  session->folders.count = kept;
  distrust_diagnostics(session);
}

static void add_given_root(Session *session, Str base, Root root) {
  Arena *arena = session->roots_arena;
  Str path = path_absolute(arena, base, root.path);
  if (path.size == path_volume(path).size)
    path = str_format(arena, "%s/", path.data);
  tree_add_root(arena, &session->given, root.prefix, path);
}

void session_set_client_roots(Session *session, PathList roots) {
  session->given = (SourceTree){0};
  arena_reset(session->roots_arena);

  const SourceTree *flags = &session->options.tree;
  FOR_EACH(const Root, root, flags->roots.items, flags->roots.count)
    add_given_root(session, session->options.current_folder, *root);
  FOR_EACH(const Str, text, roots.items, roots.count)
    add_given_root(session, session_home(session), roots_split(*text));
  distrust_diagnostics(session);
}

Str session_home(const Session *session) {
  return session->folders.count ? session->folders.items[0].path : session->options.current_folder;
}

Compiler *session_new_compiler(Session *session) {
  VECTOR_RESERVE(session->arena, &session->compilers);
  Compiler *compiler = cproto_new();
  if (!compiler)
    arena_exhausted(session->scratch);
  VECTOR_PUSH(session->arena, &session->compilers, compiler);

  // The pages of the last piece of work serve again. A pool is for one thread.
  compiler->arena.owner = session->scratch;
  compiler->arena.pool = session->scratch->pool;
  compiler->jobs = 1;
  return compiler;
}

// Blocks drift between the pools of threads, so this pool must not outlive the compiler.
Compiler *session_new_parallel_compiler(Session *session) {
  Compiler *compiler = session_new_compiler(session);
  give_own_pool(&compiler->arena);
  compiler->jobs = session->options.jobs;
  return compiler;
}

void session_end_work(Session *session) {
  while (session->compilers.count)
    cproto_free(session->compilers.items[--session->compilers.count]);

  arena_reset(session->scratch);
  index_trim(&session->index);
}
