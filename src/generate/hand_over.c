// The protoc kind of generator: finding a real protoc, calling it, and reading what it made.
#include "generate/hand_over.h"

#include "descriptor/set.h"
#include "generate/built_in.h"
#include "generate/support.h"
#include "generate/zip.h"
#include "languages/languages.h"
#include "model/descriptor_numbers.h"
#include "os/file.h"
#include "os/terminal.h"

// A wrapper script cannot be told from protoc without running it. If it leads to a cproto, that one
// knows the scratch folder by its name and answers with the refusal, and the search goes on. The
// mark is in the arguments because a wrapper may clear the environment. Different versions of
// cproto must agree on both texts.
#define SCRATCH_STEM "cproto-hand-over-"
#define REFUSAL "this is cproto, which cannot take a hand-over from cproto"

// More names than this go in a file, well before any system's limit on arguments.
enum { MOST_NAME_BYTES = 32 * 1024 };

bool hand_over_check_caller(const GenerateSettings *settings, Reporter *reporter) {
  FOR_EACH(const GeneratorFlag, out, settings->outs.items, settings->outs.count)
    if (built_in_named(out->name) && str_ends_with(out->value, STR(".zip")) &&
        str_find(out->value, STR("/" SCRATCH_STEM)) != STR_NOT_FOUND)
      return report_failure(reporter, NO_SPAN, REFUSAL);
  return true;
}

// Finding protoc.

// NULL if the user has named none.
static const char *chosen_protoc(const GenerateSettings *settings) {
  const char *variable = terminal_variable("CPROTO_PROTOC");
  if (settings->protoc)
    return settings->protoc;
  return *variable ? variable : NULL;
}

bool hand_over_is_forbidden(const GenerateSettings *settings) {
  const char *chosen = chosen_protoc(settings);
  return chosen && strcmp(chosen, "none") == 0;
}

static const ProtocSearch *search_for_protoc(Generation *g) {
  ProtocSearch *search = &g->protoc;
  if (search->is_done)
    return search;
  *search = (ProtocSearch){.is_done = true,
                           .chosen = chosen_protoc(g->settings),
                           .chosen_by = g->settings->protoc ? "--protoc" : "CPROTO_PROTOC"};
  if (hand_over_is_forbidden(g->settings))
    return search;

  TextList found = program_find_all(g->arena, search->chosen ? search->chosen : "protoc");
  if (search->chosen && !found.count) // Trying it will show what is wrong.
    VECTOR_PUSH(g->arena, &found, search->chosen);
  FOR_EACH(const char *const, path, found.items, found.count)
    if (!program_is_self(*path))
      VECTOR_PUSH(g->arena, &search->candidates, *path);
  return search;
}

bool hand_over_has_protoc(Generation *g) {
  const ProtocSearch *search = search_for_protoc(g);
  return search->chosen || search->candidates.count;
}

static bool report_no_protoc(const Generation *g, Job *job) {
  const ProtocSearch *search = &g->protoc;
  const Generator *generator = &job->generator;
  if (hand_over_is_forbidden(g->settings))
    return report_failure(&job->reporter, NO_SPAN,
                          "%s: this generator is part of protoc, and %s is \"none\"; name a "
                          "protoc, or put %s on the PATH",
                          generator->flag, search->chosen_by, generator->plugin);
  if (search->chosen)
    return report_failure(&job->reporter, NO_SPAN,
                          "%s: %s names \"%s\", which is cproto itself; name a real protoc",
                          generator->flag, search->chosen_by, search->chosen);
  return report_failure(
      &job->reporter, NO_SPAN,
      "%s: this generator is part of protoc, and the PATH has no protoc other than "
      "cproto; install protoc, name it with --protoc or CPROTO_PROTOC, or put %s on the PATH",
      generator->flag, generator->plugin);
}

// Calling it.

static SourceInfoNeed source_info_need(const Generation *g, const Job *job) {
  if (built_in_named(job->generator.name)->reads_comments)
    return NEEDS_THAT_OF_INPUTS;
  // Ours may have to stand in, if every protoc turns out to be cproto.
  return own_generator_named(job->generator.name) ? OWN_KIND.source_info_need(g, job)
                                                  : NEEDS_NO_SOURCE_INFO;
}

static bool is_separable(const Job *job) {
  return built_in_is_separable(built_in_named(job->generator.name), job->generator.parameter);
}

static bool reads_files(const Job *job) {
  return built_in_reads_files(job->generator.parameter);
}

