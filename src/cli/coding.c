// Finding the type, reading standard input, and protoc's three modes.
#include "cli/coding.h"

#include "base/suggest.h"
#include "base/utf8.h"
#include "cli/input_kind.h"
#include "compile/set_search.h"
#include "model/element.h"
#include "model/lookup.h"
#include "os/file.h"
#include "text/input.h"
#include "text/line_ends.h"
#include "text/writer.h"
#include "value/binary_check.h"

#include <errno.h>

typedef struct TypeSearch {
  Arena *arena;
  Suggestion near;
  Str completion; // A full name that ends in what was typed.
} TypeSearch;

static void offer_type(void *context, const Element *element) {
  TypeSearch *search = context;
  if (element->kind != KIND_MESSAGE || search->completion.size)
    return;

  Str name = str_from(element_full_name(search->arena, element));
  Str typed = search->near.typed;
  suggest_offer(&search->near, name);
  if (str_ends_with(name, typed) &&
      (name.size == typed.size || name.data[name.size - typed.size - 1] == '.'))
    search->completion = name;
}

static void report_unknown_type(Workspace *w, Str name) {
  TypeSearch search = {w->arena, {.typed = str_without(name, STR("."))}, {0}};
  const FileList *files = &w->compiler->schema.files;
  for (size_t i = files->count; i-- > 0;)
    file_visit(files->items[i], offer_type, &search);

  if (search.completion.size)
    search.near.best = search.completion;
  report_error(&w->console.reporter, NO_SPAN, "unknown message type \"%.*s\"%s", STR_ARG(name),
               search.near.best.size ? suggest_phrase(w->arena, &search.near)
                                     : "; give its full name, and the file that defines it");
}

const Message *coding_find_type(Workspace *w, Str name, bool searches_sets) {
  if (searches_sets && !set_search_compile(w->compiler, name)) {
    console_print(&w->console, STREAM_ERRORS, w->compiler->reporter.list);
    w->status = STATUS_FAILED;
    return NULL;
  }

  const Element *found = schema_find(&w->compiler->schema, name);
  if (found && found->kind == KIND_MESSAGE)
    return as_message(found);

  w->status = STATUS_MISUSE;
  if (found)
    report_error(&w->console.reporter, NO_SPAN, "%s \"%.*s\" is not a message type",
                 element_noun(found), STR_ARG(name));
  else
    report_unknown_type(w, name);
  return NULL;
}

Source *coding_read_input(Workspace *w, bool is_text) {
  FileContents contents;
  int error = file_read_standard_input(w->arena, MESSAGE_SIZE_LIMIT, &contents);
  if (error) {
    report_error(&w->console.reporter, NO_SPAN, "cannot read standard input: %s",
                 error == EFBIG ? "it is larger than the limit of 2 GiB"
                                : file_error_text(w->arena, error));
    return NULL;
  }

  Source *source = source_new(w->arena, STR("input"), ORIGIN_MEMORY);
  source->text = contents.bytes;
  if (!is_text)
    return source;

  if (!source_decode(w->arena, source, contents.bytes)) {
    report_error(&w->console.reporter, NO_SPAN,
                 "standard input starts as UTF-16, but is not valid UTF-16");
    return NULL;
  }
  // Otherwise the first comment would hide the whole message.
  source_replace_cr(w->arena, source);
  return source;
}

// NULL if there is nothing to say.
static const char *advice_for(InputKind kind, bool is_convert) {
  switch (kind) {
  case INPUT_TEXT_FORMAT:
    return is_convert ? "the text format, not binary: pass --from=text"
                      : "the text format, not binary: --encode reads that";
  case INPUT_JSON:
    return is_convert ? "JSON, not binary: pass --from=json"
                      : "JSON, not binary: \"cproto convert --from=json\" reads that";
  case INPUT_HEX:
    return "hexadecimal text, not binary: turn it into bytes first";
  case INPUT_BASE64:
    return "base64 text, not binary: turn it into bytes first";
  case INPUT_UTF16:
    return "UTF-16 text, not binary, as \">\" in Windows PowerShell makes of any output";
  case INPUT_OTHER_TEXT:
    return "text, not binary";
  case INPUT_BINARY:
    break;
  }
  return NULL;
}

bool coding_check_binary(Workspace *w, const Message *message, WireRules rules,
                         Reporter *reporter) {
  Str bytes = reporter->source->text;
  Diagnostic *error = binary_find_fault(message, bytes, rules, reporter);
  if (!error)
    return true;

  const char *advice = advice_for(input_kind_of(bytes), w->command != NULL);
  if (advice)
    error->message =
        str_format(w->arena, "%s; the input looks like %s", error->message, advice).data;
  return false;
}

bool coding_print_text(Workspace *w, const Message *message, Str bytes) {
  return text_write_pieces(w->arena, console_sink, &w->console, message, bytes);
}

static bool encode(Workspace *w, const Message *message, bool is_deterministic,
                   Reporter *reporter) {
  Str text = reporter->source->text;
  if (utf8_mark_size(text) || str_starts_with(text, STR("\xff\xfe")) ||
      str_starts_with(text, STR("\xfe\xff")))
    return report_failure(reporter, (Span){0, 0},
                          "--encode takes no byte order mark, as in protoc; save the file as plain "
                          "UTF-8, or use \"cproto convert\"");
  text_check_line_ends(reporter);

  TextInput input = {&w->compiler->schema, message, .sorts_maps = is_deterministic,
                     .names_paths = true};
  Str bytes;
  return text_input_read(&input, reporter, &bytes) && console_write(&w->console, bytes);
}

static bool decode(Workspace *w, const Message *message, Reporter *reporter) {
  return coding_check_binary(w, message, WIRE_AS_PROTOC, reporter) &&
         coding_print_text(w, message, reporter->source->text);
}

bool coding_run(Workspace *w, const CodingRequest *request) {
  const Message *message = NULL;
  if (request->mode != CODING_DECODE_RAW) {
    message = coding_find_type(w, request->type_name, request->searches_sets);
    if (!message)
      return false;
  }
  Source *input = coding_read_input(w, false);
  if (!input)
    return false;

  Reporter *reporter = REPORTER_FOR(&w->findings, input);
  bool is_done = request->mode == CODING_ENCODE
                     ? encode(w, message, request->is_deterministic, reporter)
                     : decode(w, message, reporter);
  console_print(&w->console, STREAM_ERRORS, w->findings.list);
  return is_done;
}
