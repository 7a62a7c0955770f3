// The configuration file, cproto.txtpb. schema/config.proto says what its settings mean.
#pragma once

#include "compile/compiler.h"

typedef struct ConfigChoice {
  Str path;
  bool is_none;
} ConfigChoice;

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

// Finds and reads the file, if there is one. `spare` is an unused compiler, for the file's schema.
// Returns false after reporting a fault.
bool config_load(Config *config, ConfigChoice choice, Compiler *spare, Reporter *reporter);

// A path of the configuration's, spelled from the current folder.
Str config_respell(Arena *arena, const Config *config, Str path);

// Whether one of the patterns covers the file at `path`, which need not exist.
bool config_covers(Arena *arena, const Config *config, WordList patterns, Str path);
