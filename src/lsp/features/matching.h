// How well a name fits what the user has typed of it. Case does not count, except for MATCH_EXACT.
#pragma once

#include "base/str.h"

// From the best to the worst.
typedef enum Match {
  MATCH_EXACT,
  MATCH_START,
  MATCH_INSIDE,
  MATCH_SCATTERED, // Its letters are there in order: "gor" in "GetOrderRequest".
  MATCH_NONE,
} Match;

Match match_name(Str name, Str typed);
