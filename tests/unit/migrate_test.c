// Tests that the proof of a migration can fail: each adds a wrong edit to a right plan.
#include "unit.h"

#include "migrate/migrate.h"

static const char SCHEMA[] = "syntax = \"proto2\";\n"
                             "import \"google/protobuf/descriptor.proto\";\n"
                             "extend google.protobuf.FieldOptions { optional int32 cost = 5000; }\n"
                             "enum Kind { FREE = 0; GIFT = 1; }\n"
                             "// An order.\n"
                             "message Order {\n"
                             "  optional int32 id = 1;\n"
                             "  optional string name = 2;\n"
                             "  repeated int32 sizes = 3;\n"
                             "  optional Order parent = 4;\n"
                             "  optional int32 count = 5 [default = 7, (cost) = 8];\n"
                             "  reserved 90;\n"
                             "  extensions 100;\n"
                             "  message Line {}\n"
                             "}\n"
                             "service Shop { rpc Get(Order) returns (Order); }\n"
                             "// The end.\n";

typedef struct Sabotage {
  const char *after, *insertion; // Text to add, and what it follows.
  const char *reason;
} Sabotage;

static const Sabotage SABOTAGES[] = {
    {"id = 1", " [features.field_presence = IMPLICIT]", "the presence of field \"Order.id\""},
    {"id = 1", " [features.field_presence = LEGACY_REQUIRED]",
     "the presence of field \"Order.id\""},
    {"id = 1", " [json_name = \"ID\"]", "the JSON name of field \"Order.id\""},
    {"id = 1", "0", "the number of field \"Order.id\""},
    {"int32 id", "s", "the name or place of field \"Order.id\""},
    {"name = 2", " [features.utf8_validation = VERIFY]", "the UTF-8 check of field \"Order.name\""},
    {"sizes = 3", " [features.repeated_field_encoding = PACKED]",
     "the encoding of field \"Order.sizes\""},
    {"parent = 4", " [features.message_encoding = DELIMITED]",
     "the encoding of field \"Order.parent\""},
    {"optional Order", ".Line", "the type of field \"Order.parent\""},
    {"default = 7", "0", "the default of field \"Order.count\""},
    {"(cost) = 8", "0", "the options of field \"Order.count\""},
    {"enum Kind {", " option features.enum_type = OPEN;", "the openness of enum \"Kind\""},
    {"reserved 90", ", 91", "the reservations of message \"Order\""},
    {"extensions 100", " to 101", "the extension ranges of message \"Order\""},
    {"extensions 100;", " local", "the visibility of message \"Order.Line\""},
    {"Get(", "stream ", "the signature of method \"Shop.Get\""},
    {"import ", "public ", "the imports of file \"a.proto\""},
    {"// The end.\n", "service More {}", "the number of its elements"},
    {"// An order", " of ours", "its comments"},
};

// Returns why the schema is refused, or NULL.
static const char *migrate_with(Arena *arena, const char *after, const char *insertion) {
  Compiler *compiler = cproto_new();
  Compiler *definitions = cproto_new();
  Compiler *checker = cproto_new();
  compiler->settings.keeps_syntax = true;
  tree_add_memory_file(&compiler->arena, &compiler->tree, STR("a.proto"), str_from(SCHEMA));
  compiler_add_input(compiler, STR("a.proto"), 0);
  assert_true(compiler_run(compiler, 0));
  MigrateJob job = {.arena = arena,
                    .compiler = compiler,
                    .goal = {.edition = EDITION_2024,
                             .pins[LANGUAGE_CPP] = true,
                             .catalog = catalog_load(definitions)}};
  migrate_plan(&job);

  Migration *migration = &job.migrations.items[0];
  const char *place = strstr(SCHEMA, after);
  assert_non_null(place);
  edits_insert(&migration->edits, (uint32_t)(place + strlen(after) - SCHEMA), str_from(insertion));
  bool is_proven = migrate_prove(&job, checker);
  assert_int_equal(is_proven, !migration_is_refused(migration));
  cproto_free(checker);
  cproto_free(definitions);
  cproto_free(compiler);
  return is_proven ? NULL : migration->reporter.list.items[0]->message;
}

static void a_harmless_edit_passes(void **state) {
  assert_null(migrate_with(*state, "id = 1", " [features.field_presence = EXPLICIT]"));
}

static void each_change_of_meaning_is_caught(void **state) {
  FOR_EACH(const Sabotage, wrong, SABOTAGES, COUNT_OF(SABOTAGES)) {
    const char *message = migrate_with(*state, wrong->after, wrong->insertion);
    assert_non_null(message);
    assert_string_equal(
        message,
        str_format(*state, "cannot move to edition 2024: %s would change", wrong->reason).data);
  }
}

static void a_change_in_a_pinned_language_is_caught(void **state) {
  assert_string_equal(migrate_with(*state, "name = 2", " [features.(pb.cpp).string_type = VIEW]"),
                      "cannot move to edition 2024: the string type of field \"Order.name\" would "
                      "change in C++");
}

static void text_that_does_not_compile_is_caught(void **state) {
  assert_non_null(strstr(migrate_with(*state, "id = 1", "; int32 other = 1"), "used twice"));
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(a_harmless_edit_passes),
      UNIT_TEST(each_change_of_meaning_is_caught),
      UNIT_TEST(a_change_in_a_pinned_language_is_caught),
      UNIT_TEST(text_that_does_not_compile_is_caught),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
