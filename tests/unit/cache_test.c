// The digest, and that after any edits, changes of plugin and damage, the cache changes no output.
#include "random.h"
#include "unit.h"

#include "base/digest.h"
#include "fuzz/small_formats.h"
#include "harness/scratch.h"
#include "os/process.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

// The expected values are those of b2sum -l 256.
static void digests_are_blake2b(void **state) {
  static const struct {
    size_t size;
    const char *digest;
  } RUNS_OF_X[] = {
      {0, "0e5751c026e543b2e8ab2eb06099daa1d1e5df47778f7787faab45cdf12fe3a8"},
      {3, "dab76a5c8c187eeb17583e1326ac81cdfdd093ed55d024ec46efe79741c4661b"},
      {128, "164ffb7089bae6f5a62fb0795e751dc9e88eac92e1a5b2fafe93a25abf2d9c3b"},
      {129, "03b0758fa71d249c846c2304a2b9996e6ae66ffa7e5528f9e612e089a360fc8d"},
      {1000, "ab75119ede14ef06ebf31f745fb655ed006cccfe8054c635308a557f7c9beaba"},
  };
  char text[1000];
  memset(text, 'x', sizeof text);
  for (size_t i = 0; i < COUNT_OF(RUNS_OF_X); i++) {
    for (size_t cut = 0; cut <= RUNS_OF_X[i].size; cut += 64) {
      Digester digester = digest_start();
      digest_add(&digester, (Str){text, cut});
      digest_add(&digester, (Str){text, RUNS_OF_X[i].size - cut});
      Digest digest = digest_finish(&digester);
      assert_str_is(digest_text(*state, &digest), RUNS_OF_X[i].digest);
    }
  }
}

static void the_checksum_sees_every_bit(void **state) {
  (void)state;
  char text[75] = {0};
  uint64_t before = checksum_of((Str){text, sizeof text});
  assert_true(before != checksum_of((Str){text, sizeof text - 1}));
  for (size_t bit = 0; bit < 8 * sizeof text; bit++) {
    text[bit / 8] = (char)(1 << bit % 8);
    assert_true(before != checksum_of((Str){text, sizeof text}));
    text[bit / 8] = 0;
  }
}

enum { FILE_COUNT = 8, STEP_COUNT = 60 };

typedef struct World {
  Arena *arena;
  Random random;
  const char *parameter;
  size_t cached_runs, plain_runs; // Of the plugin, counted in inputs.
} World;

static size_t pick(World *world, size_t count) {
  return random_below(&world->random, count);
}

// Two files share each folder. A file may import any before it.
static void rewrite_file(World *world, size_t number) {
  Buffer text = {.arena = world->arena};
  buffer_format(&text, "package p%zu;\n", pick(world, 6) ? number / 2 : pick(world, 4));
  if (number && pick(world, 2)) {
    size_t import = pick(world, number);
    buffer_format(&text, "import public \"d%zu/f%zu.proto\";\n", import / 2, import);
  }
  buffer_format(&text, "// Note %zu.\nmessage M%zu { optional int32 a = %zu; }\n", pick(world, 2),
                number, 1 + pick(world, 2));
  scratch_write(world->arena,
                str_format(world->arena, "p/d%zu/f%zu.proto", number / 2, number).data,
                buffer_view(&text));
}

static void install_plugin(World *world, const char *name) {
  unlink("plugin");
  scratch_write(world->arena, "plugin",
                scratch_read(world->arena, str_format(world->arena, CASE_PATH "/%s", name).data));
  chmod("plugin", 0700);
}

static void damage_cache(World *world) {
  StrList names = scratch_list(world->arena, "cache");
  if (!names.count)
    return;
  const char *path = "";
  const char *other = str_format(world->arena, "cache/%.*s", STR_ARG(names.items[0])).data;

  for (size_t i = 0; i < names.count; i++) {
    path = str_format(world->arena, "cache/%.*s", STR_ARG(names.items[i])).data;
    Str bytes = scratch_read(world->arena, path);
    size_t kind = pick(world, 8);
    size_t at = pick(world, bytes.size + 1);
    if (kind == 0 && at < bytes.size)
      ((char *)bytes.data)[at] ^= 1;
    else if (kind == 1)
      bytes.size = at;
    else if (kind == 2)
      bytes = scratch_read(world->arena, other);
    else if (kind == 3)
      bytes = (Str){str_copy(world->arena, bytes).data, bytes.size + 1};
    scratch_write(world->arena, path, bytes);
  }
  if (pick(world, 2) && unlink(path) == 0)
    mkfifo(path, 0600);
}

