// The open blocks are entered from the outside in, which gives the scope, or within a literal the
// message. Then the unfinished statement is read by the grammar of the innermost block.
#include "lsp/completion/expectation.h"

#include "base/ascii.h"
#include "base/hash.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

typedef struct Reader {
  Arena *arena;
  const Schema *schema;
  const File *model;
  Expectation result;
  KeywordPlace block; // The innermost that is not a literal.
} Reader;

static const Element *look_up(Reader *r, Str name, bool types_only) {
  return name.size ? scope_find(r->result.visible, r->result.scope, name, types_only).element
                   : NULL;
}

static const Field *look_up_extension(Reader *r, Str name) {
  const Element *found = look_up(r, name, false);
  return found && element_is_extension(found) ? as_field(found) : NULL;
}

static const Message *as_message_or_null(const Element *element) {
  return element && element->kind == KIND_MESSAGE ? as_message(element) : NULL;
}

static const Message *message_of(const Field *field) {
  return field ? as_message_or_null(field->named_type) : NULL;
}

static void expect_member(Reader *r, Expected expected, const Message *message) {
  r->result.expected = message ? expected : EXPECTS_NO_NAME;
  r->result.message = message;
}

static void expect_value(Reader *r, FieldType type, const Element *named_type) {
  if (type == TYPE_BOOL)
    r->result.keywords = AT_BOOLEAN;
  if (named_type && named_type->kind == KIND_ENUM) {
    r->result.expected = EXPECTS_ENUM_VALUE;
    r->result.enumeration = as_enum(named_type);
  }
}

// ---- Options ----

// An option, as far as it has been written.
typedef struct OptionSteps {
  Steps steps;
  ElementKind target; // KIND_PACKAGE if the statement is not at an option.
} OptionSteps;

static ElementKind target_of_statements(KeywordPlace block) {
  static const struct {
    KeywordPlace block;
    ElementKind kind;
  } KINDS[] = {{IN_FILE, KIND_FILE}, {IN_MESSAGE, KIND_MESSAGE}, {IN_ONEOF, KIND_ONEOF},
               {IN_ENUM, KIND_ENUM}, {IN_SERVICE, KIND_SERVICE}, {IN_METHOD, KIND_METHOD}};
  for (size_t i = 0; i < COUNT_OF(KINDS); i++)
    if (KINDS[i].block == block)
      return KINDS[i].kind;
  return KIND_PACKAGE;
}

static OptionSteps find_option(const Reader *r, Steps statement) {
  if (steps_have(statement, 0, "option"))
    return (OptionSteps){steps_drop(statement, 1), target_of_statements(r->block)};

  ptrdiff_t bracket = steps_find_last(statement, "[");
  if (bracket < 0 || steps_find_last(statement, "]") > bracket)
    return (OptionSteps){0};

  ptrdiff_t comma = steps_find_last(statement, ",");
  OptionSteps option = {steps_drop(statement, (size_t)MAX(bracket, comma) + 1), KIND_FIELD};
  if (r->block == IN_ENUM)
    option.target = KIND_ENUM_VALUE;
  else if (steps_have(statement, 0, "extensions"))
    option.target = KIND_EXTENSION_RANGE;
  return option;
}

// Where an option's name has led so far.
typedef struct OptionPath {
  const Field *field;     // The last part; NULL if there is none, or it is not known.
  const Message *message; // What the next part would be a field of.
} OptionPath;

static OptionPath follow_plain_parts(OptionPath path, Str parts) {
  for (Str part; str_split(&parts, '.', &part);) {
    if (!part.size)
      continue;
    path.field = path.message ? message_field_named(path.message, part) : NULL;
    path.message = message_of(path.field);
  }
  return path;
}

