// Reads the .proto files of a revision without checking it out. However many files there are, one
// call of git lists them, and one reads them all:
//
//   git ls-tree -r HASH -- proto     100644 blob 9f2c...   proto/shop/order.proto
//                                    160000 commit 41ab... proto/vendor
//   git cat-file --batch             is given "9f2c...", and answers "blob 312" and the text
//
// The second entry is a submodule, whose own repository is then listed at that commit. Its files
// are not compared, and nor are those that a sparse checkout leaves out. There may be very many of
// either, so they are read only if a file that has been read seems to import them.
#include "project/git.h"

#include "base/buffer.h"
#include "base/number.h"
#include "compile/walk.h"
#include "os/file.h"
#include "project/git_revision.h"

typedef struct ListedFile {
  Str request; // What git is asked for: a hash, or "COMMIT:PATH".
  Str place;
  OldFileRole role;
  bool is_read;
} ListedFile;

// One commit of one repository: the revision itself, or what it records for a submodule.
typedef struct Snapshot {
  GitRepository repository;
  Str top, git_folder, object;
  OldFileRole role; // Of its files.
  VECTOR(ListedFile) files;
} Snapshot;

typedef struct Reading {
  Arena *arena;
  Reporter *reporter;
  GitRevision revision;
  PathList places;
  VECTOR(Snapshot *) snapshots;
  bool has_optional_files; // Some are read only if they are imported.
  StrMap imported;         // The last parts of the names that have been seen in quotes.
  OldFileList *files;
} Reading;

// ---- Listing ----

static void list_file(Reading *reading, Snapshot *snapshot, Str request, Str place) {
  VECTOR_PUSH(reading->arena, &snapshot->files,
              (ListedFile){.request = request, .place = place, .role = snapshot->role});
}

// Asked for by its path, a file is found through any links that stay inside the repository.
static void list_by_path(Reading *reading, Snapshot *snapshot, Str place) {
  Str path = path_rebase(reading->arena, place, snapshot->top, STR(""));
  if (path.data && !str_has_byte(path, '\n'))
    list_file(reading, snapshot,
              str_format(reading->arena, "%.*s:%s", STR_ARG(snapshot->object), path.data), place);
}

static PathList present_files_under(Arena *arena, Str folder) {
  PathList paths = {0};
  Reporter ignored = {.arena = arena}; // The walk of the inputs has reported the same.
  if (file_status(folder.data).kind == FILE_FOLDER)
    walk_find_protos(arena, folder, &paths, &ignored);
  return paths;
}

// git does not list what lies behind a link to a folder, so the work tree supplies the names.
static void list_behind_link(Reading *reading, Snapshot *snapshot, Str link) {
  PathList paths = present_files_under(reading->arena, link);
  FOR_EACH(const Str, path, paths.items, paths.count)
    list_by_path(reading, snapshot, *path);
}

// The data of a submodule that has been removed stays in its parent's folder.
static void add_submodule(Reading *reading, const Snapshot *parent, Str path, Str commit) {
  Arena *arena = reading->arena;
  Str top = path_join(arena, parent->top, path);
  Str git_folder = path_join(arena, top, STR(".git"));
  Str stored_folder = str_format(arena, "%s/modules/%.*s", parent->git_folder.data, STR_ARG(path));
  if (file_status(git_folder.data).kind == FILE_MISSING)
    git_folder = stored_folder;
  if (file_status(git_folder.data).kind == FILE_MISSING)
    return;

  Snapshot *submodule = ARENA_NEW(arena, Snapshot);
  *submodule = (Snapshot){.repository = git_repository_at(arena, git_folder, reading->revision.top),
                          .top = top,
                          .git_folder = stored_folder,
                          .object = str_copy(arena, commit),
                          .role = OLD_FILE_DEPENDENCY};
  VECTOR_PUSH(arena, &reading->snapshots, submodule);
  reading->has_optional_files = true;
}

