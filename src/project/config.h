// The configuration file, cproto.txtpb. schema/config.proto says what its settings mean.
//
//   typedef struct Settings { ConfigChoice config; ... } Settings;
//   static const Flag FLAGS[] = {..., CONFIG_FLAGS(Settings, config)};
//
//   Config config;
//   workspace_parse(...) && config_load(w, settings.config, &config) && workspace_add_inputs(w);
//   config_drop_ignored(w, &config);
#pragma once

#include "cli/workspace.h"

typedef struct ConfigChoice {
  Str path;
  bool is_none;
} ConfigChoice;

// NOLINTBEGIN(bugprone-macro-parentheses): the arguments are a type and a member.
#define CONFIG_FLAGS(Settings, choice)                                                             \
  {.name = "--config",                                                                             \
   .value = "FILE",                                                                                \
   FLAG_STORES(Settings, choice.path),                                                             \
   .help = "The configuration. The default is the nearest cproto.txtpb, in the current folder or " \
           "above it."},                                                                           \
  {                                                                                                \
    .name = "--no-config", FLAG_SETS(Settings, choice.is_none), .help = "Read no configuration."   \
  }
// NOLINTEND(bugprone-macro-parentheses)

// Each Word's text is followed by a NUL, and its span is in Config.source. It is empty if not set.
typedef VECTOR(Word) WordList;

// Both are numbered as in the schema.
typedef enum ConfigSeverity { CONFIG_NO_SEVERITY, CONFIG_ERROR, CONFIG_WARNING } ConfigSeverity;
typedef enum ConfigLevel { CONFIG_NO_LEVEL, CONFIG_WIRE, CONFIG_JSON, CONFIG_SOURCE } ConfigLevel;

typedef struct ConfigOverride {
  WordList rules, ignore;
  ConfigSeverity severity;
} ConfigOverride;

typedef struct ConfigWaiver {
  Word rule, symbol;
} ConfigWaiver;

// Zero stands for no file. The names of rules are for each command to check.
typedef struct Config {
  Source *source;
  Str folder, current_folder; // Absolute, and free of links.
  WordList roots, ignore;
  bool gives_roots; // No -I has replaced them.
  struct {
    WordList rules, except;
    VECTOR(ConfigOverride) overrides;
    Word baseline; // Spelled from the current folder.
  } lint;
  struct {
    Word against; // Likewise, unless it starts with "git:".
    ConfigLevel level;
    VECTOR(ConfigWaiver) waivers;
  } breaking;
} Config;

// Finds and reads the file, if there is one, and gives the compiler its roots unless -I has given
// some. Returns false after reporting a fault as misuse.
bool config_load(Workspace *w, ConfigChoice choice, Config *config);

// Whether one of the patterns covers the file at `path`, which need not exist.
bool config_covers(Arena *arena, const Config *config, WordList patterns, Str path);

// Takes the files that `ignore` covers out of the compiler's inputs.
void config_drop_ignored(Workspace *w, const Config *config);
