// The language server: bytes in, bytes out. It runs on one thread, and never reads its input or
// ends the program itself.
//
//   Server *server = server_new(arena, &options, write_bytes, context);
//   while (server_is_running(server)) {
//     if (more input comes at once, or within SERVER_POLL_MILLISECONDS)
//       server_receive(server, bytes);
//     if (no more input is waiting)
//       server_refresh(server);
//   }
//
// An edit only changes the text. Checking waits for server_refresh() or for a request, so edits
// that have queued up cost one check between them.
#pragma once

#include "lsp/workspace/session.h"

// How often the disk is looked at, for the clients that tell of no changes there.
enum { SERVER_POLL_MILLISECONDS = 500 };

typedef struct Server Server;

// It lives in `arena`, which must have a guard. The sink gets whole messages.
Server *server_new(Arena *arena, const ServerOptions *options, ByteSink *sink, void *context);

// Handles every message that these bytes complete.
void server_receive(Server *server, Str bytes);

// Checks the open documents for which anything has changed, in the editor or on the disk.
void server_refresh(Server *server);

// False after `exit`, or once the sink has failed.
bool server_is_running(const Server *server);

bool server_was_shut_down(const Server *server);