// It has no arguments if there is no protoc, which prepare() reports.
static Process protoc_command(Generation *g, const Job *job) {
  const TextList *candidates = &search_for_protoc(g)->candidates;
  Process process = {.captures_errors = true};
  if (job->protoc_index >= candidates->count)
    return process;

  process.path = candidates->items[job->protoc_index];
  VECTOR_PUSH(g->arena, &process.arguments, process.path);
  return process;
}

// With these options and JSON names, and no others, protoc generates from a set just what it does
// from source. It quotes only the comments of the files that it generates.
static void describe(Generation *g, Part *part) {
  bool reads_comments = built_in_named(part->job->generator.name)->reads_comments;
  Bitset wanted = {0};
  FOR_EACH(const File *const, file, part->inputs.items, part->inputs.count)
    bitset_add(g->arena, &wanted, (*file)->rank);

  FileList files = descriptor_files_needed(g->arena, g->schema, part->inputs);
  FOR_EACH(const File *const, file, files.items, files.count) {
    DescriptorForm form = {.retains_options = true,
                           .has_source_info = reads_comments && bitset_has(&wanted, (*file)->rank),
                           .omits_derived_json = true};
    request_add_file(&g->requests, &part->request, SET_FILE, *file, form);
  }
}

static bool report_scratch_error(const Generation *g, Job *job, const char *folder, int error) {
  return report_failure(&job->reporter, NO_SPAN,
                        "%s: cannot write protoc's temporary files in \"%s\": %s; set TMPDIR to "
                        "another folder",
                        job->generator.flag, folder, file_error_text(g->arena, error));
}

static const char *new_scratch_file(Generation *g, const char *ending) {
  Str name = str_format(g->arena, "%zu%s", g->scratch_file_count++, ending);
  return output_scratch_file(&g->scratch, g->scratch_folder, name.data);
}

static void add_flags(Generation *g, Part *part) {
  const Generator *generator = &part->job->generator;
  TextList *arguments = &part->process.arguments;
  VECTOR_PUSH(g->arena, arguments,
              str_format(g->arena, "%s=%s:%s", generator->flag, generator->own_parameter.data,
                         part->archive)
                  .data);
  if (generator->options.size)
    VECTOR_PUSH(
        g->arena, arguments,
        str_format(g->arena, "--%.*s_opt=%s", STR_ARG(generator->name), generator->options.data)
            .data);
}

static void add_switches(Generation *g, Part *part) {
  TextList *arguments = &part->process.arguments;
  if (g->settings->allows_any_edition)
    VECTOR_PUSH(g->arena, arguments, "--experimental_editions");
  if (g->settings->allows_escape)
    VECTOR_PUSH(g->arena, arguments, "--unsafe_allow_out_dir_escape");

  // protoc 3.12 to 3.14 need this one, and later versions ignore it.
  FOR_EACH(const File *const, input, part->inputs.items, part->inputs.count) {
    if (first_proto3_optional(*input)) {
      VECTOR_PUSH(g->arena, arguments, "--experimental_allow_proto3_optional");
      break;
    }
  }
}

// Adds `flag` followed by the path of a new scratch file, which holds the pieces.
static bool add_file_argument(Generation *g, Part *part, const char *flag, const Str *pieces,
                              size_t count) {
  const char *path = new_scratch_file(g, ".in");
  VECTOR_PUSH(g->arena, &part->process.arguments, str_format(g->arena, "%s%s", flag, path).data);

  OutputBatch batch = {.arena = g->arena};
  Output *output = output_open(&batch, path);
  FOR_EACH(const Str, piece, pieces, count)
    output_write(output, *piece);
  int error = output_commit(&batch);
  return !error || report_scratch_error(g, part->job, g->scratch_folder, error);
}

// The set is the process's input, but Windows has no name for that.
static bool add_set(Generation *g, Part *part) {
  Process *process = &part->process;
  if (!WINDOWS_PATHS) {
    VECTOR_PUSH(g->arena, &process->arguments, "--descriptor_set_in=/dev/stdin");
    return true;
  }

  size_t count = process->input_count;
  process->input_count = 0;
  return add_file_argument(g, part, "--descriptor_set_in=", process->input, count);
}

// protoc.exe garbles arguments beyond ASCII, and a protoc.cmd takes only some text, and little of
// it. In an @file anything is safe but a line break. The first argument is the program.
static void move_flags_to(Buffer *lines, TextList *arguments) {
  size_t kept = 1;
  for (size_t i = 1; i < arguments->count; i++) {
    if (strpbrk(arguments->items[i], "\r\n"))
      arguments->items[kept++] = arguments->items[i];
    else
      buffer_format(lines, "%s\n", arguments->items[i]);
  }
  arguments->count = kept;
}

