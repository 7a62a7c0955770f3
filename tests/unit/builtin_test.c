// The built-in files: generators that write code for them find a comment on every definition.
#include "unit.h"

#include "compile/compiler.h"
#include "languages/common/comments.h"
#include "model/element.h"
#include "source/builtin.h"

typedef struct Census {
  Arena *arena;
  Comments comments;
  size_t commented;
  Buffer bare; // The names of the others.
} Census;

static bool is_of_map_entry(const Element *element) {
  const Element *owner = element->kind == KIND_FIELD ? element->parent : element;
  return owner->kind == KIND_MESSAGE && as_message(owner)->is_map_entry;
}

static void count_element(void *context, const Element *element) {
  Census *census = context;
  if (element->kind == KIND_FILE || element->kind == KIND_EXTENSION_RANGE ||
      is_of_map_entry(element))
    return;
  if (comment_on(&census->comments, element).size)
    census->commented++;
  else
    buffer_format(&census->bare, "%s ", element_full_name(census->arena, element));
}

static void every_definition_has_a_comment(void **state) {
  Compiler *compiler = cproto_new();
  FOR_EACH(const BuiltinFile, file, BUILTIN_FILES, BUILTIN_FILE_COUNT)
    cproto_add_input(compiler, file->name.data);
  assert_int_equal(cproto_compile(compiler, CPROTO_INCLUDE_SOURCE_INFO), CPROTO_OK);

  Census census = {.arena = *state, .bare = {.arena = *state}};
  FOR_EACH(const File *const, file, compiler->schema.inputs.items, compiler->schema.inputs.count) {
    census.comments = comments_of_file(*state, *file);
    file_visit(*file, count_element, &census);
  }
  cproto_free(compiler);
  assert_str_is(buffer_view(&census.bare), "");
  assert_true(census.commented > 500);
}

int main(void) {
  const struct CMUnitTest tests[] = {UNIT_TEST(every_definition_has_a_comment)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}
