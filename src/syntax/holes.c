// A hole has no grammar, so these are guesses from its words. In doubt, they say that it may.
#include "syntax/holes.h"

#include "base/ascii.h"
#include "base/suggest.h"
#include "syntax/lexer.h"

// Beyond this, searching the words for each unknown name would cost more than it tells.
enum { MOST_WORD_BYTES = 64 * 1024 };

typedef struct Clues {
  Str opening[3]; // The first tokens.
  bool has_body;  // A "{" that does not start an option's value.
  bool has_word, has_import, has_package, has_group;
  bool is_prose; // A comment that starts with "#".
  bool runs_on;  // A stray "{" has made it swallow the statements after it.
} Clues;

static bool resembles(Str word, const char *keyword) {
  return str_is(word, keyword) || suggest_offer(&(Suggestion){.typed = word}, str_from(keyword));
}

// Adds the words of the hole, each with a space after it.
static Clues read_clues(Buffer *words, Str text, Span span) {
  Reporter already_reported = {.arena = words->arena};
  Lexer lexer;
  lexer_start(&lexer, text.data, span, DIALECT_PROTO, &already_reported);

  Clues clues = {0};
  size_t count = 0;
  int64_t depth = 0;
  for (char previous = 0; lexer.token.kind != TOKEN_END; lexer_next(&lexer)) {
    Str token = lexer_text(&lexer);
    if (count < COUNT_OF(clues.opening))
      clues.opening[count++] = token;
    clues.has_body |= lexer_at(&lexer, '{') && previous != '=' && previous != ':';
    clues.has_group |= str_is(token, "group");
    clues.has_package |= str_is(token, "package");
    previous = lexer.token.symbol;
    depth += lexer_at(&lexer, '{');
    depth -= lexer_at(&lexer, '}');

    if (lexer.token.kind == TOKEN_WORD) {
      buffer_append(words, token);
      buffer_push(words, ' ');
    }
  }

  clues.runs_on = depth > 0;
  Str raw = {text.data + span.start, span.end - span.start};
  for (size_t i = 0; i < raw.size && !clues.has_word; i++)
    clues.has_word = ascii_is_word(raw.data[i]);
  clues.is_prose = str_starts_with(raw, STR("#"));
  clues.has_group &= str_has_byte(raw, '{');
  clues.has_import =
      resembles(clues.opening[0], "import") || str_find(raw, STR(".proto\"")) != STR_NOT_FOUND;
  return clues;
}

static bool may_define_type(const Clues *clues, const Decl *owner) {
  Str first = clues->opening[0];
  if (str_is(first, "message") || str_is(first, "enum") || clues->has_group)
    return true;

  bool is_of_other_kind =
      owner->kind == DECL_SERVICE || str_is(first, "option") || str_is(first, "service");
  return clues->has_body && !is_of_other_kind;
}

// Every name depends on the package. While there is none, any short statement may be meant as it.
static bool may_be_package(const Clues *clues, const AstFile *file, const Decl *owner, Span span) {
  if (owner->kind != DECL_FILE)
    return !file->package && str_is(clues->opening[0], "package");
  if (file->package)
    return clues->has_package || file->package->span.end == span.start;

  bool is_something_else = !clues->has_word || clues->is_prose || clues->has_body ||
                           clues->has_import || resembles(clues->opening[0], "option");
  return clues->has_package || !is_something_else;
}

void holes_add(HoleSurvey *survey, const AstFile *file, const Decl *owner, Str text, Span span) {
  size_t size_before = survey->words.size;
  Clues clues = read_clues(&survey->words, text, span);

  // In "mesage Price {" the name is whole, so the words tell all. In "message Pr ice {" it is not.
  bool has_whole_name = is_identifier(clues.opening[1]) && str_is(clues.opening[2], "{");
  if (!may_define_type(&clues, owner))
    survey->words.size = size_before;
  else if (!has_whole_name || survey->words.size > MOST_WORD_BYTES)
    survey->may_hide_any_name = true;

  survey->may_hide_any_name |= clues.has_import || clues.runs_on;
  survey->may_hide_extensions |= owner->kind == DECL_EXTEND || str_is(clues.opening[0], "extend");

  // In "message Pr{ice {", the definition around the hole has only half its name.
  bool cuts_owners_name = span.start == owner->name.span.end + 1 && clues.has_body;
  survey->is_misread |= cuts_owners_name || may_be_package(&clues, file, owner, span);
}

static bool has_word(Str words, Str wanted) {
  for (Str word; str_split(&words, ' ', &word);)
    if (str_equal(word, wanted))
      return true;
  return false;
}

bool holes_may_declare(const Holes *holes, Str name) {
  for (Str part; str_split(&name, '.', &part);) {
    bool is_in_package_name = name.data && part.size && ascii_is_lower(part.data[0]);
    if (part.size && !is_in_package_name && has_word(holes->words, part))
      return true;
  }
  return false;
}
