// What follows from giving a field or a method another type.
#pragma once

#include "breaking/pairing.h"

// Remembers each pair of types that it has compared.
typedef struct TypeComparer TypeComparer;

TypeComparer *types_new_comparer(Arena *arena, const Pairing *pairing);

// Fills in the verdicts of a change to a field or a method, and leaves any other alone.
void types_compare(TypeComparer *comparer, Change *change);
