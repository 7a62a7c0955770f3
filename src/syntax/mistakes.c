// Says what was meant by a statement that failed to parse, where "expected ..." would not help.
//
// The statement's first few tokens are read again and reduced to a shape, which is matched against
// tables of known mistakes, in this order:
//
//   import "a.proto";   ws;    in a message: a right statement in the wrong body
//   List<Item> items    w<w>   a habit from another language
//   mesage Order {      ww{    the shape of a statement, with a misspelt keyword
//
// To recognise another habit, add a row to HABITS.
#include "base/suggest.h"
#include "syntax/recover.h"

enum { LONGEST_SHAPE = 6 };

enum {
  IN_FILE = 1 << DECL_FILE,
  IN_MESSAGE = 1 << DECL_MESSAGE,
  IN_ONEOF = 1 << DECL_ONEOF,
  IN_EXTEND = 1 << DECL_EXTEND,
  IN_ENUM = 1 << DECL_ENUM,
  IN_SERVICE = 1 << DECL_SERVICE,
  IN_METHOD = 1 << DECL_METHOD,
  AMONG_FIELDS = IN_MESSAGE | IN_ONEOF | IN_EXTEND,
  ANYWHERE = AMONG_FIELDS | IN_FILE | IN_ENUM | IN_SERVICE | IN_METHOD,
};

static const char *const PLACES[] = {
    [DECL_FILE] = "at the top level", [DECL_MESSAGE] = "in a message",
    [DECL_ONEOF] = "in a oneof",      [DECL_EXTEND] = "in an extend block",
    [DECL_ENUM] = "in an enum",       [DECL_SERVICE] = "in a service",
    [DECL_METHOD] = "in a method",
};

// A statement's start. Its shape has `w` for a word or a dotted name, `n` for a number, `s` for a
// string, and each symbol as itself.
typedef struct Opening {
  Str first, second;
  char shape[LONGEST_SHAPE + 1];
} Opening;

typedef struct Form {
  const char *keyword; // NULL for any word.
  const char *shape;
  unsigned places;
  const char *advice;
} Form;

static const char TO_TOP[] = "move it to the top level";
static const char TO_TOP_OR_MESSAGE[] = "move it to the top level, or into a message";
static const char TO_MESSAGE[] = "move it into a message";
static const char TO_MESSAGE_OR_ENUM[] = "move it into a message or an enum";
static const char TO_START[] = "make it the file's first statement";
static const char TO_OWNER[] = "put it in brackets after a field's number";

// The statements, with where they are allowed.
static const Form STATEMENTS[] = {
    {"syntax", "w=s", IN_FILE, TO_START},
    {"edition", "w=s", IN_FILE, TO_START},
    {"package", "ww;", IN_FILE, TO_TOP},
    {"import", "ws", IN_FILE, TO_TOP},
    {"import", "wws", IN_FILE, TO_TOP},
    {"service", "ww{", IN_FILE, TO_TOP},
    {"message", "ww{", IN_FILE | IN_MESSAGE, TO_TOP_OR_MESSAGE},
    {"enum", "ww{", IN_FILE | IN_MESSAGE, TO_TOP_OR_MESSAGE},
    {"extend", "ww{", IN_FILE | IN_MESSAGE, TO_TOP_OR_MESSAGE},
    {"oneof", "ww{", IN_MESSAGE, "move it directly into a message"},
    {"extensions", "wn", IN_MESSAGE, TO_MESSAGE},
    {"reserved", "wn", IN_MESSAGE | IN_ENUM, TO_MESSAGE_OR_ENUM},
    {"reserved", "ws", IN_MESSAGE | IN_ENUM, TO_MESSAGE_OR_ENUM},
    {"rpc", "ww(", IN_SERVICE, "move it into a service"},
    {"option", "ww=w", ANYWHERE & ~IN_EXTEND, TO_OWNER},
    {"option", "ww=s", ANYWHERE & ~IN_EXTEND, TO_OWNER},
    {"option", "w(w)", ANYWHERE & ~IN_EXTEND, TO_OWNER},
};

static const char USE_REPEATED[] = "protobuf has no list or generic types; for a list, write "
                                   "\"repeated\" before the item's type";
static const char USE_FIELD_FORM[] = "a field has a type, a name and a number, as in: string "
                                     "title = 1;";
static const char NUMBER_THE_VALUE[] = "an enum value has a number and ends in \";\", as in: "
                                       "RED = 1;";
static const char QUOTE_THE_VALUE[] = "this option's value is not a single word; put it in quotes";
static const char RESERVE_APART[] = "numbers and names cannot be mixed; give each kind its own "
                                    "\"reserved\" statement";

