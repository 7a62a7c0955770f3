// Rules for messages, enums and enum values, and for whatever was deleted.
#include "base/map.h"
#include "breaking/checks.h"
#include "model/element.h"
#include "model/lookup.h"
#include "model/options.h"

// ---- Deletions ----

const char *detect_deletion(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  bool is_in_a_file = change->before->kind != KIND_PACKAGE && change->before->kind != KIND_FILE;
  return is_in_a_file && !change->holder ? "was deleted with its file" : "was deleted";
}

const char *detect_departure(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (!change->new_file)
    return "was deleted";
  return str_format(arena, "moved to \"%s\"", change->new_file->base.name.data).data;
}

const char *detect_definition_deletion(Arena *arena, const BreakRule *rule, const Change *change) {
  bool is_plain_field = change->before->kind == KIND_FIELD && !element_is_extension(change->before);
  return is_plain_field ? NULL : detect_deletion(arena, rule, change);
}

const char *detect_member_deletion(Arena *arena, const BreakRule *rule, const Change *change) {
  return element_is_extension(change->before) ? NULL : detect_deletion(arena, rule, change);
}

static int32_t member_number(const Element *member) {
  return member->kind == KIND_FIELD ? as_field(member)->number : as_enum_value(member)->number;
}

// The field or value that has the deleted one's name now.
static const Element *namesake(const Change *change) {
  Str name = change->before->name;
  if (change->holder->kind == KIND_MESSAGE)
    return (const Element *)message_field_named(as_message(change->holder), name);
  return (const Element *)enum_value_named(as_enum(change->holder), name);
}

static const char *describe_renumbering(Arena *arena, const Change *change, const char *effect) {
  return str_format(arena, "changed its number from %d to %d%s", member_number(change->before),
                    member_number(namesake(change)), effect)
      .data;
}

const char *detect_free_number(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  int32_t number = member_number(change->before);
  if (element_is_extension(change->before) ||
      ranges_find(&element_reserved(change->holder)->ranges, number))
    return NULL;

  if (namesake(change))
    return describe_renumbering(arena, change, "");
  return str_format(arena, "was deleted; reserve its number, %d%s", number,
                    change->name_is_reserved ? "" : ", and its name")
      .data;
}

const char *detect_free_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (change->json_successor && !namesake(change))
    return str_format(arena, "was deleted, and its JSON name now means \"%s\"",
                      change->json_successor->base.name.data)
        .data;
  if (element_is_extension(change->before) || change->name_is_reserved)
    return NULL;

  if (namesake(change))
    return describe_renumbering(arena, change, ", so JSON and binary data disagree about it");
  return "was deleted; reserve its name too";
}

// ---- Ranges and reservations ----

// A list for a message, which stops growing once it is too long to read.
typedef struct Listing {
  Buffer text;
  size_t count;
} Listing;

enum { MOST_LISTED = 8 };

// Counts one more item, and returns whether there is room to write it.
static bool listing_start_item(Listing *listing) {
  listing->count++;
  if (listing->count > MOST_LISTED)
    return false;
  if (listing->count > 1)
    buffer_append_text(&listing->text, ", ");
  return true;
}

static const char *listing_finish(Listing *listing, const char *opening) {
  if (!listing->count)
    return NULL;
  if (listing->count > MOST_LISTED)
    buffer_format(&listing->text, " and %zu more", listing->count - MOST_LISTED);
  return str_format(listing->text.arena, "%s %s", opening, buffer_finish(&listing->text).data).data;
}

static void list_range(Listing *listing, int64_t first, int64_t last) {
  if (first > last || !listing_start_item(listing))
    return;
  buffer_format(&listing->text, "%d", (int)first);
  if (last > first)
    buffer_format(&listing->text, " to %d", (int)last);
}

// Ranges may have been split or joined; only the numbers count. Both lists are gone through once,
// in order, and what lies between the present ranges is listed: 1 to 9, less 3 to 4, is 1 to 2, 5
// to 9.
static void list_lost_numbers(Listing *listing, const RangeList *before, const RangeList *after) {
  uint32_t next = 0;
  for (uint32_t i = 0; i < before->count; i++) {
    int64_t first = before->sorted[i]->first;
    int64_t last = before->sorted[i]->last;
    for (; next < after->count && after->sorted[next]->first <= last; next++) {
      const Range *cover = after->sorted[next];
      list_range(listing, first, (int64_t)cover->first - 1);
      first = MAX(first, (int64_t)cover->last + 1);
      if (cover->last > last) // It may cover some of the next old range too.
        break;
    }
    list_range(listing, first, last);
  }
}

