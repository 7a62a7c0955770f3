// The definitions in a file: labels, groups, reserved names, and the settings of each element.
//
// Most of it is small edits in place. Only a group moves text, since it declares two things:
//
//   optional group Step = 1 { ... }    message Step { ... }
//                                      Step step = 1 [features.message_encoding = DELIMITED];
#include "base/ascii.h"
#include "migrate/directives.h"
#include "migrate/layout.h"
#include "migrate/rewriter.h"
#include "model/descriptor_numbers.h"
#include "model/element.h"
#include "model/generated.h"
#include "model/options.h"

// Words that start another kind of statement, where a field's type would now come first.
static const struct {
  const char *word;
  Edition since;
  bool is_label; // So it counts in an extend block too.
} KEYWORDS[] = {
    {"optional", EDITION_2023, true},    {"required", EDITION_2023, true},
    {"repeated", EDITION_2023, true},    {"message", EDITION_2023, false},
    {"enum", EDITION_2023, false},       {"option", EDITION_2023, false},
    {"oneof", EDITION_2023, false},      {"reserved", EDITION_2023, false},
    {"extensions", EDITION_2023, false}, {"extend", EDITION_2023, false},
    {"export", EDITION_2024, false},     {"local", EDITION_2024, false},
};

static bool starts_with_keyword(const Rewriter *r, const Decl *owner, Str name) {
  Str word = str_before(name, '.');
  for (size_t i = 0; i < COUNT_OF(KEYWORDS); i++)
    if (str_is(word, KEYWORDS[i].word))
      return r->goal->edition >= KEYWORDS[i].since &&
             (owner->kind == DECL_MESSAGE || KEYWORDS[i].is_label);
  return false;
}

// What was written is the end of the type's full name, so only the rest has to be added.
static void qualify_type(Rewriter *r, const AstField *syntax, const Field *field) {
  Str full_name = str_from(element_full_name(r->arena, field->named_type));
  Str scope = str_take(full_name, full_name.size - syntax->type.name.text.size);
  edits_insert(r->edits, syntax->type.name.span.start,
               str_format(r->arena, ".%.*s", STR_ARG(scope)));
}

static void remove_label(Rewriter *r, Span label) {
  while (ascii_is_space(r->text.data[label.end]))
    label.end++;
  edits_delete(r->edits, label);
}

static void rewrite_field(Rewriter *r, const Decl *owner, const AstField *syntax) {
  const Field *field = as_field(plan_entry(&r->plan, &syntax->decl)->element);
  if (syntax->label == LABEL_OPTIONAL || syntax->label == LABEL_REQUIRED)
    remove_label(r, syntax->label_span);
  if (syntax->group) {
    edits_replace(r->edits, syntax->type.name.span, syntax->group->name.text);
    edits_replace(r->edits, syntax->decl.name.span, syntax->decl.name.text);
  } else if (field->named_type && !field_is_repeated(field) &&
             starts_with_keyword(r, owner, syntax->type.name.text)) {
    qualify_type(r, syntax, field);
  }

  if (r->goal->edition >= EDITION_2024 && field_holds_text(field) &&
      options_number(&field->base, OPTION_CTYPE) == CTYPE_STRING_PIECE)
    migration_refuse(
        r->migration, r->goal, syntax->decl.name.span,
        "that edition has nothing like ctype = STRING_PIECE; remove that, or stay with edition "
        "2023");
  rewrite_brackets(r, &syntax->decl, syntax->number_span.end);
}

// Collects edits apart from the file's, for text that moves.
typedef struct Excerpt {
  EditList edits;
  EditList *outer;
} Excerpt;

static void start_excerpt(Rewriter *r, Excerpt *excerpt) {
  *excerpt = (Excerpt){.edits = {.arena = r->arena, .text = r->text}, .outer = r->edits};
  r->edits = &excerpt->edits;
}

static Str finish_excerpt(Rewriter *r, Excerpt *excerpt, Span span) {
  r->edits = excerpt->outer;
  edits_settle(&excerpt->edits);
  return edits_apply_within(&excerpt->edits, span);
}

// Where the part of a group that declares its field ends.
static uint32_t group_head_end(const AstField *group) {
  return group->decl.brackets.end ? group->decl.brackets.end : group->number_span.end;
}

static void rewrite_definition(Rewriter *r, const Decl *decl) {
  rewrite_option_statements(r, decl);
  rewrite_members(r, decl);
}

static Str copy_directives(Rewriter *r, DirectiveList directives, Str indent) {
  Str comments = directives_spell(r->arena, directives, indent);
  VECTOR_PUSH(r->arena, &r->migration->added_comments, comments);
  return comments;
}

