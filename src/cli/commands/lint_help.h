// What --list-rules and --explain of `cproto lint` print.
#pragma once

#include "lint/rules.h"

Str lint_help_list(Arena *arena);
Str lint_help_explain(Arena *arena, LintRuleSet rules);
