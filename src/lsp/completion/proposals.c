// A large workspace has tens of thousands of types, so they are filtered and ranked here rather
// than by the editor.
#include "lsp/completion/proposals.h"

#include "base/sort.h"
#include "lsp/features/describe.h"
#include "lsp/features/locations.h"
#include "lsp/features/new_import.h"

bool proposals_have_room(Proposals *proposals, Match match, Distance distance) {
  if (match == MATCH_NONE)
    return false;

  bool has_room = proposals->ranked[match][distance].count < MOST_PROPOSALS;
  proposals->is_partial |= !has_room;
  return has_room;
}

void proposals_add(Proposals *proposals, Match match, Distance distance, Proposal proposal) {
  if (proposals_have_room(proposals, match, distance))
    VECTOR_PUSH(proposals->request->arena, &proposals->ranked[match][distance], proposal);
}

void proposals_offer(Proposals *proposals, ProposalKind kind, Str text, const Element *element) {
  proposals_add(proposals, match_name(text, proposals->typed), DISTANCE_HERE,
                (Proposal){.kind = kind, .text = text, .element = element});
}

static void put_explanation(Request *request, const Proposal *proposal) {
  Buffer *out = &request->result;
  Arena *arena = request->arena;
  const Element *element = proposal->element;
  if (proposal->import.size)
    json_put_string(out, "detail", str_format(arena, "import \"%.*s\"", STR_ARG(proposal->import)));
  if (!element)
    return;

  json_put_string(out, "detail",
                  element->kind == KIND_FIELD ? describe_field_type(arena, as_field(element))
                                              : describe_declaration(arena, element));
  Str comment = describe_comment(arena, element);
  if (comment.size)
    json_put_string(out, "documentation", comment);
}

static void put_proposal(Proposals *proposals, const Proposal *proposal, size_t rank) {
  Request *request = proposals->request;
  Buffer *out = &request->result;
  json_put_object(out, NULL);
  json_put_string(out, "label", proposal->text);
  json_put_number(out, "kind", proposal->kind);
  json_put_string(out, "sortText", str_format(request->arena, "%03zu", rank));
  put_explanation(request, proposal);

  // The editor filters by this from now on, but the next key may call for the whole text.
  if (proposal->matched.size && proposal->matched.size < proposal->text.size) {
    json_put_string(out, "filterText", proposal->matched);
    proposals->is_partial = true;
  }

  const Expectation *expectation = proposals->expectation;
  json_put_object(out, "textEdit");
  line_table_put_range(out, "range", &request->lines,
                       (Span){expectation->typed.start, expectation->replaced_end});
  json_put_string(out, "newText", proposal->text);
  json_end_object(out);

  if (proposal->import.size) {
    EditList edits = edits_start(request->arena, &request->source);
    new_import_add(&edits, request->model, proposal->import);
    text_edits_put(out, "additionalTextEdits", &request->lines, &edits);
  }
  json_end_object(out);
}

static int compare_lengths(const void *a, const void *b) {
  return COMPARE(((const Proposal *)a)->text.size, ((const Proposal *)b)->text.size);
}

void proposals_put(Proposals *proposals) {
  // Far away, a short name is likelier to be meant for sharing.
  for (Match match = MATCH_EXACT; match < MATCH_NONE; match++)
    SORT(proposals->request->arena, proposals->ranked[match][DISTANCE_ELSEWHERE].items,
         proposals->ranked[match][DISTANCE_ELSEWHERE].count, compare_lengths);

  Buffer *out = &proposals->request->result;
  json_put_object(out, NULL);
  json_put_array(out, "items");

  size_t rank = 0;
  for (Match match = MATCH_EXACT; match < MATCH_NONE; match++)
    for (Distance distance = DISTANCE_HERE; distance < DISTANCE_COUNT; distance++)
      for (size_t i = 0; i < proposals->ranked[match][distance].count; i++, rank++)
        if (rank < MOST_PROPOSALS)
          put_proposal(proposals, &proposals->ranked[match][distance].items[i], rank);

  json_end_array(out);
  json_put_bool(out, "isIncomplete", proposals->is_partial || rank > MOST_PROPOSALS);
  json_end_object(out);
}
