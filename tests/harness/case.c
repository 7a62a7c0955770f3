// Reading and writing case files.
#include "harness/case.h"

#include "base/escape.h"
#include "base/number.h"

const char *const VERDICT_NAMES[] = {"accept", "warn", "reject", "own"};

typedef struct Reader {
  Arena *arena;
  const char *path;
  Str rest;
  unsigned line; // Of the last line taken.
} Reader;

static _Noreturn void malformed(const Reader *reader, const char *problem) {
  harness_fail("%s:%u: %s", reader->path, reader->line, problem);
}

static bool take_prefix(Str *text, const char *prefix) {
  if (!str_starts_with(*text, str_from(prefix)))
    return false;
  *text = str_drop(*text, strlen(prefix));
  return true;
}

static Str take_line(Reader *reader) {
  size_t size = str_find_byte(reader->rest, '\n');
  reader->line++;
  if (size == STR_NOT_FOUND)
    malformed(reader, "the last line has no line end");
  Str line = str_take(reader->rest, size);
  reader->rest = str_drop(reader->rest, size + 1);
  return line;
}

// Takes lines up to the next case, or the next that starts with one of the marks.
static Str take_until(Reader *reader, Str mark, Str other_mark) {
  const char *start = reader->rest.data;
  while (reader->rest.size && !str_starts_with(reader->rest, STR("=== ")) &&
         !str_starts_with(reader->rest, mark) && !str_starts_with(reader->rest, other_mark))
    take_line(reader);
  return str_between(start, reader->rest.data);
}

static Str take_input_section(Reader *reader) {
  return take_until(reader, STR("--- "), STR(">>> "));
}

CaseFile *case_file_find(const CaseFileList *files, Str name) {
  FOR_EACH(CaseFile, file, files->items, files->count)
    if (str_equal(file->name, name))
      return file;
  return NULL;
}

static Str unescape(const Reader *reader, Str body) {
  Buffer joined = {.arena = reader->arena};
  for (Str line; str_split(&body, '\n', &line);)
    buffer_append(&joined, line);
  Buffer bytes = {.arena = reader->arena};
  if (!escape_decode(&bytes, buffer_finish(&joined)))
    malformed(reader, "the file that ends here has a malformed escape");
  return buffer_finish(&bytes);
}

// file = "--- " name [ " (" trait { ", " trait } ")" ] lines
static void read_file(Reader *reader, Case *c) {
  Str name = take_line(reader);
  Str body = take_input_section(reader);
  Str traits = {0};
  size_t open = str_find(name, STR(" ("));
  if (open != STR_NOT_FOUND && str_ends_with(name, STR(")"))) {
    traits = str_drop(str_take(name, name.size - 1), open + 2);
    name = str_take(name, open);
  }
  if (!case_file_find(&c->files, name))
    VECTOR_PUSH(reader->arena, &c->files, (CaseFile){.name = str_copy(reader->arena, name)});
  CaseFile *file = case_file_find(&c->files, name);

  uint64_t times = 1;
  for (Str trait; str_split(&traits, ',', &trait);) {
    trait = str_trim(trait);
    if (str_is(trait, "escaped"))
      body = unescape(reader, body);
    else if (str_is(trait, "executable"))
      file->is_executable = true;
    else if (!take_prefix(&trait, "times ") || !number_parse_integer(trait, &times))
      malformed(reader, "the file that ends here may be escaped, executable or times N");
  }
  Buffer bytes = {.arena = reader->arena};
  buffer_append(&bytes, file->bytes);
  for (; times; times--)
    buffer_append(&bytes, body);
  file->bytes = buffer_finish(&bytes);
}

static void read_title(Reader *reader, Case *c) {
  Str title = take_line(reader);
  c->line = reader->line;
  str_split(&title, ' ', &c->name);
  while (!str_is(title, VERDICT_NAMES[c->verdict]))
    if (c->verdict++ == VERDICT_OWN)
      malformed(reader, "a title is a name, then accept, warn, reject or own");
}

