// The findings are sorted by place, so one walk over the syntax tree can pass them in order. It
// carries the ignored rules down to each declaration, and drops the findings of those rules:
//
//   // cproto:ignore A
//   message Order {          ignores A
//     // cproto:ignore B
//     int32 Total = 1;       ignores A and B
//     int32 Count = 2;       ignores A
//   }
//
// buf's directive keeps buf's narrower reach, so the two are carried apart.
#include "lint/ignore.h"

#include "base/ascii.h"
#include "edit/lines.h"
#include "lint/directive.h"
#include "syntax/comments.h"

typedef struct Filter {
  Linter *l;
  Str text;
  LintFindings found; // Those that are kept go back to `l`.
  size_t next;
} Filter;

// The rules that the comments at one declaration name.
typedef struct Directives {
  LintRuleSet own, buf;
} Directives;

static Str take_name(Str *rest) {
  *rest = str_trim(*rest);
  size_t size = 0;
  while (size < rest->size && (ascii_is_word(rest->data[size]) || rest->data[size] == '-'))
    size++;
  Str name = str_take(*rest, size);
  *rest = str_trim(str_drop(*rest, size));
  return name;
}

static void report_fault(Filter *f, Str place, const char *message) {
  uint32_t start = (uint32_t)(place.data - f->text.data);
  lint_report(f->l, (Span){start, start + (uint32_t)place.size}, "%s", message);
}

// names = name { "," name }. Without the comma, a word that is no rule starts the free text.
static LintRuleSet read_names(Filter *f, Str line) {
  LintRuleSet rules = 0;
  Str rest = str_drop(line, OWN_DIRECTIVE.size);
  for (bool must_be_name = true;;) {
    Str name = take_name(&rest);
    LintRuleSet named = lint_rules_named(name);
    if (!named && !must_be_name)
      return rules;

    if (!name.size && !rules)
      report_fault(f, line, "this comment names no rule; write \"cproto:ignore RULE\"");
    else if (!named && name.size)
      report_fault(f, name, lint_describe_unknown(f->l->scratch, name));

    rules |= named;
    must_be_name = name.size && str_starts_with(rest, STR(","));
    rest = str_drop(rest, must_be_name);
  }
}

// Our rules that ask for much the same as one of buf's.
static const struct {
  const char *bufs, *ours;
} EQUIVALENTS[] = {
    {"ENUM_VALUE_PREFIX", "ENUM_TOP_LEVEL_VALUE_PREFIX"},
    {"ENUM_ZERO_VALUE_SUFFIX", "ENUM_ZERO_VALUE_NEUTRAL"},
    {"ENUM_ZERO_VALUE_SUFFIX", "ENUM_FIRST_VALUE_UNSPECIFIED"},
};

// buf takes any rule whose name starts the text, and says nothing of an unknown one.
static LintRuleSet read_buf_name(Str line) {
  Str rest = str_drop(line, BUF_DIRECTIVE.size);
  if (!str_starts_with(rest, STR(" ")))
    return 0;
  rest = str_drop(rest, 1);

  LintRuleSet rules = 0;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (str_starts_with(rest, str_from(rule->name)))
      rules |= lint_rule_bit(rule);
  for (size_t i = 0; i < COUNT_OF(EQUIVALENTS); i++)
    if (str_starts_with(rest, str_from(EQUIVALENTS[i].bufs)))
      rules |= lint_rules_named(str_from(EQUIVALENTS[i].ours));
  return rules;
}

// Ours are read from the source, so that a fault has its place.
static LintRuleSet read_own_directives(Filter *f, Span comment) {
  LintRuleSet rules = 0;
  Str rest = {f->text.data + comment.start, comment.end - comment.start};
  for (Str line; str_split(&rest, '\n', &line);)
    if (str_starts_with(directive_skip_marks(line), OWN_DIRECTIVE))
      rules |= read_names(f, str_trim(directive_skip_marks(line)));
  return rules;
}

static Directives read_leading(Filter *f, Span comment) {
  Directives directives = {.own = read_own_directives(f, comment)};
  if (f->l->options->ignore_comments == IGNORE_BY_OWN)
    return directives;

  Buffer text = {.arena = f->l->scratch};
  if (comment.end && ends_line(f->text, comment.end))
    comments_append_text(&text, f->text, comment);
  for (Str rest = buffer_view(&text), line; str_split(&rest, '\n', &line);)
    if (str_starts_with(str_trim(line), BUF_DIRECTIVE))
      directives.buf |= read_buf_name(str_trim(line));
  return directives;
}

static Gap gap_at(const Filter *f, uint32_t offset) {
  Gap gap = {0};
  comments_read_gap(f->l->scratch, f->text, offset, &gap);
  return gap;
}

// Keeps the findings that start before `end`, unless their rules are ignored.
static void pass_findings(Filter *f, uint32_t end, LintRuleSet ignored) {
  for (; f->next < f->found.count && f->found.items[f->next]->diagnostic.span.start < end;
       f->next++)
    if (!(ignored & lint_rule_bit(f->found.items[f->next]->rule)))
      VECTOR_PUSH(f->l->arena, &f->l->findings, f->found.items[f->next]);
}

static void filter_siblings(Filter *f, const Decl *first, LintRuleSet ignored);

static void filter_declaration(Filter *f, const Decl *decl, Directives above,
                               LintRuleSet inherited) {
  if (decl->kind == DECL_FIELD && as_ast_field(decl)->group)
    decl = as_ast_field(decl)->group;
  uint32_t head_end = decl->body_start ? decl->body_start : decl->span.end;
  LintRuleSet own = inherited | above.own | read_own_directives(f, gap_at(f, head_end).trailing);
  pass_findings(f, head_end, own | above.buf);

  // To buf, a oneof does not enclose its fields.
  filter_siblings(f, decl->children, decl->kind == DECL_ONEOF ? own : own | above.buf);
}

static void filter_siblings(Filter *f, const Decl *first, LintRuleSet ignored) {
  FOR_EACH_LINKED(const Decl, decl, first) {
    Gap gap = gap_at(f, decl->gap);
    FOR_EACH(const Span, comment, gap.detached.items, gap.detached.count)
      if (read_own_directives(f, *comment))
        lint_report(f->l, *comment,
                    "this ignore comment belongs to no declaration; put it directly above one");
    filter_declaration(f, decl, read_leading(f, gap.leading), ignored);
  }
}

// Comments above `syntax`, and those at the top that stand apart, speak for the whole file.
static void filter_file(Filter *f, const AstFile *file) {
  Gap top = gap_at(f, 0);
  Directives above = read_leading(f, top.leading);
  LintRuleSet everywhere = file->syntax ? above.own : 0;
  FOR_EACH(const Span, comment, top.detached.items, top.detached.count)
    everywhere |= read_own_directives(f, *comment);

  if (top.leading.end)
    pass_findings(f, top.leading.end, everywhere | above.own);
  const Decl *first = file->decl.children;
  if (first) {
    filter_declaration(f, first, above, everywhere);
    filter_siblings(f, first->next, everywhere);
  }
  pass_findings(f, NO_OFFSET, everywhere);
}

void ignore_apply(Linter *l, const File *file) {
  if (l->options->ignore_comments == IGNORE_BY_NONE ||
      str_find(file->source->text, STR(":ignore")) == STR_NOT_FOUND)
    return;

  Filter filter = {.l = l, .text = file->source->text, .found = l->findings};
  l->findings = (LintFindings){0};
  l->rule = NULL;
  l->element = &file->base;
  filter_file(&filter, file->syntax);
}
