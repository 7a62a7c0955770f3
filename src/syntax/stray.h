// Names what is really wrong when a file holds things that are not source text at all.
#pragma once

#include "syntax/lexer.h"

typedef enum StrayEffect {
  STRAY_SKIPPED, // Read on as if it were a space.
  STRAY_TOKEN,   // It stands for a token, which is invalid.
  STRAY_FATAL,   // Nothing after it is worth reading.
} StrayEffect;

// Reports the byte at `*offset`, which no token can start with, and moves past what it belongs to.
StrayEffect stray_report_character(Lexer *lexer, uint32_t *offset) COLD;

// If the current token's line is a merge conflict marker, reports that and returns true.
bool stray_report_conflict(Lexer *lexer) COLD;
