// The YAML reader: what it takes, what it refuses and where, and seeded values in every style.
#include "unit.h"

#include "fuzz/yaml_reading.h"
#include "random.h"

// With single quotes for double ones, which keeps the tables readable.
static Str read_and_spell(Arena *arena, Str text) {
  Reporter *reporter = yaml_reporter(arena, text);
  const YamlNode *root = yaml_read(reporter);
  if (!root) {
    const Diagnostic *error = reporter->list.items[0];
    Position start = {0};
    Position end;
    diagnostic_locate(arena, error, &start, &end);
    return str_format(arena, "%u: %s", (unsigned)start.line, error->message);
  }

  Str spelled = yaml_spell(arena, root);
  FOR_EACH(char, c, (char *)spelled.data, spelled.size)
    if (*c == '"')
      *c = '\'';
  return spelled;
}

static void common_forms_are_read(void **state) {
  static const char *const CASES[][2] = {
      {"", "~"},
      {"# Only this.\n", "~"},
      {"\xef\xbb\xbf--- # Start.\r\na: b\r\n...\r\n", "{'a': 'b'}"},
      {"a:\n- b\n-\n- null\nc:\n", "{'a': ['b', ~, ~], 'c': ~}"},
      {"- a: 1\n  b: 2\n- - c\n  - d", "[{'a': '1', 'b': '2'}, ['c', 'd']]"},
      {"a: buf.build/x/y:v1 # z\nb: c#d", "{'a': 'buf.build/x/y:v1', 'b': 'c#d'}"},
      {"a: [b, # c\n\td,\n]", "{'a': ['b', 'd']}"},
      {"{\"a\":[\"b\"],c, d: }", "{'a': ['b'], 'c': ~, 'd': ~}"},
      {"[path: a, -b]", "[{'path': 'a'}, '-b']"},
      {"'a''b' : \"\\u00e9\\t\\\n  c\"", "{'a'b': '\xc3\xa9\\x09c'}"},
      {"a: one\n  two\n\n  three\nb: 'x\n  y'", "{'a': 'one two\\x0athree', 'b': 'x y'}"},
      {"a: |\n  x\n   y\n\nb: >-\n  x\n  y\n\n  z\n", "{'a': 'x\\x0a y\\x0a', 'b': 'x y\\x0az'}"},
      {"a: |+1\n  x\n\n# End.", "{'a': ' x\\x0a\\x0a'}"},
      {"a: &x\n  - b\nc: *x\nd: &y e\nf: [*y]", "{'a': ['b'], 'c': ['b'], 'd': 'e', 'f': ['e']}"},
      {"- &x {a: 1, b: 1}\n- <<: [*x, {c: 3, a: 3}]\n  b: 2",
       "[{'a': '1', 'b': '1'}, {'b': '2', 'a': '1', 'c': '3'}]"},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++)
    assert_str_is(read_and_spell(*state, str_from(CASES[i][0])), CASES[i][1]);
}

static void assert_refused(Arena *arena, Str text, const char *start) {
  Str error = read_and_spell(arena, text);
  assert_str_is(str_take(error, MIN(error.size, strlen(start))), start);
}

static void the_rest_is_refused_at_its_line(void **state) {
  static const char *const CASES[][2] = {
      {"a: 1\na: 2", "2: the key \"a\" is given twice"},
      {"a:\n\tb: c", "2: YAML is indented with spaces"},
      {"a:\n    b: c\n  d: e", "3: this line is indented unlike"},
      {"a: b\n  c: d", "2: a key cannot stand here"},
      {"a: b: c", "1: a key cannot stand here"},
      {"a: - b", "1: a list cannot start here"},
      {"a: b\nc:d", "2: expected \"key: value\""},
      {"- a\nb: c", "2: this is not part of the value above"},
      {"a: 'b' c", "1: expected the end of the line"},
      {"a: b\nc: 'd\ne: f", "2: this quote is never closed"},
      {"a:\n  [b,\n  c", "2: this is never closed with \"]\""},
      {"a: [b\nc: {d]", "2: expected \",\" or \"}\""},
      {"a: [b,,c]", "1: expected a value"},
      {"a: \"C:\\dir\"", "1: unknown escape"},
      {"a: \"\\ud800\"", "1: this escape needs 4"},
      {"a:\n- **/b", "2: no value above has the anchor"},
      {"a: &x [*x]", "1: no value above has the anchor"},
      {"a: {<<: b}", "1: \"<<\" takes a map"},
      {"a: !!str b", "1: tags are not supported"},
      {"%YAML 1.2\n---", "1: directives are not supported"},
      {"? a\n: b", "1: keys after \"?\""},
      {"{[a]: b}", "1: a key must be a word"},
      {"a: > b", "1: the text after"},
      {"a: b\n---\nc: d", "3: a second document"},
      {"a: b\nc: \xff", "2: this is not UTF-8"},
      {"a: \x01", "1: YAML cannot hold"},
  };
  for (size_t i = 0; i < COUNT_OF(CASES); i++)
    assert_refused(*state, str_from(CASES[i][0]), CASES[i][1]);
}

