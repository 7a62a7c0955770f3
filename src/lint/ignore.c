// One walk over the syntax tree carries the ignored rules down to each declaration, and passes the
// findings, which are sorted by place, on its way.
#include "lint/ignore.h"

#include "base/ascii.h"
#include "edit/lines.h"
#include "syntax/comments.h"

#define OWN_DIRECTIVE STR("cproto:ignore")
#define BUF_DIRECTIVE STR("buf:lint:ignore")

typedef struct Sweep {
  Linter *l;
  Str text;
  LintFindings found; // Those that are kept go back to `l`.
  size_t next;
} Sweep;

// What the comments at one declaration ask for.
typedef struct Wishes {
  LintRuleSet own, buf;
} Wishes;

bool ignore_is_directive(Str line) {
  return str_starts_with(line, OWN_DIRECTIVE) || str_starts_with(line, BUF_DIRECTIVE);
}

static Str take_name(Str *rest) {
  *rest = str_trim(*rest);
  size_t size = 0;
  while (size < rest->size && (ascii_is_word(rest->data[size]) || rest->data[size] == '-'))
    size++;
  Str name = str_take(*rest, size);
  *rest = str_trim(str_drop(*rest, size));
  return name;
}

static void report_fault(Sweep *s, Str place, const char *message) {
  uint32_t start = (uint32_t)(place.data - s->text.data);
  lint_report(s->l, (Span){start, start + (uint32_t)place.size}, "%s", message);
}

// names = name { "," name }. Without the comma, a word that is no rule starts the free text.
static LintRuleSet read_names(Sweep *s, Str line) {
  LintRuleSet rules = 0;
  Str rest = str_drop(line, OWN_DIRECTIVE.size);
  for (bool must_be_name = true;;) {
    Str name = take_name(&rest);
    LintRuleSet named = lint_rules_named(name);
    if (!named && !must_be_name)
      return rules;
    if (!name.size && !rules)
      report_fault(s, line, "this comment names no rule; write \"cproto:ignore RULE\"");
    else if (!named && name.size)
      report_fault(s, name, lint_describe_unknown(s->l->scratch, name));
    rules |= named;
    must_be_name = name.size && str_starts_with(rest, STR(","));
    rest = str_drop(rest, must_be_name);
  }
}

// buf takes any rule whose name starts the text, and says nothing of an unknown one.
static LintRuleSet read_buf_name(Str line) {
  Str rest = str_drop(line, BUF_DIRECTIVE.size);
  LintRuleSet rules = 0;
  FOR_EACH(const LintRule, rule, LINT_RULES, LINT_RULE_COUNT)
    if (str_starts_with(rest, STR(" ")) && str_starts_with(str_drop(rest, 1), str_from(rule->name)))
      rules |= lint_rule_bit(rule);
  return rules;
}

static Str without_marks(Str line) {
  while (line.size && (ascii_is_space(line.data[0]) || line.data[0] == '/' || line.data[0] == '*'))
    line = str_drop(line, 1);
  return line;
}

// Ours are read from the source, so that a fault has its place.
static LintRuleSet own_wishes(Sweep *s, Span comment) {
  LintRuleSet rules = 0;
  Str rest = {s->text.data + comment.start, comment.end - comment.start};
  for (Str line; str_split(&rest, '\n', &line);)
    if (str_starts_with(without_marks(line), OWN_DIRECTIVE))
      rules |= read_names(s, str_trim(without_marks(line)));
  return rules;
}

static Wishes read_leading(Sweep *s, Span comment) {
  Wishes wishes = {.own = own_wishes(s, comment)};
  Buffer text = {.arena = s->l->scratch};
  if (comment.end && ends_line(s->text, comment.end))
    comments_append_text(&text, s->text, comment);
  for (Str rest = buffer_view(&text), line; str_split(&rest, '\n', &line);)
    if (str_starts_with(str_trim(line), BUF_DIRECTIVE))
      wishes.buf |= read_buf_name(str_trim(line));
  return wishes;
}

static Gap gap_at(const Sweep *s, uint32_t offset) {
  Gap gap = {0};
  comments_read_gap(s->l->scratch, s->text, offset, &gap);
  return gap;
}

// Keeps the findings that start before `end`, unless their rules are ignored.
static void pass_findings(Sweep *s, uint32_t end, LintRuleSet ignored) {
  for (; s->next < s->found.count && s->found.items[s->next]->diagnostic.span.start < end;
       s->next++)
    if (!(ignored & lint_rule_bit(s->found.items[s->next]->rule)))
      VECTOR_PUSH(s->l->arena, &s->l->findings, s->found.items[s->next]);
}

static void sweep_siblings(Sweep *s, const Decl *first, LintRuleSet ignored);

static void sweep_declaration(Sweep *s, const Decl *decl, Wishes above, LintRuleSet inherited) {
  if (decl->kind == DECL_FIELD && as_ast_field(decl)->group)
    decl = as_ast_field(decl)->group;
  uint32_t head_end = decl->body_start ? decl->body_start : decl->span.end;
  LintRuleSet own = inherited | above.own | own_wishes(s, gap_at(s, head_end).trailing);
  pass_findings(s, head_end, own | above.buf);
  // To buf, a oneof does not enclose its fields.
  sweep_siblings(s, decl->children, decl->kind == DECL_ONEOF ? own : own | above.buf);
}

static void sweep_siblings(Sweep *s, const Decl *first, LintRuleSet ignored) {
  FOR_EACH_LINKED(const Decl, decl, first) {
    Gap gap = gap_at(s, decl->gap);
    FOR_EACH(const Span, comment, gap.detached.items, gap.detached.count)
      if (own_wishes(s, *comment))
        lint_report(s->l, *comment,
                    "this ignore comment belongs to no declaration; put it directly above one");
    sweep_declaration(s, decl, read_leading(s, gap.leading), ignored);
  }
}

// Comments above `syntax`, and those at the top that stand apart, speak for the whole file.
static void sweep_file(Sweep *s, const AstFile *file) {
  Gap top = gap_at(s, 0);
  Wishes above = read_leading(s, top.leading);
  LintRuleSet everywhere = file->syntax ? above.own : 0;
  FOR_EACH(const Span, comment, top.detached.items, top.detached.count)
    everywhere |= own_wishes(s, *comment);
  if (top.leading.end)
    pass_findings(s, top.leading.end, everywhere | above.own);
  const Decl *first = file->decl.children;
  if (first) {
    sweep_declaration(s, first, above, everywhere);
    sweep_siblings(s, first->next, everywhere);
  }
  pass_findings(s, NO_OFFSET, everywhere);
}

void ignore_apply(Linter *l, const File *file) {
  if (str_find(file->source->text, STR(":ignore")) == STR_NOT_FOUND)
    return;
  Sweep sweep = {.l = l, .text = file->source->text, .found = l->findings};
  l->findings = (LintFindings){0};
  l->rule = NULL;
  l->element = &file->base;
  sweep_file(&sweep, file->syntax);
}
