// The top level of a file, where statements are sorted and their comments must follow them.
//
// Each gap of the source is cut in three, and each gap of the result is put together from parts:
//
//   import "b.proto"; // tail      goes with the statement above
//
//   // loose                       stays above all that it was above, so a licence stays on top
//
//   // head                        goes with the statement below
//   import "a.proto";
#include "format/layout.h"

#include "format/order.h"

// The gap before a statement of the source, or before the end of the file.
typedef struct SourceGap {
  GapLayout layout;
  size_t loose_start, head_start; // Indexes of comments.
} SourceGap;

typedef struct FileLayout {
  Printer *printer;
  SourceGap *gaps;
  size_t gaps_flushed; // So many have had their loose comments printed.
  GapLayout gap;       // The one of the result that is being put together.
} FileLayout;

static void cut_gap(SourceGap *gap) {
  GapLayout *layout = &gap->layout;
  size_t same_line = gap_same_line_count(layout);
  size_t tail_end = 0;
  for (; tail_end < layout->comments.count; tail_end++) {
    CommentRole role = layout->comments.items[tail_end].role;
    if (role == COMMENT_LEADING || (role == COMMENT_FREE && tail_end >= same_line))
      break;
  }

  gap->loose_start = tail_end;
  gap->head_start = layout->comments.count;
  while (gap->head_start > tail_end && *gap_break_at(layout, gap->head_start) != BLANK_LINE)
    gap->head_start--;
}

static void move_to(Printer *p, const KeptToken *token, uint32_t comment) {
  p->token = token;
  p->comment = comment;
}

static SourceGap *read_gaps(Printer *p, const TopStatementList *in_source) {
  SourceGap *gaps = ARENA_ARRAY(p->arena, SourceGap, in_source->count + 1);
  GapLayout read = {0};
  for (size_t i = 0; i <= in_source->count; i++) {
    if (i > 0) {
      const KeptToken *after = lossless_token_at(p->file, in_source->items[i - 1].decl->span.end);
      move_to(p, after, after[-1].comments_end);
    }
    gap_read(p, &read);
    gaps[i].layout = gap_copy(p->arena, &read);
    cut_gap(&gaps[i]);
  }

  // Blank lines at the very top mean nothing, unless they part a licence from the first statement.
  *gap_break_at(&gaps[0].layout, 0) = gaps[0].head_start ? BLANK_LINE : NEW_LINE;
  return gaps;
}

// Where all that moves with a statement ends. Empty statements after it count, since they go.
static uint32_t tail_end_offset(const SourceGap *after) {
  uint32_t end = after->layout.end_token[-1].span.end;
  if (after->loose_start)
    end = MAX(end, after->layout.comments.items[after->loose_start - 1].comment->span.end);
  return end;
}

// Nothing may move into, out of or across a region that is not formatted.
static bool may_sort(const Printer *p, const TopStatementList *in_source, const SourceGap *gaps) {
  const Decl *syntax = p->file->tree->syntax;
  Span moving = {syntax ? syntax->span.end : 0, 0};
  FOR_EACH(const TopStatement, statement, in_source->items, in_source->count) {
    if (statement->section == SECTION_DEFINITIONS)
      continue;
    moving.end = tail_end_offset(&gaps[statement->index + 1]);
  }
  return !regions_overlap(&p->regions, moving);
}

static void add_comments(FileLayout *f, const SourceGap *from, size_t start, size_t end) {
  for (size_t i = start; i < end; i++)
    VECTOR_PUSH(f->printer->arena, &f->gap.comments, from->layout.comments.items[i]);
}

// `next` is NULL at the end of the file.
static Break break_between(const TopStatement *previous, const TopStatement *next, Break written) {
  if (!previous || !next)
    return written;
  if (next->section == SECTION_IMPORTS || next->section == SECTION_OPTIONS)
    return next->section == previous->section ? MIN(written, NEW_LINE) : BLANK_LINE;
  if (previous->section == SECTION_SYNTAX && next->section != SECTION_PACKAGE)
    return BLANK_LINE;
  return written;
}

// Whether a gap's tail ends on a line of its own, with a blank line below.
static bool is_tail_set_apart(SourceGap *gap) {
  return gap->loose_start > gap_same_line_count(&gap->layout) &&
         *gap_break_at(&gap->layout, gap->loose_start) == BLANK_LINE;
}

// Puts together the gap between two statements of the result. `index` is that of the second in the
// source.
static void compose_gap(FileLayout *f, const TopStatement *previous, const TopStatement *next,
                        size_t index) {
  GapLayout *gap = &f->gap;
  SourceGap *own = &f->gaps[index];
  SourceGap *after_previous = &f->gaps[previous ? previous->index + 1 : 0];
  gap->comments.count = 0;
  gap->keeps_lines = false;
  gap->can_be_trailed = after_previous->layout.can_be_trailed;
  gap->can_lead = next != NULL;
  gap->last_break = own->layout.last_break;

  add_comments(f, after_previous, 0, after_previous->loose_start);
  size_t tail_end = gap->comments.count;

  // A blank line follows each run of loose comments, wherever it ends up.
  size_t run_start = tail_end;
  for (; f->gaps_flushed <= index; f->gaps_flushed++) {
    const SourceGap *from = &f->gaps[f->gaps_flushed];
    add_comments(f, from, from->loose_start, from->head_start);
    if (gap->comments.count > run_start)
      *gap_break_at(gap, run_start) = BLANK_LINE;
    run_start = gap->comments.count;
  }
  add_comments(f, own, own->head_start, own->layout.comments.count);
  if (run_start > tail_end)
    *gap_break_at(gap, run_start) = BLANK_LINE;

  // The statement has a blank line before it if the source had one above its comments.
  size_t top = own != after_previous ? gap_same_line_count(&own->layout) : own->loose_start;
  Break *between = gap_break_at(gap, tail_end);
  *between = break_between(previous, next, *gap_break_at(&own->layout, top));
  if (is_tail_set_apart(after_previous))
    *between = BLANK_LINE;
}

static Break print_gap(FileLayout *f, const TopStatement *previous, const TopStatement *next,
                       size_t index) {
  GapLayout *own = &f->gaps[index].layout;
  bool is_in_place = index == (previous ? previous->index + 1 : 0) && index == f->gaps_flushed;
  if (own->keeps_lines && is_in_place) {
    f->gaps_flushed++;
    return gap_print(f->printer, own);
  }

  compose_gap(f, previous, next, index);
  return gap_print(f->printer, &f->gap);
}

bool layout_file(Printer *p) {
  TopStatementList statements = order_list(p->arena, p->file);
  FileLayout f = {.printer = p, .gaps = read_gaps(p, &statements)};
  if (may_sort(p, &statements, f.gaps))
    order_sort(p->arena, p->file->tree, &statements);

  const TopStatement *previous = NULL;
  FOR_EACH(const TopStatement, statement, statements.items, statements.count) {
    const KeptToken *first = f.gaps[statement->index].layout.end_token;
    move_to(p, first, first->comments_end);
    print_break(p, print_gap(&f, previous, statement, statement->index));
    if (!layout_statement(p, statement->decl, &f.gap))
      return false;
    previous = statement;
  }

  print_gap(&f, previous, NULL, statements.count);
  return true;
}
