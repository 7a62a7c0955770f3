// Turns buf's two layouts into a Config's modules.
//
// In version 2, one buf.yaml lists the modules, and all its paths start at its own folder. In
// version 1, each module has a buf.yaml whose paths start at the module, and a buf.work.yaml above
// them may list their folders. These say the same:
//
//   buf.yaml                       buf.work.yaml            api/buf.yaml
//     version: v2                    version: v1              version: v1
//     modules:                       directories:             build:
//       - path: api                    - api                    excludes: [old]
//         excludes: [api/old]
//
// In the Config, every path starts at the folder of the topmost file.
#include "project/buf_config.h"

#include "os/file.h"
#include "project/buf_module.h"
#include "project/config_file.h"

// One of the files, with its top-level map.
typedef struct BufFile {
  Source *source;
  Reporter reporter;
  YamlFields top;
  ConfigKind version;
} BufFile;

static bool exists(Str path) {
  return file_status(path.data).kind != FILE_MISSING;
}

static bool read_version(BufFile *file) {
  Word version = yaml_get_word(file->top, "version");
  if (file->reporter.error_count)
    return false;

  file->version = str_is(version.text, "v1") ? CONFIG_BUF_V1 : CONFIG_BUF_V2;
  if (str_is(version.text, "v1") || str_is(version.text, "v2"))
    return true;
  if (!version.text.size)
    return report_failure(&file->reporter, NO_SPAN,
                          "the file has no \"version\"; add \"version: v2\" or \"version: v1\"");
  return report_failure(
      &file->reporter, version.span, "cproto reads the versions v1 and v2%s",
      str_is(version.text, "v1beta1") ? "; \"buf config migrate\" updates this file" : "");
}

// Returns NULL after reporting a fault.
static BufFile *open_file(Str path, Reporter *reporter) {
  BufFile *file = ARENA_NEW(reporter->arena, BufFile);
  file->source = config_file_read(path, reporter);
  file->reporter = *REPORTER_FOR(reporter, file->source);
  const YamlNode *root = file->source ? yaml_read(&file->reporter) : NULL;
  if (!root)
    return NULL;

  file->top = yaml_fields_of(&file->reporter, root, "the file");
  return read_version(file) ? file : NULL;
}

static void add_deps(Config *config, YamlFields top) {
  WordList deps = yaml_get_words(top, "deps");
  FOR_EACH(const Word, dep, deps.items, deps.count) {
    bool is_known = false;
    FOR_EACH(const Word, known, config->deps.items, config->deps.count)
      is_known |= str_equal(known->text, dep->text);
    if (!is_known)
      VECTOR_PUSH(top.reporter->arena, &config->deps, *dep);
  }
}

// Gives the module's root its form in the Config, and checks that it is there.
static bool settle_folder(const Config *config, Word *folder, Reporter *reporter) {
  if (!buf_path_clean(folder, reporter))
    return false;

  Str path = config_respell(reporter->arena, config, folder->text);
  return file_status(path.data).kind == FILE_FOLDER ||
         report_failure(reporter, folder->span, "there is no folder \"%s\"", path.data);
}

// ---- Version 2 ----

// Each is named by a word, or by a command with its arguments.
static void add_plugins(Config *config, YamlFields top, const char *list_key, const char *key) {
  const YamlNode *list = yaml_get_list(top, list_key);
  FOR_EACH(const YamlItem, item, list->items.items, list->items.count) {
    const YamlNode *name =
        yaml_find(yaml_fields_of(top.reporter, item->value, "each entry").map, str_from(key));
    if (name && name->kind == YAML_LIST && name->items.count)
      name = name->items.items->value;

    if (name)
      VECTOR_PUSH(top.reporter->arena, &config->plugins, yaml_word_of(top.reporter, name, key));
    else
      report_error(top.reporter, item->value->span, "each of the %s needs a \"%s\"", list_key, key);
  }
}

static void add_v2_module(Config *config, BufFile *file, YamlFields own) {
  yaml_check_keys(own, "path name includes excludes lint breaking");
  ConfigModule module = {.source = file->source, .path = yaml_get_word(own, "path")};
  if (file->reporter.error_count || !settle_folder(config, &module.path, &file->reporter))
    return;

  buf_module_read_v2(&module, own, file->top);
  VECTOR_PUSH(file->reporter.arena, &config->modules, module);
}

static void read_v2(Config *config, BufFile *file) {
  YamlFields top = file->top;
  yaml_check_keys(top, "version name modules deps lint breaking plugins policies");
  add_deps(config, top);
  add_plugins(config, top, "plugins", "plugin");
  add_plugins(config, top, "policies", "policy");

  const YamlNode *modules = yaml_get_list(top, "modules");
  FOR_EACH(const YamlItem, item, modules->items.items, modules->items.count)
    add_v2_module(config, file, yaml_fields_of(top.reporter, item->value, "a module"));
  // With none listed, the folder is one module that has no settings of its own.
  if (!modules->items.count)
    add_v2_module(config, file, (YamlFields){top.reporter, modules});
}

