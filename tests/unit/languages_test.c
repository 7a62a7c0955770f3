// Whatever a schema's comments, options and file names hold, it stays text in generated code.
//
// Seeded schemas are filled with pieces from testdata/languages/awkward/, many of which hold the
// word "canary". A small lexer for each language then takes the strings and comments out of every
// output. They must all be closed, and no canary may be left. tests/integration/awkward.py gives
// schemas from the same pieces to the real interpreters.
#include "unit.h"

#include "base/ascii.h"
#include "base/escape.h"
#include "base/utf8.h"
#include "compile/compiler.h"
#include "harness/scratch.h"
#include "languages/common/generation.h"
#include "languages/languages.h"

#include <stdlib.h>

enum { SCHEMA_COUNT = 300 };

// ---- Schemas ----

typedef struct Trial {
  Arena *arena;
  uint64_t random;
  StrList texts, names;
} Trial;

static size_t pick(Trial *trial, size_t count) {
  trial->random = trial->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
  return count ? (size_t)(trial->random >> 33) % count : 0;
}

static StrList read_pieces(Arena *arena, const char *path) {
  StrList pieces = {0};
  for (Str rest = str_trim(scratch_read(arena, path)), line; str_split(&rest, '\n', &line);) {
    Buffer piece = {.arena = arena};
    assert_true(escape_decode(&piece, line));
    VECTOR_PUSH(arena, &pieces, buffer_view(&piece));
  }
  return pieces;
}

static Str awkward_text(Trial *trial) {
  ASSUME(trial->texts.items);
  Buffer text = {.arena = trial->arena};
  for (size_t count = 1 + pick(trial, 6); count; count--)
    buffer_append(&text, trial->texts.items[pick(trial, trial->texts.count)]);
  return buffer_finish(&text);
}

// It starts with a space, since a file's name is also printed as a module's, with `-` as `_`.
static Str awkward_file_name(Trial *trial, const char *start) {
  Buffer name = {.arena = trial->arena};
  buffer_format(&name, "%s ", start);
  Str text = awkward_text(trial);
  for (size_t i = 0; i < text.size; i++)
    if (text.data[i] != '/' && text.data[i] != '\\')
      buffer_push(&name, text.data[i]);
  buffer_append(&name, STR(".proto"));
  return buffer_finish(&name);
}

static void append_string(Buffer *out, Str text) {
  buffer_push(out, '"');
  escape_append(out, text);
  buffer_push(out, '"');
}

static void append_comment(Buffer *out, Str text) {
  for (Str line; str_split(&text, '\n', &line);)
    buffer_format(out, "\n//%.*s", STR_ARG(line));
  buffer_push(out, '\n');
}

// In the template, C is a comment, S a string, N a new name and I the import, each after a `$`.
static Str fill_schema(Trial *trial, const char *template, Str import, size_t *next_name) {
  Buffer out = {.arena = trial->arena};
  for (const char *at = template; *at; at++) {
    if (*at != '$')
      buffer_push(&out, *at);
    else if (*++at == 'C')
      append_comment(&out, awkward_text(trial));
    else if (*at == 'N')
      buffer_append(&out, trial->names.items[(*next_name)++ % trial->names.count]);
    else
      append_string(&out, *at == 'I' ? import : awkward_text(trial));
  }
  return buffer_view(&out);
}

static const char *const OPTIONS[] = {
    "",
    "",
    "option java_package = $S;",
    "option ruby_package = $S;",
    "option php_namespace = $S;",
    "option php_metadata_namespace = $S;",
    "option php_class_prefix = $S;",
};

static const char IMPORTED[] = "edition = '2023'; package base; %s $C message Base {}";

static const char MAIN[] =
    "edition = '2023'; package main; import public $I; %s"
    "$C message $N { $C string $N = 1 [default = $S]; $C bytes $N = 2 [default = $S];"
    "  $C oneof $N { $C .base.Base $N = 3; } $C repeated .base.Base $N = 4;"
    "  $C enum $N { $C $N = 0; } $C message $N {} }"
    "$C service $N { $C rpc $N(.base.Base) returns (stream .base.Base); }";

