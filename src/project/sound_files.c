// A failed compilation parts the inputs into those that it found no fault with and the rest. The
// former make a batch, and the rest are tried again without them:
//
//   a.proto, copy/a.proto, broken.proto    fails; a.proto is a batch
//   copy/a.proto, broken.proto             fails; copy/a.proto, whose names now clash with none, is
//   one broken.proto                           fails with nothing sound, so its errors are its own
#include "project/sound_files.h"

// The files that have no error, and import none that has. Each comes after its imports.
static StrMap find_sound_files(Arena *arena, const Compiler *compiler) {
  StrMap faulty = {0};
  const DiagnosticList *list = &compiler->reporter.list;
  FOR_EACH(Diagnostic *const, error, list->items, list->count)
    if ((*error)->severity == SEVERITY_ERROR && (*error)->source)
      str_map_add(arena, &faulty, (*error)->source->name, *error);

  StrMap sound = {0};
  FOR_EACH(const File *const, each, compiler->schema.files.items, compiler->schema.files.count) {
    const File *file = *each;
    bool is_sound = !str_map_get(&faulty, file->base.name);
    FOR_EACH(const Import, import, file->imports, file->import_count)
      is_sound &= str_map_get(&sound, import->name) != NULL;
    if (is_sound)
      str_map_add(arena, &sound, file->base.name, file);
  }
  return sound;
}

// Shares out the inputs of a part that has failed. Returns false if that gets nowhere.
static bool part_by_soundness(Project *failed, Project **sound, Project *rest) {
  const Compiler *compiler = failed->compiler;
  StrMap files = find_sound_files(failed->arena, compiler);
  *sound = modules_copy_part(failed);
  FOR_EACH(const Input, input, compiler->inputs.items, compiler->inputs.count)
    compiler_add_input((str_map_get(&files, input->name) ? *sound : rest)->compiler, input->name,
                       input->size);

  size_t count = (*sound)->compiler->inputs.count;
  return count && count < compiler->inputs.count;
}

Project *sound_files_compile(Project *part, ProjectList *batches) {
  while (!compiler_run(part->compiler, 0)) {
    Project *rest = modules_copy_part(part);
    Project *sound = part;
    // One error may have hidden another, so what seemed sound can fail in its turn.
    do {
      if (!part_by_soundness(sound, &sound, rest))
        return part;
    } while (!compiler_run(sound->compiler, 0));

    VECTOR_PUSH(part->arena, batches, sound);
    part = rest;
  }

  VECTOR_PUSH(part->arena, batches, part);
  return NULL;
}
