// JSON-RPC, the life cycle, and the table of methods.
//
// Each message, and each check of a document, is one piece of work with a guard of its own. So even
// running out of memory fails only that piece.
#include "lsp/server/server.h"

#include "lsp/completion/completion.h"
#include "lsp/features/handlers.h"
#include "lsp/protocol/framing.h"
#include "lsp/server/publish.h"
#include "lsp/server/setup.h"
#include "lsp/server/sync.h"

typedef enum Phase { PHASE_NEW, PHASE_SERVING, PHASE_SHUT_DOWN } Phase;

struct Server {
  Session session;
  Outbox outbox;
  FrameReader input;
  Arena *message_arena; // Holds the message at hand, which may outlast several pieces of work.
  Phase phase;
  bool has_exited;
  bool has_news; // A notification has come since the last refresh.
};

// ---- Methods ----

typedef struct RequestMethod {
  const char *name;
  RequestHandler *handle;
  Preparation preparation;
} RequestMethod;

static const RequestMethod REQUESTS[] = {
    {"initialize", lsp_initialize, PREPARE_NOTHING},
    {"shutdown", NULL, PREPARE_NOTHING},
    {"textDocument/codeAction", lsp_quick_fixes, PREPARE_FILE},
    {"textDocument/completion", lsp_completion, PREPARE_MODEL},
    {"textDocument/definition", lsp_definition, PREPARE_MODEL},
    {"textDocument/documentHighlight", lsp_highlights, PREPARE_MODEL},
    {"textDocument/documentSymbol", lsp_document_symbols, PREPARE_FILE},
    {"textDocument/formatting", lsp_formatting, PREPARE_FILE},
    {"textDocument/hover", lsp_hover, PREPARE_MODEL},
    {"textDocument/prepareRename", lsp_prepare_rename, PREPARE_MODEL},
    {"textDocument/references", lsp_references, PREPARE_MODEL},
    {"textDocument/rename", lsp_rename, PREPARE_MODEL},
    {"workspace/symbol", lsp_workspace_symbols, PREPARE_SNAPSHOT},
};

static const struct {
  const char *name;
  RequestHandler *handle;
} NOTIFICATIONS[] = {
    {"textDocument/didChange", lsp_document_changed},
    {"textDocument/didOpen", lsp_document_opened},
    {"textDocument/didSave", lsp_disk_changed},
    {"workspace/didChangeConfiguration", lsp_settings_changed},
    {"workspace/didChangeWatchedFiles", lsp_disk_changed},
    {"workspace/didChangeWorkspaceFolders", lsp_folders_changed},
};

// ---- Pieces of work ----

typedef struct Work {
  Server *server;
  Str body;
  const Json *message;
  Document *document;
} Work;

// Returns false if memory ran out.
static bool do_work(void (*function)(void *work), Work *work) {
  Session *session = &work->server->session;
  bool is_done = arena_guard(session->arena, function, work);
  session_end_work(session);
  return is_done;
}

static void find_stale_documents(void *context) {
  const Work *work = context;
  publish_find_stale(&work->server->session);
}

static void check_document(void *context) {
  const Work *work = context;
  publish_document(&work->server->session, &work->server->outbox, work->document);
}

// The documents that were edited come first, since a person is waiting for those.
static void check_due_documents(Server *server, bool only_edited) {
  const DocumentList *open = &server->session.documents.open;
  FOR_EACH(Document *const, document, open->items, open->count) {
    bool is_edited = (*document)->revision != (*document)->published.revision;
    if (only_edited ? is_edited : publish_is_due(*document))
      do_work(check_document, &(Work){.server = server, .document = *document});
  }
}

void server_refresh(Server *server) {
  server->has_news = false;
  if (server->phase != PHASE_SERVING)
    return;

  check_due_documents(server, true);
  do_work(find_stale_documents, &(Work){.server = server});
  check_due_documents(server, false);
}

// ---- Messages ----

static Request start_request(Server *server, const Json *message) {
  Arena *arena = server->session.scratch;
  return (Request){.session = &server->session,
                   .arena = arena,
                   .params = json_get(message, "params"),
                   .result = {.arena = arena}};
}

static void refuse(Server *server, const Json *id, ErrorCode error, Str text) {
  outbox_refuse(&server->outbox, server->message_arena, id, error, text);
}

static void run_method(Server *server, Request *request, Str name) {
  const RequestMethod *method = NULL;
  FOR_EACH(const RequestMethod, each, REQUESTS, COUNT_OF(REQUESTS))
    if (str_is(name, each->name))
      method = each;

  bool initializes = str_is(name, "initialize");
  if (server->phase == PHASE_NEW && !initializes)
    request_fail(request, ERROR_NOT_INITIALIZED, "\"initialize\" must come first");
  else if (server->phase == PHASE_SHUT_DOWN)
    request_fail(request, ERROR_BAD_REQUEST, "the server has been shut down");
  else if (server->phase == PHASE_SERVING && initializes)
    request_fail(request, ERROR_BAD_REQUEST, "\"initialize\" has come already");
  else if (!method)
    request_fail(request, ERROR_UNKNOWN_METHOD, "unknown method \"%s\"",
                 str_clip(request->arena, name, LONGEST_QUOTED_TOKEN).data);
  else if (!method->handle)
    server->phase = PHASE_SHUT_DOWN;
  else if (request_prepare(request, method->preparation))
    method->handle(request);

  if (initializes && server->phase == PHASE_NEW)
    server->phase = PHASE_SERVING;
}

