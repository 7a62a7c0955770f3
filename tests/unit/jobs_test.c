// Output and diagnostics do not depend on --jobs, for a project large enough to start threads.
#include "unit.h"

#include "harness/execute.h"
#include "source/builtin.h"
#include "source/tree.h"

enum { FILE_COUNT = 320, MESSAGE_COUNT = 10, FIELD_COUNT = 12, FAULT_SPACING = 40 };

// What file `i` has besides its messages.
typedef void Extra(Buffer *out, int i);

static const char OPTIONS[] = "syntax = \"proto3\";\n"
                              "import \"google/protobuf/descriptor.proto\";\n"
                              "message Rule { string name = 1; repeated int32 sizes = 2; }\n"
                              "extend google.protobuf.FieldOptions { Rule rule = 50000; }\n";

// Files import towards the start, so the graph is deep, and wide in places.
static void append_file(Buffer *out, int i, Extra *extra) {
  buffer_format(out, "syntax = \"proto3\";\npackage shop.p%d;\nimport \"options.proto\";\n", i % 7);
  int used = i % 5 ? i / 2 : MAX(i - 5, 0);
  if (i)
    buffer_format(out, "import %s\"f%d.proto\";\n", i % 3 ? "" : "public ", used);
  extra(out, i);
  for (int message = 0; message < MESSAGE_COUNT; message++) {
    buffer_format(out, "// Message %d of file %d.\nmessage M%d_%d {\n", message, i, i, message);
    for (int field = 1; field <= FIELD_COUNT; field++)
      buffer_format(out,
                    "  // The next field, with a comment as long as real ones are.\n"
                    "  p%d.M%d_%d field_%d = %d;\n",
                    used % 7, used, field % MESSAGE_COUNT, field, field);
    buffer_format(out,
                  "  map<string, int32> counts = 99 [(rule) = {name: \"r\" sizes: [%d]}];\n}\n", i);
  }
}

static CaseFileList make_project(Arena *arena, Extra *extra) {
  CaseFileList files = {0};
  Buffer inputs = {.arena = arena};
  for (int i = 0; i < FILE_COUNT; i++) {
    Buffer text = {.arena = arena};
    append_file(&text, i, extra);
    VECTOR_PUSH(arena, &files,
                (CaseFile){.name = str_format(arena, "f%d.proto", i), .bytes = buffer_view(&text)});
    int input = i * 77 % FILE_COUNT; // Scrambled, and some files are only imported.
    if (input % 11 != 3)
      buffer_format(&inputs, "f%d.proto\n", input);
  }
  VECTOR_PUSH(arena, &files, (CaseFile){.name = STR("options.proto"), .bytes = str_from(OPTIONS)});
  VECTOR_PUSH(arena, &files, (CaseFile){.name = STR("inputs"), .bytes = buffer_view(&inputs)});
  return files;
}

// Returns the one outcome.
static Outcome compile_files(Arena *arena, CaseFileList files, const char *flags) {
  static const int JOBS[] = {1, 2, 7, 16};
  Outcome first = {0};
  FOR_EACH(const int, jobs, JOBS, COUNT_OF(JOBS)) {
    Str command = str_format(arena, "--jobs=%d %s -o out.pb @inputs", *jobs, flags);
    Outcome outcome = execute(arena, CPROTO_BINARY, &files, command);
    if (jobs == JOBS)
      first = outcome;
    assert_str_equal(outcome.errors, first.errors);
    assert_int_equal(outcome.status, first.status);
    assert_int_equal(outcome.written.count, outcome.status == 0);
    for (size_t i = 0; i < MIN(outcome.written.count, first.written.count); i++)
      assert_true(str_equal(outcome.written.items[i].bytes, first.written.items[i].bytes));
  }
  return first;
}

static Outcome compile_with_any_jobs(Arena *arena, Extra *extra, const char *flags) {
  return compile_files(arena, make_project(arena, extra), flags);
}

static void assert_mentions(const Outcome *outcome, const char *text) {
  if (str_find(outcome->errors, str_from(text)) == STR_NOT_FOUND)
    fail_msg("no \"%s\" in:\n%s", text, outcome->errors.data);
}

static void add_nothing(Buffer *out, int i) {
  (void)out;
  (void)i;
}

