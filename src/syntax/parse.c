// A file and its own statements: syntax, package, imports and services.
//
// The parser is recursive descent with one token of lookahead. No word is reserved: a word is a
// keyword only where a production asks for it.
#include "syntax/parse.h"

#include "base/ascii.h"
#include "base/scan.h"
#include "base/suggest.h"
#include "base/utf8.h"
#include "syntax/recover.h"

static bool choose_edition(Parser *p, bool is_edition, Word name) {
  Edition edition = edition_by_name(name.text);
  bool is_syntax = str_is(name.text, "proto2") || str_is(name.text, "proto3");
  if (is_edition ? edition != EDITION_UNKNOWN : is_syntax) {
    Edition syntax = str_is(name.text, "proto3") ? EDITION_PROTO3 : EDITION_PROTO2;
    p->file->edition = is_edition ? edition : syntax;
    return true;
  }

  if (edition || is_syntax)
    return report_failure(p->reporter, name.span, "\"%.*s\" is not %s; write: %s = \"%.*s\";",
                          STR_ARG(name.text), is_edition ? "an edition" : "a syntax",
                          is_edition ? "syntax" : "edition", STR_ARG(name.text));
  return report_failure(p->reporter, name.span, "unknown %s \"%.*s\"; use %s",
                        is_edition ? "edition" : "syntax", STR_ARG(name.text),
                        is_edition ? "\"2023\", \"2024\" or \"2026\"" : "\"proto2\" or \"proto3\"");
}

// syntax = ( "syntax" | "edition" ) "=" string ";"
static bool parse_syntax(Parser *p, Body *body) {
  bool is_edition = lexer_at_word(&p->lexer, "edition");
  Decl *decl = parser_start(p, body, DECL_SYNTAX, sizeof *decl);
  p->file->syntax = decl;
  lexer_next(&p->lexer);

  return lexer_expect(&p->lexer, '=', is_edition ? "after \"edition\"" : "after \"syntax\"") &&
         parse_string(p, &decl->name,
                      is_edition ? "an edition in quotes" : "\"proto2\" or \"proto3\" in quotes") &&
         parser_finish(p, decl, is_edition ? "the edition" : "the syntax") &&
         choose_edition(p, is_edition, decl->name);
}

// package = "package" word { "." word } ";"
static bool parse_package(Parser *p, Body *body) {
  Decl *decl = parser_start(p, body, DECL_PACKAGE, sizeof *decl);
  if (p->file->package) {
    Diagnostic *error =
        report_error(p->reporter, decl->span, "a file has only one package; remove this statement");
    report_note(p->reporter, error, p->reporter->source, p->file->package->span,
                "the first is here");
    return false;
  }

  p->file->package = decl;
  lexer_next(&p->lexer);
  if (lexer_at(&p->lexer, '.'))
    return lexer_expected(&p->lexer, "a package name");
  return parse_dotted_name(p, &decl->name, "a package name") &&
         parser_finish(p, decl, "the package name");
}

// import = "import" [ "public" | "weak" | "option" ] string ";"
static bool parse_import(Parser *p, Body *body) {
  Lexer *lexer = &p->lexer;
  AstImport *import = parser_start(p, body, DECL_IMPORT, sizeof *import);
  lexer_next(lexer);

  import->kind_span = lexer->token.span;
  if (lexer_take_word(lexer, "public"))
    import->kind = IMPORT_PUBLIC;
  else if (lexer_take_word(lexer, "weak"))
    import->kind = IMPORT_WEAK;
  else if (lexer_take_word(lexer, "option"))
    import->kind = IMPORT_OPTION;

  const char *fault = NULL;
  if (import->kind == IMPORT_OPTION && p->file->edition < EDITION_2024)
    fault = "\"import option\" needs edition 2024 or later; use a plain import";
  else if (import->kind == IMPORT_WEAK && p->file->edition >= EDITION_2024)
    fault = "\"import weak\" is gone from edition 2024; use \"import option\" or a plain import";
  else if (import->kind != IMPORT_OPTION && p->has_option_import)
    fault = "this import follows an \"import option\"; move it above all of those";
  if (fault)
    report_error(p->reporter, import->kind_span, "%s", fault);
  p->has_option_import |= import->kind == IMPORT_OPTION && !fault;

  return parse_string(p, &import->decl.name, "a file name in quotes") &&
         parser_finish(p, &import->decl, "the import");
}

