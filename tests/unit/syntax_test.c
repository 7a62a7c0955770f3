// The lexer, the tree's spans and comment attachment. The grammar's rules are in testdata/.
#include "sources.h"

#include "syntax/comments.h"
#include "syntax/lexer.h"
#include "syntax/parse.h"

static Lexer lexer_on(Arena *arena, const char *text, Dialect dialect) {
  Reporter *reporter = reporter_on(arena, str_from(text));
  Lexer lexer;
  lexer_start(&lexer, reporter->source->text.data, (Span){0, (uint32_t)strlen(text)}, dialect,
              reporter);
  return lexer;
}

// Each token as a letter for its kind, then its text.
static Str tokens_of(Arena *arena, const char *text, Dialect dialect) {
  static const char LETTERS[] = {
      [TOKEN_WORD] = 'w',   [TOKEN_INTEGER] = 'i', [TOKEN_FLOAT] = 'f',
      [TOKEN_STRING] = 's', [TOKEN_SYMBOL] = 'p',  [TOKEN_INVALID] = '!'};
  Buffer out = {.arena = arena};
  for (Lexer lexer = lexer_on(arena, text, dialect); lexer.token.kind != TOKEN_END;
       lexer_next(&lexer))
    buffer_format(&out, "%c:%.*s ", LETTERS[lexer.token.kind], STR_ARG(lexer_text(&lexer)));
  return str_trim(buffer_view(&out));
}

static void cuts_text_into_tokens(void **state) {
  assert_str_is(tokens_of(*state, "a_1.b=-0x1F/* x */017 // y\n1. .5e-3'\\''\"'\";", DIALECT_PROTO),
                "w:a_1 p:. w:b p:= p:- i:0x1F i:017 f:1. f:.5e-3 s:'\\'' s:\"'\" p:;");
}

static void a_malformed_token_is_one_token(void **state) {
  assert_str_is(tokens_of(*state, "1a.b 08 0x 1e+ '\\q' 'open\nnext", DIALECT_PROTO),
                "!:1a.b !:08 !:0x !:1e+ !:'\\q' !:'open w:next");
}

static void dialects_differ_in_comments_and_floats(void **state) {
  const char *text = "1f # a\nb // c";
  assert_str_is(tokens_of(*state, text, DIALECT_PROTO), "!:1f p:# w:a w:b");
  assert_str_is(tokens_of(*state, text, DIALECT_LITERAL), "!:1f w:b");
  assert_str_is(tokens_of(*state, text, DIALECT_TEXT), "f:1f w:b p:/ p:/ w:c");
}

static void joins_and_decodes_adjacent_strings(void **state) {
  Buffer spill = {.arena = *state};
  Lexer lexer = lexer_on(*state, "'plain', 'a\\n' /* */ \"\\x62\" ;", DIALECT_PROTO);
  assert_str_is(lexer_take_strings(&lexer, &spill), "plain");
  assert_true(lexer_take(&lexer, ','));
  assert_str_is(lexer_take_strings(&lexer, &spill), "a\nb");
  assert_true(lexer_at(&lexer, ';'));
}

static void the_tree_keeps_the_place_of_each_part(void **state) {
  Reporter *reporter =
      reporter_on(*state, STR("edition = '2024';\n"
                              "message M { repeated . a /**/ . B b = 0x10 [(c).d = -1]; }"));
  const AstFile *file = parse_file(*state, reporter);
  assert_non_null(file);
  assert_int_equal(file->edition, EDITION_2024);
  const AstField *field = as_ast_field(file->decl.children->next->children);
  const Source *source = reporter->source;
  assert_int_equal(field->number, 16);
  assert_str_is(field->type.name.text, ".a.B");
  assert_str_is(source_slice(source, field->type.name.span), ". a /**/ . B");
  assert_str_is(source_slice(source, field->label_span), "repeated");
  assert_str_is(source_slice(source, field->number_span), "0x10");
  assert_str_is(source_slice(source, field->decl.brackets), "[(c).d = -1]");
  assert_str_is(source_slice(source, field->decl.options->name_span), "(c).d");
  assert_str_is(source_slice(source, field->decl.options->value.span), "-1");
}

static void recovers_at_the_next_statement(void **state) {
  Reporter *reporter = reporter_on(*state, STR("syntax = 'proto3';\n"
                                               "message A { int32 = 1; int32 b = 2; }\n"
                                               "enum { X = 0; }\n"
                                               "message B { int32 c 3; }\n"));
  assert_non_null(parse_file(*state, reporter)->holes);
  assert_int_equal(reporter->list.count, 3);
  for (size_t i = 0; i < reporter->list.count; i++) {
    Position start, end;
    assert_true(diagnostic_locate(*state, reporter->list.items[i], &start, &end));
    assert_int_equal(start.line, i + 2);
  }
}

static void append_comment(Buffer *out, const char *role, Str text, Span comment) {
  if (!comment.end)
    return;
  buffer_format(out, "%s<", role);
  comments_append_text(out, text, comment);
  buffer_push(out, '>');
}

// The comments after the `;` that the text starts with.
static Str comments_of(Arena *arena, const char *source) {
  Str text = scan_padded_copy(arena, str_from(source));
  Gap gap = {0};
  comments_read_gap(arena, text, 1, &gap);
  Buffer out = {.arena = arena};
  append_comment(&out, "trailing", text, gap.trailing);
  FOR_EACH(const Span, comment, gap.detached.items, gap.detached.count)
    append_comment(&out, "detached", text, *comment);
  append_comment(&out, "leading", text, gap.leading);
  return buffer_view(&out);
}

static void attaches_comments(void **state) {
  assert_str_is(comments_of(*state, "; // a\n// b\n\n// c\n  // d\nx"),
                "trailing< a\n>detached< b\n>leading< c\n d\n>");
  assert_str_is(comments_of(*state, ";\n// a\n\nx"), "trailing< a\n>");
  assert_str_is(comments_of(*state, ";\n// a\n}"), "trailing< a\n>");
  assert_str_is(comments_of(*state, ";\n/* a\n * b\n */ x"), "leading< a\n b\n>");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(cuts_text_into_tokens),
      UNIT_TEST(a_malformed_token_is_one_token),
      UNIT_TEST(dialects_differ_in_comments_and_floats),
      UNIT_TEST(joins_and_decodes_adjacent_strings),
      UNIT_TEST(the_tree_keeps_the_place_of_each_part),
      UNIT_TEST(recovers_at_the_next_statement),
      UNIT_TEST(attaches_comments),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
