// Plays a script against a language server, and prints what the server says.
//
//   lsp-client PROGRAM ARGUMENT... <script
//
// A step is a line. FILE is a path or a URI, strings are JSON's, a "|" in one marks the cursor, and
// $ROOT is the URI of the current folder.
//
//   start [MEMBERS]             Initializes, as a capable client; MEMBERS replace the defaults.
//   open FILE ["TEXT"]          The text is the disk's, unless it is given.
//   edit FILE "OLD", "NEW"      Replaces the first OLD.
//   close FILE
//   ask METHOD FILE ["BEFORE|AFTER"[, "NEW NAME"]]     Asks for textDocument/METHOD there.
//   request METHOD [PARAMS]
//   notify METHOD [PARAMS]
//   send BODY                   Sends a message of any content.
//   bytes "TEXT"                Sends bytes with no header.
//   write FILE "TEXT"           Changes the disk, and tells nobody.
//   remove FILE
//   wait                        Waits until the server says something of its own accord.
//
// A step that ends in " &" is sent together with the next. See lsp_printer.h for what is printed.
#include "lsp_printer.h"

#include "harness/scratch.h"
#include "lsp/protocol/framing.h"
#include "lsp/protocol/json_output.h"
#include "lsp/protocol/uri.h"
#include "os/file.h"
#include "os/folder.h"

#include <signal.h>
#include <stdio.h>
#include <sys/wait.h>
#include <unistd.h>

#define CAPABILITIES                                                                               \
  "\"capabilities\":{\"textDocument\":{\"publishDiagnostics\":{\"relatedInformation\":true},"      \
  "\"documentSymbol\":{\"hierarchicalDocumentSymbolSupport\":true}}}"

typedef struct Client {
  Arena *arena;
  Printer printer;
  pid_t server;
  int to_server, from_server;
  FrameReader input;
  Buffer queued;
  int version;
  bool has_ended;
} Client;

// ---- Messages ----

static void start_server(Client *c, char **command) {
  int input[2];
  int output[2];
  harness_require(pipe(input) == 0, "pipe");
  harness_require(pipe(output) == 0, "pipe");
  c->server = fork();
  harness_require(c->server >= 0, "fork");

  if (c->server == 0) {
    dup2(input[0], STDIN_FILENO);
    dup2(output[1], STDOUT_FILENO);
    close(input[1]);
    close(output[0]);
    execv(command[0], command);
    _exit(1);
  }
  close(input[0]);
  close(output[1]);
  c->to_server = input[1];
  c->from_server = output[0];
  signal(SIGPIPE, SIG_IGN);
}

static const Json *parse(Arena *arena, Str text) {
  const Json *value = json_parse_tree(text, &(Reporter){.arena = arena});
  if (!value)
    harness_fail("bad JSON: %.*s", STR_ARG(text));
  return value;
}

// Answers to an `id` of "quiet" are not printed.
static void queue(Client *c, const char *id, const char *method, Str params) {
  Buffer message = {.arena = c->arena};
  json_put_object(&message, NULL);
  json_put_string(&message, "jsonrpc", STR("2.0"));
  if (id)
    json_put_string(&message, "id", str_from(id));
  json_put_string(&message, "method", str_from(method));
  if (params.size)
    json_put_raw(&message, "params", params);
  json_end_object(&message);
  frame_append(&c->queued, buffer_view(&message));
}

// Prints the next message, and returns its `id` if that is a string.
static Str receive(Client *c) {
  Str body;
  for (FrameKind kind; (kind = frame_reader_next(&c->input, &body)) != FRAME_MESSAGE;) {
    if (kind != FRAME_INCOMPLETE)
      harness_fail("the server sent a bad header");

    char bytes[4096];
    ssize_t size = read(c->from_server, bytes, sizeof bytes);
    c->has_ended = size <= 0;
    if (c->has_ended)
      return STR("");
    frame_reader_add(&c->input, (Str){bytes, (size_t)size});
  }

  const Json *message = parse(c->arena, body);
  Str id = json_string(json_get(message, "id"));
  if (!str_is(id, "quiet") && !str_is(id, "sync"))
    print_message(&c->printer, message);
  return id;
}

// The server answers in order, so once it has refused this it has said all that it had to.
static void synchronise(Client *c) {
  queue(c, "sync", "$/sync", STR(""));
  file_write(c->to_server, buffer_view(&c->queued));
  c->queued.size = 0;

  while (!c->has_ended && !str_is(receive(c), "sync"))
    continue;
}

// ---- Steps ----

typedef struct Step {
  Str rest;              // Of the line, after the step's name and its METHOD.
  Str method, file, uri; // Those that it has.
  Str first, second;     // Its strings.
} Step;