// method_type = "(" [ "stream" ] dotted_name ")"
static bool parse_method_type(Parser *p, AstMethodType *out, const char *what) {
  Lexer *lexer = &p->lexer;
  if (!lexer_expect(lexer, '(', "before the message type"))
    return false;

  out->stream_span = lexer->token.span;
  out->is_stream = lexer_take_word(lexer, "stream");
  if (lexer_at(lexer, ')'))
    return report_failure(p->reporter, lexer->token.span,
                          "a method needs %s; for none, use google.protobuf.Empty", what);

  return parse_message_name(p, &out->name, what) &&
         lexer_expect(lexer, ')', "after the type, since a method takes and returns one message");
}

static bool parse_method_statement(Parser *p, Body *body) {
  if (lexer_at_word(&p->lexer, "option"))
    return parse_option_statement(p, body);
  return parse_empty(p, body) || lexer_expected(&p->lexer, "\"option\" or \"}\"");
}

// method = "rpc" word method_type "returns" method_type ( ";" | body )
static bool parse_method(Parser *p, Body *body) {
  Lexer *lexer = &p->lexer;
  AstMethod *method = parser_start(p, body, DECL_METHOD, sizeof *method);
  if (!lexer_take_word(lexer, "rpc"))
    return lexer_expected(lexer, "\"rpc\", \"option\" or \"}\"");

  if (!parse_word(p, &method->decl.name, "a name for the method") ||
      !parse_method_type(p, &method->request, "a request type"))
    return false;

  if (!lexer_take_word(lexer, "returns"))
    return lexer_expected(lexer, "\"returns\" and a response type");
  if (!parse_method_type(p, &method->response, "a response type"))
    return false;

  if (lexer_at(lexer, '{'))
    return parse_body(p, &method->decl, "method", parse_method_statement);
  return parser_finish(p, &method->decl, "the method");
}

static bool parse_service_statement(Parser *p, Body *body) {
  if (lexer_at_word(&p->lexer, "option"))
    return parse_option_statement(p, body);
  return parse_empty(p, body) || parse_method(p, body);
}

// service = "service" word "{" { option_statement | method | ";" } "}"
static bool parse_service(Parser *p, Body *body) {
  Decl *service = parser_start(p, body, DECL_SERVICE, sizeof *service);
  lexer_next(&p->lexer);
  return parse_word(p, &service->name, "a name for the service") &&
         parse_body(p, service, "service", parse_service_statement);
}

static const struct {
  Str keyword;
  StatementParser *parse;
} FILE_STATEMENTS[] = {
    {STR_INIT("message"), parse_definition}, {STR_INIT("option"), parse_option_statement},
    {STR_INIT("import"), parse_import},      {STR_INIT("enum"), parse_definition},
    {STR_INIT("package"), parse_package},    {STR_INIT("service"), parse_service},
    {STR_INIT("extend"), parse_extend},
};

static COLD bool report_unknown_statement(Parser *p) {
  Lexer *lexer = &p->lexer;
  Str word = lexer_text(lexer);
  Span span = lexer->token.span;
  if (str_is(word, "syntax") || str_is(word, "edition")) {
    report_error(p->reporter, span, "\"%.*s\" must be the file's first statement, and appear once",
                 STR_ARG(word));
    lexer_give_up(lexer);
    return false;
  }

  if (str_is(word, "export") || str_is(word, "local"))
    return report_failure(p->reporter, span, "\"%.*s\" needs edition 2024 or later", STR_ARG(word));

  Suggestion near = {.typed = word};
  for (size_t i = 0; i < COUNT_OF(FILE_STATEMENTS); i++)
    suggest_offer(&near, FILE_STATEMENTS[i].keyword);
  bool meant_syntax = !lexer->previous_end &&
                      (suggest_offer(&near, STR("syntax")) || suggest_offer(&near, STR("edition")));
  if (!near.best.size || lexer->token.kind != TOKEN_WORD)
    return lexer_expected(
        lexer,
        "\"message\", \"enum\", \"service\", \"extend\", \"option\", \"import\" or \"package\"");

  report_error(p->reporter, span, "unknown keyword \"%.*s\"%s", STR_ARG(word),
               suggest_phrase(p->arena, &near));
  if (meant_syntax)
    lexer_give_up(lexer);
  return false;
}

static bool parse_file_statement(Parser *p, Body *body) {
  for (size_t i = 0; i < COUNT_OF(FILE_STATEMENTS); i++)
    if (str_equal(lexer_text(&p->lexer), FILE_STATEMENTS[i].keyword))
      return FILE_STATEMENTS[i].parse(p, body);
  if (parser_at_definition(p))
    return parse_definition(p, body);
  return parse_empty(p, body) || report_unknown_statement(p);
}

