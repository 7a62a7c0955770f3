// protoc 36.2's flags.
#include "cli/protoc/flags.h"

#include "base/suggest.h"
#include "cli/commands/commands.h"
#include "cli/common_flags.h"
#include "cli/help.h"
#include "cli/project_flags.h"
#include "cli/protoc/generator_flags.h"
#include "cli/protoc/notices.h"
#include "compile/roots.h"
#include "descriptor/edition_defaults.h"

// Only the flags that generate can be combined.
static bool enter_mode(const FlagUse *use, ProtocMode mode) {
  ProtocCall *call = use->target;
  if (call->mode_flag && (mode != MODE_GENERATE || call->mode != MODE_GENERATE))
    return report_failure(use->reporter, NO_SPAN, "%s cannot be used after %s; make two calls",
                          use->name, call->mode_flag);

  call->mode = mode;
  if (!call->mode_flag)
    call->mode_flag = use->name;
  return true;
}

// ---- Inputs ----

static bool take_sets_in(const FlagUse *use) {
  PathList *paths = use->target;
  *paths = roots_split_list(use->reporter->arena, use->value);
  return paths->count ||
         report_failure(use->reporter, NO_SPAN, "--descriptor_set_in names no file");
}

static const Flag INPUT_FLAGS[] = {
    {.name = "--descriptor_set_in",
     .value = "FILES",
     .take = take_sets_in,
     .offset = offsetof(ProtocCall, sets_in),
     .is_single = true,
     .help = "Descriptor sets, separated as roots are, that supply the files which the roots lack. "
             "Without -I, they supply all."},
    {.name = "--experimental_editions",
     FLAG_SETS(ProtocCall, generate.allows_any_edition),
     .help = "Accept inputs in editions that are not released yet."},
    {.name = "--experimental_allow_proto3_optional"},
};

// ---- Outputs ----

static bool take_set_out(const FlagUse *use) {
  ((ProtocCall *)use->target)->set_out = use->value;
  return flag_has_text(use) && enter_mode(use, MODE_GENERATE);
}

static bool take_free_numbers(const FlagUse *use) {
  return enter_mode(use, MODE_FREE_NUMBERS);
}

// It chooses no mode, so as in protoc it works before the flag of another, but not after.
static bool take_defaults_out(const FlagUse *use) {
  ProtocCall *call = use->target;
  call->defaults_out = use->value;
  return flag_has_text(use) && (call->mode == MODE_GENERATE || enter_mode(use, MODE_GENERATE));
}

static bool take_edition(const FlagUse *use) {
  return edition_defaults_bound(use->value, use->target) ||
         report_failure(use->reporter, NO_SPAN,
                        "%s takes an edition such as PROTO2, PROTO3 or 2023, not \"%s\"", use->name,
                        use->value.data);
}

static const Flag OUTPUT_FLAGS[] = {
    {.name = "--descriptor_set_out",
     .letter = 'o',
     .value = "FILE",
     .take = take_set_out,
     .is_single = true,
     .help = "Write the inputs as a google.protobuf.FileDescriptorSet."},
    {.name = "--include_imports",
     FLAG_SETS(ProtocCall, includes_imports),
     .is_single = true,
     .help = "Put all that the inputs import in the set too."},
    {.name = "--include_source_info",
     FLAG_SETS(ProtocCall, includes_source_info),
     .is_single = true,
     .help = "Keep comments and positions in the set."},
    {.name = "--retain_options",
     FLAG_SETS(ProtocCall, retains_options),
     .is_single = true,
     .help = "Keep options with source retention in the set."},
    {.name = "--dependency_out",
     .value = "FILE",
     FLAG_STORES(ProtocCall, dependency_out),
     .is_single = true,
     .help = "Write a Make rule: the outputs depend on the files read."},
    {.name = "--make_dirs",
     FLAG_SETS(ProtocCall, generate.makes_folders),
     .help = "Create the folders that outputs go in."},
    {.name = "--keep_unchanged",
     FLAG_SETS(ProtocCall, keeps_unchanged),
     .help = "Leave a file untouched if it has the right bytes already."},
    {.name = "--check",
     FLAG_SETS(ProtocCall, only_checks),
     .help = "Write nothing. List the outputs that are missing or stale, and exit with 1 if there "
             "are any."},
    {.name = "--print_free_field_numbers",
     .take = take_free_numbers,
     .is_single = true,
     .help = "List the field numbers that each message has left."},
    {.name = "--edition_defaults_out",
     .value = "FILE",
     .take = take_defaults_out,
     .is_single = true,
     .help = "Write a google.protobuf.FeatureSetDefaults for the features that the inputs load."},
    {.name = "--edition_defaults_minimum",
     .value = "EDITION",
     .take = take_edition,
     .offset = offsetof(ProtocCall, defaults_minimum),
     .is_single = true,
     .help = "Its oldest edition; PROTO2 by default."},
    {.name = "--edition_defaults_maximum",
     .value = "EDITION",
     .take = take_edition,
     .offset = offsetof(ProtocCall, defaults_maximum),
     .is_single = true,
     .help = "Its newest edition; 2026 by default."},
};

