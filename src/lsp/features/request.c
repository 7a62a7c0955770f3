// The steps that most handlers start with.
#include "lsp/features/request.h"

#include "source/builtin.h"

bool request_fail(Request *request, ErrorCode error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  request->message = str_vformat(request->arena, format, arguments);
  va_end(arguments);

  request->error = error;
  return false;
}

bool request_read_path(Request *request, Str *path) {
  Str uri = json_string(json_get(request->params, "textDocument.uri"));
  *path = document_path_of(request->arena, uri);
  return uri.size ||
         request_fail(request, ERROR_BAD_PARAMETERS, "\"textDocument.uri\" must be a URI");
}

static bool prepare_file(Request *request) {
  Str path;
  if (!request_read_path(request, &path))
    return false;

  request->file = snapshot_look(request->snapshot, path);
  request->source = seen_file_read(request->arena, request->file);
  if (!request->source.text.data)
    return request_fail(request, ERROR_REQUEST_FAILED, "\"%s\" is not open, and cannot be read",
                        str_without(path, STR("uri:")).data);

  // Whatever reads the file later must see the very text that the offsets are in.
  request->file->same->text = request->source.text;
  request->lines =
      line_table_make(request->arena, request->source.text, !request->file->same->document);
  return true;
}

static bool prepare_model(Request *request) {
  const Json *position = json_get(request->params, "position");
  if (!line_table_read_position(&request->lines, position, &request->offset))
    return request_fail(request, ERROR_BAD_PARAMETERS,
                        "\"position\" must have a line and a character, counted from 0");

  request->placement = placement_find(request->arena, request->snapshot, request->file);

  Compilation *compilation = compilation_start(request->snapshot, request->placement);
  compiler_add_input(compilation->compiler, STR(DESCRIPTOR_PROTO_NAME), 0);
  compilation_run(compilation);
  request->compilation = compilation;
  request->model = compilation_file(compilation, request->placement);
  return true;
}

bool request_prepare(Request *request, Preparation preparation) {
  if (preparation >= PREPARE_SNAPSHOT)
    request->snapshot = snapshot_take(request->session);
  if (preparation >= PREPARE_FILE && !prepare_file(request))
    return false;
  return preparation < PREPARE_MODEL || prepare_model(request);
}
