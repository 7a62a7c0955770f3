// The public API, as the header describes it. tests/allocation has leaks and exhaustion.
#include "unit.h"

#include "cproto/cproto.h"
#include "harness/scratch.h"

#include <pthread.h>

static void add_text(cproto_compiler *compiler, const char *name, const char *text) {
  assert_int_equal(cproto_add_file(compiler, name, text, strlen(text)), CPROTO_OK);
}

// With a.proto as its input.
static cproto_compiler *compiler_of(const char *text) {
  cproto_compiler *compiler = cproto_new();
  add_text(compiler, "a.proto", text);
  assert_int_equal(cproto_add_input(compiler, "a.proto"), CPROTO_OK);
  return compiler;
}

// Compiles, and frees the compiler. The data is NULL after any failure.
static Str finish(Arena *arena, cproto_compiler *compiler, unsigned flags) {
  const uint8_t *bytes;
  size_t size;
  Str set = {0};
  if (cproto_compile(compiler, flags) == CPROTO_OK &&
      cproto_descriptor_set(compiler, &bytes, &size) == CPROTO_OK)
    set = str_copy(arena, (Str){(const char *)bytes, size});
  cproto_free(compiler);
  return set;
}

static bool holds(Str set, const char *text) {
  assert_non_null(set.data);
  return str_find(set, str_from(text)) != STR_NOT_FOUND;
}

static void a_file_in_memory_compiles(void **state) {
  char text[] = "syntax = 'proto3'; message A {}";
  cproto_compiler *compiler = compiler_of(text);
  memset(text, '?', sizeof text); // Arguments are copied.
  assert_str_is(finish(*state, compiler, 0), "\n\026\n\007a.proto\"\003\n\001Ab\006proto3");
  assert_string_equal(cproto_version(), CPROTO_VERSION);
}

static void nothing_compiles_too(void **state) {
  Str set = finish(*state, cproto_new(), 0);
  assert_non_null(set.data);
  assert_int_equal(set.size, 0);

  cproto_compiler *compiler = cproto_new();
  assert_int_equal(cproto_add_file(compiler, "a.proto", NULL, 0), CPROTO_OK);
  cproto_add_input(compiler, "a.proto");
  assert_str_is(finish(*state, compiler, 0), "\n\t\n\007a.proto");
}

static void each_flag_adds_its_part(void **state) {
  static const char TEXT[] =
      "syntax = 'proto2'; import 'google/protobuf/descriptor.proto';\n// COMMENT\n"
      "extend google.protobuf.FileOptions {\n"
      "  optional string s = 5000 [retention = RETENTION_SOURCE]; }\n"
      "option (s) = 'RETAINED';";
  for (unsigned flags = 0; flags < CPROTO_EXPERIMENTAL_EDITIONS; flags++) {
    Str set = finish(*state, compiler_of(TEXT), flags);
    assert_int_equal(holds(set, "FieldDescriptorProto"), !!(flags & CPROTO_INCLUDE_IMPORTS));
    assert_int_equal(holds(set, "COMMENT"), !!(flags & CPROTO_INCLUDE_SOURCE_INFO));
    assert_int_equal(holds(set, "RETAINED"), !!(flags & CPROTO_RETAIN_OPTIONS));
  }
  static const char UNSTABLE[] = "edition = 'UNSTABLE';";
  assert_null(finish(*state, compiler_of(UNSTABLE), 0).data);
  assert_non_null(finish(*state, compiler_of(UNSTABLE), CPROTO_EXPERIMENTAL_EDITIONS).data);
}

static void assert_diagnostic(const cproto_diagnostic *actual, cproto_diagnostic expected) {
  assert_int_equal(actual->severity, expected.severity);
  assert_string_equal(actual->path, expected.path);
  assert_int_equal(actual->line, expected.line);
  assert_int_equal(actual->column, expected.column);
  assert_true(holds(str_from(actual->message), expected.message));
  assert_string_equal(actual->name, expected.name);
}

static void diagnostics_have_places(void **state) {
  (void)state;
  cproto_compiler *compiler =
      compiler_of("syntax = 'proto3';\nimport 'google/protobuf/any.proto';");
  add_text(compiler, "b.proto", "syntax = 'proto3';\nmessage B {\n\tbool a = 1;\n bool b = 1; }");
  cproto_add_input(compiler, "b.proto");
  cproto_add_input(compiler, "absent.proto");
  assert_int_equal(cproto_compile(compiler, 0), CPROTO_FAILED);
  static const cproto_diagnostic EXPECTED[] = {
      {CPROTO_WARNING, "a.proto", 2, 1, "any.proto", "unused_import"},
      {CPROTO_ERROR, "b.proto", 4, 11, "used twice", ""},
      {CPROTO_NOTE, "b.proto", 3, 18, "\"a\"", ""},
      {CPROTO_ERROR, "", 0, 0, "absent.proto", ""},
  };
  assert_int_equal(cproto_diagnostic_count(compiler), COUNT_OF(EXPECTED));
  for (size_t i = 0; i < COUNT_OF(EXPECTED); i++)
    assert_diagnostic(cproto_diagnostic_at(compiler, i), EXPECTED[i]);
  assert_null(cproto_diagnostic_at(compiler, COUNT_OF(EXPECTED)));
  cproto_free(compiler);
}

