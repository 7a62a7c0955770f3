// Diagnostics as text.
#include "sources.h"

#include "diag/render.h"

static Str rendered(const Reporter *reporter, RenderStyle style) {
  Buffer out = {.arena = reporter->arena};
  for (size_t i = 0; i < reporter->list.count; i++)
    render_diagnostic(&out, reporter->list.items[i], style);
  return buffer_finish(&out);
}

// Of an error at the word "here".
static Str excerpt_of(Arena *arena, Str text) {
  Reporter *reporter = reporter_on(arena, text);
  uint32_t start = (uint32_t)str_find(text, STR("here"));
  report_error(reporter, (Span){start, start + 4}, "wrong");
  Str all = rendered(reporter, (RenderStyle){.excerpt = true});
  return str_drop(all, str_find_byte(all, '\n') + 1);
}

static Reporter *report_one_of_each(Arena *arena) {
  Reporter *reporter = reporter_on(arena, STR("one\n\ttwo\n"));
  Diagnostic *error = report_error(reporter, (Span){5, 8}, "wrong");
  report_note(reporter, error, reporter->source, (Span){0, 1}, "see");
  report_warning(reporter, WARNING_UNUSED_IMPORT, (Span){1, 3}, "odd");
  return reporter;
}

static void has_both_of_protocs_shapes(void **state) {
  Reporter *reporter = report_one_of_each(*state);
  assert_int_equal(reporter->error_count, 1);
  assert_str_is(rendered(reporter, (RenderStyle){.shape = SHAPE_GCC}),
                "a.proto:2:9: wrong\n"
                "a.proto:1:1: note: see\n"
                "a.proto:1:2: warning: odd [unused_import]\n");
  report_sort(reporter);
  assert_str_is(rendered(reporter, (RenderStyle){.shape = SHAPE_MSVS}),
                "a.proto(1) : warning in column=2: warning: odd [unused_import]\n"
                "a.proto(2) : error in column=9: wrong\n"
                "a.proto(1) : note in column=1: note: see\n");
}

static void may_have_no_line_or_no_file(void **state) {
  Reporter *reporter = reporter_on(*state, STR("one"));
  report_error(reporter, NO_SPAN, "whole");
  reporter->source = NULL;
  report_error(reporter, NO_SPAN, "none");
  assert_str_is(rendered(reporter, (RenderStyle){.excerpt = true}),
                "a.proto: whole\ncproto: none\n");
}

static void colours_each_severity(void **state) {
  assert_str_is(rendered(report_one_of_each(*state), (RenderStyle){.excerpt = true, .color = true}),
                "\033[1ma.proto:2:9: \033[1;31mwrong\033[0m\n"
                "    2 |         two\n"
                "      |         \033[1;31m^~~\033[0m\n"
                "\033[1ma.proto:1:1: \033[1;36mnote: \033[0msee\033[0m\n"
                "    1 | one\n"
                "      | \033[1;36m^\033[0m\n"
                "\033[1ma.proto:1:2: \033[1;35mwarning: \033[0modd\033[0m [unused_import]\n"
                "    1 | one\n"
                "      |  \033[1;35m^~\033[0m\n");
}

static void caret_follows_tabs_and_character_widths(void **state) {
  assert_str_is(excerpt_of(*state, STR("ab\tc\there;\r\n")), "    1 | ab      c       here;\n"
                                                             "      |                 ^~~~\n");
  assert_str_is(excerpt_of(*state, STR("注文\there")), "    1 | 注文    here\n"
                                                       "      |         ^~~~\n");
  assert_str_is(excerpt_of(*state, STR("e\xcc\x81 here")), "    1 | e\xcc\x81 here\n"
                                                           "      |   ^~~~\n");
  assert_str_is(excerpt_of(*state, STR("\xef\xbb\xbfhere")), "    1 | here\n"
                                                             "      | ^~~~\n");
}

static void control_characters_are_made_harmless(void **state) {
  assert_str_is(excerpt_of(*state, STR("\033\0\xff\xc2\x9b here")),
                "    1 | \\x1b\\x00\\xff\\u009b here\n"
                "      |                    ^~~~\n");
  Reporter *reporter = reporter_on(*state, STR(""));
  reporter->source->path = "a\nb";
  report_error(reporter, NO_SPAN, "é\r\033[2J\xe2\x80\xa8");
  assert_str_is(rendered(reporter, (RenderStyle){0}), "a\\x0ab: é\\x0d\\x1b[2J\\u2028\n");
}

static void long_lines_are_clipped_around_the_caret(void **state) {
  Str excerpt = excerpt_of(*state, str_format(*state, "%05000dhere%05000d", 0, 0));
  assert_str_equal(
      excerpt, str_format(*state, "    1 | ...%060dhere%036d...\n      | %63s^~~~\n", 0, 0, ""));
}

static void clipping_never_cuts_a_character(void **state) {
  for (int shift = 0; shift < 3; shift++) {
    Buffer line = {.arena = *state};
    for (int i = 0; i < 200; i++)
      buffer_format(&line, "注%*s%s", i == 100 ? shift : 0, "", i == 100 ? "here" : "");
    assert_false(str_has_byte(excerpt_of(*state, buffer_view(&line)), '\\'));
  }
}

static void points_at_the_end_of_a_file(void **state) {
  Reporter *reporter = reporter_on(*state, STR("ab"));
  report_error(reporter, (Span){2, 2}, "cut");
  assert_str_is(rendered(reporter, (RenderStyle){.excerpt = true}), "a.proto:1:3: cut\n"
                                                                    "    1 | ab\n"
                                                                    "      |   ^\n");
}

static void every_warning_has_a_name_of_its_own(void **state) {
  (void)state;
  for (Warning warning = 0; warning < WARNING_COUNT; warning++)
    assert_int_equal(warning_by_name(str_from(WARNINGS[warning].name)), warning);
  assert_int_equal(warning_by_name(STR("unused")), WARNING_COUNT);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(has_both_of_protocs_shapes),
      UNIT_TEST(may_have_no_line_or_no_file),
      UNIT_TEST(colours_each_severity),
      UNIT_TEST(caret_follows_tabs_and_character_widths),
      UNIT_TEST(control_characters_are_made_harmless),
      UNIT_TEST(long_lines_are_clipped_around_the_caret),
      UNIT_TEST(clipping_never_cuts_a_character),
      UNIT_TEST(points_at_the_end_of_a_file),
      UNIT_TEST(every_warning_has_a_name_of_its_own),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
