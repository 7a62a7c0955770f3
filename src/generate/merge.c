// Parts usually write different files, and then their entries are simply put together. Where two
// touch one file, there are three cases:
//
//   the same bytes     a helper that a plugin always writes; one copy is kept
//   different bytes    a file about all inputs, such as an index; that plugin cannot be split
//   insertions         their order would depend on the split, so the job is run again whole
#include "generate/merge.h"

#include "base/map.h"

// The first entry for a name.
typedef struct Claim {
  const Part *part;
  const Entry *entry;
  bool has_insertion;
} Claim;

static MergeOutcome judge_repeat(Job *job, const Claim *first, const Entry *entry) {
  // With no --split the user has asked for nothing, and gets what protoc would say.
  if (first->has_insertion || entry->point.size || !job->generator.is_split)
    return MERGE_UNSURE;
  if (str_equal(first->entry->content, entry->content))
    return MERGE_DONE;

  report_error(&job->reporter, NO_SPAN,
               "%s: two parts of the inputs gave \"%.*s\" with different contents, so this "
               "generator needs them all at once; do not split it: take \"%s\" out of --split",
               job->generator.flag, STR_ARG(entry->name), job->generator.name.data);
  return MERGE_FAILED;
}

MergeOutcome merge_entries(Arena *arena, Job *job) {
  if (job->part_count == 1) {
    job->entries = job->parts[0].entries;
    return MERGE_DONE;
  }

  StrMap claims = {0};
  FOR_EACH(const Part, part, job->parts, job->part_count) {
    FOR_EACH(const Entry, entry, part->entries.items, part->entries.count) {
      Claim *claim = str_map_get(&claims, entry->name);
      if (!claim) {
        claim = ARENA_NEW(arena, Claim);
        *claim = (Claim){.part = part, .entry = entry};
        str_map_add(arena, &claims, entry->name, claim);
      }

      if (claim->part == part) {
        claim->has_insertion |= entry->point.size != 0;
        VECTOR_PUSH(arena, &job->entries, *entry);
        continue;
      }

      MergeOutcome outcome = judge_repeat(job, claim, entry);
      if (outcome != MERGE_DONE)
        return outcome;
    }
  }
  return MERGE_DONE;
}

void merge_messages(Arena *arena, Job *job) {
  Buffer merged = {.arena = arena};
  StrMap printers = {0}; // For each line, the first part that printed it.
  FOR_EACH(const Part, part, job->parts, job->part_count) {
    for (Str rest = part->answer.messages, line; rest.size && str_split(&rest, '\n', &line);) {
      const Part *printer = str_map_add(arena, &printers, line, part);
      if (printer && printer != part)
        continue;

      buffer_append(&merged, line);
      if (rest.data)
        buffer_push(&merged, '\n');
    }
  }
  job->messages = buffer_view(&merged);
}
