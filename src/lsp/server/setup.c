// Capabilities, workspace folders, and the client's one setting, `roots`.
#include "lsp/server/setup.h"

#include "lsp/protocol/uri.h"

// A `change` of 2 asks for edits as ranges, rather than whole texts.
static const Str CAPABILITIES = STR_INIT(
    "{\"positionEncoding\":\"utf-16\","
    "\"textDocumentSync\":{\"openClose\":true,\"change\":2,\"save\":true},"
    "\"completionProvider\":{\"triggerCharacters\":[\".\",\"(\",\"[\",\"\\\"\",\"/\"]},"
    "\"definitionProvider\":true,"
    "\"referencesProvider\":true,"
    "\"documentHighlightProvider\":true,"
    "\"hoverProvider\":true,"
    "\"documentSymbolProvider\":true,"
    "\"workspaceSymbolProvider\":true,"
    "\"documentFormattingProvider\":true,"
    "\"codeActionProvider\":true,"
    "\"workspace\":{\"workspaceFolders\":{\"supported\":true,\"changeNotifications\":true}}");

static const Str WATCHERS =
    STR_INIT("{\"registrations\":[{\"id\":\"files\",\"method\":\"workspace/didChangeWatchedFiles\","
             "\"registerOptions\":{\"watchers\":[{\"globPattern\":\"**/*.proto\"},"
             "{\"globPattern\":\"**/cproto.txtpb\"},{\"globPattern\":\"**/buf*.yaml\"}]}}]}");

static bool is_true(const Json *object, const char *path) {
  return json_is(json_get(object, path), JSON_TRUE);
}

static ClientAbilities read_abilities(const Json *capabilities) {
  const Json *document = json_get(capabilities, "textDocument");
  const Json *workspace = json_get(capabilities, "workspace");
  const Json *favourite_format = json_items(json_get(document, "hover.contentFormat"));
  return (ClientAbilities){
      .shows_related_places = is_true(document, "publishDiagnostics.relatedInformation"),
      .shows_markdown = str_is(json_string(favourite_format), "markdown"),
      .nests_symbols = is_true(document, "documentSymbol.hierarchicalDocumentSymbolSupport"),
      .takes_versioned_edits = is_true(workspace, "workspaceEdit.documentChanges"),
      .watches_files = is_true(workspace, "didChangeWatchedFiles.dynamicRegistration"),
  };
}

// A top folder is left out: it is what some editors send when no project is open.
static void add_folder(Request *request, const Json *uri) {
  Str path = uri_to_path(request->arena, json_string(uri));
  if (path.size > path_volume(path).size)
    session_add_folder(request->session, path);
}

// Settings that do not mention the roots leave them as they are.
static void read_settings(Request *request, const Json *settings) {
  const Json *roots = json_get(settings, "cproto.roots");
  if (!roots)
    roots = json_get(settings, "roots");
  if (!roots)
    return;

  // Emacs writes an empty list as an object.
  bool is_valid =
      json_is(roots, JSON_OPEN_ARRAY) || (json_is(roots, JSON_OPEN_OBJECT) && !roots->first);
  PathList paths = {0};
  FOR_EACH_LINKED(const Json, root, json_items(roots)) {
    Str text = json_string(root);
    is_valid &= text.size && !str_has_byte(text, '\0');
    VECTOR_PUSH(request->arena, &paths, text);
  }

  if (is_valid)
    session_set_client_roots(request->session, paths);
  else
    request->message = STR("the setting \"roots\" must be a list of folders, and is ignored");
}

static void put_capabilities(Buffer *out, const Json *clients) {
  json_put_raw(out, "capabilities", CAPABILITIES);
  json_put_raw(out, "renameProvider",
               is_true(clients, "textDocument.rename.prepareSupport")
                   ? STR("{\"prepareProvider\":true}")
                   : STR("true"));
  json_end_object(out);
}

void lsp_initialize(Request *request) {
  const Json *params = request->params;
  const Json *capabilities = json_get(params, "capabilities");
  request->session->abilities = read_abilities(capabilities);

  FOR_EACH_LINKED(const Json, folder, json_items(json_get(params, "workspaceFolders")))
    add_folder(request, json_get(folder, "uri"));
  if (!request->session->folders.count)
    add_folder(request, json_get(params, "rootUri"));
  read_settings(request, json_get(params, "initializationOptions"));

  Buffer *out = &request->result;
  json_put_object(out, NULL);
  put_capabilities(out, capabilities);
  json_put_object(out, "serverInfo");
  json_put_string(out, "name", STR("cproto"));
  json_put_string(out, "version", str_from(cproto_version()));
  json_end_object(out);
  json_end_object(out);
}

void setup_register_watchers(Session *session, Outbox *outbox) {
  if (session->abilities.watches_files)
    outbox_call(outbox, session->scratch, "watch", "client/registerCapability", WATCHERS);
}

void lsp_settings_changed(Request *request) {
  read_settings(request, json_get(request->params, "settings"));
}

void lsp_folders_changed(Request *request) {
  FOR_EACH_LINKED(const Json, folder, json_items(json_get(request->params, "event.removed")))
    session_remove_folder(request->session,
                          uri_to_path(request->arena, json_string(json_get(folder, "uri"))));

  FOR_EACH_LINKED(const Json, folder, json_items(json_get(request->params, "event.added")))
    add_folder(request, json_get(folder, "uri"));
}

// The files that matter are looked at after every message, so which ones have changed does not.
void lsp_disk_changed(Request *request) {
  index_expire_listings(&request->session->index);
}