static void change_something(World *world) {
  size_t kind = pick(world, 10);
  if (kind < 5)
    rewrite_file(world, pick(world, FILE_COUNT));
  else if (kind < 7)
    damage_cache(world);
  else if (kind == 7)
    world->parameter = pick(world, 2) ? "log,say" : "log,helper";
  else if (kind == 8)
    install_plugin(world, pick(world, 4) ? "protoc-gen-each" : "protoc-gen-echo");
}

// The archive that a run writes. Adds to `*input_count` the inputs that the plugin was run for.
static Str generate(World *world, const char *flag, bool splits, size_t *input_count) {
  Arena *arena = world->arena;
  const char *words[] = {CPROTO_BINARY,
                         "-Ip",
                         "p",
                         "--plugin=protoc-gen-x=./plugin",
                         "--x_out=out.zip",
                         str_format(arena, "--x_opt=%s", world->parameter).data,
                         "--jobs=3",
                         flag,
                         splits ? "--split=x" : "-Ip"};
  Process process = {.captures_errors = true};
  FOR_EACH(const char *const, word, words, COUNT_OF(words))
    VECTOR_PUSH(arena, &process.arguments, *word);
  scratch_write(arena, "runs.log", STR(""));
  if (!process_run(arena, &process))
    fail_msg("%s", process.errors.data);

  Str log = scratch_read(arena, "runs.log");
  for (size_t i = 0; i < log.size; i++)
    *input_count += log.data[i] == '/';
  return scratch_read(arena, "out.zip");
}

static void cached_output_equals_uncached(void **state) {
  const char *folder = scratch_create(*state);
  assert_int_equal(chdir(folder), 0);
  World world = {arena_child(*state), random_seeded(), "log", 0, 0};
  scratch_make_parents(*state, "cache/");
  install_plugin(&world, "protoc-gen-each");
  for (size_t number = 0; number < FILE_COUNT; number++)
    rewrite_file(&world, number);

  for (size_t step = 0; step < STEP_COUNT; step++, arena_reset(world.arena)) {
    change_something(&world);
    size_t before = world.plain_runs;
    Str expected = generate(&world, "-Ip", false, &world.plain_runs);
    bool can_split =
        world.plain_runs > before; // protoc-gen-echo logs nothing, and cannot be split.
    assert_str_equal(
        generate(&world, "--cache=cache", can_split && pick(&world, 4), &world.cached_runs),
        expected);
  }

  // Both hits and misses must have been common.
  assert_in_range(world.cached_runs, world.plain_runs / 20,
                  world.plain_runs - world.plain_runs / 10);
  assert_int_equal(chdir("/"), 0);
  scratch_remove(*state, folder);
}

static void small_formats_take_any_bytes(void **state) {
  static const Entry ENTRY = {.name = STR_INIT("a.txt"), .content = STR_INIT("text")};
  Buffer archive = {.arena = *state};
  zip_write(&archive, &(EntryList){(Entry *)&ENTRY, 1, 1});
  const Str parents[] = {buffer_view(&archive), STR("\xef\xbb\xbf-I a\r\n\n \n\"b\"\n"),
                         STR("\x10\x03\x7a\x07\x0a\x01x\x7a\x02hi\x7a\x03\x7a\x01!")};

  World world = {.arena = arena_child(*state), .random = random_seeded()};
  for (size_t i = 0; i < 3000; i++, arena_reset(world.arena)) {
    Str mutant = str_copy(world.arena, parents[i % COUNT_OF(parents)]);
    ((char *)mutant.data)[pick(&world, mutant.size)] = (char)pick(&world, 256);
    mutant.size -= pick(&world, 3) ? 0 : pick(&world, mutant.size);
    const char *fault = check_small_formats(world.arena, mutant);
    if (fault)
      fail_msg("mutant %zu: %s", i, fault);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(digests_are_blake2b),
      UNIT_TEST(the_checksum_sees_every_bit),
      UNIT_TEST(small_formats_take_any_bytes),
      UNIT_TEST(cached_output_equals_uncached),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