static void handle_request(void *context) {
  const Work *work = context;
  Server *server = work->server;
  const Json *id = json_get(work->message, "id");
  Request request = start_request(server, work->message);
  run_method(server, &request, json_string(json_get(work->message, "method")));

  if (request.error) {
    refuse(server, id, request.error, request.message);
    return;
  }
  if (request.message.size)
    outbox_warn(&server->outbox, request.arena, request.message);
  outbox_answer(&server->outbox, request.arena, id, buffer_view(&request.result));
}

static void close_document(Server *server, Request *request) {
  Document *document = sync_find_document(request);
  if (!document)
    return;
  publish_nothing(&server->session, &server->outbox, document);
  documents_close(&server->session.documents, document);
}

static void handle_notification(void *context) {
  const Work *work = context;
  Server *server = work->server;
  Str name = json_string(json_get(work->message, "method"));
  server->has_exited = str_is(name, "exit");
  if (server->phase != PHASE_SERVING)
    return;
  server->has_news = true;

  Request request = start_request(server, work->message);
  if (str_is(name, "initialized"))
    setup_register_watchers(&server->session, &server->outbox);
  if (str_is(name, "textDocument/didClose"))
    close_document(server, &request);
  for (size_t i = 0; i < COUNT_OF(NOTIFICATIONS); i++)
    if (str_is(name, NOTIFICATIONS[i].name))
      NOTIFICATIONS[i].handle(&request);

  // It has no answer, so a fault in it can only be shown.
  if (request.message.size)
    outbox_warn(&server->outbox, request.arena,
                str_format(request.arena, "%.*s: %s", STR_ARG(name), request.message.data));
}

static void parse_message(void *context) {
  Work *work = context;
  Reporter reporter = {.arena = work->server->message_arena};
  work->message = json_parse_tree(work->body, &reporter);
  if (!work->message)
    refuse(work->server, NULL, ERROR_BAD_JSON,
           str_format(reporter.arena, "bad JSON: %s", reporter.list.items[0]->message));
}

static void handle_message(Server *server, Str body) {
  static const Str NO_MEMORY = STR_INIT("out of memory");
  Work work = {.server = server, .body = body};
  if (!do_work(parse_message, &work)) {
    arena_reset(server->message_arena);
    refuse(server, NULL, ERROR_INTERNAL, NO_MEMORY);
    return;
  }

  const Json *id = json_get(work.message, "id");
  Str method = json_string(json_get(work.message, "method"));
  bool is_response = !json_get(work.message, "method") && (id || json_get(work.message, "error"));
  if (!work.message || is_response)
    return;

  if (!method.data || (id && !json_is(id, JSON_STRING) && !json_is(id, JSON_NUMBER))) {
    refuse(server, id, ERROR_BAD_REQUEST,
           STR("a message must be an object with a \"method\"; an \"id\" is a number or a string"));
  } else if (!id) {
    do_work(handle_notification, &work);
  } else {
    // Diagnostics come before the answers to later requests, unless a person is typing.
    if (server->has_news && !str_is(method, "textDocument/completion"))
      server_refresh(server);
    if (!do_work(handle_request, &work))
      refuse(server, id, ERROR_INTERNAL, NO_MEMORY);
  }
}

void server_receive(Server *server, Str bytes) {
  frame_reader_add(&server->input, bytes);

  while (server_is_running(server)) {
    Str body;
    FrameKind kind = frame_reader_next(&server->input, &body);
    if (kind == FRAME_INCOMPLETE)
      return;

    if (kind == FRAME_MESSAGE)
      handle_message(server, body);
    else if (kind == FRAME_WITHOUT_LENGTH)
      refuse(server, NULL, ERROR_BAD_JSON, STR("a header must have a valid Content-Length"));
    else
      refuse(server, NULL, ERROR_BAD_REQUEST,
             str_format(server->message_arena, "a message may have at most %d MiB",
                        LARGEST_MESSAGE / (1024 * 1024)));
    arena_reset(server->message_arena);
  }
}

Server *server_new(Arena *arena, const ServerOptions *options, ByteSink *sink, void *context) {
  Server *server = ARENA_NEW(arena, Server);
  session_start(&server->session, arena, options);
  server->outbox = (Outbox){.sink = sink, .context = context};
  server->input.input.arena = server->session.arena;
  server->message_arena = arena_child(server->session.arena);
  return server;
}

bool server_is_running(const Server *server) {
  return !server->has_exited && !server->outbox.has_failed;
}

bool server_was_shut_down(const Server *server) {
  return server->phase == PHASE_SHUT_DOWN;
}
