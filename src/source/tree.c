// Mapping import names to files, by protoc's rules.
#include "source/tree.h"

#include "base/scan.h"
#include "os/file.h"
#include "source/builtin.h"

#include <errno.h>

void tree_add_root(Arena *arena, SourceTree *tree, Str prefix, Str path) {
  Root root = {str_copy(arena, prefix), path_clean(arena, path)};
  VECTOR_PUSH(arena, &tree->roots, root);
}

void tree_add_memory_file(Arena *arena, SourceTree *tree, Str name, Str bytes) {
  Str *copy = ARENA_NEW(arena, Str);
  *copy = scan_padded_copy(arena, bytes);
  *str_map_slot(arena, &tree->memory_files, str_copy(arena, name)) = copy;
}

bool import_name_is_plain(Str name) {
  if (!name.size || str_has_byte(name, '\\') || str_has_byte(name, '\0'))
    return false;
  // A root's prefix may be absolute, so a name may be too.
  Str rest = name.data[0] == '/' ? str_drop(name, 1) : name;
  for (Str part; str_split(&rest, '/', &part);)
    if (!part.size || str_is(part, ".") || str_is(part, ".."))
      return false;
  return true;
}

bool tree_has_own(const SourceTree *tree, Arena *scratch, Str name, uint64_t *size) {
  *size = 0;
  if (str_map_get(&tree->memory_files, name))
    return true;
  if (!import_name_is_plain(name))
    return false;

  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = path_rebase(scratch, name, root->prefix, root->path);
    FileStatus status = path.data ? file_status(path.data) : (FileStatus){.kind = FILE_MISSING};
    if (status.kind == FILE_REGULAR || status.kind == FILE_OTHER) {
      *size = status.size;
      return true;
    }
  }

  Str bytes;
  return tree->loader && tree->loader(tree->loader_context, scratch, name, &bytes) != ENOENT;
}

static int decode(Arena *arena, Source *source, SourceOrigin origin, Str bytes) {
  source->origin = origin;
  if (bytes.size > SOURCE_SIZE_LIMIT)
    return EFBIG;
  return source_decode(arena, source, bytes) ? 0 : EILSEQ;
}

static int read_path(const SourceTree *tree, Arena *arena, Str path, size_t known_size,
                     FileContents *contents) {
  if (!tree->streams && file_status(path.data).kind == FILE_OTHER)
    return ENOENT;

  *contents = (FileContents){.bytes = tree->streams ? streams_find(tree->streams, path) : (Str){0}};
  if (contents->bytes.data)
    return 0;

  int error = file_read_sized(arena, path.data, known_size, SOURCE_SIZE_LIMIT, contents);
  if (error || contents->is_regular)
    return error;
  if (!tree->streams) // It has become a pipe since the look above.
    return ENOENT;
  contents->bytes = streams_add(tree->streams, arena, path, contents->bytes);
  return 0;
}

static int load_from_roots(const SourceTree *tree, Arena *arena, Arena *text_arena,
                           Source *source) {
  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = path_rebase(text_arena, source->name, root->prefix, root->path);
    if (!path.data)
      continue;

    FileContents contents;
    int error = read_path(tree, text_arena, path, source->known_size, &contents);
    if (error == ENOENT || error == ENOTDIR || error == EISDIR || error == ENAMETOOLONG)
      continue;

    if (!str_equal(path, source->name))
      source->path = str_copy(arena, path).data;
    if (error)
      return error;
    if (contents.is_regular)
      return decode(text_arena, source, ORIGIN_DISK, contents.bytes);
    return decode(arena, source, ORIGIN_MEMORY, contents.bytes);
  }
  return ENOENT;
}

// What is only out of reach must still be reported, so the reason matters.
static bool is_absent(Arena *scratch, const char *path) {
  return file_status(path).kind == FILE_MISSING &&
         file_read(scratch, path, 0, &(FileContents){0}) == ENOENT;
}

bool tree_lacks_folder(const SourceTree *tree, Arena *scratch, Str folder) {
  if (tree->loader || tree->memory_files.count || !folder.size ||
      path_is_within(folder, STR("google/protobuf")))
    return false;

  FOR_EACH(const Root, root, tree->roots.items, tree->roots.count) {
    Str path = str_copy(scratch, path_join(scratch, root->path, folder));
    if (root->prefix.size || !is_absent(scratch, path.data))
      return false;
  }
  return true;
}

int tree_load(const SourceTree *tree, Arena *arena, Arena *text_arena, Source *source) {
  source->path = source->name.data;
  const Str *in_memory = str_map_get(&tree->memory_files, source->name);
  if (in_memory)
    return decode(arena, source, ORIGIN_MEMORY, *in_memory);
  if (!import_name_is_plain(source->name))
    return ENOENT;

  int error = load_from_roots(tree, arena, text_arena, source);

  if (error == ENOENT && tree->loader) {
    Str bytes;
    error = tree->loader(tree->loader_context, arena, source->name, &bytes);
    if (!error)
      return decode(arena, source, ORIGIN_MEMORY, bytes);
  }
  return error == ENOENT && !tree->hides_builtins ? tree_load_builtin(source) : error;
}

int tree_load_builtin(Source *source) {
  source->path = source->name.data;
  FOR_EACH(const BuiltinFile, file, BUILTIN_FILES, BUILTIN_FILE_COUNT) {
    if (str_equal(file->name, source->name)) {
      source->origin = ORIGIN_BUILTIN;
      source->text = file->text;
      return 0;
    }
  }
  return ENOENT;
}
