// A check notes every file that it looks at. So an edit to an import, a change on the disk and a
// new configuration are all found in one way: by looking at those files again.
#include "lsp/server/publish.h"

#include "lsp/features/problems.h"

void publish_find_stale(Session *session) {
  Snapshot *snapshot = snapshot_take(session);
  const DocumentList *open = &session->documents.open;
  FOR_EACH(Document *const, document, open->items, open->count)
    if (!snapshot_agrees_with(snapshot, (*document)->published.watches))
      (*document)->published.watches.count = 0;
}

static void send_diagnostics(Session *session, Outbox *outbox, const Document *document,
                             Str diagnostics) {
  Buffer params = {.arena = session->scratch};
  json_put_object(&params, NULL);
  json_put_string(&params, "uri", document->uri);
  json_put_number(&params, "version", document->version);
  json_put_raw(&params, "diagnostics", diagnostics);
  json_end_object(&params);
  outbox_call(outbox, session->scratch, NULL, "textDocument/publishDiagnostics",
              buffer_view(&params));
}

static Str find_diagnostics(Snapshot *snapshot, const Document *document) {
  Problems problems = problems_find(snapshot, snapshot_look(snapshot, document->path));
  LineTable lines = {0};
  if (problems.list.count)
    lines = line_table_make(snapshot->arena, buffer_view(&document->text), false);

  Buffer diagnostics = {.arena = snapshot->arena};
  json_put_array(&diagnostics, NULL);
  FOR_EACH(const Problem, problem, problems.list.items, problems.list.count)
    problem_put(&diagnostics, &problems, problem, &lines);
  json_end_array(&diagnostics);
  return buffer_view(&diagnostics);
}

static void remember(Document *document, Str diagnostics, WatchList watches) {
  Published *published = &document->published;
  Arena *arena = published->arena;
  *published = (Published){.arena = arena, .revision = document->revision};
  arena_reset(arena);

  published->diagnostics = str_copy(arena, diagnostics);
  FOR_EACH(const Watch, watch, watches.items, watches.count) {
    Watch copy = *watch;
    copy.path = str_copy(arena, watch->path);
    VECTOR_PUSH(arena, &published->watches, copy);
  }
}

void publish_document(Session *session, Outbox *outbox, Document *document) {
  Snapshot *snapshot = snapshot_take(session);
  Str diagnostics = find_diagnostics(snapshot, document);

  const Published *published = &document->published;
  if (published->revision != document->revision || !str_equal(published->diagnostics, diagnostics))
    send_diagnostics(session, outbox, document, diagnostics);
  remember(document, diagnostics, snapshot->watches);
}

void publish_nothing(Session *session, Outbox *outbox, const Document *document) {
  send_diagnostics(session, outbox, document, STR("[]"));
}