// ---- Generators ----

static bool take_generator_out(const FlagUse *use) {
  FlagUse narrowed = *use;
  narrowed.target = &((ProtocCall *)use->target)->generate.outs;
  return enter_mode(use, MODE_GENERATE) && generator_flags_take(&narrowed);
}

static const Flag GENERATOR_FLAGS[] = {
    {.name = "--NAME_out",
     .value = "[PARAMETER:]PLACE",
     .take = take_generator_out,
     .help =
         "Run the plugin protoc-gen-NAME, and put its files in a folder or in a .zip, .jar or "
         ".srcjar. Without such a plugin, protoc's own languages (cpp, csharp, java, kotlin, "
         "objc, php, pyi, python, rbs, ruby, rust) are handed to an installed protoc. Without "
         "that, cproto generates python, pyi, grpc_python, ruby, grpc_ruby, rbs and php itself."},
};

// ---- Messages ----

static bool take_coding(const FlagUse *use, CodingMode mode) {
  CodingRequest *coding = &((ProtocCall *)use->target)->coding;
  coding->mode = mode;
  coding->type_name = use->value;
  return enter_mode(use, MODE_CODE);
}

static bool take_encode(const FlagUse *use) {
  return take_coding(use, CODING_ENCODE) && flag_has_text(use);
}

static bool take_decode(const FlagUse *use) {
  return take_coding(use, CODING_DECODE) && flag_has_text(use);
}

static bool take_decode_raw(const FlagUse *use) {
  if (use->value.size)
    return report_failure(use->reporter, NO_SPAN,
                          "--decode_raw takes no value; to name a type, use --decode");
  return take_coding(use, CODING_DECODE_RAW);
}

static const Flag CODING_FLAGS[] = {
    {.name = "--encode",
     .value = "TYPE",
     .take = take_encode,
     .help = "Turn a message of this type from the text format into binary."},
    {.name = "--deterministic_output",
     FLAG_SETS(ProtocCall, coding.is_deterministic),
     .help = "With --encode, sort maps by key."},
    {.name = "--decode",
     .value = "TYPE",
     .take = take_decode,
     .help = "Turn a message of this type from binary into the text format."},
    {.name = "--decode_raw",
     .take = take_decode_raw,
     .help = "The same without a schema, showing field numbers."},
};

// ---- Checks ----

static bool take_any_text(const FlagUse *use) {
  *(Str *)use->target = use->value;
  return true;
}

static const Flag CHECK_FLAGS[] = {
    {.name = "--fatal_warnings",
     FLAG_SETS(ProtocCall, has_fatal_warnings),
     .is_single = true,
     .help = "Exit with status 1 after a warning about a schema."},
    {.name = "--no_warn_in",
     .value = "PATTERN",
     .take = project_flag_take_pattern,
     .offset = FLAG_MEMBER(ProtocCall, config.no_warn_in, PathList),
     .help = "Drop the warnings about the files at or under this path. May be repeated."},
    {.name = "--config",
     .value = "FILE",
     FLAG_STORES(ProtocCall, config.path),
     .help = "Take the roots, the files to leave out and no_warn_in from a cproto.txtpb or a "
             "buf.yaml. None is read otherwise."},
    {.name = "--disallow_services",
     FLAG_SETS(ProtocCall, checks.forbids_services),
     .help = "Refuse inputs that define a service."},
    {.name = "--direct_dependencies",
     .value = "NAMES",
     .take = take_any_text,
     .offset = offsetof(ProtocCall, checks.imports.names),
     .takes_blank_line = true,
     .is_single = true,
     .help = "The only files that the inputs may import, separated as for -I."},
    {.name = "--direct_dependencies_violation_msg",
     .value = "TEXT",
     .take = take_any_text,
     .offset = offsetof(ProtocCall, checks.imports.message),
     .takes_blank_line = true,
     .help = "The error for any other; %s stands for its name."},
    {.name = "--option_dependencies",
     .value = "NAMES",
     .take = take_any_text,
     .offset = offsetof(ProtocCall, checks.option_imports.names),
     .takes_blank_line = true,
     .is_single = true,
     .help = "As --direct_dependencies, for \"import option\"."},
    {.name = "--option_dependencies_violation_msg",
     .value = "TEXT",
     .take = take_any_text,
     .offset = offsetof(ProtocCall, checks.option_imports.message),
     .takes_blank_line = true,
     .help = "The error for any other; %s stands for its name."},
};

// ---- About the program ----

static bool take_version(const FlagUse *use) {
  return console_write(use->parser->console, STR("libprotoc 36.2\n"));
}

static bool take_notices(const FlagUse *use) {
  return console_write(use->parser->console, NOTICES);
}

static const Flag ABOUT_FLAGS[] = {
    {.name = "--version",
     .take = take_version,
     .is_final = true,
     .help = "Print the version of protoc that this matches, as build systems expect it."},
    {.name = "--notices", .take = take_notices, .is_final = true, .help = "Print the licensing."},
};

