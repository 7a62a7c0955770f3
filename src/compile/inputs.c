// Turns the arguments that name inputs into import names. With -Iproto, in the folder /src:
//
//   proto/shop/order.proto        a path under a root       shop/order.proto
//   shop/order.proto              an import name already    shop/order.proto
//   /src/proto/shop/order.proto   another spelling          shop/order.proto
//   proto/shop                    a folder                  every .proto file under it
//
// That takes two passes. The first applies protoc's rules, the first two rows, to each argument by
// itself, usually with one system call, and is spread over threads. The second goes through the
// results in order, and deals with the rest: folders, other spellings, and errors.
#include "compile/inputs.h"

#include "compile/missing_file.h"
#include "os/folder.h"
#include "os/threads.h"

#include <errno.h>

// Fewer than this take less time than starting a thread.
enum { ARGUMENTS_PER_THREAD = 256 };

typedef enum Finding { FOUND_NOTHING, FOUND_NAME, FOUND_SHADOWED, FOUND_UNROOTED } Finding;

typedef struct Candidate {
  Str argument;
  bool is_from_folder; // So it is a path for certain, and never an import name.
  bool is_off_disk;    // Its first folder does not exist, so it needs no system call of its own.
  FileStatus status;   // Of the argument as a path; but the size is that of the file that is meant.
  Finding finding;
  Str name;   // For FOUND_NAME and FOUND_SHADOWED.
  Str shadow; // The file that an earlier root has under the same name.
} Candidate;

// A folder as a place under a root.
typedef struct Place {
  const Root *root; // NULL if it is under none.
  Str rest;         // The way from there, with a slash after each part.
} Place;

typedef struct Naming {
  Compiler *compiler;
  Arena *arena;
  InputRules rules;
  Reporter *reporter;
  StrMap added;              // Kept only to drop repeats.
  StrMap places;             // A folder's spelling to its Place.
  FileStatus *root_statuses; // NULL until one is needed.
} Naming;

typedef struct Batch {
  const Compiler *compiler;
  Candidate *candidates;
} Batch;

// ---- protoc's rules ----

static void claim(const SourceTree *tree, Arena *arena, const Root *root, Str name, Candidate *c) {
  c->finding = FOUND_NAME;
  c->name = name;
  for (const Root *earlier = tree->roots.items; earlier != root; earlier++) {
    c->shadow = path_rebase(arena, name, earlier->prefix, earlier->path);
    if (c->shadow.data && file_status(c->shadow.data).kind != FILE_MISSING) {
      c->finding = FOUND_SHADOWED;
      return;
    }
  }
}

static void name_by_path(const SourceTree *tree, Arena *arena, Candidate *c) {
  Str path = path_clean(arena, c->argument);
  c->finding = FOUND_UNROOTED;
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str name = path_rebase(arena, path, root->path, root->prefix);
    if (name.data) {
      claim(tree, arena, root, name, c);
      return;
    }
  }
}

static bool is_import_name(const Compiler *compiler, Arena *arena, Str name, uint64_t *size) {
  return tree_has_own(&compiler->tree, arena, name, size) ||
         (!compiler->tree.hides_builtins && tree_load_builtin(&(Source){.name = name}) == 0) ||
         str_map_get(&compiler->sets.files, name);
}

static void examine(void *context, Arena *arena, size_t item) {
  const Batch *batch = context;
  const SourceTree *tree = &batch->compiler->tree;
  Candidate *c = &batch->candidates[item];
  if (tree->roots.count && !c->is_off_disk)
    c->status = file_status(c->argument.data);
  if (c->status.kind == FILE_REGULAR || c->status.kind == FILE_OTHER)
    name_by_path(tree, arena, c);

  uint64_t size;
  if (!c->name.data && !c->is_from_folder &&
      is_import_name(batch->compiler, arena, c->argument, &size)) {
    c->finding = FOUND_NAME;
    c->name = c->argument;
    c->status = (FileStatus){.kind = FILE_MISSING, .size = size};
  }
}

// Long lists of import names tend to share their first folder.
static void mark_off_disk(Arena *arena, Candidate *candidates, size_t count) {
  Str folder = {0};
  bool is_missing = false;
  FOR_EACH(Candidate, c, candidates, count) {
    if (!folder.size || !str_starts_with(c->argument, folder)) {
      folder = str_take(c->argument, str_find_byte(c->argument, '/') + 1);
      is_missing = folder.size && file_status(str_copy(arena, folder).data).kind == FILE_MISSING;
    }
    c->is_off_disk = is_missing;
  }
}

