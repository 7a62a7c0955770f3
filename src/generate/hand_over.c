// Finding a real protoc, calling it, and reading what it made.
#include "generate/hand_over.h"

#include "descriptor/write.h"
#include "generate/support.h"
#include "generate/zip.h"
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
    if (generator_is_built_in(out->name) && str_ends_with(out->value, STR(".zip")) &&
        str_find(out->value, STR("/" SCRATCH_STEM)) != STR_NOT_FOUND)
      return report_failure(reporter, NO_SPAN, REFUSAL);
  return true;
}

// Finding protoc.

static void find_candidates(Arena *arena, HandOver *hand_over) {
  const char *flag = hand_over->settings->protoc;
  const char *variable = terminal_variable("CPROTO_PROTOC");
  hand_over->chosen = flag ? flag : *variable ? variable : NULL;
  hand_over->chosen_by = flag ? "--protoc" : "CPROTO_PROTOC";
  TextList found = program_find_all(arena, hand_over->chosen ? hand_over->chosen : "protoc");
  if (hand_over->chosen && !found.count) // Trying it will show what is wrong.
    VECTOR_PUSH(arena, &found, hand_over->chosen);
  FOR_EACH(const char *const, path, found.items, found.count)
    if (!program_is_self(*path))
      VECTOR_PUSH(arena, &hand_over->candidates, *path);
}

static bool report_no_protoc(const HandOver *hand_over, const Generator *generator,
                             Reporter *reporter) {
  if (hand_over->chosen)
    return report_failure(reporter, NO_SPAN,
                          "%s: %s names \"%s\", which is cproto itself; name a real protoc",
                          generator->flag, hand_over->chosen_by, hand_over->chosen);
  return report_failure(
      reporter, NO_SPAN,
      "%s: this generator is part of protoc, and the PATH has no protoc other than "
      "cproto; install protoc, name it with --protoc or CPROTO_PROTOC, or put %s on the PATH",
      generator->flag, generator->plugin);
}

// Calling it.

// In this form, and in no other, protoc generates from a set just what it does from source.
static Str encode_set(Arena *arena, const Schema *schema) {
  const DescriptorForm form = {
      .retains_options = true, .has_source_info = true, .omits_derived_json = true};
  Buffer set = {.arena = arena};
  FOR_EACH(const File *const, file, schema->files.items, schema->files.count)
    descriptor_write_file(&set, SET_FILE, *file, form);
  return buffer_view(&set);
}

static void add_switches(Arena *arena, HandOver *hand_over) {
  TextList *arguments = &hand_over->shared_arguments;
  const FileList *inputs = &hand_over->schema->inputs;
  VECTOR_PUSH(arena, arguments, "--descriptor_set_in=/dev/stdin");
  if (hand_over->settings->allows_any_edition)
    VECTOR_PUSH(arena, arguments, "--experimental_editions");
  if (hand_over->settings->allows_escape)
    VECTOR_PUSH(arena, arguments, "--unsafe_allow_out_dir_escape");
  // protoc 3.12 to 3.14 need this one, and later versions ignore it.
  for (size_t i = 0; i < inputs->count; i++) {
    if (first_proto3_optional(inputs->items[i])) {
      VECTOR_PUSH(arena, arguments, "--experimental_allow_proto3_optional");
      break;
    }
  }
}

static bool report_scratch_error(const Generator *generator, const char *path, int error,
                                 Reporter *reporter) {
  return report_failure(reporter, NO_SPAN,
                        "%s: cannot write protoc's temporary files in \"%s\": %s; set TMPDIR to "
                        "another folder",
                        generator->flag, path, file_error_text(reporter->arena, error));
}

static bool add_names(HandOver *hand_over, const Generator *generator, Reporter *reporter) {
  Arena *arena = reporter->arena;
  const FileList *inputs = &hand_over->schema->inputs;
  Buffer lines = {.arena = arena};
  bool needs_file = false;
  FOR_EACH(const File *const, input, inputs->items, inputs->count) {
    Str name = (*input)->base.name;
    if (name.data[0] == '-' || str_has_byte(name, '\n'))
      return report_failure(reporter, NO_SPAN,
                            "%s: protoc cannot be given the input \"%s\", whose name starts with "
                            "\"-\" or holds a line break; rename it",
                            generator->flag, name.data);
    buffer_format(&lines, "%s\n", name.data);
    needs_file |= name.data[0] == '@' || lines.size > MOST_NAME_BYTES;
  }
  if (!needs_file) {
    FOR_EACH(const File *const, input, inputs->items, inputs->count)
      VECTOR_PUSH(arena, &hand_over->shared_arguments, (*input)->base.name.data);
    return true;
  }
  const char *path = output_scratch_file(hand_over->scratch, hand_over->folder, "inputs");
  VECTOR_PUSH(arena, &hand_over->shared_arguments, str_format(arena, "@%s", path).data);
  OutputBatch batch = {.arena = arena};
  output_stage(&batch, path, buffer_view(&lines));
  int error = output_commit(&batch);
  return !error || report_scratch_error(generator, hand_over->folder, error, reporter);
}