// file = [ syntax ] { import | package | option_statement | definition | service | extend | ";" }
static bool parse_text(Parser *p, Str text) {
  AstFile *file = p->file = ARENA_NEW(p->arena, AstFile);
  file->edition = EDITION_PROTO2;
  p->holes.words.arena = p->arena;

  Lexer *lexer = &p->lexer;
  lexer_start(lexer, text.data, (Span){utf8_mark_size(text), (uint32_t)text.size}, DIALECT_PROTO,
              p->reporter);
  lexer->previous_end = 0;
  file->decl.span.start = lexer->token.span.start;

  Body body = {
      .owner = &file->decl, .next_child = &file->decl.children, .next_option = &file->decl.options};
  // Which rules apply is unknown after a faulty first statement, so nothing more can be said.
  if ((lexer_at_word(lexer, "syntax") || lexer_at_word(lexer, "edition")) &&
      !parse_syntax(p, &body)) {
    file->syntax = file->decl.children = NULL;
    p->holes.is_misread = true;
    return false;
  }

  for (;; lexer_next(lexer)) {
    parse_statements(p, &body, parse_file_statement);
    if (lexer->token.kind == TOKEN_END)
      break;
    if (!p->is_broken) // Otherwise it may belong to a brace that was skipped or missing.
      report_error(p->reporter, lexer->token.span, "this \"}\" closes nothing; remove it");

    // Unless it is just doubled, a body may have closed early and left its end outside.
    bool is_doubled =
        !p->is_broken && lexer->previous_end && text.data[lexer->previous_end - 1] == '}';
    p->holes.is_misread |= !is_doubled;
    p->is_broken = p->has_extra_brace = true;
  }

  file->decl.span.end = lexer->previous_end;
  return !p->is_broken && !lexer->gave_up;
}

static COLD AstFile *with_holes(const Parser *p) {
  bool is_misread = p->holes.is_misread || (p->lexer.gave_up && !p->skipped_to_end);
  Holes *holes = ARENA_NEW(p->arena, Holes);
  *holes = (Holes){.words = buffer_view(&p->holes.words),
                   .may_hide_any_name = p->holes.may_hide_any_name || is_misread,
                   .may_hide_extensions = p->holes.may_hide_extensions,
                   .is_misread = is_misread};
  p->file->holes = holes;
  return p->file;
}

static const Diagnostic *first_error_from(const Reporter *reporter, uint32_t offset) {
  FOR_EACH(Diagnostic *const, each, reporter->list.items, reporter->list.count)
    if ((*each)->severity == SEVERITY_ERROR && (*each)->span.start >= offset)
      return *each;
  return NULL;
}

// One wrong brace makes nonsense of all that follows. So a copy of the text is mended and parsed
// again, and only the errors that remain are kept. This may happen `tries` times. Returns the tree
// of the last parse.
static COLD AstFile *mend_braces(const Parser *failed, unsigned tries) {
  Reporter *reporter = failed->reporter;
  AstFile *file = with_holes(failed);
  BraceFault fault;
  if (!tries || !recover_find_brace(failed, &fault))
    return file;
  const Diagnostic *symptom = first_error_from(reporter, fault.span.start);
  if (!symptom) // Parsing stopped before it.
    return file;

  report_retract(reporter, fault.span.start);
  Str text = scan_padded_copy(failed->arena, (Str){failed->lexer.text, failed->lexer.limit});
  if (fault.mend == ' ' || ascii_is_space(text.data[fault.offset])) {
    ((char *)text.data)[fault.offset] = fault.mend;
    report_retract(reporter, 0);
    Parser p = {.arena = failed->arena, .reporter = reporter};
    bool is_mended = parse_text(&p, text);
    p.holes.may_hide_any_name |= !is_mended; // The guess may have been wrong.
    file = is_mended ? with_holes(&p) : mend_braces(&p, tries - 1);
  }

  const Diagnostic *remaining = first_error_from(reporter, symptom->span.start);
  Diagnostic *error = report_error(reporter, fault.span, "%s", fault.message);
  if (fault.remark)
    report_note(reporter, error, reporter->source, fault.opening, "%s", fault.remark);

  // The indentation may mislead, and then this place is all that is certain.
  if (!remaining || remaining->span.start != symptom->span.start)
    report_note(reporter, error, reporter->source, symptom->span,
                "as it stands, reading fails here");
  return file;
}

AstFile *parse_file(Arena *arena, Reporter *reporter) {
  enum { MOST_BRACES_MENDED = 4 };
  Parser p = {.arena = arena, .reporter = reporter};
  return parse_text(&p, reporter->source->text) ? p.file : mend_braces(&p, MOST_BRACES_MENDED);
}