static Candidate *examine_all(const Naming *naming, PathList arguments, bool is_from_folder) {
  Batch batch = {naming->compiler, ARENA_ARRAY(naming->arena, Candidate, arguments.count)};
  for (size_t i = 0; i < arguments.count; i++)
    batch.candidates[i] =
        (Candidate){.argument = arguments.items[i], .is_from_folder = is_from_folder};

  size_t threads = arguments.count / ARGUMENTS_PER_THREAD;
  if (threads > 1) {
    mark_off_disk(naming->arena, batch.candidates, arguments.count);
    threads_for_each(naming->arena, threads_for(threads, naming->compiler->jobs), arguments.count,
                     examine, &batch);
  } else {
    for (size_t i = 0; i < arguments.count; i++)
      examine(&batch, naming->arena, i);
  }
  return batch.candidates;
}

// ---- Other spellings ----

// The first root that is this very file or folder.
static const Root *root_identical_to(Naming *naming, FileStatus status) {
  const Root *roots = naming->compiler->tree.roots.items;
  size_t count = naming->compiler->tree.roots.count;
  if (!naming->root_statuses) {
    naming->root_statuses = ARENA_ARRAY(naming->arena, FileStatus, count);
    for (size_t i = 0; i < count; i++)
      naming->root_statuses[i] = file_status(path_or_dot(roots[i].path).data);
  }

  for (size_t i = 0; i < count && status.kind != FILE_MISSING; i++) {
    const FileStatus *root = &naming->root_statuses[i];
    if (root->kind == status.kind && root->device == status.device && root->inode == status.inode)
      return &roots[i];
  }
  return NULL;
}

// Tries each folder that `folder` passes through after its last "..". It is empty or ends in "/".
static Place place_along(Naming *naming, Str folder) {
  Place best = {0};
  for (size_t end = folder.size;;) {
    const char *head = str_copy(naming->arena, path_or_dot(str_take(folder, end))).data;
    const Root *root = root_identical_to(naming, file_status(head));
    if (root && (!best.root || root < best.root))
      best = (Place){root, str_drop(folder, end)};
    if (!end)
      return best;

    Str last = str_after_last(str_take(folder, end - 1), '/');
    end -= last.size + 1;
    if (str_is(last, "..") || (path_is_absolute(folder) && end <= path_volume(folder).size))
      return best;
  }
}

// The spelling given comes first, since a link inside a root may lead out of it.
static const Place *place_of_folder(Naming *naming, Str folder) {
  Place *place = str_map_get(&naming->places, folder);
  if (place)
    return place;

  Arena *arena = naming->arena;
  place = ARENA_NEW(arena, Place);
  *place = place_along(naming, folder);
  if (!place->root) {
    Str resolved = folder_resolve(arena, str_copy(arena, path_or_dot(folder)).data);
    if (resolved.data)
      *place = place_along(naming, path_clean(arena, str_format(arena, "%s/", resolved.data)));
  }

  str_map_add(arena, &naming->places, folder, place);
  return place;
}

static bool name_by_folder(Naming *naming, Str path, Candidate *c) {
  Str folder = path_through_last_slash(path);
  const Place *place = place_of_folder(naming, folder);
  if (!place->root)
    return false;

  Str rest = str_format(naming->arena, "%.*s%s", STR_ARG(place->rest), path.data + folder.size);
  Str name = path_rebase(naming->arena, rest, STR(""), place->root->prefix);
  claim(&naming->compiler->tree, naming->arena, place->root, name, c);
  return true;
}

static void name_by_identity(Naming *naming, Candidate *c) {
  const Root *root = root_identical_to(naming, c->status);
  if (root) {
    claim(&naming->compiler->tree, naming->arena, root, root->prefix, c);
  } else if (!name_by_folder(naming, path_clean(naming->arena, c->argument), c)) {
    Str target = folder_resolve(naming->arena, c->argument.data);
    if (target.data)
      name_by_folder(naming, target, c);
  }
}

// ---- Errors ----

static void report_missing(const Naming *naming, Str argument) {
  Reporter *reporter = naming->reporter;
  if (str_ends_with(argument, STR("\r")))
    report_error(
        reporter, NO_SPAN,
        "the input \"%s\" ends in a carriage return; save the script or the list with LF line ends",
        argument.data);
  else
    missing_file_report(naming->compiler, reporter, NO_SPAN, &(Source){.name = argument}, ENOENT,
                        reporter->error_count);
}