static void append_commands(Buffer *help) {
  buffer_append_text(help, "\nCommands, each with a --help of its own:\n");
  FOR_EACH(const Command, command, COMMANDS, COMMAND_COUNT)
    help_append_entry(help, str_format(help->arena, "cproto %s", command->name), command->summary);
}

// ---- The call as a whole ----

static bool report_no_output(Workspace *w, bool has_commands) {
  Suggestion command = {.typed = w->arguments.items[0]};
  if (has_commands)
    FOR_EACH(const Command, offered, COMMANDS, COMMAND_COUNT)
      suggest_offer(&command, str_from(offered->name));
  if (command.best.size)
    return report_failure(&w->console.reporter, NO_SPAN, "unknown command \"%s\"%s",
                          command.typed.data, suggest_phrase(w->arena, &command));

  if (has_commands && command_named(w->project.paths.items[0]))
    return report_failure(&w->console.reporter, NO_SPAN,
                          "the command \"%s\" must be the first argument",
                          w->project.paths.items[0].data);
  return report_failure(&w->console.reporter, NO_SPAN,
                        "no output is asked for; add -o FILE or --NAME_out=FOLDER, or see --help");
}

// Why the flags do not go together, or NULL.
static const char *find_conflict(const ProtocCall *call, size_t input_count) {
  bool is_coding = call->mode == MODE_CODE;
  if (is_coding && call->coding.mode == CODING_DECODE_RAW) {
    if (input_count || call->sets_in.count)
      return "--decode_raw takes no schema; it reads the message from standard input";
  } else if (!input_count && (call->mode == MODE_GENERATE || !call->sets_in.count)) {
    return "there is no input; name a .proto file or a folder";
  }
  if (call->coding.is_deterministic && !(is_coding && call->coding.mode == CODING_ENCODE))
    return "--deterministic_output works only with --encode";
  if (call->only_checks && call->mode != MODE_GENERATE)
    return "--check works only with -o or --NAME_out";
  if (!call->dependency_out.data)
    return NULL;
  if (call->mode != MODE_GENERATE)
    return "--dependency_out works only with -o or --NAME_out";
  if (call->sets_in.count)
    return "--dependency_out cannot be used with --descriptor_set_in";
  return NULL;
}

static void remark_if_idle(Workspace *w, bool is_given, const char *name) {
  if (is_given)
    report_message(&w->console.reporter, SEVERITY_NOTE, NULL, NO_SPAN,
                   str_format(w->arena, "%s has no effect without -o", name).data);
}

static bool check_call(Workspace *w, bool has_commands, ProtocCall *call) {
  const char *conflict = find_conflict(call, w->project.paths.count);
  if (conflict)
    return report_failure(&w->console.reporter, NO_SPAN, "%s", conflict);
  if (!call->mode_flag && !call->defaults_out.data)
    return report_no_output(w, has_commands);

  if (!call->set_out.data) {
    remark_if_idle(w, call->includes_imports, "--include_imports");
    remark_if_idle(w, call->includes_source_info, "--include_source_info");
    remark_if_idle(w, call->retains_options, "--retain_options");
  }
  return generator_flags_finish(&call->generate, &w->console.reporter) &&
         generate_check_settings(&call->generate, &w->console.reporter);
}

FlagsOutcome protoc_flags_parse(Workspace *w, bool has_commands, ProtocCall *call) {
  *call = (ProtocCall){0};
  const FlagGroup groups[] = {
      common_compiler_flags("Compiling", w->compiler),
      FLAG_GROUP(NULL, INPUT_FLAGS, call),
      FLAG_GROUP("Outputs", OUTPUT_FLAGS, call),
      FLAG_GROUP("Generating code", GENERATOR_FLAGS, call),
      generator_flags(&call->generate),
      FLAG_GROUP("One message, from standard input to standard output", CODING_FLAGS, call),
      common_console_flags("Errors and warnings", &w->console, false),
      FLAG_GROUP(NULL, CHECK_FLAGS, call),
      FLAG_GROUP("About the program", ABOUT_FLAGS, call),
      common_help_flag(NULL),
  };
  FlagParser parser = {
      .console = &w->console,
      .program = "cproto",
      .operands = "INPUT...",
      .about = "Compiles .proto files, with the flags and the results of protoc 36.2. An input is "
               "a file under a root, an import name, or a folder. @FILE stands for the arguments "
               "in that file, one on each line.",
      .append_closing = has_commands ? append_commands : NULL,
      .groups = groups,
      .group_count = COUNT_OF(groups),
      .follows_protoc = true};

  if (!w->arguments.count)
    return help_print(&parser) ? FLAGS_FINISHED : FLAGS_BAD;

  FlagsOutcome outcome = flags_parse(&parser, w->arguments, &w->project.paths);
  if (outcome == FLAGS_READ && !check_call(w, has_commands, call))
    return FLAGS_BAD;
  return outcome;
}
