// What follows from giving a field or a method another type.
#pragma once

#include "breaking/pairing.h"
#include "breaking/rules.h"

// Remembers each pair of types that it has compared.
typedef struct TypeJudge TypeJudge;

TypeJudge *type_judge_new(Arena *arena, const Pairing *pairing);

// Fills in the verdicts of a change to a field or a method, and leaves any other alone.
void type_judge_assess(TypeJudge *judge, Change *change);