// Returns NULL for the rare schema that does not compile.
static Compiler *compile_awkward_schema(Trial *trial) {
  Compiler *compiler = cproto_new();
  size_t next_name = pick(trial, trial->names.count);
  Str names[] = {awkward_file_name(trial, "base"), awkward_file_name(trial, "main")};
  for (size_t i = 0; i < COUNT_OF(names); i++) {
    const char *option = OPTIONS[pick(trial, COUNT_OF(OPTIONS))];
    Str template = str_format(trial->arena, i ? MAIN : IMPORTED, option);
    Str text = fill_schema(trial, template.data, names[0], &next_name);
    cproto_add_file(compiler, names[i].data, text.data, text.size);
    cproto_add_input(compiler, names[i].data);
  }

  if (cproto_compile(compiler, CPROTO_INCLUDE_SOURCE_INFO) == CPROTO_OK)
    return compiler;
  cproto_free(compiler);
  return NULL;
}

// ---- Reading generated code ----

// A kind of string or comment.
typedef struct Enclosure {
  const char *open, *close;
  bool has_escapes;
  const char *forbidden[4]; // What would interpolate in it, or end it too.
} Enclosure;

static const Enclosure PYTHON[] = {
    {"#", "\n", false, {"\r"}},
    {"\"\"\"", "\"\"\"", true, {0}},
    {"\"", "\"", true, {"\n", "\r"}},
    {"'", "'", true, {"\n", "\r"}},
    {0},
};

static const Enclosure RUBY[] = {
    {"#", "\n", false, {"shareable_constant_value:"}},
    {"\"#{__FILE__}", "\"", true, {"#"}},
    {"\"", "\"", true, {"#{", "#$", "#@"}},
    {"'", "'", true, {0}},
    {0},
};

static const Enclosure PHP[] = {
    {"/*", "*/", false, {0}},
    {"//", "\n", false, {"?>", "\r"}},
    {"#", "\n", false, {"?>", "\r"}},
    {"\" has no value", "\"", true, {0}},
    {"\"", "\"", true, {"$"}},
    {"'", "'", true, {0}},
    {0},
};

static void require(bool holds, const char *fault, const GeneratedText *output) {
  if (!holds)
    fail_msg("%s in %s:\n%s", fault, output->name.data, output->content.data);
}

// Returns what follows the enclosure, whose opening precedes `rest`.
static Str skip_enclosed(Str rest, const Enclosure *enclosure, const GeneratedText *output) {
  while (rest.size && !str_starts_with(rest, str_from(enclosure->close))) {
    for (const char *const *forbidden = enclosure->forbidden; *forbidden; forbidden++)
      require(!str_starts_with(rest, str_from(*forbidden)), *forbidden, output);
    bool is_escape = enclosure->has_escapes && rest.data[0] == '\\' && rest.size > 1;
    require(!is_escape || strchr("\\\"xu", rest.data[1]), "an unknown escape", output);
    rest = str_drop(rest, is_escape ? 2 : 1);
  }
  require(rest.size, "an open string or comment", output);
  return str_drop(rest, strlen(enclosure->close));
}

// The output without its strings and comments.
static Str code_of(Arena *arena, const GeneratedText *output, const Enclosure *enclosures) {
  Buffer code = {.arena = arena};
  for (Str rest = output->content; rest.size;) {
    const Enclosure *enclosure = enclosures;
    while (enclosure->open && (rest.data[0] != enclosure->open[0] ||
                               !str_starts_with(rest, str_from(enclosure->open))))
      enclosure++;
    buffer_push(&code, enclosure->open ? ' ' : rest.data[0]);
    rest = enclosure->open
               ? skip_enclosed(str_drop(rest, strlen(enclosure->open)), enclosure, output)
               : str_drop(rest, 1);
  }
  return buffer_finish(&code);
}

static size_t count_of(Str text, Str needle) {
  size_t count = 0;
  for (size_t at; (at = str_find(text, needle)) != STR_NOT_FOUND; count++)
    text = str_drop(text, at + 1);
  return count;
}

static bool has_word(Str code, const char *word) {
  for (size_t at; (at = str_find(code, str_from(word))) != STR_NOT_FOUND;) {
    ASSUME(code.data);
    bool starts_word = !at || !ascii_is_word(code.data[at - 1]);
    code = str_drop(code, at + strlen(word));
    if (starts_word && (!code.size || !ascii_is_word(code.data[0])))
      return true;
  }
  return false;
}

