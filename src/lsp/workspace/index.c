// An outline is checked against its file whenever it is used. To check a listing is to make it
// again, so it is trusted for a time, in proportion to what it cost.
#include "lsp/workspace/index.h"

#include "base/hash.h"
#include "compile/walk.h"
#include "os/clock.h"

enum {
  LISTING_LIFE_PER_COST = 50, // So listing takes at most 2% of the time.
  MOST_LISTINGS = 64,
  REPLACEMENTS_ALWAYS_ALLOWED = 100,
};

typedef struct StoredOutline {
  const Outline *outline;
  uint64_t fingerprint;
} StoredOutline;

const Outline *index_find(const Index *index, Str path, uint64_t fingerprint) {
  const StoredOutline *stored = str_map_get(&index->outlines, path);
  return stored && stored->fingerprint == fingerprint ? stored->outline : NULL;
}

void index_store(Index *index, Str path, uint64_t fingerprint, const Outline *outline) {
  StoredOutline *stored = str_map_get(&index->outlines, path);
  if (stored) {
    index->replaced_count++;
  } else {
    stored = ARENA_NEW(index->arena, StoredOutline);
    str_map_add(index->arena, &index->outlines, str_copy(index->arena, path), stored);
  }
  *stored = (StoredOutline){outline, fingerprint};
}

static Listing *listing_of(Index *index, Str folder) {
  FOR_EACH(Listing *const, listing, index->listings.items, index->listings.count)
    if (str_equal((*listing)->folder, folder))
      return *listing;

  Listing *listing = ARENA_NEW(index->arena, Listing);
  *listing = (Listing){.arena = arena_child(index->arena),
                       .folder = str_copy(index->arena, folder),
                       .expiry = INT64_MIN};
  VECTOR_PUSH(index->arena, &index->listings, listing);
  return listing;
}

const Listing *index_list(Index *index, Str folder) {
  Listing *listing = listing_of(index, folder);
  int64_t start = clock_elapsed();
  if (start < listing->expiry)
    return listing;

  listing->expiry = INT64_MIN;
  listing->paths = (PathList){0};
  arena_reset(listing->arena);
  walk_find_protos(listing->arena, folder, &listing->paths, &(Reporter){.arena = listing->arena});

  listing->fingerprint = 0;
  FOR_EACH(const Str, path, listing->paths.items, listing->paths.count)
    listing->fingerprint = hash_mix(listing->fingerprint ^ hash_str(*path));

  int64_t end = clock_elapsed();
  listing->expiry = end + (end - start) * LISTING_LIFE_PER_COST;
  return listing;
}

void index_expire_listings(Index *index) {
  FOR_EACH(Listing *const, listing, index->listings.items, index->listings.count)
    (*listing)->expiry = INT64_MIN;
}

void index_trim(Index *index) {
  if (index->replaced_count <= index->outlines.count / 2 + REPLACEMENTS_ALWAYS_ALLOWED &&
      index->listings.count <= MOST_LISTINGS)
    return;

  arena_reset(index->arena);
  *index = (Index){.arena = index->arena};
}
