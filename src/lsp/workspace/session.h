// Session: all that lasts from one message to the next.
//
// That is little: the open documents, the settings, and an index of the disk. No compiled model is
// kept. A file and its imports compile in a millisecond or two, so each answer starts afresh, and
// none can be stale.
#pragma once

#include "lsp/workspace/documents.h"
#include "lsp/workspace/index.h"
#include "project/config.h"

// From the command line.
typedef struct ServerOptions {
  Str current_folder;   // Absolute.
  SourceTree tree;      // Only its roots count.
  ConfigChoice config;  // Its path is absolute.
  const bool *is_muted; // For each Warning; or NULL.
  unsigned jobs;
} ServerOptions;

// What the client has said that it can do.
typedef struct ClientAbilities {
  bool shows_related_places;
  bool shows_markdown;
  bool nests_symbols;
  bool takes_versioned_edits;
  bool watches_files;
} ClientAbilities;

typedef struct WorkspaceFolder {
  Str path;
  Str place; // The same without links.
} WorkspaceFolder;

typedef struct Session {
  Arena *arena;
  Arena *scratch; // For one piece of work; see session_end_work().
  ServerOptions options;
  ClientAbilities abilities;
  VECTOR(WorkspaceFolder) folders;
  Arena *roots_arena;
  SourceTree given; // Its roots are those of the command line, and then the client's.
  Str well_known_folder;
  Documents documents;
  Index index;
  VECTOR(Compiler *) compilers; // Of the present piece of work.
} Session;

void session_start(Session *session, Arena *parent, const ServerOptions *options);

// These make every document due for another check.
void session_add_folder(Session *session, Str path);
void session_remove_folder(Session *session, Str path);
// Each root is spelled as for -I, and a relative one starts at session_home().
void session_set_client_roots(Session *session, PathList roots);

// The first workspace folder, or else the current one.
Str session_home(const Session *session);

// A compiler that lasts until the piece of work ends. arena_release() on its arena gives most of
// the memory back early.
Compiler *session_new_compiler(Session *session);
Compiler *session_new_parallel_compiler(Session *session);

// Frees the compilers, and empties `scratch`. It also serves after memory has run out.
void session_end_work(Session *session);
