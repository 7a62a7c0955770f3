// Config: a project's settings, from cproto.txtpb or from buf's files.
//
// Both are read into this one form, and schema/config.proto says what each setting means. The files
// of a project are parted into modules. A module is compiled by itself, and has its own settings
// for lint and breaking. Only buf's files name modules; otherwise there is one that holds every
// file.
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
#include "lint/rule.h"

// Which file to read, and what flags add to it. Zero is the nearest cproto.txtpb, in the current
// folder or above it.
typedef struct ConfigChoice {
  Str path; // One of buf's, if it ends in ".yaml" or ".yml".
  bool is_none;
  // An absolute folder to search from, in place of the current one. Every path that the Config
  // gives is then absolute.
  Str start;
  bool finds_buf; // If there is no cproto.txtpb, look for buf's files in the same way.

  PathList ignore, no_warn_in; // Patterns that start at the current folder.
  bool skips_git_ignored;
} ConfigChoice;

// Each Word's text is followed by a NUL. It is empty if it is not set.
//
// A list of files holds patterns that start at the configuration's folder. buf has no patterns, so
// a module's lists from its files hold plain paths instead, in sorted order.
typedef VECTOR(Word) WordList;

// Both are numbered as in the schema.
typedef enum ConfigSeverity { CONFIG_NO_SEVERITY, CONFIG_ERROR, CONFIG_WARNING } ConfigSeverity;
typedef enum ConfigLevel {
  CONFIG_NO_LEVEL,
  CONFIG_WIRE,
  CONFIG_JSON,
  CONFIG_SOURCE,
  CONFIG_FILE
} ConfigLevel;

typedef struct ConfigOverride {
  WordList rules, ignore;
  ConfigSeverity severity;
} ConfigOverride;

// The settings that lint and breaking have in common. The names of rules are for each to check.
typedef struct ConfigRules {
  WordList use, except;
  WordList ignore;
  VECTOR(ConfigOverride) overrides;
  bool has_no_builtins; // buf is to run only the rules of its plugins.
} ConfigRules;

typedef struct ConfigLint {
  ConfigRules rules;
  LintOptions options;
  Word baseline; // A path to open.
} ConfigLint;

typedef struct ConfigWaiver {
  Word rule, symbol;
} ConfigWaiver;

typedef struct ConfigBreaking {
  ConfigRules rules;
  Word against; // A path to open, unless it starts with "git:".
  ConfigLevel level;
  VECTOR(ConfigWaiver) waivers;
  WordList options;
  bool ignores_unstable_packages, has_fatal_warnings;
} ConfigBreaking;

typedef struct ConfigFormat {
  uint32_t indent_width; // 0 if it is not set.
  bool uses_tabs;
} ConfigFormat;

typedef struct ConfigModule {
  Source *source; // What the spans of its settings refer to; NULL if it has only defaults.
  // Its root, from the configuration's folder. The data is NULL if the project names no modules.
  Word path;
  WordList includes, excludes;
  bool is_only_imported; // It lies beside the module that was asked for.
  ConfigLint lint;
  ConfigBreaking breaking;
} ConfigModule;

typedef enum ConfigKind { CONFIG_OWN, CONFIG_BUF_V1, CONFIG_BUF_V2 } ConfigKind;

typedef struct Config {
  Source *source; // NULL if there is no file.
  ConfigKind kind;
  Str folder, current_folder; // Absolute, and free of links.
  bool gives_absolute_paths;

  WordList roots, ignore, no_warn_in;
  bool skips_git_ignored;
  VECTOR(ConfigModule) modules; // At least one.
  ConfigFormat format;

  WordList deps;    // Modules that buf would download.
  WordList plugins; // The plugins and policies with which buf would check further rules.
} Config;

// Finds and reads the file, if there is one. `spare` is an unused compiler, for the file's schema.
// The result lives in the reporter's arena. Returns false after reporting a fault.
bool config_load(Config *config, ConfigChoice choice, Compiler *spare, Reporter *reporter);

// A place is an absolute path with no slash at its end. This spells one so that it can be opened.
Str config_spell_place(Arena *arena, const Config *config, Str place);

// The same for a path that starts at the configuration's folder.
Str config_respell(Arena *arena, const Config *config, Str path);

// The other way: from the configuration's folder to a path that starts at the current one.
Str config_way_to(Arena *arena, const Config *config, Str path);

// In the rest, `path` is a file's, which need not exist.

// Whether one of a module's lists covers the file.
bool config_covers(Arena *arena, const Config *config, WordList files, Str path);

// Whether the file is never an input. It can still be imported.
bool config_ignores(Arena *arena, const Config *config, Str path);

// Whether `no_warn_in` drops this diagnostic of the compiler's.
bool config_drops_warning(Arena *arena, const Config *config, const Diagnostic *diagnostic);

bool config_module_holds(Arena *arena, const Config *config, const ConfigModule *module, Str path);

// NULL if the file is outside every module, or excluded from its own.
const ConfigModule *config_module_of(Arena *arena, const Config *config, Str path);

// Adds the roots that a module is compiled with: its own and those of the other modules, or else
// `roots`, or else the configuration's folder. NULL stands for all modules together. The tree grows
// in the reporter's arena, and needs `config` to last.
void config_add_roots(const Config *config, const ConfigModule *module, SourceTree *tree,
                      Reporter *reporter);
