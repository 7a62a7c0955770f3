// `cproto lsp`: a language server on standard input and output.
#include "cli/commands/commands.h"

#include "lsp/server/server.h"
#include "os/file.h"
#include "os/folder.h"

enum { READ_SIZE = 256 * 1024 };

typedef struct Settings {
  ConfigChoice config;
} Settings;

static const Flag FLAGS[] = {
    {.name = "--config",
     .value = "FILE",
     FLAG_STORES(Settings, config.path),
     .help = "The configuration for all files. The default is the cproto.txtpb that is nearest to "
             "each, or else the buf.yaml."},
    {.name = "--no-config", FLAG_SETS(Settings, config.is_none), .help = "Read no configuration."},
    {.name = "--stdio", .help = "No effect; some editors add it."},
    {.name = "--clientProcessId", .value = "N", .help = "Likewise."},
};

static ServerOptions make_options(Workspace *w, const Settings *settings) {
  Str here = path_without_last_slash(folder_resolve(w->arena, "."));
  ServerOptions options = {.current_folder = here,
                           .tree = w->compiler->tree,
                           .config = settings->config,
                           .is_muted = w->console.is_muted,
                           .jobs = w->compiler->jobs};
  if (options.config.path.size)
    options.config.path = path_absolute(w->arena, here, options.config.path);
  return options;
}

static void serve(Workspace *w, Server *server) {
  char *bytes = arena_alloc(w->arena, READ_SIZE);
  int patience = SERVER_POLL_MILLISECONDS;

  while (server_is_running(server)) {
    size_t size = READ_SIZE;
    int error = terminal_read(bytes, &size, patience);
    if (error == ETIMEDOUT) {
      server_refresh(server);
      patience = SERVER_POLL_MILLISECONDS;
    } else if (error) {
      report_error(&w->console.reporter, NO_SPAN, "cannot read standard input: %s",
                   file_error_text(w->arena, error));
      return;
    } else if (!size) {
      server_refresh(server);
      return;
    } else {
      server_receive(server, (Str){bytes, size});
      patience = 0;
    }
  }
}

ExitStatus command_lsp(Workspace *w) {
  static const CommandHelp HELP = {
      .operands = "",
      .about =
          "Serves an editor, by the Language Server Protocol on standard input and output. "
          "Roots come from -I or the editor's settings, or else from cproto.txtpb or buf.yaml, "
          "or else are worked out from each file's package and imports.\n"
          "The exit status is 0 if the editor asked for a shutdown, and otherwise 1."};
  Settings settings = {0};
  if (!workspace_parse(w, &HELP, FLAG_GROUP("Serving", FLAGS, &settings)))
    return w->status;
  if (w->project.paths.count)
    return workspace_misuse(w, "\"cproto lsp\" takes no files; the editor names them");
  console_flush(&w->console);

  ServerOptions options = make_options(w, &settings);
  Server *server = server_new(w->arena, &options, console_sink, &w->console);
  serve(w, server);
  return server_was_shut_down(server) ? STATUS_CLEAN : STATUS_FAILED;
}