// The group becomes a message where it stands, and its field follows.
static void split_group(Rewriter *r, const Decl *owner, const AstField *group) {
  const Decl *decl = &group->decl;
  Span head = {decl->span.start, group_head_end(group)};
  Excerpt excerpt;
  start_excerpt(r, &excerpt);
  rewrite_field(r, owner, group);
  edits_insert(r->edits, head.end, STR(";"));
  Str field = finish_excerpt(r, &excerpt, head);

  edits_replace(r->edits, head,
                str_format(r->arena, "message %.*s", STR_ARG(group->group->name.text)));
  rewrite_definition(r, group->group);

  bool has_semicolon = decl->next && decl->next->kind == DECL_EMPTY;
  uint32_t end = (has_semicolon ? decl->next : decl)->span.end;

  DirectiveList directives = {0};
  directives_above(r->arena, r->text, decl, &directives);
  directives_after_brace(r->arena, r->text, group->group, &directives);
  Str indent = layout_indent(r->text, head.start);
  Str own_line = {0};
  if (layout_adds_on_new_line(r->arena, r->text, end))
    own_line = indent.data ? indent : STR("");
  field =
      str_format(r->arena, "%s%.*s", copy_directives(r, directives, own_line).data, STR_ARG(field));
  layout_add_after(r->edits, end, (Paragraph){&field, 1, .indent = indent});
}

// A oneof or an extend block holds only fields, so the group's message moves above the block.
static void hoist_group(Rewriter *r, const Decl *block, const AstField *group) {
  Span body = {group_head_end(group), group->decl.span.end};
  Excerpt excerpt;
  start_excerpt(r, &excerpt);
  edits_insert(r->edits, body.start,
               str_format(r->arena, "message %.*s", STR_ARG(group->group->name.text)));
  rewrite_definition(r, group->group);
  Str message = finish_excerpt(r, &excerpt, body);

  Str from = layout_indent(r->text, group->decl.span.start);
  Str to = layout_indent(r->text, block->span.start);
  if (from.data && to.data)
    message = layout_reindent(r->arena, message, from, to);

  DirectiveList for_message = {0};
  directives_above(r->arena, r->text, block, &for_message);
  directives_after_brace(r->arena, r->text, block, &for_message);
  directives_above(r->arena, r->text, &group->decl, &for_message);
  message =
      str_format(r->arena, "%s%.*s", copy_directives(r, for_message, to).data, STR_ARG(message));
  layout_add_before(r->edits, block->gap, block->span.start, message);

  DirectiveList for_field = {0};
  directives_after_brace(r->arena, r->text, group->group, &for_field);
  if (for_field.count)
    edits_insert(r->edits, group->decl.span.start, copy_directives(r, for_field, from));
  rewrite_field(r, block, group);
  edits_replace(r->edits, body, STR(";"));
}

static void rewrite_reserved(Rewriter *r, const AstRanges *reserved) {
  if (r->migration->file->edition >= EDITION_2023)
    return;
  FOR_EACH_LINKED(const AstName, name, reserved->names) {
    Word word = name->word;
    if (!is_identifier(word.text)) {
      migration_refuse(r->migration, r->goal, word.span,
                       "only identifiers can be reserved there; remove \"%.*s\", which no field or "
                       "value could be called",
                       STR_ARG(word.text));
      continue;
    }

    if (ascii_is_word(r->text.data[word.span.start - 1]))
      edits_insert(r->edits, word.span.start, STR(" "));
    layout_replace(r->edits, word.span, word.text);
  }
}

static void rewrite_member(Rewriter *r, const Decl *owner, const Decl *decl) {
  switch (decl->kind) {
  case DECL_FIELD:
    if (!as_ast_field(decl)->group)
      rewrite_field(r, owner, as_ast_field(decl));
    else if (owner->kind == DECL_MESSAGE)
      split_group(r, owner, as_ast_field(decl));
    else
      hoist_group(r, owner, as_ast_field(decl));
    break;
  case DECL_ENUM_VALUE:
    rewrite_brackets(r, decl, as_ast_enum_value(decl)->number_span.end);
    break;
  case DECL_RESERVED:
    rewrite_reserved(r, as_ast_ranges(decl));
    break;
  case DECL_EXTEND:
    rewrite_members(r, decl);
    break;
  case DECL_MESSAGE:
  case DECL_ONEOF:
  case DECL_ENUM:
  case DECL_SERVICE:
  case DECL_METHOD:
    rewrite_definition(r, decl);
    break;
  default:
    break;
  }
}

void rewrite_members(Rewriter *r, const Decl *owner) {
  FOR_EACH_LINKED(const Decl, decl, owner->children)
    rewrite_member(r, owner, decl);
}