typedef struct Loader {
  Buffer asked;
  char text[64]; // Reused for each file.
  pthread_t caller;
} Loader;

// Has every file but those with "no" in their names.
static const char *load(void *context, const char *name, size_t *size) {
  Loader *loader = context;
  assert_true(pthread_equal(pthread_self(), loader->caller));
  buffer_format(&loader->asked, "%s ", name);
  Str text = str_format(loader->asked.arena, "syntax = 'proto3'; message Loaded%zu {}",
                        loader->asked.size);
  memset(loader->text, '?', sizeof loader->text);
  *size = text.size;
  return strstr(name, "no") ? NULL : memcpy(loader->text, text.data, text.size);
}

static void places_are_searched_in_order(void **state) {
  Arena *arena = *state;
  const char *folder = scratch_create(arena);
  static const struct {
    const char *path, *text;
  } FILES[] = {
      {"one/a.proto", "message HiddenByMemory {}"},
      {"one/b.proto", "message FirstRoot {}"},
      {"two/b.proto", "message HiddenByRoot {}"},
      {"three/c.proto", "message UnderPrefix {}"},
  };
  for (size_t i = 0; i < COUNT_OF(FILES); i++)
    scratch_write(arena, str_format(arena, "%s/%s", folder, FILES[i].path).data,
                  str_from(FILES[i].text));
  cproto_compiler *compiler =
      compiler_of("import 'b.proto'; import 'lib/c.proto'; import 'd.proto';"
                  "import 'google/protobuf/any.proto'; message InMemory {}");
  cproto_add_root(compiler, "", str_format(arena, "%s/one", folder).data);
  cproto_add_root(compiler, "", str_format(arena, "%s/two", folder).data);
  cproto_add_root(compiler, "lib", str_format(arena, "%s/three", folder).data);
  Loader loader = {.asked = {.arena = arena}, .caller = pthread_self()};
  cproto_set_loader(compiler, load, &loader);

  Str set = finish(arena, compiler, CPROTO_INCLUDE_IMPORTS);
  assert_true(holds(set, "InMemory") && holds(set, "FirstRoot") && holds(set, "UnderPrefix"));
  assert_true(holds(set, "Loaded8") && holds(set, "Loaded34"));
  assert_false(holds(set, "Hidden") || holds(set, "type_url"));
  assert_str_is(buffer_view(&loader.asked), "d.proto google/protobuf/any.proto ");
  scratch_remove(arena, folder);
}

static void a_loader_is_asked_once_on_the_callers_thread(void **state) {
  cproto_compiler *compiler = compiler_of("import 'no.proto'; import '0.proto';");
  add_text(compiler, "b.proto", "import 'no.proto'; import '../up.proto';");
  add_text(compiler, "c.proto", "message C { optional Unknown u = 1; }");
  cproto_add_input(compiler, "b.proto");
  cproto_add_input(compiler, "c.proto");
  Buffer expected = {.arena = *state};
  buffer_append_text(&expected, "no.proto ");
  for (int i = 0; i < 200; i++) {
    cproto_add_input(compiler, str_format(*state, "%d.proto", i).data);
    buffer_format(&expected, "%d.proto ", i);
  }
  Loader loader = {.asked = {.arena = *state}, .caller = pthread_self()};
  cproto_set_loader(compiler, load, &loader);
  cproto_set_jobs(compiler, 4);
  assert_null(finish(*state, compiler, 0).data);
  assert_str_equal(buffer_view(&loader.asked), buffer_view(&expected));
}

static void bad_arguments_change_nothing(void **state) {
  cproto_compiler *compiler = compiler_of("message A {}");
  const uint8_t *bytes;
  size_t size;
  assert_int_equal(cproto_add_root(compiler, NULL, "."), CPROTO_MISUSE);
  assert_int_equal(cproto_add_root(compiler, "", NULL), CPROTO_MISUSE);
  assert_int_equal(cproto_add_file(compiler, NULL, "", 0), CPROTO_MISUSE);
  assert_int_equal(cproto_add_file(compiler, "a.proto", NULL, 1), CPROTO_MISUSE);
  assert_int_equal(cproto_add_input(compiler, NULL), CPROTO_MISUSE);
  assert_int_equal(cproto_compile(compiler, CPROTO_EXPERIMENTAL_EDITIONS << 1), CPROTO_MISUSE);
  assert_int_equal(cproto_descriptor_set(compiler, &bytes, &size), CPROTO_MISUSE);
  assert_str_equal(finish(*state, compiler, 0), finish(*state, compiler_of("message A {}"), 0));
}