// An entry is "MODE TYPE HASH\tPATH".
static void list_entry(Reading *reading, Snapshot *snapshot, Str entry) {
  Str mode, type, hash;
  if (!str_split(&entry, ' ', &mode) || !str_split(&entry, ' ', &type) ||
      !str_split(&entry, '\t', &hash))
    return;
  bool is_submodule = str_is(type, "commit");
  bool is_link = str_is(mode, "120000");
  bool is_proto = str_is(type, "blob") && str_ends_with(entry, STR(".proto"));
  if (!is_submodule && !is_link && !is_proto)
    return;
  Str place = path_rebase(reading->arena, entry, STR(""), snapshot->top);
  if (!place.data)
    return;

  if (is_submodule)
    add_submodule(reading, snapshot, entry, hash);
  else if (!is_link)
    list_file(reading, snapshot, hash, place);
  else if (is_proto)
    list_by_path(reading, snapshot, place);
  else
    list_behind_link(reading, snapshot, place);
}

// The paths in the snapshot that lead to the places. git does not look into a submodule, so for a
// place inside one, that is named too.
static void add_paths(const Reading *reading, const Snapshot *snapshot, TextList *paths) {
  Arena *arena = reading->arena;
  FOR_EACH(const Str, place, reading->places.items, reading->places.count) {
    if (path_rebase(arena, snapshot->top, *place, STR("")).data) {
      VECTOR_PUSH(arena, paths, ".");
      continue;
    }
    for (Str step = *place; step.data; step = git_find_work_tree(arena, path_folder(step))) {
      Str path = path_rebase(arena, step, snapshot->top, STR(""));
      if (!path.size)
        break;
      VECTOR_PUSH(arena, paths, path.data);
    }
  }
}

static bool list_snapshot(Reading *reading, Snapshot *snapshot, Reporter *reporter) {
  Process call = git_prepare(&snapshot->repository,
                             GIT_WORDS("--literal-pathspecs", "ls-tree", "-r", "-z", "--full-tree",
                                       snapshot->object.data, "--"),
                             NULL);
  size_t fixed_count = call.arguments.count;
  add_paths(reading, snapshot, &call.arguments);
  if (call.arguments.count == fixed_count)
    return report_failure(reporter, NO_SPAN,
                          "no root is in the current folder's repository, \"%s\"; run this from "
                          "the one that holds the schemas",
                          snapshot->top.data);

  if (!git_revision_run(&reading->revision, &call, reporter))
    return false;
  for (Str rest = call.output, entry; str_split(&rest, '\0', &entry);)
    list_entry(reading, snapshot, entry);
  return true;
}

// Where a commit is missing, the present files serve as imports, which is often good enough.
static void list_submodule(Reading *reading, Snapshot *submodule) {
  Arena *arena = reading->arena;
  if (list_snapshot(reading, submodule, &(Reporter){.arena = arena}) ||
      !present_files_under(arena, submodule->top).count)
    return;
  report_warning(reading->reporter, WARNING_OLD_SUBMODULE, NO_SPAN,
                 "the submodule \"%s\" lacks its old commit, so its present files stand in; run "
                 "\"git fetch origin %s\" in it",
                 path_rebase(arena, submodule->top, reading->revision.top, STR("")).data,
                 submodule->object.data);
}

// ---- A sparse checkout ----

// The index marks what the checkout leaves out with an S. Some of that may be on disk all the same.
static bool mark_left_out(Reading *reading, Snapshot *snapshot) {
  Arena *arena = reading->arena;
  if (file_status(path_join(arena, snapshot->git_folder, STR("info/sparse-checkout")).data).kind ==
      FILE_MISSING)
    return true;
  Process call = git_prepare(&snapshot->repository,
                             GIT_WORDS("-C", snapshot->top.data, "ls-files", "-t", "-z"), NULL);
  if (!git_revision_run(&reading->revision, &call, reading->reporter))
    return false;

  StrMap left_out = {0};
  for (Str rest = call.output, entry; str_split(&rest, '\0', &entry);)
    if (str_starts_with(entry, STR("S ")) && str_ends_with(entry, STR(".proto")))
      str_map_add(arena, &left_out, path_join(arena, snapshot->top, str_drop(entry, 2)), snapshot);

  FOR_EACH(ListedFile, file, snapshot->files.items, snapshot->files.count) {
    if (str_map_get(&left_out, file->place) && file_status(file->place.data).kind == FILE_MISSING) {
      file->role = OLD_FILE_LEFT_OUT;
      reading->has_optional_files = true;
    }
  }
  return true;
}

// ---- Reading ----