// It stops at "=", and before parentheses that are not closed.
static OptionPath follow_option_name(Reader *r, OptionSteps option) {
  Str name =
      str_format(r->arena, "google.protobuf.%s", OPTIONS_LAYOUTS[option.target].message_name.data);
  OptionPath path = {.message = as_message_or_null(schema_find(r->schema, name))};

  Steps steps = option.steps;
  for (ptrdiff_t i = 0; (size_t)i < steps.count; i++) {
    if (steps.items[i].kind == STEP_NAME) {
      path = follow_plain_parts(path, steps.items[i].text);
    } else if (steps_have(steps, i, "(") && steps_have(steps, i + 2, ")")) {
      path.field = look_up_extension(r, steps_text(steps, i + 1));
      path.message = message_of(path.field);
      i += 2;
    } else {
      break;
    }
  }
  return path;
}

// The field's type stands two steps before the first "=".
static void expect_default_value(Reader *r, Steps statement) {
  ptrdiff_t equals = 0;
  while ((size_t)equals < statement.count && !steps_have(statement, equals, "="))
    equals++;

  Str type = equals >= 2 ? steps_text(statement, equals - 2) : STR("");
  expect_value(r, type_by_keyword(type), look_up(r, type, true));
}

static void read_option(Reader *r, Steps statement, OptionSteps option) {
  Expectation *result = &r->result;
  Steps steps = option.steps;
  OptionPath path = follow_option_name(r, option);
  result->target = option.target;

  if (steps_have(steps, -1, "=") && steps_have(steps, 0, "default")) {
    expect_default_value(r, statement);
  } else if (steps_have(steps, -1, "=") && path.field) {
    expect_value(r, path.field->type, path.field->named_type);
  } else if (steps_have(steps, -1, "(")) {
    expect_member(r, EXPECTS_EXTENSION, path.message);
  } else if (steps_find_last(steps, "=") < 0) {
    // Only the last part of what has been typed is replaced.
    Str typed = source_slice(r->model->source, result->typed);
    bool has_dot = str_has_byte(typed, '.');
    if (steps.count && !has_dot)
      return;

    expect_member(r, EXPECTS_FIELD, follow_plain_parts(path, str_before_last(typed, '.')).message);
    result->typed.start = result->typed.end - (uint32_t)str_after_last(typed, '.').size;
    result->keywords = !has_dot && option.target == KIND_FIELD ? IN_FIELD_OPTIONS : 0;
  }
}

// ---- Literals ----

typedef enum LiteralState { AT_NAME, IN_NAME_BRACKETS, AT_VALUE, IN_LIST } LiteralState;

typedef struct LiteralPlace {
  LiteralState state;
  const Field *field;   // The one that was named last.
  const Message *inner; // What a brace would open here.
  bool has_slash;       // The brackets hold the type URL of an Any.
} LiteralPlace;

// A group goes by the name of its type.
static const Field *field_in_literal(const Message *message, Str name) {
  FOR_EACH(const Field, field, message ? message->fields : NULL, message ? message->field_count : 0)
    if (str_equal(field->base.name, name) || (field->named_type && field_is_group_like(field) &&
                                              str_equal(field->named_type->name, name)))
      return field;
  return NULL;
}

static LiteralPlace step_in_brackets(Reader *r, LiteralPlace place, const Step *step) {
  if (str_is(step->text, "]")) {
    place.state = AT_VALUE;
  } else if (str_is(step->text, "/")) {
    place.has_slash = true;
  } else if (place.has_slash) {
    place.inner = as_message_or_null(schema_find(r->schema, step->text));
  } else {
    place.field = look_up_extension(r, step->text);
    place.inner = message_of(place.field);
  }
  return place;
}

