// What a rule is: a small function that looks at one element in two versions of a schema.
#pragma once

#include "diag/diagnostic.h"
#include "model/model.h"

// What a change can break. Checking at a level covers those before it.
typedef enum BreakLevel {
  BREAKS_WIRE,
  BREAKS_JSON,
  BREAKS_SOURCE,
  BREAKS_FILE,
  BREAKS_NOTHING,
} BreakLevel;

// What has become of an element. These are bits: a deleted message has also left its file.
typedef enum Fate {
  FATE_KEPT = 1,
  FATE_DELETED = 2,
  FATE_ADDED = 4,
  FATE_LEFT_FILE = 8, // Its file is still there, but no longer declares it.
  FATE_ADDED_OR_DELETED = FATE_ADDED | FATE_DELETED,
} Fate;

// Rules of one topic describe one change. Only the first that fires is reported.
typedef enum Topic {
  TOPIC_NONE,
  TOPIC_DELETION,
  TOPIC_NAME,
  TOPIC_TYPE,
  TOPIC_RESPONSE,
  TOPIC_CARDINALITY,
  TOPIC_UTF8,
  TOPIC_COUNT,
} Topic;

// What follows from using one type in place of another.
typedef struct Verdict {
  BreakLevel level;
  // If two named types differ in structure: the first difference found, and where it is now.
  const char *cause;
  const Element *place;
} Verdict;

// One that the user has named, as each version defines it. Either may be NULL.
typedef struct CustomOption {
  Str name;
  const Field *before, *after;
} CustomOption;

typedef struct Change {
  Fate fate;
  const Element *before; // NULL if it was added.
  const Element *after;  // NULL unless it was kept or added.
  // What holds it, or would hold it, in the present version. For what was at the top level of a
  // file this is the file, or NULL if that is gone.
  const Element *holder;
  Verdict type;          // Of a kept field's type, or of a method's request.
  Verdict response;      // Of a method's response.
  bool keeps_oneof;      // Of a field that is in one in both versions, whatever they are called.
  bool has_new_extendee; // Of an extension, whose old extendee was not merely renamed.
  bool name_is_reserved; // Of a deleted field or enum value.
  const Field *json_successor; // What has a deleted field's JSON name now, or NULL.
  const File *new_file;        // Where a definition that left its file is now, or NULL.
  const File *old_file;        // One of those that a deleted package had.
  bool was_last_of_its_kind;   // Of a deleted definition, in its package. Only buf's walk sets it.
  const CustomOption *custom_option; // The one to compare, for the rule about those.
} Change;

// A part of a declaration.
typedef enum Part {
  PART_NAME,
  PART_WHOLE, // Of a file, its very start.
  PART_TYPE,
  PART_NUMBER,
  PART_REQUEST,
  PART_RESPONSE,
  PART_SYNTAX,
  PART_PACKAGE,
  PART_START_OF_FILE,
} Part;

// Where a finding points: at the first of the options that the declaration sets, or else at a part.
typedef struct Place {
  Part part;
  const char *options;     // Such as "ctype features.cpp.string_type", or NULL.
  const char *file_option; // Counts as one more of those, if the file sets it. May be NULL.
  bool is_in_holder;       // Rather than in the element itself.
} Place;

typedef struct BreakRule BreakRule;

// Returns NULL, or the words that follow `field "name" ` in the finding.
typedef const char *BreakCheck(Arena *arena, const BreakRule *rule, const Change *change);

struct BreakRule {
  const char *name;
  BreakLevel level;
  uint32_t kinds; // A bit for each ElementKind that it looks at.
  Fate fate;
  Topic topic;
  BreakCheck *check;
  const char *summary; // What it reports.
  uint32_t option;     // For the rules that compare a file option, its number.
  Severity severity;
  Place place;
};

// The element that a finding names.
static inline const Element *change_subject(const Change *change) {
  return change->before ? change->before : change->after;
}

// The element of the present version that a finding is shown at, or NULL.
static inline const Element *change_place(const Change *change) {
  return change->after ? change->after : change->holder;
}
