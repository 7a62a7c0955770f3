// Flags: one table drives both the parsing and --help.
//
//   typedef struct Settings { bool fixes; Str baseline; } Settings;
//   static const Flag FLAGS[] = {
//       {.name = "--fix", FLAG_SETS(Settings, fixes), .help = "Correct what is safe to."},
//       {.name = "--baseline", .value = "FILE", FLAG_STORES(Settings, baseline), .help = "..."},
//       {.name = "--level", .value = "LEVEL", .take = take_level, .help = "..."},
//   };
//
// A value is spelled -Xvalue, --name=value, or as the next argument unless that starts with a dash.
#pragma once

#include "base/path.h"
#include "cli/console.h"

typedef struct FlagUse FlagUse;

// Acts on one use of a flag. Returns false after reporting to `use->reporter`.
typedef bool FlagTaker(const FlagUse *use);

typedef struct Flag {
  const char *name;      // With its dashes. "--NAME_out" stands for all that end in "_out".
  const char *value;     // What the help calls its value; NULL for a switch.
  const char *help;      // Sentences, which are wrapped to fit. NULL hides the flag.
  FlagTaker *take;       // NULL if it has no effect.
  size_t offset;         // Of its target, in the group's settings.
  char letter;           // Its short form, if it has one.
  bool is_single;        // It may be given once only.
  bool takes_blank_line; // In an @FILE, one after it is its value, which may well be empty.
  bool is_final;         // It does the whole job, as --help does: nothing after it is read.
} Flag;

// Flags that fill in one structure. The help lists them under the title, or with those before them
// if it is NULL.
typedef struct FlagGroup {
  const char *title;
  const Flag *flags;
  size_t count; // At most 64.
  void *settings;
} FlagGroup;

#define FLAG_GROUP(title, flags, settings) ((FlagGroup){title, flags, COUNT_OF(flags), settings})

typedef struct FlagParser {
  Console *console;
  const char *program;  // "cproto lint"
  const char *operands; // "[PATH...]"
  const char *about;    // What the help says before the flags: paragraphs, a line each.
  // Adds to the end of the help. May be NULL.
  void (*append_closing)(Buffer *help);
  const FlagGroup *groups;
  size_t group_count;
  bool follows_protoc; // A switch ignores a value rather than refusing it, and "--" is no flag.
} FlagParser;

struct FlagUse {
  const FlagParser *parser;
  Reporter *reporter;
  const Flag *flag;
  const char *name; // As typed: "-o", "--go_out".
  Str stem;         // What NAME stood for.
  Str value;        // Followed by a NUL. The data is NULL if a switch has none.
  void *target;     // The group's settings, plus the flag's offset.
};

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a member.
#define FLAG_MEMBER(Settings, member, Type)                                                        \
  _Generic(((Settings *)0)->member, Type : offsetof(Settings, member))
// NOLINTEND(bugprone-macro-parentheses)

// Sets a bool.
#define FLAG_SETS(Settings, member)                                                                \
  .take = flag_take_switch, .offset = FLAG_MEMBER(Settings, member, bool)

// Stores a value, which must not be empty, in a Str. The last one wins.
#define FLAG_STORES(Settings, member)                                                              \
  .take = flag_take_text, .offset = FLAG_MEMBER(Settings, member, Str)

FlagTaker flag_take_switch, flag_take_text;

// For takers. Finds the value among `names`, or reports what it may be.
bool flag_choose(const FlagUse *use, const char *const *names, size_t count, size_t *choice);

// For takers. Reports an empty value.
bool flag_has_text(const FlagUse *use);

typedef enum FlagsOutcome { FLAGS_READ, FLAGS_FINISHED, FLAGS_BAD } FlagsOutcome;

// Reads the arguments from left to right, and stops at a bad flag or a final one. Those that are
// not flags are added to `operands`.
FlagsOutcome flags_parse(const FlagParser *parser, PathList arguments, PathList *operands);