// field = ( NAME | "[" NAME [ "/" NAME ] "]" ) [ ":" ] ( value | "[" values "]" ) [ "," | ";" ]
static LiteralPlace follow_literal(Reader *r, const Message *message, Steps steps) {
  LiteralPlace place = {.state = AT_NAME};
  FOR_EACH(const Step, step, steps.items, steps.count) {
    bool is_bracket = str_is(step->text, "[");
    if (place.state == IN_NAME_BRACKETS) {
      place = step_in_brackets(r, place, step);
    } else if (place.state == AT_NAME && is_bracket) {
      place = (LiteralPlace){.state = IN_NAME_BRACKETS};
    } else if (place.state == AT_NAME && step->kind == STEP_NAME) {
      const Field *field = field_in_literal(message, step->text);
      place = (LiteralPlace){.state = AT_VALUE, .field = field, .inner = message_of(field)};
    } else if (place.state == AT_VALUE && is_bracket) {
      place.state = IN_LIST;
    } else if (place.state == AT_VALUE ? step->kind != STEP_SYMBOL : str_is(step->text, "]")) {
      place = (LiteralPlace){.state = AT_NAME};
    }
  }
  return place;
}

static void read_literal(Reader *r, const Message *message, Steps steps) {
  LiteralPlace place = follow_literal(r, message, steps);
  r->result.is_in_literal = true;

  if (place.state == AT_NAME)
    expect_member(r, EXPECTS_FIELD, message);
  else if (place.state == IN_NAME_BRACKETS && steps_have(steps, -1, "["))
    expect_member(r, EXPECTS_EXTENSION, message);
  else if (place.state != IN_NAME_BRACKETS && place.field)
    expect_value(r, place.field->type, place.field->named_type);
}

// ---- Statements ----

static bool is_label(Str word) {
  return str_is(word, "optional") || str_is(word, "repeated") || str_is(word, "required");
}

static bool is_visibility(Str word) {
  return str_is(word, "export") || str_is(word, "local");
}

static void read_header_statement(Expectation *result, Steps steps) {
  bool is_import = steps_have(steps, 0, "import");
  if (is_import && steps.items[steps.count - 1].kind == STEP_NAME)
    result->expected = EXPECTS_IMPORT_PATH;
  if (is_import && steps.count == 1)
    result->keywords = AFTER_IMPORT;

  if (steps_have(steps, -1, "=") && steps_have(steps, 0, "syntax"))
    result->expected = EXPECTS_SYNTAX;
  if (steps_have(steps, -1, "=") && steps_have(steps, 0, "edition"))
    result->expected = EXPECTS_EDITION;
}

static void read_method(Expectation *result, Steps steps) {
  if (steps_have(steps, -1, "(") || steps_have(steps, -1, "stream"))
    result->expected = EXPECTS_MESSAGE;

  if (steps_have(steps, -1, "("))
    result->keywords = BEFORE_METHOD_TYPE;
  else if (steps_have(steps, -1, ")") && steps_find_last(steps, "returns") < 0)
    result->keywords = AFTER_REQUEST;
}

static void read_ranges(Expectation *result, Steps steps) {
  if (steps_have(steps, -1, "to"))
    result->keywords = AT_RANGE_END;
  else if (ascii_is_digit(steps_text(steps, -1).data[0]) && !steps_have(steps, -2, "to"))
    result->keywords = AFTER_RANGE_START;
}

static void read_member(Expectation *result, Steps steps) {
  if (steps_have(steps, -1, "=")) {
    result->expected = EXPECTS_NUMBER;
  } else if (steps.count == 1 && is_label(steps_text(steps, 0))) {
    result->expected = EXPECTS_TYPE;
    result->keywords = AFTER_LABEL;
  } else if (steps_have(steps, 0, "map") && steps_have(steps, -1, "<")) {
    result->expected = EXPECTS_MAP_KEY;
  } else if (steps_have(steps, 0, "map") && steps_have(steps, -1, ",")) {
    result->expected = EXPECTS_TYPE;
  }
}

