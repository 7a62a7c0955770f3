// Request: one call of the client's, and its answer.
//
// A handler writes one JSON value into `result`, or nothing for null, or fails the request. The
// server's table of methods says how much is prepared for it.
#pragma once

#include "lsp/protocol/json_output.h"
#include "lsp/protocol/positions.h"
#include "lsp/workspace/compilation.h"

typedef enum ErrorCode {
  ERROR_NONE = 0,
  ERROR_BAD_JSON = -32700,
  ERROR_BAD_REQUEST = -32600,
  ERROR_UNKNOWN_METHOD = -32601,
  ERROR_BAD_PARAMETERS = -32602,
  ERROR_INTERNAL = -32603,
  ERROR_NOT_INITIALIZED = -32002,
  ERROR_REQUEST_FAILED = -32803,
} ErrorCode;

// Each includes those before it.
typedef enum Preparation {
  PREPARE_NOTHING,
  PREPARE_SNAPSHOT,
  PREPARE_FILE,
  PREPARE_MODEL,
} Preparation;

typedef struct Request {
  Session *session;
  Arena *arena;
  const Json *params;

  Buffer result;
  ErrorCode error;
  Str message; // Of the error; without one, a warning for the editor to show.

  // PREPARE_SNAPSHOT
  Snapshot *snapshot;
  // PREPARE_FILE: the one that `textDocument` names, which need not be open.
  SeenFile *file;
  Source source;
  LineTable lines;
  // PREPARE_MODEL
  uint32_t offset; // Of `position`.
  const Placement *placement;
  const Compilation *compilation; // descriptor.proto is in it too.
  const File *model;              // May be NULL.
} Request;

typedef void RequestHandler(Request *request);

// Returns false after failing the request.
bool request_prepare(Request *request, Preparation preparation);

// Returns false: `return request_fail(...)`.
bool request_fail(Request *request, ErrorCode error, const char *format, ...) PRINTF_LIKE(3, 4);

// The path of `textDocument.uri`, as document_path_of() gives it. Returns false after failing the
// request.
bool request_read_path(Request *request, Str *path);