static void clean_project(void **state) {
  Outcome outcome =
      compile_with_any_jobs(*state, add_nothing, "--include_imports --include_source_info");
  assert_str_is(outcome.errors, "");
  assert_int_equal(outcome.status, 0);
}

static void add_warnings(Buffer *out, int i) {
  if (i % FAULT_SPACING == 1)
    buffer_append_text(out, "import \"google/protobuf/empty.proto\";\n");
  if (i % FAULT_SPACING == 2)
    buffer_format(out,
                  "import \"google/protobuf/descriptor.proto\";\n"
                  "extend google.protobuf.FileOptions { bool shared_%d = 50001; }\n",
                  i);
}

static void project_with_warnings(void **state) {
  Outcome outcome = compile_with_any_jobs(*state, add_warnings, "");
  assert_int_equal(outcome.status, 0);
  assert_mentions(&outcome, "[unused_import]");
  assert_mentions(&outcome, "[extension_number]");
}

// In files that nothing imports, so that no error hides another.
static void add_clashes(Buffer *out, int i) {
  if (i > FILE_COUNT / 2 && i % 10 == 1)
    buffer_append_text(out, "message Twin {}\n");
  if (i > FILE_COUNT / 2 && i % 10 == 2)
    buffer_format(out, "message Lost%d { Absent absent = 1; M7_1 not_imported = 2; }\n", i);
}

static void project_with_clashes(void **state) {
  Outcome outcome = compile_with_any_jobs(*state, add_clashes, "--color=always");
  assert_int_equal(outcome.status, 1);
  assert_mentions(&outcome, "Twin");
  assert_mentions(&outcome, "Absent");
}

static void add_broken_imports(Buffer *out, int i) {
  add_warnings(out, i);
  int place = i < FILE_COUNT / 4 ? 0 : i % FAULT_SPACING;
  if (place == 11)
    buffer_append_text(out, "import \"missing.proto\";\n");
  if (place == 12)
    buffer_append_text(out, "message Broken { int32 = 1; }\n");
  if (place >= 16 && place <= 18) // A cycle of three.
    buffer_format(out, "import \"f%d.proto\";\n", place == 18 ? i - 2 : i + 1);
}

static void project_with_broken_imports(void **state) {
  Outcome outcome = compile_with_any_jobs(*state, add_broken_imports, "");
  assert_int_equal(outcome.status, 1);
  assert_mentions(&outcome, "missing.proto");
  assert_mentions(&outcome, "f296.proto");
  assert_mentions(&outcome, "f292.proto:5:");
}

// Large files are started out of order.
static void add_own_option(Buffer *out, int i) {
  buffer_append_text(out, "option shop_note = \"n\";\n");
  buffer_fill(out, '\n', i % 100 == 1 ? 300000 + (size_t)i : 0);
}

// Such a file governs all that is loaded after it, importer or not, and nothing before it.
static void project_with_its_own_descriptor_proto(void **state) {
  Source standard = {.name = STR(DESCRIPTOR_PROTO_NAME)};
  assert_int_equal(tree_load_builtin(&standard), 0);
  size_t at =
      str_find(standard.text, STR("message FileOptions {")) + strlen("message FileOptions {");
  Str own = str_format(*state, "%.*s optional string shop_note = 77;%s", (int)at,
                       standard.text.data, standard.text.data + at);
  CaseFileList files = make_project(*state, add_own_option);
  VECTOR_PUSH(*state, &files, (CaseFile){.name = standard.name, .bytes = own});
  VECTOR_PUSH(*state, &files,
              (CaseFile){.name = STR("early.proto"), .bytes = STR("option shop_note = 'e';")});
  VECTOR_PUSH(*state, &files,
              (CaseFile){.name = STR("late.proto"), .bytes = STR("option shop_note = 'l';")});

  Outcome outcome = compile_files(*state, files, "options.proto late.proto");
  assert_str_is(outcome.errors, "");
  outcome = compile_files(*state, files, "early.proto options.proto late.proto");
  assert_true(str_starts_with(outcome.errors, STR("early.proto:1:8: unknown file option")));
  assert_int_equal(str_find(outcome.errors, STR("late.proto")), STR_NOT_FOUND);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(clean_project),
      UNIT_TEST(project_with_warnings),
      UNIT_TEST(project_with_clashes),
      UNIT_TEST(project_with_broken_imports),
      UNIT_TEST(project_with_its_own_descriptor_proto),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