static void check_output(Arena *arena, const GeneratedText *output, const Enclosure *enclosures) {
  Str content = output->content;
  require(utf8_is_valid(content) && !str_has_byte(content, '\0'), "bad UTF-8", output);
  require(count_of(str_before(content, '\n'), STR("Generated by cproto")), "no notice", output);
  require(!count_of(content, STR("# mypy: ignore-errors")), "a directive", output);
  require(count_of(content, STR("@@protoc_insertion_point")) ==
              (str_ends_with(output->name, STR("_pb2.py")) ? 2 : 0),
          "a stray insertion point", output);

  Str code = code_of(arena, output, enclosures);
  require(!has_word(code, "canary") && !count_of(code, STR("?>")), "text that became code", output);
  // These are among the names, and no template has them.
  static const char *const KEYWORDS[] = {"lambda", "yield", "while", "global", "async"};
  for (size_t i = 0; enclosures == PYTHON && i < COUNT_OF(KEYWORDS); i++)
    require(!has_word(code, KEYWORDS[i]), "a name that became a keyword", output);
}

// ---- The tests ----

static const struct {
  const char *name, *parameter;
  const Enclosure *enclosures;
} GENERATORS[] = {
    {"python", "", PYTHON},
    {"python", "relative_imports,pyi_out", PYTHON},
    {"grpc_python", "pyi_out", PYTHON},
    {"ruby", "relative_imports", RUBY},
    {"grpc_ruby", "", RUBY},
    {"rbs", "", RUBY},
    {"php", "", PHP},
};

// Returns whether the generator took the schema.
static bool check_generator(Arena *arena, size_t index, const Schema *schema) {
  Reporter reporter = {.arena = arena};
  const OwnJob *job = own_job_start(own_generator_named(str_from(GENERATORS[index].name)),
                                    str_from(GENERATORS[index].parameter), schema, &reporter);
  assert_non_null(job);

  GeneratedTexts outputs = {0};
  for (size_t i = 0; i < schema->inputs.count; i++)
    own_job_generate(job, schema->inputs.items[i], &outputs, &reporter);
  assert_true(outputs.count || reporter.error_count);

  FOR_EACH(const GeneratedText, output, outputs.items, outputs.count)
    check_output(arena, output, GENERATORS[index].enclosures);
  return !reporter.error_count;
}

static void text_stays_text(void **state) {
  const char *seed = getenv("CPROTO_SEED");
  Trial trial = {
      .arena = arena_child(*state),
      .random = seed ? strtoull(seed, NULL, 10) : 1,
      .texts = read_pieces(*state, TESTDATA_FOLDER "/languages/awkward/texts"),
      .names = read_pieces(*state, TESTDATA_FOLDER "/languages/awkward/names"),
  };

  size_t taken[COUNT_OF(GENERATORS)] = {0};
  for (size_t i = 0; i < SCHEMA_COUNT; i++) {
    arena_reset(trial.arena);
    Compiler *compiler = compile_awkward_schema(&trial);
    for (size_t j = 0; compiler && j < COUNT_OF(GENERATORS); j++)
      taken[j] += check_generator(trial.arena, j, &compiler->schema);
    cproto_free(compiler);
  }

  // Refusing is safe too, but tests little.
  for (size_t j = 0; j < COUNT_OF(GENERATORS); j++)
    assert_in_range(taken[j], SCHEMA_COUNT / 5, SCHEMA_COUNT);
}

static void every_byte_is_quoted_as_itself(void **state) {
  Buffer bytes = {.arena = *state};
  for (int byte = 0; byte < 256; byte++) {
    buffer_push(&bytes, (char)byte);
    buffer_push(&bytes, 'f'); // An escape must not take this in.
  }

  Str literal = quoted_bytes(*state, buffer_view(&bytes));
  Buffer decoded = {.arena = *state};
  assert_true(escape_decode(&decoded, (Str){literal.data + 1, literal.size - 2}));
  assert_str_equal(buffer_view(&decoded), buffer_view(&bytes));
}

static void only_the_generators_that_print_comments_ask_for_them(void **state) {
  (void)state;
  const OwnGenerator *python = own_generator_named(STR("python"));
  assert_false(own_generator_needs_comments(python, STR("relative_imports")));
  assert_false(own_generator_needs_comments(own_generator_named(STR("ruby")), STR("")));
  assert_true(own_generator_needs_comments(python, STR("init_files,pyi_out")));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(text_stays_text),
      UNIT_TEST(every_byte_is_quoted_as_itself),
      UNIT_TEST(only_the_generators_that_print_comments_ask_for_them),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