// ---- Version 1 ----

// `file` is NULL for a folder that has no buf.yaml.
static void add_v1_module(Arena *arena, Config *config, Word folder, BufFile *file) {
  ConfigModule module = {.path = folder, .lint.options.ignore_comments = IGNORE_BY_OWN};
  if (file && file->version != CONFIG_BUF_V1) {
    report_error(&file->reporter, yaml_get_word(file->top, "version").span,
                 "a module that buf.work.yaml lists must have version v1");
  } else if (file) {
    yaml_check_keys(file->top, "version name deps build lint breaking");
    add_deps(config, file->top);
    module.source = file->source;
    buf_module_read_v1(&module, file->top);
  }

  VECTOR_PUSH(arena, &config->modules, module);
}

static WordList read_directories(const Config *config, BufFile *workspace) {
  yaml_check_keys(workspace->top, "version directories");
  WordList folders = yaml_get_words(workspace->top, "directories");
  if (!folders.count && !workspace->reporter.error_count)
    report_error(&workspace->reporter, NO_SPAN, "the workspace lists no \"directories\"");

  FOR_EACH(Word, folder, folders.items, folders.count)
    settle_folder(config, folder, &workspace->reporter);
  return workspace->reporter.error_count ? (WordList){0} : folders;
}

static void add_directory(Config *config, Word folder, Reporter *reporter) {
  Arena *arena = reporter->arena;
  Str path = config_respell(arena, config, path_join(arena, folder.text, BUF_CONFIG_NAME));
  add_v1_module(arena, config, folder, exists(path) ? open_file(path, reporter) : NULL);
}

// Reads a version 1 module as part of the nearest workspace above it. Returns false if there is
// none that lists it.
static bool read_in_workspace(Config *config, BufFile *file, bool checks_only_its_own,
                              Reporter *reporter) {
  Arena *arena = reporter->arena;
  Str place = config_file_above(arena, path_folder(config->folder), BUF_WORKSPACE_NAME);
  BufFile *workspace =
      place.data ? open_file(config_spell_place(arena, config, place), reporter) : NULL;
  if (!workspace)
    return false;

  Config whole = *config;
  whole.folder = path_folder(place);
  Str own_folder = path_between(arena, whole.folder, config->folder);
  WordList folders = read_directories(&whole, workspace);

  bool is_listed = false;
  FOR_EACH(const Word, folder, folders.items, folders.count)
    is_listed |= str_equal(folder->text, own_folder);
  if (!is_listed)
    return false;

  *config = whole;
  FOR_EACH(const Word, folder, folders.items, folders.count) {
    if (str_equal(folder->text, own_folder)) {
      add_v1_module(arena, config, *folder, file);
    } else {
      add_directory(config, *folder, reporter);
      config->modules.items[config->modules.count - 1].is_only_imported = checks_only_its_own;
    }
  }
  return true;
}

static void read_v1(Config *config, BufFile *file, bool checks_only_its_own, Reporter *reporter) {
  if (yaml_find(file->top.map, STR("directories"))) {
    WordList folders = read_directories(config, file);
    FOR_EACH(const Word, folder, folders.items, folders.count)
      add_directory(config, *folder, reporter);
  } else if (!read_in_workspace(config, file, checks_only_its_own, reporter)) {
    add_v1_module(reporter->arena, config, (Word){STR(""), NO_SPAN}, file);
  }
}

// ---- Either ----

// At the top of a version 1 workspace there is no buf.yaml, but that is the name that people know.
static Str path_meant(Arena *arena, Str path) {
  Str workspace = path_join(arena, path_through_last_slash(path), BUF_WORKSPACE_NAME);
  bool means_workspace =
      str_equal(path_name(path), BUF_CONFIG_NAME) && !exists(path) && exists(workspace);
  return means_workspace ? workspace : path;
}

bool buf_config_read(Config *config, Str path, bool checks_only_its_own, Reporter *reporter) {
  size_t errors_before = reporter->error_count;
  path = path_meant(reporter->arena, path);
  BufFile *file = open_file(path, reporter);
  if (!file)
    return false;

  config->source = file->source;
  config->kind = file->version;
  config->folder = config_file_folder(reporter->arena, path);
  if (file->version == CONFIG_BUF_V2)
    read_v2(config, file);
  else
    read_v1(config, file, checks_only_its_own, reporter);
  return reporter->error_count == errors_before;
}