static void read_statement(Reader *r, Steps steps) {
  Expectation *result = &r->result;
  OptionSteps option = find_option(r, steps);

  if (!steps.count) {
    result->keywords = r->block;
    result->expected =
        r->block & (IN_MESSAGE | IN_ONEOF | IN_EXTEND) ? EXPECTS_TYPE : EXPECTS_NO_NAME;
  } else if (option.target != KIND_PACKAGE) {
    read_option(r, steps, option);
  } else if (steps.count == 1 && steps_have(steps, 0, "extend")) {
    result->expected = EXPECTS_MESSAGE;
  } else if (steps.count == 1 && is_visibility(steps_text(steps, 0))) {
    result->keywords = AFTER_VISIBILITY;
  } else if (steps_have(steps, 0, "reserved") || steps_have(steps, 0, "extensions")) {
    read_ranges(result, steps);
  } else if (r->block == IN_FILE) {
    read_header_statement(result, steps);
  } else if (r->block == IN_SERVICE) {
    read_method(result, steps);
  } else {
    read_member(result, steps);
  }
}

// ---- Blocks ----

static void enter_scope(Reader *r, Str name, ElementKind kind) {
  const Element *inner = symbols_find(r->model, r->result.scope, name, hash_str(name));
  if (inner && inner->kind == kind)
    r->result.scope = inner;
}

// The head is read from its end, since an unfinished statement may stand before it.
static void enter_block(Reader *r, Steps head) {
  Str name = steps_text(head, -1);
  ptrdiff_t group = steps_find_last(head, "group");
  r->result.message = NULL;

  if (r->block == IN_SERVICE) {
    r->block = IN_METHOD;
  } else if (steps_have(head, -2, "oneof")) {
    r->block = IN_ONEOF;
  } else if (steps_have(head, -2, "extend")) {
    r->block = IN_EXTEND;
    r->result.message = as_message_or_null(look_up(r, name, false));
  } else if (steps_have(head, -2, "enum")) {
    r->block = IN_ENUM;
    enter_scope(r, name, KIND_ENUM);
  } else if (steps_have(head, -2, "service")) {
    r->block = IN_SERVICE;
    enter_scope(r, name, KIND_SERVICE);
  } else {
    bool is_group = group >= 0 && !steps_have(head, -2, "message");
    r->block = IN_MESSAGE;
    enter_scope(r, is_group ? steps_text(head, group + 1) : name, KIND_MESSAGE);
  }
}

static void read_trail(Reader *r, const Trail *trail) {
  bool is_in_literal = false;
  const Message *literal = NULL;

  FOR_EACH(const OpenBlock, block, trail->blocks.items, trail->blocks.count) {
    Steps head = trail_head(trail, block);
    if (is_in_literal) {
      literal = follow_literal(r, literal, head).inner;
    } else if (block->is_literal) {
      OptionSteps option = find_option(r, head);
      is_in_literal = true;
      literal = option.target != KIND_PACKAGE ? follow_option_name(r, option).message : NULL;
      r->result.target = option.target;
    } else {
      enter_block(r, head);
    }
  }

  if (is_in_literal)
    read_literal(r, literal, trail_statement(trail));
  else
    read_statement(r, trail_statement(trail));
}

Expectation expectation_at(Arena *arena, const Schema *schema, const File *model, uint32_t cursor) {
  Trail trail = trail_read(arena, model->source->text, cursor);
  Reader reader = {.arena = arena, .schema = schema, .model = model, .block = IN_FILE};
  Expectation *result = &reader.result;
  *result = (Expectation){.typed = trail.typed,
                          .replaced_end = MAX(cursor, trail.string_end),
                          .is_in_string = trail.place == CURSOR_IN_STRING,
                          .visible = ARENA_NEW(arena, VisibleFiles),
                          .scope = &model->package->base};
  result->visible->arena = arena;
  visible_files_start(result->visible, model);

  if (trail.place != CURSOR_IN_COMMENT)
    read_trail(&reader, &trail);

  bool takes_string = result->expected == EXPECTS_IMPORT_PATH ||
                      result->expected == EXPECTS_SYNTAX || result->expected == EXPECTS_EDITION;
  if (result->is_in_string) {
    result->keywords = 0;
    result->expected = takes_string ? result->expected : EXPECTS_NO_NAME;
  }
  return *result;
}
