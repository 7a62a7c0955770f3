// Adding and removing options, as statements and in brackets.
#include "edit/lines.h"
#include "migrate/layout.h"
#include "migrate/rewriter.h"

bool option_must_go(const Rewriter *r, const Element *owner, const AstOption *option) {
  return option->role == ROLE_OPTION && option->path_size == 1 &&
         option_is_removed(owner->kind, option->path[0], !str_is(option->value.text, "false"),
                           r->goal->edition);
}

void append_option_statements(const Rewriter *r, const Decl *decl, Lines *lines) {
  const PlanEntry *entry = plan_entry(&r->plan, decl);
  FOR_EACH(const Str, setting, entry->settings.items, entry->settings.count)
    VECTOR_PUSH(r->arena, lines, str_format(r->arena, "option %.*s;", STR_ARG(*setting)));
}

const Decl *last_features_statement(const Decl *owner) {
  const Decl *last = NULL;
  FOR_EACH_LINKED(const Decl, decl, owner->children)
    if (decl->kind == DECL_OPTION && ast_option_starts_with(decl->options, "features"))
      last = decl;
  return last;
}

static Str body_indent(const Rewriter *r, const Decl *decl) {
  Str indent = decl->children ? layout_indent(r->text, decl->children->span.start) : (Str){0};
  if (indent.data)
    return indent;
  indent = layout_indent(r->text, decl->span.start);
  return str_format(r->arena, "%.*s  ", STR_ARG(indent));
}

void rewrite_option_statements(Rewriter *r, const Decl *decl) {
  Lines lines = {0};
  append_option_statements(r, decl, &lines);
  if (!lines.count)
    return;

  if (decl->body_start) {
    const Decl *features = last_features_statement(decl);
    layout_add_after(r->edits, features ? features->span.end : decl->body_start,
                     (Paragraph){lines.items, lines.count, .indent = body_indent(r, decl)});
    return;
  }

  Buffer body = {.arena = r->arena}; // For a method that ends in a semicolon.
  buffer_append_text(&body, " {");
  FOR_EACH(const Str, line, lines.items, lines.count)
    buffer_format(&body, " %s", line->data);
  buffer_append_text(&body, " }");
  edits_replace(r->edits, (Span){decl->span.end - 1, decl->span.end}, buffer_view(&body));
}

// `indent` is that of a list with an option on each line; otherwise its data is NULL.
static Str join_settings(const Rewriter *r, const PlanEntry *entry, Str indent) {
  Buffer list = {.arena = r->arena};
  FOR_EACH(const Str, setting, entry->settings.items, entry->settings.count) {
    if (list.size)
      buffer_format(&list, ",%s%.*s", indent.data ? "\n" : " ", STR_ARG(indent));
    buffer_append(&list, *setting);
  }
  return buffer_finish(&list);
}

static void append_settings(Rewriter *r, const PlanEntry *entry, const AstOption *last) {
  Str indent = layout_indent(r->text, last->span.start);
  Str list = join_settings(r, entry, indent);
  if (!indent.data) {
    edits_insert(r->edits, last->span.end, str_format(r->arena, ", %s", list.data));
    return;
  }
  edits_insert(r->edits, last->span.end, STR(","));
  layout_add_after(r->edits, last->span.end, (Paragraph){&list, 1, .indent = indent});
}

// Removes the options that follow the last one that stays, each with the comma before it.
static void remove_tail(Rewriter *r, const AstOption *last_kept) {
  for (const AstOption *before = last_kept; before->next; before = before->next) {
    Span comma = layout_next_token(r->arena, r->text, before->span.end);
    Span both = {comma.start, before->next->span.end};
    if (layout_comments(r->arena, r->text, both).size) {
      edits_delete(r->edits, comma);
      layout_remove(r->edits, before->next->span);
    } else {
      edits_delete(r->edits, both);
    }
  }
}

// `end` is where the token before them ends.
static void remove_brackets(Rewriter *r, Span brackets, uint32_t end) {
  if (!layout_comments(r->arena, r->text, (Span){end, brackets.end}).size)
    brackets.start = end;
  layout_replace(r->edits, brackets, STR(""));
}

void rewrite_brackets(Rewriter *r, const Decl *decl, uint32_t end) {
  const PlanEntry *entry = plan_entry(&r->plan, decl);
  if (!decl->options) {
    if (entry->settings.count)
      edits_insert(r->edits, end,
                   str_format(r->arena, " [%s]", join_settings(r, entry, (Str){0}).data));
    return;
  }

  // The new settings take the place of an option that goes, unless other features follow it.
  const AstOption *replaced = NULL;
  const AstOption *last_kept = NULL;
  FOR_EACH_LINKED(const AstOption, option, decl->options) {
    bool goes = option_must_go(r, entry->element, option);
    if (goes && !replaced && entry->settings.count)
      replaced = option;
    else if (ast_option_starts_with(option, "features"))
      replaced = NULL;
    if (!goes || option == replaced)
      last_kept = option;
  }

  if (!last_kept) {
    remove_brackets(r, decl->brackets, end);
    return;
  }

  for (const AstOption *option = decl->options; option != last_kept; option = option->next)
    if (option != replaced && option_must_go(r, entry->element, option))
      layout_remove(r->edits, (Span){option->span.start,
                                     layout_next_token(r->arena, r->text, option->span.end).end});
  remove_tail(r, last_kept);

  if (replaced)
    layout_replace(r->edits, replaced->span,
                   join_settings(r, entry, layout_indent(r->text, replaced->span.start)));
  else if (entry->settings.count)
    append_settings(r, entry, last_kept);
}
