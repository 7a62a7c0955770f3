// Config: a project's settings, from cproto.txtpb or from buf's files.
//
// Both are read into this one form, and schema/config.proto says what each setting means. The files
// of a project are parted into modules. A module is compiled by itself, and has its own settings
// for lint and breaking. Most projects name none, and so have one that holds every file.
//
//   Config config;
//   ConfigChoice choice = {.start = STR("/home/shop/proto"), .finds_buf = true};
//   if (config_load(&config, choice, spare_compiler, reporter)) {
//     const ConfigModule *module = config_module_of(arena, &config, path);
//     if (module && !config_ignores(arena, &config, path))
//       config_add_roots(&config, module, tree, reporter);
//   }
#pragma once

#include "compile/compiler.h"

// Which file to read. Zero is the nearest cproto.txtpb, in the current folder or above it.
typedef struct ConfigChoice {
  Str path;
  bool is_none;
  // An absolute folder to search from, in place of the current one. Every path that the Config
  // gives is then absolute.
  Str start;
  bool finds_buf; // If there is no cproto.txtpb, look for buf's files in the same way.
} ConfigChoice;

// Each Word's text is followed by a NUL. It is empty if it is not set.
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

// The names of rules are for each command to check.
typedef struct ConfigLint {
  WordList rules, except;
  VECTOR(ConfigOverride) overrides;
  Word baseline; // A path to open.
} ConfigLint;

typedef struct ConfigBreaking {
  Word against; // A path to open, unless it starts with "git:".
  ConfigLevel level;
  VECTOR(ConfigWaiver) waivers;
} ConfigBreaking;

typedef struct ConfigFormat {
  uint32_t indent_width; // 0 if it is not set.
  bool uses_tabs;
} ConfigFormat;

typedef struct ConfigModule {
  Source *source; // What the spans of its Words refer to.
  // Its root, from the configuration's folder. The data is NULL if the project names no modules.
  Word path;
  WordList includes, excludes; // Patterns.
  ConfigLint lint;
  ConfigBreaking breaking;
} ConfigModule;

typedef struct Config {
  Source *source;             // NULL if there is no file.
  Str folder, current_folder; // Absolute, and free of links.
  bool gives_absolute_paths;
  bool is_from_buf;
  WordList roots, ignore;
  VECTOR(ConfigModule) modules; // At least one.
  ConfigFormat format;
  bool gives_roots; // No -I has replaced them.
} Config;

// Finds and reads the file, if there is one. `spare` is an unused compiler, for the file's schema.
// The result lives in the reporter's arena. Returns false after reporting a fault.
bool config_load(Config *config, ConfigChoice choice, Compiler *spare, Reporter *reporter);

// Turns a path of the configuration's into one that can be opened.
Str config_respell(Arena *arena, const Config *config, Str path);

// In the rest, `path` is a file's, which need not exist.

bool config_covers(Arena *arena, const Config *config, WordList patterns, Str path);

// Whether the file is never an input. It can still be imported.
static inline bool config_ignores(Arena *arena, const Config *config, Str path) {
  return config_covers(arena, config, config->ignore, path);
}

bool config_module_holds(Arena *arena, const Config *config, const ConfigModule *module, Str path);

// NULL if the file is outside every module, or excluded from its own.
const ConfigModule *config_module_of(Arena *arena, const Config *config, Str path);

// Adds the roots that a module is compiled with: its own, those of the other modules, and `roots`.
// With none of these, it is the configuration's folder. The tree grows in the reporter's arena.
void config_add_roots(const Config *config, const ConfigModule *module, SourceTree *tree,
                      Reporter *reporter);
