// An outcome as a case file spells it. Outcomes that differ have different transcripts.
#pragma once

#include "harness/execute.h"

Transcript transcribe(Arena *arena, const Run *run, const Outcome *outcome);