static void read_commands(Reader *reader, Case *c) {
  Str head = take_input_section(reader);
  for (Str line; str_split(&head, '\n', &line);) {
    if (take_prefix(&line, "$"))
      VECTOR_PUSH(reader->arena, &c->runs, (Run){.command = str_trim(line)});
    else if (line.size && line.data[0] != '#')
      malformed(reader, "lines between a title and the files start with # or $");
  }
}

static void add_default_runs(const Reader *reader, Case *c) {
  static const char *const FLAGS[] = {"--include_imports",
                                      "--include_source_info --retain_options"};
  if (!c->files.count)
    malformed(reader, "the case that ends here has neither a command line nor a file");
  for (size_t i = 0; i < COUNT_OF(FLAGS); i++) {
    Str command =
        str_format(reader->arena, "-I. -o out.pb %s '%s'", FLAGS[i], c->files.items[0].name.data);
    VECTOR_PUSH(reader->arena, &c->runs, (Run){.command = command, .repeats_set = i > 0});
  }
}

// result = ">>> run " number ": " ( "the same" | effects messages )
static void read_results(Reader *reader, Case *c) {
  for (size_t i = 0; reader->rest.size && !str_starts_with(reader->rest, STR("=== ")); i++) {
    if (!take_prefix(&reader->rest, str_format(reader->arena, ">>> run %zu: ", i + 1).data))
      malformed(reader, "the next line should start the result of the next run, or a case");
    Transcript result;
    result.effects = take_until(reader, STR(">>> run "), STR(">>> stderr"));
    result.messages = take_until(reader, STR(">>> run "), STR(">>> run "));
    if (i >= c->runs.count)
      continue; // Its command line has been removed; recording drops it.
    bool repeats = i > 0 && str_is(result.effects, "the same\n");
    c->runs.items[i].expected = repeats ? c->runs.items[i - 1].expected : result;
  }
}

static void read_into(Arena *arena, const char *path, CaseList *cases) {
  Reader reader = {arena, path, scratch_read(arena, path), 0};
  cases->preamble = take_until(&reader, STR("=== "), STR("=== "));
  for (const char *start = reader.rest.data; take_prefix(&reader.rest, "=== ");
       start = reader.rest.data) {
    Case c = {0};
    read_title(&reader, &c);
    read_commands(&reader, &c);
    while (take_prefix(&reader.rest, "--- "))
      read_file(&reader, &c);
    c.inputs = str_between(start, reader.rest.data);
    if (!c.runs.count)
      add_default_runs(&reader, &c);
    read_results(&reader, &c);
    VECTOR_PUSH(arena, cases, c);
  }
}

CaseList cases_read(Arena *arena, const char *path) {
  CaseList cases = {0};
  read_into(arena, path, &cases);
  return cases;
}

CaseList cases_read_all(Arena *arena) {
  CaseList cases = {0};
  StrList names = scratch_list(arena, TESTDATA_FOLDER);
  FOR_EACH(const Str, name, names.items, names.count)
    if (str_ends_with(*name, STR(".txt")))
      read_into(arena, str_format(arena, "%s/%s", TESTDATA_FOLDER, name->data).data, &cases);
  return cases;
}

static void format_results(Buffer *out, const Case *c) {
  Transcript last = {0};
  for (size_t i = 0; i < c->runs.count && c->runs.items[i].expected.effects.data; i++) {
    Transcript result = c->runs.items[i].expected;
    buffer_format(out, ">>> run %zu: ", i + 1);
    if (str_equal(result.effects, last.effects) && str_equal(result.messages, last.messages)) {
      buffer_append_text(out, "the same\n");
    } else {
      buffer_append(out, result.effects);
      buffer_append(out, result.messages);
    }
    last = result;
  }
}

Str cases_format(Arena *arena, const CaseList *cases) {
  Buffer out = {.arena = arena};
  buffer_append(&out, cases->preamble);
  FOR_EACH(const Case, c, cases->items, cases->count) {
    buffer_append(&out, c->inputs);
    format_results(&out, c);
  }
  return buffer_finish(&out);
}