// Habits from other languages, with where they occur.
static const Form HABITS[] = {
    {NULL, "#", ANYWHERE, "\"#\" does not start a comment; write \"//\""},
    {NULL, "w[]", AMONG_FIELDS, USE_REPEATED},
    {NULL, "[]w", AMONG_FIELDS, USE_REPEATED},
    {NULL, "ww[]", AMONG_FIELDS, USE_REPEATED},
    {NULL, "w<w>", AMONG_FIELDS, USE_REPEATED},
    {NULL, "w:w", AMONG_FIELDS, USE_FIELD_FORM},
    {NULL, "w=n", AMONG_FIELDS, USE_FIELD_FORM},
    {NULL, "w,", IN_ENUM, NUMBER_THE_VALUE},
    {NULL, "w;", IN_ENUM, NUMBER_THE_VALUE},
    {NULL, "w}", IN_ENUM, NUMBER_THE_VALUE},
    {NULL, "w(w)w", IN_SERVICE, "a method starts with \"rpc\"; add that before its name"},
    {"option", "ww=w;", ANYWHERE, QUOTE_THE_VALUE},
    {"option", "ww=w/", ANYWHERE, QUOTE_THE_VALUE},
    {"reserved", "wn-n", IN_MESSAGE | IN_ENUM, "a range is written with \"to\", as in: 1 to 5"},
    {"extensions", "wn-n", IN_MESSAGE, "a range is written with \"to\", as in: 1 to 5"},
    {"reserved", "wn,s", IN_MESSAGE | IN_ENUM, RESERVE_APART},
    {"reserved", "ws,n", IN_MESSAGE | IN_ENUM, RESERVE_APART},
};

static const Str LABELS[] = {STR_INIT("optional"), STR_INIT("repeated"), STR_INIT("required")};

static Opening read_opening(const Parser *p, uint32_t start) {
  static const char CLASSES[] = {[TOKEN_WORD] = 'w',
                                 [TOKEN_INTEGER] = 'n',
                                 [TOKEN_FLOAT] = 'n',
                                 [TOKEN_STRING] = 's',
                                 [TOKEN_INVALID] = '?'};
  Reporter ignored = {.arena = p->arena};
  Lexer again;
  lexer_start(&again, p->lexer.text, (Span){start, p->lexer.limit}, DIALECT_PROTO, &ignored);

  Opening opening = {.first = lexer_text(&again)};
  for (size_t i = 0; i < LONGEST_SHAPE && again.token.kind != TOKEN_END; i++) {
    if (i == 1)
      opening.second = lexer_text(&again);
    // A token has a symbol or a class, never both.
    opening.shape[i] = (char)(again.token.symbol | CLASSES[again.token.kind]);
    lexer_next(&again);
    while (opening.shape[i] == 'w' && lexer_take(&again, '.') && again.token.kind == TOKEN_WORD)
      lexer_next(&again);
  }
  return opening;
}

static bool has_shape(const Opening *opening, const char *shape) {
  return str_starts_with(str_from(opening->shape), str_from(shape));
}

static bool has_form(const Opening *opening, const Form *form) {
  return has_shape(opening, form->shape) &&
         (!form->keyword || str_is(opening->first, form->keyword));
}

static bool is_among(unsigned places, DeclKind owner) {
  return places & (1U << owner);
}

static bool is_label(Str word) {
  FOR_EACH(const Str, label, LABELS, COUNT_OF(LABELS))
    if (str_equal(word, *label))
      return true;
  return false;
}

static const char *misplacement(Arena *arena, const Opening *opening, DeclKind owner) {
  FOR_EACH(const Form, form, STATEMENTS, COUNT_OF(STATEMENTS))
    if (has_form(opening, form) && !is_among(form->places, owner))
      return str_format(arena, "\"%s\" is not allowed %s; %s", form->keyword, PLACES[owner],
                        form->advice)
          .data;

  bool is_field = has_shape(opening, "ww=n") || has_shape(opening, "www=n") ||
                  (has_shape(opening, "w<") && str_is(opening->first, "map"));
  if (!is_field || is_among(AMONG_FIELDS, owner) || str_is(opening->first, "option"))
    return NULL;
  return str_format(arena, "a field is not allowed %s; %s", PLACES[owner],
                    owner == DECL_ENUM ? "an enum value has no type, as in: RED = 1;" : TO_MESSAGE)
      .data;
}

static const char *misspelling(Arena *arena, const Opening *opening, DeclKind owner) {
  Suggestion near = {.typed = opening->first};
  FOR_EACH(const Form, form, STATEMENTS, COUNT_OF(STATEMENTS)) {
    if (str_is(opening->first, form->keyword))
      return NULL;
    if (has_shape(opening, form->shape) && is_among(form->places, owner))
      suggest_offer(&near, str_from(form->keyword));
  }

  if (has_shape(opening, "w<w,"))
    suggest_offer(&near, STR("map"));
  if (has_shape(opening, "www") && is_label(opening->first))
    return is_label(opening->second) ? "a field takes only one label; remove the other" : NULL;
  if (has_shape(opening, "www"))
    FOR_EACH(const Str, label, LABELS, COUNT_OF(LABELS))
      suggest_offer(&near, *label);

  if (!near.best.size)
    return NULL;
  return str_format(arena, "unknown keyword \"%.*s\"%s", STR_ARG(opening->first),
                    suggest_phrase(arena, &near))
      .data;
}

const char *mistake_in_statement(const Parser *p, DeclKind owner, uint32_t start) {
  Arena *arena = p->reporter->arena;
  Opening opening = read_opening(p, start);
  const char *mistake = misplacement(arena, &opening, owner);
  if (mistake)
    return mistake;

  bool starts_right = str_is(opening.first, "map") || str_is(opening.first, "rpc");
  FOR_EACH(const Form, habit, HABITS, COUNT_OF(HABITS))
    if (has_form(&opening, habit) && is_among(habit->places, owner) && !starts_right)
      return habit->advice;
  return misspelling(arena, &opening, owner);
}
