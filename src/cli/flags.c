// Reading flags by protoc's rules.
#include "cli/flags.h"

#include "base/suggest.h"
#include "cli/argument_files.h"
#include "os/folder.h"

#define FAMILY_MARK STR("--NAME")

// ---- Takers ----

bool flag_take_switch(const FlagUse *use) {
  *(bool *)use->target = true;
  return true;
}

bool flag_has_text(const FlagUse *use) {
  return use->value.size || report_failure(use->reporter, NO_SPAN, "the %s of %s must not be empty",
                                           use->flag->value, use->name);
}

bool flag_take_text(const FlagUse *use) {
  *(Str *)use->target = use->value;
  return flag_has_text(use);
}

bool flag_choose(const FlagUse *use, const char *const *names, size_t count, size_t *choice) {
  for (*choice = 0; *choice < count; ++*choice)
    if (str_is(use->value, names[*choice]))
      return true;
  Buffer list = {.arena = use->reporter->arena};
  for (size_t i = 0; i < count; i++) {
    if (i)
      buffer_append_text(&list, i + 1 < count ? ", " : " or ");
    buffer_append_text(&list, names[i]);
  }
  return report_failure(use->reporter, NO_SPAN, "%s takes %s, not \"%s\"", use->name,
                        buffer_finish(&list).data, use->value.data);
}

// ---- Parsing ----

typedef struct Parse {
  const FlagParser *parser;
  Reporter *reporter;
  PathList arguments;
  size_t next;
  uint64_t *seen; // For each group, a bit for each flag.
} Parse;

static bool is_named(const Flag *flag, Str name) {
  if (name.data[1] != '-')
    return name.data[1] == flag->letter;
  return strncmp(flag->name, name.data, name.size) == 0 && !flag->name[name.size] &&
         !str_starts_with(name, FAMILY_MARK);
}

static bool is_of_family(const Flag *flag, Str name) {
  Str pattern = str_from(flag->name);
  return str_starts_with(pattern, FAMILY_MARK) && str_starts_with(name, STR("--")) &&
         str_ends_with(name, str_drop(pattern, FAMILY_MARK.size));
}

static const Flag *find_flag(const FlagParser *parser, bool (*matches)(const Flag *, Str), Str name,
                             const FlagGroup **holder) {
  FOR_EACH(const FlagGroup, group, parser->groups, parser->group_count) {
    *holder = group;
    FOR_EACH(const Flag, flag, group->flags, group->count)
      if (matches(flag, name))
        return flag;
  }
  return NULL;
}

static void report_unknown(const Parse *parse, Str typed) {
  const FlagParser *parser = parse->parser;
  Suggestion suggestion = {.typed = typed};
  FOR_EACH(const FlagGroup, group, parser->groups, parser->group_count)
    FOR_EACH(const Flag, flag, group->flags, group->count)
      if (!str_starts_with(str_from(flag->name), FAMILY_MARK))
        suggest_offer(&suggestion, str_from(flag->name));
  Arena *arena = parse->reporter->arena;
  report_error(parse->reporter, NO_SPAN, "unknown flag \"%.*s\"%s", STR_ARG(typed),
               suggestion.best.size
                   ? suggest_phrase(arena, &suggestion)
                   : str_format(arena, "; \"%s --help\" lists them", parser->program).data);
}

static bool is_at_value(const Parse *parse, size_t index) {
  return index < parse->arguments.count && parse->arguments.items[index].data[0] != '-';
}

// A blank line is the value only where that is of use, or where what follows is a flag or an input.
static void skip_to_value(Parse *parse, const Flag *flag) {
  size_t index = parse->next;
  while (index < parse->arguments.count && argument_is_blank_line(parse->arguments.items[index]))
    index++;
  if (is_at_value(parse, index) && !flag->takes_blank_line &&
      !str_ends_with(parse->arguments.items[index], STR(".proto")))
    parse->next = index;
}

