// Compares a file with its formatted text, which has been parsed afresh. It shares nothing with the
// layout but the order of the top level, so a fault there shows up here.
//
// The statements of the two trees are paired. Each pair must have the same tokens, apart from the
// optional punctuation of a literal, and the same leading and trailing comments. Then every comment
// of one file must be in the other. Comments are compared without their white space.
#include "format/proof.h"

#include "base/ascii.h"
#include "base/sort.h"
#include "format/order.h"
#include "syntax/comments.h"

typedef struct Proof {
  Arena *arena;
  Reporter *reporter;
  const LosslessFile *old, *new;
  // Scratch space.
  Buffer old_form, new_form, open_marks;
  Gap gap;
} Proof;

static COLD bool refuse(const Proof *proof, Span span, const char *harm) {
  return report_failure(proof->reporter, span,
                        "formatting would %s, so the file is left as it is; put \"// cproto:format "
                        "off\" above this place",
                        harm);
}

static void append_without_space(Buffer *out, Str text) {
  FOR_EACH(const char, c, text.data, text.size)
    if (!ascii_is_space(*c))
      buffer_push(out, *c);
}

// Follows the nesting inside a literal, and returns the symbol's one spelling, or 0 if it is one
// that may be left out.
static char plain_symbol(Buffer *open_marks, char symbol) {
  bool in_literal = open_marks->size > 0;
  if (symbol == '{' || (in_literal && (symbol == '<' || symbol == '['))) {
    buffer_push(open_marks, symbol);
    return symbol == '[' ? '[' : '{';
  }
  if (!in_literal)
    return symbol;

  if (symbol == '}' || symbol == '>' || symbol == ']') {
    open_marks->size--;
    return symbol == ']' ? ']' : '}';
  }
  bool in_message = open_marks->data[open_marks->size - 1] != '[';
  return in_message && (symbol == ':' || symbol == ',' || symbol == ';') ? 0 : symbol;
}

// Just past the `{` or the `;`.
static uint32_t heading_end(const Decl *decl) {
  uint32_t body_start = decl_body_owner(decl)->body_start;
  return body_start ? body_start : decl->span.end;
}

// Spells a statement, without its body, in a form that no layout changes.
static Str plain_form(Proof *proof, Buffer *out, const LosslessFile *file, const Decl *decl) {
  out->size = proof->open_marks.size = 0;
  bool lines_matter = false;
  uint32_t end = heading_end(decl);
  for (const KeptToken *token = lossless_token_at(file, decl->gap); token->span.start < end;
       token++) {
    if (lines_matter && !lossless_shares_line(file, token)) {
      buffer_push(out, '\n');
      lines_matter = false;
    }
    lines_matter |= token->symbol == '#';

    if (token->kind != TOKEN_SYMBOL) {
      buffer_append(out, lossless_text(file, token->span));
      buffer_push(out, ' ');
    } else {
      char symbol = plain_symbol(&proof->open_marks, token->symbol);
      if (symbol)
        buffer_push(out, symbol);
    }
  }
  return buffer_view(out);
}

static bool is_same_comment(Proof *proof, Span old, Span new) {
  Str old_text = lossless_text(proof->old, old);
  Str new_text = lossless_text(proof->new, new);
  if (str_equal(old_text, new_text))
    return true;

  proof->old_form.size = proof->new_form.size = 0;
  append_without_space(&proof->old_form, old_text);
  append_without_space(&proof->new_form, new_text);
  return str_equal(buffer_view(&proof->old_form), buffer_view(&proof->new_form));
}

// The comments that lead and trail a statement.
static Gap attached_comments(Proof *proof, const LosslessFile *file, const Decl *decl) {
  proof->gap.detached.count = 0;
  comments_read_gap(proof->arena, file->text, decl->gap, &proof->gap);
  Span leading = proof->gap.leading;

  comments_read_gap(proof->arena, file->text, heading_end(decl), &proof->gap);
  return (Gap){.leading = leading, .trailing = proof->gap.trailing};
}

