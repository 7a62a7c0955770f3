// Takers for the flags of project_flags.h.
#include "cli/project_flags.h"

bool project_flag_take_pattern(const FlagUse *use) {
  VECTOR_PUSH(use->reporter->arena, (PathList *)use->target, use->value);
  return flag_has_text(use);
}

static const struct {
  const char *flag, *advice;
  bool repeats_value;
} BUF_FLAGS[] = {
    {"--path", "name the path without a flag: ", true},
    {"--exclude-path", "write --ignore=", true},
    {"--against-config", "leave it out, since --config serves both versions", false},
    {"--against-registry", "cproto downloads nothing, so give --against a revision or a copy",
     false},
    {"--exclude-imports", "leave it out, since imports are never compared", false},
    {"--limit-to-input-files", "give the paths to compare", false},
    {"--exit-code", "write --check", false},
    {"-w", "write --write", false},
    {"--diff", "leave it out, since a diff is the default", false},
};

bool project_flag_point_from_buf(const FlagUse *use) {
  size_t i = 0;
  while (strcmp(BUF_FLAGS[i].flag, use->flag->name) != 0)
    i++;
  return report_failure(use->reporter, NO_SPAN, "%s is a flag of buf's; %s%s", use->name,
                        BUF_FLAGS[i].advice, BUF_FLAGS[i].repeats_value ? use->value.data : "");
}