static bool read_value(Parse *parse, FlagUse *use) {
  const char *placeholder = use->flag->value;
  if (!placeholder && use->value.data && !parse->parser->follows_protoc)
    return report_failure(parse->reporter, NO_SPAN, "%s takes no value", use->name);
  if (!placeholder || use->value.data)
    return true;

  skip_to_value(parse, use->flag);
  if (!is_at_value(parse, parse->next))
    return report_failure(parse->reporter, NO_SPAN, "%s needs a value; write %s%s%s", use->name,
                          use->name, use->name[1] == '-' ? "=" : "", placeholder);
  use->value = parse->arguments.items[parse->next++];
  return true;
}

static bool count_use(Parse *parse, const FlagGroup *group, const Flag *flag) {
  uint64_t *seen = &parse->seen[group - parse->parser->groups];
  uint64_t bit = UINT64_C(1) << (flag - group->flags);
  if (flag->is_single && *seen & bit)
    return report_failure(parse->reporter, NO_SPAN, "%s may be given only once", flag->name);
  *seen |= bit;
  return true;
}

static FlagsOutcome read_flag(Parse *parse, Str argument) {
  FlagUse use = {.parser = parse->parser, .reporter = parse->reporter};
  bool is_long = argument.data[1] == '-';
  Str spelled = str_before(argument, '=');
  Str name = is_long ? spelled : str_take(argument, 2);
  use.name = str_copy(parse->reporter->arena, name).data;
  if (name.size < argument.size)
    use.value = str_drop(argument, name.size + is_long);

  const FlagGroup *group;
  use.flag = find_flag(parse->parser, is_named, name, &group);
  if (!use.flag) {
    use.flag = find_flag(parse->parser, is_of_family, name, &group);
    if (!use.flag) {
      report_unknown(parse, spelled);
      return FLAGS_BAD;
    }
    use.stem =
        str_take(str_drop(name, 2), name.size - 2 + FAMILY_MARK.size - strlen(use.flag->name));
  }
  use.target = group->settings ? (char *)group->settings + use.flag->offset : NULL;
  if (!read_value(parse, &use) || !count_use(parse, group, use.flag) ||
      (use.flag->take && !use.flag->take(&use)))
    return FLAGS_BAD;
  return use.flag->is_final ? FLAGS_FINISHED : FLAGS_READ;
}

static bool add_operand(Reporter *reporter, Str argument, PathList *operands) {
  size_t count_before = operands->count;
  if (!folder_expand_wildcards(reporter->arena, argument, operands))
    VECTOR_PUSH(reporter->arena, operands, argument);

  return operands->count > count_before ||
         report_failure(reporter, NO_SPAN,
                        "no file matches \"%s\"; wildcards count from the current folder, not from "
                        "the roots",
                        argument.data);
}

FlagsOutcome flags_parse(const FlagParser *parser, PathList arguments, PathList *operands) {
  Reporter *reporter = &parser->console->reporter;
  Parse parse = {parser, reporter, arguments, 0,
                 ARENA_ARRAY(reporter->arena, uint64_t, parser->group_count)};
  FlagsOutcome outcome = FLAGS_READ;
  for (bool takes_flags = true; outcome == FLAGS_READ && parse.next < arguments.count;) {
    Str argument = arguments.items[parse.next++];
    if (argument_is_blank_line(argument))
      continue;

    if (!argument.size) {
      report_error(reporter, NO_SPAN, "an argument is empty; look for an unset variable");
      outcome = FLAGS_BAD;
    } else if (!takes_flags || argument.data[0] != '-' || argument.size == 1) {
      outcome = add_operand(reporter, argument, operands) ? FLAGS_READ : FLAGS_BAD;
    } else if (str_is(argument, "--") && !parser->follows_protoc) {
      takes_flags = false;
    } else {
      outcome = read_flag(&parse, argument);
    }
  }
  return outcome;
}
