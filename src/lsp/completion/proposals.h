// Proposals: the completions that are offered, and their order.
#pragma once

#include "lsp/completion/expectation.h"
#include "lsp/features/matching.h"
#include "lsp/features/request.h"

enum { MOST_PROPOSALS = 200 };

// The protocol's CompletionItemKind.
typedef enum ProposalKind {
  PROPOSE_FIELD = 5,
  PROPOSE_VALUE = 12,
  PROPOSE_ENUM = 13,
  PROPOSE_KEYWORD = 14,
  PROPOSE_FILE = 17,
  PROPOSE_ENUM_VALUE = 20,
  PROPOSE_MESSAGE = 22,
} ProposalKind;

// Of two that match equally well, the nearer comes first.
typedef enum Distance {
  DISTANCE_HERE, // Keywords, fields, and what the file itself declares.
  DISTANCE_IMPORTED,
  DISTANCE_SAME_PACKAGE,
  DISTANCE_WELL_KNOWN,
  DISTANCE_ELSEWHERE,
  DISTANCE_COUNT,
} Distance;

typedef struct Proposal {
  ProposalKind kind;
  Str text;
  Str matched;            // The part of it that fits what was typed, if that is not its start.
  const Element *element; // What it stands for, if that has been compiled.
  Str import;             // The file that must be imported for it, if any.
} Proposal;

typedef struct Proposals {
  Request *request;
  const Expectation *expectation;
  Str typed;
  VECTOR(Proposal) ranked[MATCH_NONE][DISTANCE_COUNT];
  bool is_partial; // Typing on may bring others.
} Proposals;

// Whether one of this rank could still be shown, and so is worth making.
bool proposals_have_room(Proposals *proposals, Match match, Distance distance);

void proposals_add(Proposals *proposals, Match match, Distance distance, Proposal proposal);

// Adds one that is near, if its text fits what has been typed.
void proposals_offer(Proposals *proposals, ProposalKind kind, Str text, const Element *element);

// Writes the best as the request's CompletionList.
void proposals_put(Proposals *proposals);
