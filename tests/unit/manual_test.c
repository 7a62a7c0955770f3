// Runs the examples in README.md and docs/, and follows their links.
//
//   manual_test [--record] [PAGE...]     a page is named from the project's top: docs/lint.md
//
// The steps of a page become one shell script, so `cd`, `export` and `$?` work as at a prompt.
// The script prints STEP_END after each step, which lets its output be cut up again.
#include "unit.h"

#include "harness/page.h"
#include "os/file.h"
#include "os/process.h"

#include <stdio.h>

#define PROJECT_FOLDER TESTDATA_FOLDER "/.."
#define STEP_END "\036"

// Its arguments are the example, cproto, the basic tools, and git if it is installed.
static const char SCRIPT_START[] =
    "PATH=$HOME/bin:$3\n"
    "mkdir \"$HOME/bin\" \"$HOME/example\" && cd \"$HOME/example\" || exit\n"
    "cp -R \"$1/proto\" \"$1/order.json\" . && ln -s \"$2\" \"$HOME/bin/cproto\" || exit\n"
    "if [ -n \"$4\" ]; then\n"
    "  ln -s \"$4\" \"$HOME/bin/git\"\n"
    "  git config --global user.name test\n"
    "  git config --global user.email test@example.invalid\n"
    "  git config --global init.defaultBranch main\n"
    "  git init -q && git symbolic-ref HEAD refs/heads/main || exit\n"
    "  git add . && git commit -q -m 'Add the shop' || exit\n"
    "fi\n"
    "end_step() { set -- $?; printf '" STEP_END "'; return $1; }\n"
    "exec 2>&1\n";

static StrList chosen_pages;
static bool records;

static const char *project_path(Arena *arena, Str name) {
  return str_format(arena, PROJECT_FOLDER "/%.*s", STR_ARG(name)).data;
}

static Page read_page(Arena *arena, Str name) {
  return page_parse(arena, scratch_read(arena, project_path(arena, name)));
}

static StrList all_pages(Arena *arena) {
  StrList pages = {0};
  VECTOR_PUSH(arena, &pages, STR("README.md"));

  StrList files = scratch_list(arena, PROJECT_FOLDER "/docs");
  FOR_EACH(const Str, file, files.items, files.count)
    if (str_ends_with(*file, STR(".md")))
      VECTOR_PUSH(arena, &pages, str_format(arena, "docs/%.*s", STR_ARG(*file)));
  return pages;
}

// Returns what the steps printed, on either stream, each followed by STEP_END.
static Str run_steps(Arena *arena, const Page *page) {
  Buffer script = {.arena = arena};
  buffer_append_text(&script, SCRIPT_START);
  FOR_EACH(const Step, step, page->steps.items, page->steps.count)
    buffer_format(&script, "%.*s\nend_step\n", STR_ARG(step->command));

  // With an empty environment, no setting or installed protoc changes a result.
  const char *home = scratch_create(arena);
  const char *git = program_find(arena, "git");
  const char *arguments[] = {"env",
                             "-i",
                             str_format(arena, "HOME=%s", home).data,
                             "GIT_CONFIG_NOSYSTEM=1",
                             "/bin/sh",
                             "-c",
                             buffer_finish(&script).data,
                             "sh",
                             project_path(arena, STR("docs/example")),
                             CPROTO_BINARY,
                             CASE_PATH,
                             git ? git : ""};
  Process shell = {0};
  for (size_t i = 0; i < COUNT_OF(arguments); i++)
    VECTOR_PUSH(arena, &shell.arguments, arguments[i]);
  process_run(arena, &shell);

  scratch_remove(arena, home);
  return shell.output;
}

static void print_difference(Str name, const Step *step, Str output) {
  printf("%.*s:%u: $ %.*s\n--- the page shows\n%.*s--- but it printed\n%.*s\n", STR_ARG(name),
         step->line, STR_ARG(step->command), STR_ARG(step->shown), STR_ARG(output));
}

// Returns the number of steps that fail. Given `recorded`, it appends there the page with the real
// outputs, and a step fails only if that cannot mend it.
static size_t check_steps(Arena *arena, Str name, const Page *page, Buffer *recorded) {
  Str outputs = run_steps(arena, page);
  Str uncopied = page->text;
  size_t failures = 0;

  FOR_EACH(const Step, step, page->steps.items, page->steps.count) {
    Str output = {0};
    str_split(&outputs, STEP_END[0], &output);
    bool has_ended = outputs.data != NULL;
    if (has_ended && page_output_matches(step->shown, output))
      continue;

    if (!recorded || !has_ended || step->is_hidden) {
      print_difference(name, step, output);
      failures++;
      continue;
    }

    buffer_append(recorded, str_between(uncopied.data, step->shown.data));
    buffer_append(recorded, output);
    if (output.size && !str_ends_with(output, STR("\n")))
      buffer_push(recorded, '\n');
    uncopied = str_between(step->shown.data + step->shown.size, uncopied.data + uncopied.size);
  }

  if (recorded)
    buffer_append(recorded, uncopied);
  return failures;
}

static bool needs_git(const Page *page) {
  FOR_EACH(const Step, step, page->steps.items, page->steps.count)
    if (str_find(step->command, STR("git")) != STR_NOT_FOUND)
      return true;
  return false;
}

