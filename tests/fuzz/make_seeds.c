// Writes the inputs of testdata/ as seeds, in a folder under FOLDER for each kind of input.
#include "harness/properties.h"
#include "sample.h"

enum { LARGEST_SEED = 8192 };

static void write_seed(Arena *arena, const char *folder, const char *kind, size_t number,
                       Str bytes) {
  if (bytes.size && bytes.size <= LARGEST_SEED)
    scratch_write(arena, str_format(arena, "%s/%s/%zu", folder, kind, number).data, bytes);
}

static void write_samples(Arena *arena, const char *folder) {
  Str text = scratch_read(arena, SAMPLE_FOLDER "/sample.txtpb");
  Str bytes;
  if (!sample_read_text(sample_reporter(arena, text), false, &bytes))
    harness_fail("sample.txtpb cannot be read");
  write_seed(arena, folder, "text", 0, text);
  write_seed(arena, folder, "binary", 0, bytes);
  write_seed(arena, folder, "json", 0, scratch_read(arena, SAMPLE_FOLDER "/sample.json"));
}

int main(int argc, char **argv) {
  if (argc != 2)
    harness_fail("usage: make_seeds FOLDER");
  Arena arena = {0};
  CaseList cases = cases_read_all(&arena);
  size_t number = 0;
  FOR_EACH(const Case, c, cases.items, cases.count) {
    Str sources = sources_join(&arena, c);
    write_seed(&arena, argv[1], "sources", number++, sources);
    if (sources.size <= LARGEST_SEED)
      write_seed(&arena, argv[1], "descriptor_set", number++, check_sources(&arena, sources).set);
    FOR_EACH(const CaseFile, file, c->files.items, c->files.count) {
      if (str_ends_with(file->name, STR(".pb")))
        write_seed(&arena, argv[1], "descriptor_set", number++, file->bytes);
      if (str_ends_with(file->name, STR(".proto")) || str_is(file->name, STDIN_NAME))
        write_seed(&arena, argv[1], "format", number++, file->bytes);
      if (str_ends_with(file->name, STR(".yaml")))
        write_seed(&arena, argv[1], "yaml", number++, file->bytes);
      if (str_ends_with(file->name, STR(".editorconfig")))
        write_seed(&arena, argv[1], "editorconfig", number++, file->bytes);
      if (str_is(file->name, STDIN_NAME))
        write_seed(&arena, argv[1], "stdin", number++, file->bytes);
    }
  }
  write_samples(&arena, argv[1]);
  arena_release(&arena);
  return 0;
}
