// The plugin kind of generator. Its request has protoc's bytes.
#include "generate/plugin.h"

#include "base/escape.h"
#include "base/suggest.h"
#include "descriptor/set.h"
#include "generate/built_in.h"
#include "generate/support.h"
#include "os/folder.h"
#include "os/terminal.h"
#include "wire/wire.h"

#define PLUGIN_STEM STR("protoc-gen-")

enum {
  REQUEST_FILE_TO_GENERATE = 1,
  REQUEST_PARAMETER = 2,
  REQUEST_COMPILER_VERSION = 3,
  REQUEST_PROTO_FILE = 15,
  REQUEST_SOURCE_FILE_DESCRIPTORS = 17,
};

enum { VERSION_MAJOR = 1, VERSION_MINOR = 2, VERSION_PATCH = 3, VERSION_SUFFIX = 4 };

// The command.

// A plugin for a built-in language may be a shim that runs `protoc --X_out`, and that protoc may be
// us. This variable tells the inner call not to run the shim again.
static const char *inside_plugin_variable(Arena *arena, const Generator *generator) {
  return str_format(arena, "CPROTO_INSIDE_PLUGIN_%.*s", STR_ARG(generator->name)).data;
}

bool plugin_is_on_path(Arena *arena, const Generator *generator) {
  return !*terminal_variable(inside_plugin_variable(arena, generator)) &&
         program_find_all(arena, generator->plugin).count;
}

static Process plugin_command(Generation *g, const Job *job) {
  const Generator *generator = &job->generator;
  Process process = {.path = generator->prefix.count ? NULL : generator->program,
                     .is_plugin = !generator->prefix.count && !built_in_named(generator->name)};
  FOR_EACH(const char *const, word, generator->prefix.items, generator->prefix.count)
    VECTOR_PUSH(g->arena, &process.arguments, *word);
  VECTOR_PUSH(g->arena, &process.arguments,
              generator->program ? generator->program : generator->plugin);

  if (built_in_named(generator->name))
    VECTOR_PUSH(g->arena, &process.variables,
                str_format(g->arena, "%s=1", inside_plugin_variable(g->arena, generator)).data);
  return process;
}

// The request.

static const DescriptorForm FULL_FORM = {.retains_options = true, .has_source_info = true};

// How the inputs appear in `proto_file`. protoc treats two callers of its own specially.
static DescriptorForm form_of_inputs(const Generator *generator) {
  for (Str rest = generator->parameter, setting; str_split(&rest, ',', &setting);)
    if (str_is(setting, "bootstrap"))
      return (DescriptorForm){.omits_derived_json = true};
  return (DescriptorForm){.has_source_info = true,
                          .omits_derived_json = str_is(generator->name, "mutable_java")};
}

// protoc 36.2 gives the version of its C++ runtime, and some plugins print it in their output.
static void write_version(Buffer *out) {
  size_t start = wire_open(out, REQUEST_COMPILER_VERSION);
  wire_write_varint(out, VERSION_MAJOR, 7);
  wire_write_varint(out, VERSION_MINOR, 36);
  wire_write_varint(out, VERSION_PATCH, 2);
  wire_write_bytes(out, VERSION_SUFFIX, STR(""));
  wire_close(out, start);
}

static void describe(Generation *g, Part *part) {
  const Generator *generator = &part->job->generator;
  Buffer head = {.arena = g->arena};
  Bitset wanted = {0};
  FOR_EACH(const File *const, file, part->inputs.items, part->inputs.count) {
    wire_write_bytes(&head, REQUEST_FILE_TO_GENERATE, (*file)->base.name);
    bitset_add(g->arena, &wanted, (*file)->rank);
  }
  if (generator->parameter.size)
    wire_write_bytes(&head, REQUEST_PARAMETER, generator->parameter);
  write_version(&head);
  part->request.head = buffer_view(&head);

  // An input of another part has the form that it would have with no split.
  DescriptorForm input_form = form_of_inputs(generator);
  FileList files = descriptor_files_needed(g->arena, g->schema, part->inputs);
  FOR_EACH(const File *const, file, files.items, files.count)
    request_add_file(&g->requests, &part->request, REQUEST_PROTO_FILE, *file,
                     (*file)->is_input ? input_form : FULL_FORM);

  FOR_EACH(const File *const, file, files.items, files.count)
    if (bitset_has(&wanted, (*file)->rank))
      request_add_file(&g->requests, &part->request, REQUEST_SOURCE_FILE_DESCRIPTORS, *file,
                       FULL_FORM);
}