static void examples_print_what_the_pages_show(void **state) {
  Arena *arena = *state;
  size_t failures = 0;

  FOR_EACH(const Str, name, chosen_pages.items, chosen_pages.count) {
    Page page = read_page(arena, *name);
    if (needs_git(&page) && !program_find(arena, "git")) {
      printf("%.*s is skipped, as git is not installed\n", STR_ARG(*name));
      continue;
    }

    Buffer recorded = {.arena = arena};
    failures += check_steps(arena, *name, &page, records ? &recorded : NULL);
    if (records && !str_equal(buffer_view(&recorded), page.text))
      scratch_write(arena, project_path(arena, *name), buffer_view(&recorded));
  }
  assert_int_equal(failures, 0);
}

static bool link_resolves(Arena *arena, Str page_name, Str target) {
  if (str_find(target, STR("://")) != STR_NOT_FOUND)
    return true;

  Str file = str_before(target, '#');
  Str name = page_name;
  if (file.size)
    name = str_format(arena, "%.*s/%.*s", STR_ARG(str_before_last(page_name, '/')), STR_ARG(file));
  if (file_status(project_path(arena, name)).kind == FILE_MISSING)
    return false;
  if (file.size == target.size)
    return true;

  StrList anchors = read_page(arena, name).anchors;
  FOR_EACH(const Str, anchor, anchors.items, anchors.count)
    if (str_equal(*anchor, str_after_last(target, '#')))
      return true;
  return false;
}

static void links_lead_somewhere(void **state) {
  Arena *arena = *state;
  size_t failures = 0;

  FOR_EACH(const Str, name, chosen_pages.items, chosen_pages.count) {
    Page page = read_page(arena, *name);
    FOR_EACH(const Link, link, page.links.items, page.links.count) {
      if (link_resolves(arena, *name, link->target))
        continue;
      printf("%.*s:%u: nothing is at %.*s\n", STR_ARG(*name), link->line, STR_ARG(link->target));
      failures++;
    }
  }
  assert_int_equal(failures, 0);
}

static void a_wrong_output_is_noticed_and_recorded(void **state) {
#define SAMPLE(output)                                                                             \
  "```text file=a/b\none\ntwo\n```\n<!-- $ cd a -->\n"                                             \
  "```console\n$ cat \\\n> b; false\n" output "$ echo $?\n1\n```\n"
  Arena *arena = *state;
  Page right = page_parse(arena, STR(SAMPLE("one\ntwo\n")));
  Page wrong = page_parse(arena, STR(SAMPLE("one\n")));
  assert_int_equal(check_steps(arena, STR("right"), &right, NULL), 0);
  assert_int_equal(check_steps(arena, STR("wrong on purpose"), &wrong, NULL), 1);

  Buffer recorded = {.arena = arena};
  assert_int_equal(check_steps(arena, STR("wrong"), &wrong, &recorded), 0);
  assert_str_equal(buffer_view(&recorded), right.text);
}

static void a_line_of_dots_stands_for_any_lines(void **state) {
  (void)state;
  assert_true(page_output_matches(STR("a\n...\nd\n"), STR("a\nb\nd\nc\nd\n")));
  assert_true(page_output_matches(STR("a\n...\n"), STR("a\n")));
  assert_false(page_output_matches(STR("a\n...\nd\n"), STR("a\nd\ne\n")));
  assert_false(page_output_matches(STR(""), STR("a\n")));
}

static void a_broken_link_is_noticed(void **state) {
  Arena *arena = *state;
  Page page = page_parse(arena, STR("## Use `--x`!\n[a](b.md#c) `[d](e)`\n```\n# [f](g)\n```\n"));
  assert_int_equal(page.anchors.count, 1);
  assert_str_is(page.anchors.items[0], "use---x");
  assert_int_equal(page.links.count, 1);
  assert_str_is(page.links.items[0].target, "b.md#c");

  assert_true(link_resolves(arena, STR("docs/lint.md"), STR("../README.md#cproto")));
  assert_false(link_resolves(arena, STR("docs/lint.md"), STR("README.md")));
  assert_false(link_resolves(arena, STR("README.md"), STR("#no-such-heading")));
}

int main(int argc, char **argv) {
  Arena arena = {0};
  for (int i = 1; i < argc; i++) {
    if (strcmp(argv[i], "--record") == 0)
      records = true;
    else
      VECTOR_PUSH(&arena, &chosen_pages, str_from(argv[i]));
  }

  // Whoever names pages wants to hear of those alone, not of the checks on this test itself.
  if (chosen_pages.count)
    cmocka_set_skip_filter("a_*");
  else
    chosen_pages = all_pages(&arena);

  const struct CMUnitTest tests[] = {
      UNIT_TEST(a_wrong_output_is_noticed_and_recorded),
      UNIT_TEST(a_broken_link_is_noticed),
      UNIT_TEST(a_line_of_dots_stands_for_any_lines),
      UNIT_TEST(examples_print_what_the_pages_show),
      UNIT_TEST(links_lead_somewhere),
  };
  int failures = cmocka_run_group_tests(tests, NULL, NULL);
  arena_release(&arena);
  return failures;
}
