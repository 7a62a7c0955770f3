// Prints a language server's messages briefly, for lsp-client.c. It is JSON without the noise:
//
//   result:
//     - {uri: a.proto, range: 3:8-3:13 "Order"}
//
// A range is followed by the text that it covers, and URIs start at the current folder.
#pragma once

#include "base/json_string.h"
#include "base/map.h"
#include "base/path.h"
#include "base/scan.h"
#include "lsp/protocol/positions.h"
#include "lsp/protocol/uri.h"

#include <stdio.h>

typedef struct Printer {
  Arena *arena;
  Str root_uri;
  Str subject_uri; // Of the last request: what a range is in, if nothing says otherwise.
  StrMap texts;    // Of the open documents, by URI.
} Printer;

// With no data, the document is closed.
static inline void printer_set_text(Printer *p, Str uri, Str text) {
  Str *copy = text.data ? ARENA_NEW(p->arena, Str) : NULL;
  if (copy)
    *copy = scan_padded_copy(p->arena, text);
  *str_map_slot(p->arena, &p->texts, uri) = copy;
}

// As an editor would show it.
static inline Str printer_text(Printer *p, Str uri) {
  const Str *open = str_map_get(&p->texts, uri);
  if (open)
    return *open;

  Str path = uri_to_path(p->arena, uri);
  Source *source = source_new(p->arena, path.data ? path : STR(""), ORIGIN_DISK);
  if (source_read_text(p->arena, source))
    return scan_padded_copy(p->arena, STR(""));
  return str_without(source->text, STR("\xef\xbb\xbf"));
}

static inline void print_string(Printer *p, Str text) {
  if (path_is_within(text, p->root_uri) && text.size > p->root_uri.size) {
    printf("%.*s", STR_ARG(str_drop(text, p->root_uri.size + 1)));
    return;
  }
  Buffer quoted = {.arena = p->arena};
  json_append_string(&quoted, text);
  printf("%.*s", STR_ARG(buffer_view(&quoted)));
}

static inline void print_range(Printer *p, const Json *range, Str uri) {
  printf("%.*s:%.*s-%.*s:%.*s", STR_ARG(json_get(range, "start.line")->text),
         STR_ARG(json_get(range, "start.character")->text),
         STR_ARG(json_get(range, "end.line")->text),
         STR_ARG(json_get(range, "end.character")->text));

  LineTable lines = line_table_make(p->arena, printer_text(p, uri), false);
  Span span = {0};
  line_table_read_range(&lines, range, &span);
  Str covered = str_drop(str_take(lines.text, span.end), span.start);
  if (covered.size && !str_has_byte(covered, '\n')) {
    printf(" ");
    print_string(p, covered);
  }
}

static inline void print_value(Printer *p, const Json *value, Str uri, int indent);

static inline void print_object(Printer *p, const Json *object, Str uri, int indent) {
  const Json *own_uri = json_get(object, "uri");
  if (!own_uri)
    own_uri = json_get(object, "textDocument.uri");
  uri = own_uri ? own_uri->text : uri;

  const char *separator = "";
  printf("{");
  FOR_EACH_LINKED(const Json, member, object->first) {
    if (str_is(member->key, "sortText") || str_is(member->key, "serverInfo"))
      continue;
    bool is_uri = str_has_byte(member->key, ':');
    printf("%s", separator);
    if (is_uri)
      print_string(p, member->key);
    printf("%.*s:%s", STR_ARG(is_uri ? STR("") : member->key), json_items(member) ? "" : " ");
    print_value(p, member, is_uri ? member->key : uri, indent);
    separator = ", ";
  }
  printf("}");
}

static inline void print_value(Printer *p, const Json *value, Str uri, int indent) {
  if (json_get(value, "start.line")) {
    print_range(p, value, uri);
  } else if (value->kind == JSON_OPEN_OBJECT) {
    print_object(p, value, uri, indent);
  } else if (value->kind == JSON_STRING) {
    print_string(p, value->text);
  } else if (value->kind != JSON_OPEN_ARRAY) {
    printf("%.*s", STR_ARG(value->text));
  } else if (!value->first) {
    printf("[]");
  }

  FOR_EACH_LINKED(const Json, item, json_items(value)) {
    printf("\n%*s- ", indent + 2, "");
    print_value(p, item, uri, indent + 2);
  }
}

static inline void print_message(Printer *p, const Json *message) {
  Str method = json_string(json_get(message, "method"));
  FOR_EACH_LINKED(const Json, member, message->first) {
    bool is_usual_id = str_is(member->key, "id") && str_is(member->text, "step");
    if (is_usual_id || str_is(member->key, "jsonrpc") || str_is(member->key, "method"))
      continue;

    Str name = str_is(member->key, "params") ? str_after_last(method, '/') : member->key;
    printf("%.*s:%s", STR_ARG(name), json_items(member) ? "" : " ");
    print_value(p, member, p->subject_uri, 0);
    printf("%s", member->next ? ", " : "\n");
  }
}