// It counts by itself, so that the server's way of counting is not taken on trust.
static Str position_of(Arena *arena, Str text, size_t offset) {
  int line = 0;
  int character = 0;
  for (size_t at = 0; at < offset; at++) {
    uint8_t byte = (uint8_t)text.data[at];
    bool ends_line = byte == '\n' || (byte == '\r' && text.data[at + 1] != '\n');
    line += ends_line;
    character = ends_line ? 0 : character + (byte < 0x80 || byte >= 0xc0) + (byte >= 0xf0);
  }
  return str_format(arena, "{\"line\":%d,\"character\":%d}", line, character);
}

static size_t find(Str text, Str part) {
  size_t start = str_find(text, part);
  if (start == STR_NOT_FOUND)
    harness_fail("the document has no \"%.*s\"", STR_ARG(part));
  return start;
}

static void put_range(Buffer *out, Str text, size_t start, size_t end) {
  json_put_object(out, "range");
  json_put_raw(out, "start", position_of(out->arena, text, start));
  json_put_raw(out, "end", position_of(out->arena, text, end));
  json_end_object(out);
}

// Leaves both objects open.
static Buffer start_params(Client *c, const Step *step) {
  Buffer params = {.arena = c->arena};
  json_put_object(&params, NULL);
  json_put_object(&params, "textDocument");
  json_put_string(&params, "uri", step->uri);
  return params;
}

static void step_start(Client *c, const Step *step) {
  queue(c, "quiet", "initialize",
        str_format(c->arena, "{%.*s%s\"rootUri\":\"%s\"," CAPABILITIES "}", STR_ARG(step->rest),
                   step->rest.size ? "," : "", c->printer.root_uri.data));
  queue(c, NULL, "initialized", STR("{}"));
}

static void step_open(Client *c, const Step *step) {
  Str text = step->first.data ? step->first : printer_text(&c->printer, step->uri);
  printer_set_text(&c->printer, step->uri, text);

  Buffer params = start_params(c, step);
  json_put_number(&params, "version", ++c->version);
  json_put_string(&params, "text", text);
  buffer_append_text(&params, "}}");
  queue(c, NULL, "textDocument/didOpen", buffer_view(&params));
}

static void step_edit(Client *c, const Step *step) {
  Str text = printer_text(&c->printer, step->uri);
  size_t start = find(text, step->first);
  size_t end = start + step->first.size;
  printer_set_text(&c->printer, step->uri,
                   str_format(c->arena, "%.*s%.*s%.*s", STR_ARG(str_take(text, start)),
                              STR_ARG(step->second), STR_ARG(str_drop(text, end))));

  Buffer params = start_params(c, step);
  json_put_number(&params, "version", ++c->version);
  buffer_append_text(&params, "},\"contentChanges\":[{");
  put_range(&params, text, start, end);
  json_put_string(&params, "text", step->second);
  buffer_append_text(&params, "}]}");
  queue(c, NULL, "textDocument/didChange", buffer_view(&params));
}

static void step_close(Client *c, const Step *step) {
  printer_set_text(&c->printer, step->uri, (Str){0});
  Buffer params = start_params(c, step);
  buffer_append_text(&params, "}}");
  queue(c, NULL, "textDocument/didClose", buffer_view(&params));
}

// It gives every member that any of the methods takes.
static void step_ask(Client *c, const Step *step) {
  Buffer params = start_params(c, step);
  buffer_append_text(&params, "},\"context\":{\"includeDeclaration\":true}");

  if (step->first.data) {
    Str text = printer_text(&c->printer, step->uri);
    Str before = str_before(step->first, '|');
    Str whole = str_format(c->arena, "%.*s%.*s", STR_ARG(before),
                           STR_ARG(str_after_last(step->first, '|')));
    size_t cursor = find(text, whole) + before.size;
    json_put_raw(&params, "position", position_of(c->arena, text, cursor));
    put_range(&params, text, cursor, cursor);
  }
  if (step->second.data)
    json_put_string(&params, "newName", step->second);
  json_end_object(&params);

  c->printer.subject_uri = step->uri;
  queue(c, "step", str_format(c->arena, "textDocument/%s", step->method.data).data,
        buffer_view(&params));
}

static void step_request(Client *c, const Step *step) {
  queue(c, "step", step->method.data, step->rest);
}

static void step_notify(Client *c, const Step *step) {
  queue(c, NULL, step->method.data, step->rest);
}

static void step_send(Client *c, const Step *step) {
  frame_append(&c->queued, step->rest);
}

static void step_bytes(Client *c, const Step *step) {
  buffer_append(&c->queued, json_string(parse(c->arena, step->rest)));
}