static bool has_same_comments(Proof *proof, const Decl *old, const Decl *new) {
  Gap before = attached_comments(proof, proof->old, old);
  Gap after = attached_comments(proof, proof->new, new);
  return is_same_comment(proof, before.leading, after.leading) &&
         is_same_comment(proof, before.trailing, after.trailing);
}

static bool compare_statements(Proof *proof, const Decl *old, const Decl *new) {
  Span place = {old->span.start, heading_end(old)};
  if (!new || old->kind != new->kind ||
      !str_equal(plain_form(proof, &proof->old_form, proof->old, old),
                 plain_form(proof, &proof->new_form, proof->new, new)))
    return refuse(proof, place, "change this statement");
  if (!has_same_comments(proof, old, new))
    return refuse(proof, place, "change which comments belong to this statement");

  const Decl *new_child = decl_skip_empty(decl_body_owner(new)->children);
  for (const Decl *child = decl_skip_empty(decl_body_owner(old)->children); child;
       child = decl_skip_empty(child->next)) {
    if (!compare_statements(proof, child, new_child))
      return false;
    new_child = decl_skip_empty(new_child->next);
  }
  return !new_child || refuse(proof, place, "add to this statement");
}

static bool compare_trees(Proof *proof) {
  TopStatementList old = order_list(proof->arena, proof->old);
  TopStatementList new = order_list(proof->arena, proof->new);
  if (old.count != new.count)
    return refuse(proof, (Span){0}, "change the number of statements");

  order_sort(proof->arena, proof->old->tree, &old);
  order_sort(proof->arena, proof->new->tree, &new);
  for (size_t i = 0; i < old.count; i++)
    if (!compare_statements(proof, old.items[i].decl, new.items[i].decl))
      return false;
  return true;
}

// A comment without its marks and its white space, since a `//` may have become a block.
typedef struct CommentWords {
  Str words; // First, so that compare_strs() sorts these.
  Span span;
} CommentWords;

static CommentWords words_of(Arena *arena, const LosslessFile *file, const Comment *comment) {
  Span inside = {comment->span.start + 2, comment->span.end - (comment->is_block ? 2 : 0)};
  Buffer words = {.arena = arena};
  append_without_space(&words, lossless_text(file, inside));
  return (CommentWords){buffer_view(&words), comment->span};
}

static bool compare_comments(Proof *proof) {
  Arena *arena = proof->arena;
  if (proof->old->comments.count != proof->new->comments.count)
    return refuse(proof, (Span){0}, "change the number of comments");

  // Nearly all comments are unchanged and in their old order. Only the others need sorting.
  VECTOR(CommentWords) old_rest = {0}, new_rest = {0};
  for (size_t i = 0; i < proof->old->comments.count; i++) {
    const Comment *old = &proof->old->comments.items[i];
    const Comment *new = &proof->new->comments.items[i];
    if (str_equal(lossless_text(proof->old, old->span), lossless_text(proof->new, new->span)))
      continue;
    VECTOR_PUSH(arena, &old_rest, words_of(arena, proof->old, old));
    VECTOR_PUSH(arena, &new_rest, words_of(arena, proof->new, new));
  }

  SORT(arena, old_rest.items, old_rest.count, compare_strs);
  SORT(arena, new_rest.items, new_rest.count, compare_strs);
  for (size_t i = 0; i < old_rest.count; i++)
    if (!str_equal(old_rest.items[i].words, new_rest.items[i].words))
      return refuse(proof, old_rest.items[i].span, "change the text of a comment");
  return true;
}

bool proof_holds(Arena *arena, Reporter *reporter, const LosslessFile *old,
                 const LosslessFile *new) {
  Arena *scratch = arena_child(arena);
  Proof proof = {.arena = scratch, .reporter = reporter, .old = old, .new = new};
  proof.old_form.arena = proof.new_form.arena = proof.open_marks.arena = scratch;

  bool holds = compare_trees(&proof) && compare_comments(&proof);
  arena_release(scratch);
  return holds;
}