static void a_compiler_compiles_once(void **state) {
  (void)state;
  for (int is_good = 0; is_good < 2; is_good++) {
    cproto_compiler *compiler = compiler_of(is_good ? "message A {}" : "message");
    assert_int_equal(cproto_compile(compiler, 0), is_good ? CPROTO_OK : CPROTO_FAILED);
    assert_int_equal(cproto_compile(compiler, 0), CPROTO_MISUSE);
    assert_int_equal(cproto_add_root(compiler, "", "."), CPROTO_MISUSE);
    assert_int_equal(cproto_add_file(compiler, "b.proto", "", 0), CPROTO_MISUSE);
    assert_int_equal(cproto_add_input(compiler, "a.proto"), CPROTO_MISUSE);
    assert_int_equal(cproto_set_loader(compiler, NULL, NULL), CPROTO_MISUSE);
    assert_int_equal(cproto_set_jobs(compiler, 1), CPROTO_MISUSE);
    const uint8_t *bytes[2] = {0};
    size_t size;
    assert_int_equal(cproto_descriptor_set(compiler, NULL, &size), CPROTO_MISUSE);
    assert_int_equal(cproto_descriptor_set(compiler, bytes, NULL), CPROTO_MISUSE);
    for (size_t i = 0; i < 2; i++)
      assert_int_equal(cproto_descriptor_set(compiler, &bytes[i], &size),
                       is_good ? CPROTO_OK : CPROTO_MISUSE);
    assert_ptr_equal(bytes[0], bytes[1]);
    cproto_free(compiler);
  }
}

static void a_null_compiler_is_out_of_memory(void **state) {
  (void)state;
  assert_int_equal(cproto_add_input(NULL, "a.proto"), CPROTO_NO_MEMORY);
  assert_int_equal(cproto_compile(NULL, 0), CPROTO_NO_MEMORY);
  assert_int_equal(cproto_diagnostic_count(NULL), 0);
  assert_null(cproto_diagnostic_at(NULL, 0));
  cproto_free(NULL);
}

typedef struct Client {
  pthread_t thread;
  unsigned jobs;
  Arena arena;
  Str set;
} Client;

// With enough inputs that the compiler starts threads of its own. cmocka cannot assert here.
static void *run_client(void *context) {
  Client *client = context;
  cproto_compiler *compiler = cproto_new();
  for (int i = 0; i < 100; i++) {
    const char *name = str_format(&client->arena, "%d.proto", i).data;
    Str text = str_format(&client->arena,
                          "edition = '2023'; import 'google/protobuf/any.proto'; // Comment\n"
                          "message M%d { google.protobuf.Any a = 1 [deprecated = true];"
                          " double d = 2 [default = 0.%d]; }",
                          i, i);
    cproto_add_file(compiler, name, text.data, text.size);
    cproto_add_input(compiler, name);
  }
  cproto_set_jobs(compiler, client->jobs);
  client->set =
      finish(&client->arena, compiler, CPROTO_INCLUDE_IMPORTS | CPROTO_INCLUDE_SOURCE_INFO);
  return NULL;
}

static void threads_have_a_compiler_each(void **state) {
  (void)state;
  Client clients[6] = {0};
  for (unsigned i = 0; i < COUNT_OF(clients); i++) {
    clients[i].jobs = i;
    assert_int_equal(pthread_create(&clients[i].thread, NULL, run_client, &clients[i]), 0);
  }
  FOR_EACH(Client, client, clients, COUNT_OF(clients))
    assert_int_equal(pthread_join(client->thread, NULL), 0);
  assert_true(holds(clients[0].set, "M99"));
  FOR_EACH(Client, client, clients, COUNT_OF(clients))
    assert_str_equal(client->set, clients[0].set);
  FOR_EACH(Client, client, clients, COUNT_OF(clients))
    arena_release(&client->arena);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(a_file_in_memory_compiles),
      UNIT_TEST(nothing_compiles_too),
      UNIT_TEST(each_flag_adds_its_part),
      UNIT_TEST(diagnostics_have_places),
      UNIT_TEST(places_are_searched_in_order),
      UNIT_TEST(a_loader_is_asked_once_on_the_callers_thread),
      UNIT_TEST(bad_arguments_change_nothing),
      UNIT_TEST(a_compiler_compiles_once),
      UNIT_TEST(a_null_compiler_is_out_of_memory),
      UNIT_TEST(threads_have_a_compiler_each),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