// Notes "money.proto" for `import "shop/money.proto";`. A false match only costs reading a file.
static void note_imports(Reading *reading, Str text) {
  const Str suffix = STR(".proto");
  for (size_t at; (at = str_find(text, suffix)) != STR_NOT_FOUND;) {
    size_t start = at;
    while (start > 0 && !str_has_byte(STR("/\"'\n"), text.data[start - 1]))
      start--;
    Str name = str_drop(str_take(text, at + suffix.size), start);
    str_map_add(reading->arena, &reading->imported, name, name.data);
    text = str_drop(text, at + suffix.size);
  }
}

// An answer is "KIND SIZE\nBYTES\n", or "REQUEST missing\n". Only a blob is a file.
static bool take_answer(Reading *reading, Str *rest, const ListedFile *file) {
  Str line, kind;
  uint64_t size;
  if (!str_split(rest, '\n', &line))
    return false;
  if (str_ends_with(line, STR(" missing")))
    return str_has_byte(file->request, ':'); // A path may be new, but a listed file must be there.
  if (!str_split(&line, ' ', &kind) || !number_parse_integer(line, &size) || size >= rest->size)
    return false;

  Str text = str_take(*rest, size);
  *rest = str_drop(*rest, size + 1);
  if (!str_is(kind, "blob"))
    return true;
  VECTOR_PUSH(reading->arena, reading->files, (OldFile){file->place, text, file->role});
  if (reading->has_optional_files)
    note_imports(reading, text);
  return true;
}

static bool is_wanted(const Reading *reading, const ListedFile *file) {
  return file->role == OLD_FILE_OWN || str_map_get(&reading->imported, path_name(file->place));
}

// Reads the files that are wanted, and have not been read yet.
static bool read_wanted(Reading *reading, Snapshot *snapshot) {
  VECTOR(const ListedFile *) wanted = {0};
  Buffer requests = {.arena = reading->arena};
  FOR_EACH(ListedFile, file, snapshot->files.items, snapshot->files.count) {
    if (file->is_read || !is_wanted(reading, file))
      continue;
    file->is_read = true;
    VECTOR_PUSH(reading->arena, &wanted, file);
    buffer_format(&requests, "%.*s\n", STR_ARG(file->request));
  }
  if (!wanted.count)
    return true;

  Str input = buffer_view(&requests);
  Process call = git_prepare(
      &snapshot->repository,
      GIT_WORDS("cat-file", "--batch=%(objecttype) %(objectsize)", "--follow-symlinks", "--buffer"),
      &input);
  if (!git_revision_run(&reading->revision, &call, reading->reporter))
    return false;

  Str answers = call.output;
  FOR_EACH(const ListedFile *const, file, wanted.items, wanted.count)
    if (!take_answer(reading, &answers, *file))
      return report_failure(
          reading->reporter, NO_SPAN,
          "git cannot supply \"%s\" as of \"%s\"; the clone is partial or damaged",
          (*file)->place.data, reading->revision.text.data);
  return true;
}

// Each round may bring imports to light, which the next one reads.
static bool read_snapshots(Reading *reading) {
  size_t known_imports;
  do {
    known_imports = reading->imported.count;
    FOR_EACH(Snapshot *const, snapshot, reading->snapshots.items, reading->snapshots.count)
      if (!read_wanted(reading, *snapshot))
        return false;
  } while (reading->imported.count > known_imports);
  return true;
}

bool git_read_protos(Arena *arena, Str revision, PathList places, OldFileList *files,
                     Reporter *reporter) {
  Reading reading = {.arena = arena, .reporter = reporter, .places = places, .files = files};
  if (!git_revision_find(arena, revision, &reading.revision, reporter))
    return false;

  Snapshot own = {.repository = reading.revision.repository,
                  .top = reading.revision.top,
                  .git_folder = reading.revision.git_folder,
                  .object = reading.revision.object,
                  .role = OLD_FILE_OWN};
  VECTOR_PUSH(arena, &reading.snapshots, &own);
  if (!list_snapshot(&reading, &own, reporter) || !mark_left_out(&reading, &own))
    return false;
  for (size_t i = 1; i < reading.snapshots.count; i++) // A submodule may add its own.
    list_submodule(&reading, reading.snapshots.items[i]);

  if (!read_snapshots(&reading))
    return false;
  FOR_EACH(const ListedFile, file, own.files.items, own.files.count)
    if (!file->is_read)
      VECTOR_PUSH(arena, files, (OldFile){.place = file->place, .role = file->role});
  return true;
}
