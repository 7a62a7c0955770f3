// Generators often work on a whole folder or package, so inputs first gather in units: two files
// are in one if they share either, or are joined by a chain of files that do. A Go package counts
// too, since its generator checks the files of one against each other.
//
//   a/x.proto  package p ┐
//   a/y.proto  package q ├ one unit
//   b/z.proto  package q ┘
//   c/w.proto  package r   another
//
// Units are then dealt into shares. Runs of neighbours are best, since neighbours import the same
// files and their messages keep their order. Where such runs would be uneven, each unit goes
// instead to the lightest share, the heaviest unit first.
#include "generate/split.h"

#include "base/map.h"
#include "base/path.h"
#include "base/sort.h"
#include "model/descriptor_numbers.h"
#include "model/options.h"

enum { BYTES_PER_ELEMENT = 128 };

typedef struct Unit Unit;
struct Unit {
  Unit *joined; // The earlier unit that this one has become part of, or NULL.
  uint64_t weight;
  size_t share;
};

typedef VECTOR(Unit *) UnitList;

static uint64_t weight_of(const File *file) {
  return (uint64_t)file->element_count * BYTES_PER_ELEMENT + file->source_info.size;
}

static Unit *final_unit(Unit *unit) {
  for (; unit->joined; unit = unit->joined)
    if (unit->joined->joined) // Shortens the chain for the next time.
      unit->joined = unit->joined->joined;
  return unit;
}

static void join(Unit *unit, Unit *other) {
  if (!other)
    return;

  Unit *a = final_unit(unit);
  Unit *b = final_unit(other);
  if (a == b)
    return;

  Unit *earlier = MIN(a, b);
  Unit *later = MAX(a, b);
  earlier->weight += later->weight;
  later->joined = earlier;
}

// "example.com/shop;shoppb" is in "example.com/shop".
static Str go_import_path(const File *file) {
  WireField option;
  return options_find(&file->base, OPTION_GO_PACKAGE, WIRE_BYTES, &option)
             ? str_before(option.bytes, ';')
             : STR("");
}

// `units` has one for each input. Returns those that remain.
static UnitList gather_units(Arena *arena, FileList inputs, Unit *units) {
  StrMap by_folder = {0};
  StrMap by_package = {0};
  StrMap by_go_package = {0};
  for (size_t i = 0; i < inputs.count; i++) {
    const File *file = inputs.items[i];
    units[i].weight = weight_of(file);
    join(&units[i], str_map_add(arena, &by_folder, path_folder(file->base.name), &units[i]));
    if (file->package->full_name.size)
      join(&units[i], str_map_add(arena, &by_package, file->package->full_name, &units[i]));

    Str go_package = go_import_path(file);
    if (go_package.size)
      join(&units[i], str_map_add(arena, &by_go_package, go_package, &units[i]));
  }

  UnitList remaining = {0};
  FOR_EACH(Unit, unit, units, inputs.count)
    if (!unit->joined)
      VECTOR_PUSH(arena, &remaining, unit);
  return remaining;
}

// A unit goes to the share in which its middle falls. Returns whether the shares are even enough.
static bool deal_in_runs(Arena *arena, UnitList units, size_t share_count) {
  uint64_t total = 0;
  FOR_EACH(Unit *const, unit, units.items, units.count)
    total += (*unit)->weight;

  uint64_t *loads = ARENA_ARRAY(arena, uint64_t, share_count);
  uint64_t passed = 0;
  uint64_t heaviest = 0;
  FOR_EACH(Unit *const, each, units.items, units.count) {
    Unit *unit = *each;
    unit->share = (size_t)((passed + unit->weight / 2) * share_count / MAX(total, 1));
    passed += unit->weight;
    loads[unit->share] += unit->weight;
    heaviest = MAX(heaviest, loads[unit->share]);
  }

  uint64_t ideal = total / MAX(share_count, 1);
  return heaviest <= ideal + ideal / 32;
}

static int compare_weights(const void *a, const void *b) {
  return COMPARE((*(Unit *const *)b)->weight, (*(Unit *const *)a)->weight);
}

static void deal_to_lightest(Arena *arena, UnitList units, size_t share_count) {
  uint64_t *loads = ARENA_ARRAY(arena, uint64_t, share_count);
  SORT(arena, units.items, units.count, compare_weights);
  FOR_EACH(Unit *const, unit, units.items, units.count) {
    size_t lightest = 0;
    for (size_t share = 1; share < share_count; share++)
      if (loads[share] < loads[lightest])
        lightest = share;

    (*unit)->share = lightest;
    loads[lightest] += (*unit)->weight;
  }
}

Shares split_inputs(Arena *arena, FileList inputs, size_t most_shares) {
  Unit *units = ARENA_ARRAY(arena, Unit, inputs.count);
  UnitList remaining = gather_units(arena, inputs, units);
  if (remaining.count <= most_shares) {
    for (size_t i = 0; i < remaining.count; i++)
      remaining.items[i]->share = i;
  } else if (!deal_in_runs(arena, remaining, most_shares)) {
    deal_to_lightest(arena, remaining, most_shares);
  }

  // A share gets its place in the list from its first input. Places are counted from 1.
  Shares shares = {0};
  size_t *places = ARENA_ARRAY(arena, size_t, remaining.count);
  for (size_t i = 0; i < inputs.count; i++) {
    size_t *place = &places[final_unit(&units[i])->share];
    if (!*place) {
      VECTOR_PUSH(arena, &shares, (Share){0});
      *place = shares.count;
    }

    Share *share = &shares.items[*place - 1];
    VECTOR_PUSH(arena, &share->inputs, inputs.items[i]);
    share->weight += weight_of(inputs.items[i]);
  }
  return shares;
}