static void report_unrooted(const Naming *naming, Str argument) {
  Str folder = path_or_dot(path_trim(path_through_last_slash(argument)));
  report_error(naming->reporter, NO_SPAN,
               "the input \"%s\" is under no root; add the folder that its imports start "
               "from, such as -I%.*s",
               argument.data, STR_ARG(folder));
}

// ---- The second pass ----

static void add_named(Naming *naming, const Candidate *c) {
  if (c->status.kind != FILE_MISSING && !import_name_is_plain(c->name))
    report_error(naming->reporter, NO_SPAN,
                 "the input \"%s\" would get the import name \"%s\", which must not have a "
                 "backslash or an empty, \".\" or \"..\" part; check the prefix of its root",
                 c->argument.data, c->name.data);
  else if (!naming->rules.drops_repeats || !str_map_add(naming->arena, &naming->added, c->name, c))
    compiler_add_input(naming->compiler, c->name, c->status.size);
}

// Returns false if the file was skipped.
static bool add_file(Naming *naming, Candidate *c, bool skips_unrooted) {
  if (c->finding == FOUND_UNROOTED)
    name_by_identity(naming, c);

  switch (c->finding) {
  case FOUND_NAME:
    add_named(naming, c);
    break;
  case FOUND_SHADOWED:
    report_failure(naming->reporter, NO_SPAN,
                   "the input \"%s\" is hidden by \"%s\", which an earlier root also calls \"%s\"; "
                   "compile that file, or reorder the roots",
                   c->argument.data, c->shadow.data, c->name.data);
    break;
  case FOUND_UNROOTED:
    if (skips_unrooted)
      return false;
    report_unrooted(naming, c->argument);
    break;
  case FOUND_NOTHING:
    report_missing(naming, c->argument);
    break;
  }
  return true;
}

static void add_folder(Naming *naming, Str folder) {
  PathList paths = {0};
  if (!walk_find_protos_except(naming->arena, folder, naming->rules.filter, &paths,
                               naming->reporter))
    return;

  Candidate *candidates = examine_all(naming, paths, true);
  size_t errors_before = naming->reporter->error_count;
  bool has_any = false;
  // The files of a folder tend to be wrong in the same way, so one error is enough.
  for (size_t i = 0; i < paths.count && naming->reporter->error_count == errors_before; i++) {
    if (candidates[i].finding == FOUND_NOTHING) {
      report_error(naming->reporter, NO_SPAN,
                   "\"%s\" is a link that leads nowhere; mend or remove it",
                   candidates[i].argument.data);
      return;
    }
    has_any |= add_file(naming, &candidates[i], naming->rules.skips_unrooted);
  }

  if (naming->rules.allows_empty_folders)
    return;
  if (!paths.count)
    report_error(naming->reporter, NO_SPAN, "there is no .proto file in the folder \"%s\"",
                 folder.data);
  else if (!has_any)
    report_error(naming->reporter, NO_SPAN,
                 "no .proto file in the folder \"%s\" is under a root; check -I", folder.data);
}

// The folder that an argument stands for, as a path or under a root. The data is NULL if none.
static Str folder_meant(const Naming *naming, const Candidate *c) {
  if (c->status.kind == FILE_FOLDER)
    return c->argument;

  const SourceTree *tree = &naming->compiler->tree;
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = path_rebase(naming->arena, c->argument, root->prefix, root->path);
    if (path.data && file_status(path.data).kind == FILE_FOLDER)
      return path;
  }
  return (Str){0};
}

bool inputs_add(Compiler *compiler, PathList arguments, InputRules rules, Reporter *reporter) {
  Naming naming = {
      .compiler = compiler, .arena = &compiler->arena, .rules = rules, .reporter = reporter};
  size_t errors_before = reporter->error_count;
  Candidate *candidates = examine_all(&naming, arguments, false);

  // As in protoc, a file that is named twice is an input twice, but not in a call with a folder.
  FOR_EACH(const Candidate, c, candidates, arguments.count)
    naming.rules.drops_repeats |= c->finding == FOUND_NOTHING;

  FOR_EACH(Candidate, c, candidates, arguments.count) {
    Str folder = c->finding == FOUND_NOTHING ? folder_meant(&naming, c) : (Str){0};
    if (folder.data)
      add_folder(&naming, folder);
    else
      add_file(&naming, c, false);
  }
  return reporter->error_count == errors_before;
}
