// What the writers of the formats share. Private to diag/.
#pragma once

#include "base/map.h"
#include "base/number.h"
#include "diag/formats.h"
#include "diag/quote.h"

// A place whose column in characters is known.
typedef struct ColumnMark {
  const Source *source;
  uint32_t line, offset, column;
} ColumnMark;

typedef struct Writer {
  Buffer out;
  Buffer scratch;
  DiagnosticList list;
  const Printing *printing;
  ColumnMark mark;
  IntMap repository_paths; // By Source.
  IntMap occurrences;      // By the hash of what should tell a diagnostic from others.
  bool has_moved_paths;    // Some path in the repository differs from the usual one.
} Writer;

// All four numbers are 0 if there is no line.
typedef struct Extent {
  Position start, end;
} Extent;

static inline Extent extent_of(const Writer *w, const Diagnostic *diagnostic) {
  Extent extent = {0};
  diagnostic_locate(w->out.arena, diagnostic, &extent.start, &extent.end);
  return extent;
}

static inline Str path_of(const Diagnostic *diagnostic) {
  return str_from(diagnostic->source ? diagnostic->source->path : "");
}

static inline Str type_of(const Diagnostic *diagnostic) {
  return str_from(diagnostic->name ? diagnostic->name : "COMPILE");
}

static inline Str severity_of(const Diagnostic *diagnostic) {
  return str_from(SEVERITY_NAMES[diagnostic->severity]);
}

static inline void put(Writer *w, const char *text) {
  buffer_append_text(&w->out, text);
}

static inline void put_number(Writer *w, const char *before, size_t number) {
  put(w, before);
  number_append_unsigned(&w->out, number);
}

static inline void put_quoted(Writer *w, Quoter *quote, const char *before, Str text) {
  put(w, before);
  quote(&w->out, text);
}

static inline void put_json(Writer *w, const char *before, Str text) {
  put_quoted(w, quote_json, before, text);
}

// writer.c

// The path of its file from the top of the repository, if there is one.
Str repository_path_of(Writer *w, const Diagnostic *diagnostic);

// A hash of several texts that is the same in every release and on every machine.
uint64_t stable_hash(const Str *parts, size_t count);

// 1 the first time that it is given this hash, then 2, and so on.
size_t count_occurrence(Writer *w, uint64_t hash);

// sarif.c
void sarif_open(Writer *w);
void sarif_write(Writer *w, size_t index);
void sarif_close(Writer *w);