// A name that is no identifier never protected anything, and editions cannot spell it.
static void list_lost_names(Listing *listing, const Reserved *before, const Reserved *after) {
  if (!before->name_count)
    return;

  StrMap kept = reserved_names(listing->text.arena, after);
  FOR_EACH(const Word, name, before->names, before->name_count)
    if (is_identifier(name->text) && !str_map_get(&kept, name->text) && listing_start_item(listing))
      buffer_format(&listing->text, "\"%.*s\"", STR_ARG(name->text));
}

const char *compare_reservations(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const Reserved *before = element_reserved(change->before);
  const Reserved *after = element_reserved(change->after);

  Listing lost = {.text.arena = arena};
  list_lost_numbers(&lost, &before->ranges, &after->ranges);
  list_lost_names(&lost, before, after);
  return listing_finish(&lost, "no longer reserves");
}

const char *compare_extension_ranges(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const Extensibility *before = as_message(change->before)->extensibility;
  const Extensibility *after = as_message(change->after)->extensibility;

  Listing lost = {.text.arena = arena};
  if (before)
    list_lost_numbers(&lost, &before->ranges, after ? &after->ranges : &(RangeList){0});
  return listing_finish(&lost, "no longer admits extensions");
}

// ---- Options and features ----

const char *compare_message_set(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  bool is_set = as_message(change->after)->is_message_set;
  if (as_message(change->before)->is_message_set == is_set)
    return NULL;
  return is_set ? "is now a message set, whose extensions are encoded differently"
                : "is no longer a message set, so its extensions are encoded differently";
}

const char *compare_visibility(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  const Element *before = change->before;
  // A descriptor set has the file's default only if its options were retained.
  uint64_t ignored;
  bool is_known = before->file->source->origin != ORIGIN_DESCRIPTOR ||
                  before->file->edition < EDITION_2024 || before->visibility ||
                  options_find_feature(before, 0, FEATURE_DEFAULT_VISIBILITY, &ignored);

  if (!is_known || !element_is_exported(before) || element_is_exported(change->after))
    return NULL;
  return "is now local, so other files cannot use it";
}

const char *compare_json_format(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  if (features_get(change->before->features, FEATURE_JSON_FORMAT) != JSON_FORMAT_ALLOW ||
      features_get(change->after->features, FEATURE_JSON_FORMAT) == JSON_FORMAT_ALLOW)
    return NULL;
  return "changed its JSON support from full to best effort";
}

const char *compare_enum_openness(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)arena, (void)rule;
  bool is_closed = enum_is_closed(as_enum(change->after));
  if (enum_is_closed(as_enum(change->before)) == is_closed)
    return NULL;
  return is_closed ? "changed from open to closed" : "changed from closed to open";
}

// ---- Enum values ----

const char *compare_value_number(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (str_equal(change->before->name, change->after->name) || !namesake(change))
    return NULL;
  return describe_reuse(arena, change->after, member_number(change->after),
                        member_number(namesake(change)));
}

const char *compare_value_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  if (str_equal(change->before->name, change->after->name))
    return NULL;
  return str_format(arena, "is now called \"%s\"; keep the old name above it, as an alias",
                    change->after->name.data)
      .data;
}

static const Element *first_alias(const Element *value) {
  return &enum_value_numbered(as_enum(value->parent), as_enum_value(value)->number)->base;
}

const char *compare_first_alias(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  const Element *first = first_alias(change->after);
  if (first == change->after || first_alias(change->before) != change->before ||
      enum_value_named(as_enum(change->before->parent), first->name))
    return NULL;
  return str_format(
             arena,
             "is now written as \"%s\", which older readers do not know; put new aliases last",
             first->name.data)
      .data;
}

static Str json_string(const Element *value) {
  Str custom = options_json_string(as_enum_value(value));
  return custom.data ? custom : value->name;
}

const char *compare_value_json_name(Arena *arena, const BreakRule *rule, const Change *change) {
  (void)rule;
  return describe_new_text(arena, "its JSON string", json_string(change->before),
                           json_string(change->after));
}
