// What a key covers. docs/generating.md says what it does not.
#include "generate/cache_key.h"

#include "os/file.h"

// A new release may describe or read things differently, so it starts afresh.
#define KEY_VERSION "cproto " CPROTO_VERSION ", cache 1"

static bool is_machine_code(Str bytes) {
  static const Str MARKS[] = {
      STR_INIT("\177ELF"),          // Linux and the BSDs.
      STR_INIT("MZ"),               // Windows.
      STR_INIT("\xcf\xfa\xed\xfe"), // macOS.
      STR_INIT("\xca\xfe\xba\xbe"), // macOS, for several processors.
  };
  FOR_EACH(const Str, mark, MARKS, COUNT_OF(MARKS))
    if (str_starts_with(bytes, *mark))
      return true;
  return false;
}

static Identity add_file(Arena *arena, Digester *digester, const char *path) {
  if (!path || file_status(path).kind != FILE_REGULAR)
    return IDENTITY_UNREADABLE;

  Arena *scratch = arena_child(arena);
  FileContents contents;
  Identity identity = IDENTITY_UNREADABLE;
  if (file_read(scratch, path, INT32_MAX, &contents) == 0) {
    digest_add_item(digester, contents.bytes);
    identity = is_machine_code(contents.bytes) ? IDENTITY_KNOWN : IDENTITY_HIDDEN;
  }
  arena_release(scratch);
  return identity;
}

static void add_texts(Digester *digester, const TextList *texts, size_t first) {
  for (size_t i = first; i < texts->count; i++)
    digest_add_item(digester, str_from(texts->items[i]));
  digest_add_item(digester, STR(""));
}

Identity cache_key_of_job(Generation *g, const Job *job, Digest *key) {
  const Generator *generator = &job->generator;
  Str vouching = g->settings->cache.key;
  Process command = job->kind->command(g, job);
  if (!command.arguments.count)
    return IDENTITY_UNREADABLE;

  // One program may act differently under each of its names, but not in each folder.
  Digester digester = digest_start();
  const char switches[] = {(char)g->settings->traces, (char)g->settings->allows_any_edition,
                           (char)g->settings->allows_escape};
  const Str texts[] = {STR(KEY_VERSION),
                       vouching,
                       generator->name,
                       generator->own_parameter,
                       generator->options,
                       path_name(str_from(command.arguments.items[0])),
                       {switches, sizeof switches}};
  FOR_EACH(const Str, text, texts, COUNT_OF(texts))
    digest_add_item(&digester, *text);
  add_texts(&digester, &command.arguments, 1);

  const char *program = process_program(g->arena, &command);
  Identity identity = add_file(g->arena, &digester, program);
  if (identity == IDENTITY_UNREADABLE)
    return identity;

  // Behind a prefix, the plugin is only an argument, and need not be a file at all.
  bool has_prefix = job->kind == &PLUGIN_KIND && generator->prefix.count;
  if (has_prefix)
    add_file(g->arena, &digester,
             generator->program ? generator->program : program_find(g->arena, generator->plugin));
  if (has_prefix || (job->kind->reads_files && job->kind->reads_files(job)))
    identity = IDENTITY_HIDDEN;

  *key = digest_finish(&digester);
  return vouching.size ? IDENTITY_KNOWN : identity;
}

Digest cache_key_of_part(const Digest *job_key, const Part *part) {
  Digester digester = digest_start();
  digest_add(&digester, digest_bytes(job_key));
  FOR_EACH(const File *const, input, part->inputs.items, part->inputs.count)
    digest_add_item(&digester, (*input)->base.name);
  digest_add_item(&digester, STR(""));
  request_digest(&digester, &part->request);
  return digest_finish(&digester);
}