static bool prepare_shared(HandOver *hand_over, const Generator *generator, Reporter *reporter) {
  find_candidates(reporter->arena, hand_over);
  if (!hand_over->candidates.count)
    return report_no_protoc(hand_over, generator, reporter);
  int error = output_scratch_folder(hand_over->scratch, SCRATCH_STEM, &hand_over->folder);
  if (error)
    return report_scratch_error(generator, hand_over->folder, error, reporter);
  hand_over->set = encode_set(reporter->arena, hand_over->schema);
  add_switches(reporter->arena, hand_over);
  return add_names(hand_over, generator, reporter);
}

bool hand_over_prepare(HandOver *hand_over, const Generator *generator, size_t number,
                       HandOverCall *call, Process *process, Reporter *reporter) {
  Arena *arena = reporter->arena;
  if (!hand_over->folder && !prepare_shared(hand_over, generator, reporter))
    return false;
  call->archive = output_scratch_file(hand_over->scratch, hand_over->folder,
                                      str_format(arena, "%zu.zip", number).data);
  *process = (Process){.path = hand_over->candidates.items[0],
                       .input = &hand_over->set,
                       .input_count = 1,
                       .captures_errors = true};
  TextList *arguments = &process->arguments;
  VECTOR_PUSH(arena, arguments, process->path);
  VECTOR_PUSH(
      arena, arguments,
      str_format(arena, "%s=%s:%s", generator->flag, generator->own_parameter.data, call->archive)
          .data);
  if (generator->options.size)
    VECTOR_PUSH(
        arena, arguments,
        str_format(arena, "--%.*s_opt=%s", STR_ARG(generator->name), generator->options.data).data);
  const TextList *shared = &hand_over->shared_arguments;
  FOR_EACH(const char *const, argument, shared->items, shared->count)
    VECTOR_PUSH(arena, arguments, *argument);
  return true;
}

// Reading what it made.

static bool was_refused(const Process *process) {
  return str_find(process->errors, STR(REFUSAL)) != STR_NOT_FOUND;
}

// protoc checks the files again, and warns of what we have warned of, or were told not to.
static bool repeats_a_warning(const Schema *schema, Str line) {
  size_t name_size = str_find(line, STR(": warning: "));
  for (size_t i = 0; name_size != STR_NOT_FOUND && i < schema->files.count; i++)
    if (str_equal(schema->files.items[i]->base.name, str_take(line, name_size)))
      return true;
  return false;
}

static void relay(const Schema *schema, Str said, Reporter *reporter) {
  for (Str line; str_split(&said, '\n', &line);)
    if (str_trim(line).size && !repeats_a_warning(schema, line))
      report_message(reporter, SEVERITY_NOTE, NULL, NO_SPAN,
                     str_format(reporter->arena, "protoc says: %.*s", STR_ARG(line)).data);
}

static bool read_archive(Arena *arena, const char *path, EntryList *entries) {
  FileContents archive;
  return file_read(arena, path, UINT32_MAX, &archive) == 0 &&
         zip_read(arena, archive.bytes, entries);
}

bool hand_over_collect(const HandOver *hand_over, const Generator *generator, HandOverCall *call,
                       Process *process, EntryList *entries, Reporter *reporter) {
  while (was_refused(process)) {
    if (++call->candidate == hand_over->candidates.count)
      return report_no_protoc(hand_over, generator, reporter);
    process->path = process->arguments.items[0] = hand_over->candidates.items[call->candidate];
    process_run(reporter->arena, process);
  }
  const char *failure = NULL;
  if (!process_succeeded(process))
    failure = process_failure_text(reporter->arena, process);
  else if (!read_archive(reporter->arena, call->archive, entries))
    failure = "did not write the archive that it was asked for";
  if (failure)
    report_error(reporter, NO_SPAN, "%s: protoc \"%s\" %s", generator->flag, process->path,
                 failure);
  relay(hand_over->schema, process->output, reporter);
  relay(hand_over->schema, process->errors, reporter);
  return !failure;
}