// The server must not see half of it.
static void step_write(Client *c, const Step *step) {
  scratch_write(c->arena, ".new", step->first);
  scratch_make_parents(c->arena, step->file.data);
  harness_require(rename(".new", step->file.data) == 0, step->file.data);
}

static void step_remove(Client *c, const Step *step) {
  (void)c;
  harness_require(remove(step->file.data) == 0, step->file.data);
}

static void step_wait(Client *c, const Step *step) {
  (void)step;
  receive(c);
}

typedef struct StepKind {
  const char *name;
  void (*play)(Client *c, const Step *step);
  bool has_method, has_file, is_silent;
} StepKind;

static const StepKind STEP_KINDS[] = {
    {.name = "start", step_start},
    {.name = "open", step_open, .has_file = true},
    {.name = "edit", step_edit, .has_file = true},
    {.name = "close", step_close, .has_file = true},
    {.name = "ask", step_ask, .has_method = true, .has_file = true},
    {.name = "request", step_request, .has_method = true},
    {.name = "notify", step_notify, .has_method = true},
    {.name = "send", step_send},
    {.name = "bytes", step_bytes},
    {.name = "write", step_write, .has_file = true, .is_silent = true},
    {.name = "remove", step_remove, .has_file = true, .is_silent = true},
    {.name = "wait", step_wait},
};

static Str take_word(Arena *arena, Str *line) {
  Str word = str_before(*line, ' ');
  *line = str_trim(str_drop(*line, word.size));
  return str_copy(arena, word);
}

static Step read_step(Client *c, const StepKind *kind, Str line) {
  Arena *arena = c->arena;
  Step step = {.method = kind->has_method ? take_word(arena, &line) : STR("")};
  step.rest = line;
  if (!kind->has_file)
    return step;

  step.file = step.uri = take_word(arena, &line);
  if (!str_has_byte(step.file, ':'))
    step.uri = path_join(arena, c->printer.root_uri, step.file);

  const Json *strings = json_items(parse(arena, str_format(arena, "[%.*s]", STR_ARG(line))));
  step.first = json_string(strings);
  step.second = json_string(strings ? strings->next : NULL);
  return step;
}

static Str expand_root(const Client *c, Str line) {
  Buffer out = {.arena = c->arena};
  for (size_t at; (at = str_find(line, STR("$ROOT"))) != STR_NOT_FOUND;) {
    buffer_append(&out, str_take(line, at));
    buffer_append(&out, c->printer.root_uri);
    line = str_drop(line, at + STR("$ROOT").size);
  }
  buffer_append(&out, line);
  return buffer_finish(&out);
}

static void play(Client *c, Str line) {
  printf("> %.*s\n", STR_ARG(line));
  bool is_held_back = str_ends_with(line, STR(" &"));
  line = expand_root(c, str_take(line, line.size - (is_held_back ? 2 : 0)));
  Str name = take_word(c->arena, &line);

  FOR_EACH(const StepKind, kind, STEP_KINDS, COUNT_OF(STEP_KINDS)) {
    if (!str_is(name, kind->name))
      continue;
    Step step = read_step(c, kind, line);
    kind->play(c, &step);
    if (!is_held_back && !kind->is_silent)
      synchronise(c);
    return;
  }
  harness_fail("there is no step \"%s\"", name.data);
}

// A server that the script has left running is shut down properly.
static void finish(Client *c) {
  bool was_ended_by_script = c->has_ended;
  queue(c, "quiet", "shutdown", STR(""));
  queue(c, NULL, "exit", STR(""));
  synchronise(c);

  int status;
  harness_require(waitpid(c->server, &status, 0) == c->server, "waitpid");
  if (!WIFEXITED(status))
    printf("the server was ended by signal %d\n", WTERMSIG(status));
  else if (was_ended_by_script || WEXITSTATUS(status))
    printf("the server ended with status %d\n", WEXITSTATUS(status));
}

int main(int argc, char **argv) {
  if (argc < 2)
    harness_fail("usage: lsp-client PROGRAM ARGUMENT... <script");
  Arena arena = {0};
  FileContents script;
  harness_require(file_read_standard_input(&arena, LARGEST_MESSAGE, &script) == 0, "the script");

  Client client = {.arena = &arena, .input.input.arena = &arena, .queued.arena = &arena};
  client.printer =
      (Printer){.arena = &arena, .root_uri = uri_from_path(&arena, folder_resolve(&arena, "."))};
  start_server(&client, argv + 1);

  for (Str rest = script.bytes, line; str_split(&rest, '\n', &line);)
    if (line.size && line.data[0] != '#')
      play(&client, line);
  finish(&client);

  arena_release(&arena);
  return 0;
}