static bool add_input_names(Generation *g, Part *part) {
  Job *job = part->job;
  Buffer lines = {.arena = g->arena};
  bool needs_file = WINDOWS_PATHS;
  if (WINDOWS_PATHS)
    move_flags_to(&lines, &part->process.arguments);

  FOR_EACH(const File *const, input, part->inputs.items, part->inputs.count) {
    Str name = (*input)->base.name;
    if (name.data[0] == '-' || str_has_byte(name, '\n'))
      return report_failure(&job->reporter, NO_SPAN,
                            "%s: protoc cannot be given the input \"%s\", whose name starts with "
                            "\"-\" or holds a line break; rename it",
                            job->generator.flag, name.data);
    buffer_format(&lines, "%s\n", name.data);
    needs_file |= name.data[0] == '@' || lines.size > MOST_NAME_BYTES;
  }

  if (!needs_file) {
    FOR_EACH(const File *const, input, part->inputs.items, part->inputs.count)
      VECTOR_PUSH(g->arena, &part->process.arguments, (*input)->base.name.data);
    return true;
  }

  Str text = buffer_view(&lines);
  return add_file_argument(g, part, "@", &text, 1);
}

static bool prepare(Generation *g, Part *part) {
  if (!part->process.arguments.count)
    return report_no_protoc(g, part->job);

  if (!g->scratch_folder) {
    const char *folder;
    int error = output_scratch_folder(&g->scratch, SCRATCH_STEM, &folder);
    if (error)
      return report_scratch_error(g, part->job, folder, error);
    g->scratch_folder = folder;
  }

  part->archive = new_scratch_file(g, ".zip");
  add_flags(g, part);
  if (!add_set(g, part))
    return false;
  add_switches(g, part);
  return add_input_names(g, part);
}

// Reading what it made.

// Has the job run again, by the next protoc or else by our own generator.
static void pass_over_protoc(const Generation *g, Job *job) {
  job->protoc_index++;
  bool is_last = job->protoc_index == g->protoc.candidates.count;
  if (is_last && !g->protoc.chosen && own_generator_named(job->generator.name))
    job->kind = &OWN_KIND;
  job->state = JOB_WAITING;
}

static bool report_protoc(Part *part, const char *failure) {
  return report_failure(&part->job->reporter, NO_SPAN, "%s: protoc \"%s\" %s",
                        part->job->generator.flag, part->process.path, failure);
}

static const char NO_ARCHIVE[] = "did not write the archive that it was asked for";

static bool collect(Generation *g, Part *part) {
  const Process *process = &part->process;
  if (str_find(process->errors, STR(REFUSAL)) != STR_NOT_FOUND) {
    pass_over_protoc(g, part->job);
    return false;
  }

  part->answer.messages =
      str_format(g->arena, "%s\n%s", process->output.data, process->errors.data);
  if (!process_succeeded(process))
    return report_protoc(part, process_failure_text(g->arena, process));

  FileContents archive;
  if (file_read(g->arena, part->archive, UINT32_MAX, &archive) != 0)
    return report_protoc(part, NO_ARCHIVE);
  part->answer.result = archive.bytes;
  return true;
}

static bool interpret(Generation *g, Part *part) {
  return zip_read(g->arena, part->answer.result, &part->entries) || report_protoc(part, NO_ARCHIVE);
}

// protoc checks the files again, and warns of what we have warned of, or were told not to.
static bool repeats_a_warning(const Schema *schema, Str line) {
  size_t name_size = str_find(line, STR(": warning: "));
  for (size_t i = 0; name_size != STR_NOT_FOUND && i < schema->files.count; i++)
    if (str_equal(schema->files.items[i]->base.name, str_take(line, name_size)))
      return true;
  return false;
}

static void relay(Generation *g, Job *job) {
  for (Str rest = job->messages, line; str_split(&rest, '\n', &line);) {
    line.size -= str_ends_with(line, STR("\r")); // As protoc.exe's do.
    if (str_trim(line).size && !repeats_a_warning(g->schema, line))
      report_message(&job->reporter, SEVERITY_NOTE, NULL, NO_SPAN,
                     str_format(g->arena, "protoc says: %.*s", STR_ARG(line)).data);
  }
}

const GeneratorKind PROTOC_KIND = {
    .source_info_need = source_info_need,
    .is_separable = is_separable,
    .command = protoc_command,
    .reads_files = reads_files,
    .describe = describe,
    .prepare = prepare,
    .collect = collect,
    .interpret = interpret,
    .relay = relay,
};