static void limits_hold(void **state) {
  Buffer text = {.arena = *state};
  buffer_fill(&text, '[', YAML_DEPTH_LIMIT);
  buffer_fill(&text, ']', YAML_DEPTH_LIMIT);
  assert_str_equal(read_and_spell(*state, buffer_view(&text)), buffer_view(&text));
  assert_refused(*state, str_format(*state, "- %.*s", STR_ARG(buffer_view(&text))),
                 "1: values are nested");

  // Each line has twice the values of the one before.
  text.size = 0;
  buffer_append_text(&text, "- &a b\n");
  for (int i = 0; i < 40; i++)
    buffer_append_text(&text, "- &a [*a, *a]\n");
  assert_refused(*state, buffer_view(&text), "19: the file has more than 1000000 values");

  buffer_fill(&text, '\n', YAML_SIZE_LIMIT);
  assert_refused(*state, buffer_view(&text), "0: the file is too large");
}

// ---- Seeded values ----

// Writes one value twice: in a random style, and as yaml_spell() should give it.
typedef struct Writer {
  Random random;
  Buffer text, expected;
  const char *line_end;
} Writer;

static bool chance(Writer *w, size_t one_in) {
  return random_below(&w->random, one_in) == 0;
}

static void start_line(Writer *w, size_t indent) {
  if (chance(w, 6))
    buffer_append_text(&w->text, " # a: [comment");
  for (size_t count = chance(w, 6) ? 2 : 1; count; count--)
    buffer_append_text(&w->text, w->line_end);
  buffer_fill(&w->text, ' ', indent);
}

static void write_scalar(Writer *w, size_t number) {
  static const char *const PLAIN[] = {"a", "two words", "a/b.c", "x:y", "-z", "a#b", "\xc3\xa9"};
  static const char *const QUOTED[] = {"", "a: b", " # ", "[{,", "*", "- ", "---", "\\"};
  bool is_plain = chance(w, 2);
  const char *stem = is_plain ? PLAIN[random_below(&w->random, COUNT_OF(PLAIN))]
                              : QUOTED[random_below(&w->random, COUNT_OF(QUOTED))];
  Str value = str_format(w->text.arena, "%s%zu", stem, number);

  yaml_append_quoted(&w->expected, value);
  if (is_plain)
    buffer_append(&w->text, value);
  else if (chance(w, 2))
    buffer_format(&w->text, "'%s'", value.data);
  else
    yaml_append_quoted(&w->text, value);
}

static void write_value(Writer *w, size_t depth, size_t indent, bool is_in_flow);

static void write_entry(Writer *w, bool is_map, size_t index, size_t depth, size_t indent,
                        bool is_in_flow) {
  buffer_append_text(&w->expected, index ? ", " : "");
  if (is_map) {
    write_scalar(w, index);
    buffer_append_text(&w->expected, ": ");
  }
  buffer_append_text(&w->text, is_map ? ": " : is_in_flow ? "" : "- ");
  write_value(w, depth - 1, indent, is_in_flow);
}

static void write_value(Writer *w, size_t depth, size_t indent, bool is_in_flow) {
  if (chance(w, 8))
    buffer_append_text(&w->text, "&name ");
  if (!depth || chance(w, 4)) {
    write_scalar(w, depth);
    return;
  }

  bool is_map = chance(w, 2);
  is_in_flow |= chance(w, 4);
  indent += 1 + random_below(&w->random, 3);
  buffer_push(&w->expected, is_map ? '{' : '[');
  buffer_append_text(&w->text, !is_in_flow ? "" : is_map ? "{" : "[");

  size_t count = random_below(&w->random, 4) + (is_in_flow ? 0 : 1);
  for (size_t i = 0; i < count; i++) {
    if (!is_in_flow || chance(w, 3))
      start_line(w, indent);
    write_entry(w, is_map, i, depth, indent, is_in_flow);
    if (is_in_flow && (i + 1 < count || chance(w, 4)))
      buffer_push(&w->text, ',');
  }

  buffer_append_text(&w->text, !is_in_flow ? "" : is_map ? "}" : "]");
  buffer_push(&w->expected, is_map ? '}' : ']');
}

static void seeded_values_read_back_and_their_mutants_do_no_harm(void **state) {
  static const char SIGNS[] = " \n\t-:#&*[]{},'\"|>\\";
  Arena *scratch = arena_child(*state);
  Writer w = {.random = random_seeded()};
  for (int trial = 0; trial < 5000; trial++) {
    w.text = w.expected = (Buffer){.arena = scratch};
    w.line_end = chance(&w, 3) ? "\r\n" : "\n";
    write_value(&w, 4, 0, false);

    const YamlNode *root = yaml_read(yaml_reporter(scratch, buffer_view(&w.text)));
    if (!root || !str_equal(yaml_spell(scratch, root), buffer_view(&w.expected)))
      fail_msg("this is misread:\n%s", buffer_finish(&w.text).data);

    size_t place = random_below(&w.random, w.text.size);
    w.text.data[place] = SIGNS[random_below(&w.random, sizeof SIGNS - 1)];
    const char *fault = check_yaml(scratch, buffer_view(&w.text)).fault;
    if (fault)
      fail_msg("%s:\n%s", fault, buffer_finish(&w.text).data);
    arena_reset(scratch);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(common_forms_are_read),
      UNIT_TEST(the_rest_is_refused_at_its_line),
      UNIT_TEST(limits_hold),
      UNIT_TEST(seeded_values_read_back_and_their_mutants_do_no_harm),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
