// A Markdown page of the manual, read for its examples, links and headings.
// docs/contributing/testing.md says how to write an example.
#pragma once

#include "harness/scratch.h"

// One thing that a page does in its copy of docs/example.
typedef struct Step {
  unsigned line;
  Str command;    // Shell text.
  Str shown;      // The lines under the command, as a view of the page's text.
  bool is_hidden; // The reader does not see it run, so it must print nothing.
} Step;

typedef struct Link {
  unsigned line;
  Str target;
} Link;

typedef struct Page {
  Str text;
  VECTOR(Step) steps;
  VECTOR(Link) links;
  StrList anchors; // Of the headings, as GitHub spells them.
} Page;

Page page_parse(Arena *arena, Str text);

// Whether a command's output is what the page shows. A line "..." stands for any number of lines.
bool page_output_matches(Str shown, Str output);