// The answer.

// The NAME of a plugin on the PATH, or of one of protoc's languages, that is near to this one.
static Str near_generator(Arena *arena, Str name) {
  Suggestion near = {.typed = name};
  FOR_EACH(const BuiltIn, built_in, BUILT_INS, BUILT_IN_COUNT)
    suggest_offer(&near, str_from(built_in->name));

  Str folders = str_from(terminal_variable("PATH"));
  for (Str path; str_split(&folders, PATH_LIST_SEPARATOR, &path);) {
    Folder folder = {0};
    folder_read(arena, str_copy(arena, path_or_dot(path)).data, &folder);
    FOR_EACH(const FolderEntry, entry, folder.entries.items, folder.entries.count)
      if (str_starts_with(entry->name, PLUGIN_STEM))
        suggest_offer(&near, str_before(str_without(entry->name, PLUGIN_STEM), '.'));
  }
  return str_equal(near.best, name) ? (Str){0} : near.best;
}

static const char *advise_on_missing(Arena *arena, const Generator *generator) {
  Str near = near_generator(arena, generator->name);
  if (near.size)
    return str_format(arena, "; did you mean --%.*s_out?", STR_ARG(near)).data;
  return str_format(arena, "; install it, or name it with --plugin=%s=FILE", generator->plugin)
      .data;
}

static bool collect(Generation *g, Part *part) {
  const Generator *generator = &part->job->generator;
  const Process *process = &part->process;
  part->answer = (Answer){process->output, process->errors};
  if (process_succeeded(process))
    return true;

  const char *name = process->arguments.items[0];
  bool has_prefix = generator->prefix.count != 0;
  const char *failure = process_failure_text(g->arena, process);
  const char *ending = "";
  if (process->end != PROCESS_NOT_STARTED && process->left_input_unread &&
      process->code != PROCESS_NOT_FOUND_STATUS)
    ending = " without reading its whole request";
  else if (!process->path && !has_prefix)
    ending = advise_on_missing(g->arena, generator);
  else if (process->path && process->end == PROCESS_NOT_STARTED)
    name = process->path;
  return report_failure(&part->job->reporter, NO_SPAN, "%s: %s \"%s\" %s%s", generator->flag,
                        has_prefix ? "the prefix command" : "the plugin", name, failure, ending);
}

static bool report_garbage(Job *job, Str output) {
  enum { SHOWN_SIZE = 40 };
  Buffer start = {.arena = job->reporter.arena};
  escape_append(&start, str_take(output, MIN(output.size, (size_t)SHOWN_SIZE)));
  return report_failure(&job->reporter, NO_SPAN,
                        "%s: the output of %s is not a CodeGeneratorResponse (it starts \"%s\"); a "
                        "plugin must print messages to standard error",
                        job->generator.flag, job->generator.plugin, buffer_finish(&start).data);
}

// A diagnostic is one line, and a plugin's error may have many.
static bool report_own_error(Job *job, Str error) {
  Str rest = str_trim(error);
  for (Str line; str_split(&rest, '\n', &line);)
    report_error(&job->reporter, NO_SPAN, "%s: %.*s", job->generator.flag, STR_ARG(line));
  return false;
}

static bool interpret(Generation *g, Part *part) {
  Job *job = part->job;
  Response response;
  if (!response_read(g->arena, part->answer.result, &response))
    return report_garbage(job, part->answer.result);
  if (response.error.size)
    return report_own_error(job, response.error);

  part->entries = response.entries;
  return support_check(&job->generator, &response, part->inputs, g->settings->allows_any_edition,
                       &job->reporter);
}

static void relay(Generation *g, Job *job) {
  g->watcher->relay_errors(g->watcher->context, job->messages);
}

static SourceInfoNeed source_info_need(const Generation *g, const Job *job) {
  (void)g, (void)job;
  return NEEDS_THAT_OF_ALL;
}

const GeneratorKind PLUGIN_KIND = {
    .source_info_need = source_info_need,
    .command = plugin_command,
    .describe = describe,
    .collect = collect,
    .interpret = interpret,
    .relay = relay,
};
