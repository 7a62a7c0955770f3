// The library survives a failure of each allocation in turn: the call says so, and no memory and no
// descriptor is lost. The linker sends the library's calls to the allocator through this file.
#include "unit/unit.h"

#include "cproto/cproto.h"
#include "harness/scratch.h"

#include <fcntl.h>
#include <stdatomic.h>

static atomic_long calls_until_failure = -1; // Below 0 after the failure, or if none is planned.
static atomic_long live_blocks;

static bool may_allocate(void) {
  return atomic_fetch_sub(&calls_until_failure, 1) != 0;
}

static void *counted(void *block) {
  live_blocks += block != NULL;
  return block;
}

// NOLINTBEGIN: the linker chooses these names.
void *__real_malloc(size_t size), *__wrap_malloc(size_t size);
void *__real_calloc(size_t count, size_t size), *__wrap_calloc(size_t count, size_t size);
void *__real_realloc(void *old, size_t size), *__wrap_realloc(void *old, size_t size);
void *__real_aligned_alloc(size_t unit, size_t size);
void *__wrap_aligned_alloc(size_t unit, size_t size);
void __real_free(void *block), __wrap_free(void *block);

void *__wrap_malloc(size_t size) {
  return may_allocate() ? counted(__real_malloc(size)) : NULL;
}

void *__wrap_calloc(size_t count, size_t size) {
  return may_allocate() ? counted(__real_calloc(count, size)) : NULL;
}

void *__wrap_realloc(void *old, size_t size) {
  void *block = may_allocate() ? __real_realloc(old, size) : NULL;
  return old ? block : counted(block);
}

void *__wrap_aligned_alloc(size_t unit, size_t size) {
  return may_allocate() ? counted(__real_aligned_alloc(unit, size)) : NULL;
}

void __wrap_free(void *block) {
  live_blocks -= block != NULL;
  __real_free(block);
}
// NOLINTEND

typedef struct TestFile {
  const char *name, *text;
} TestFile;

typedef enum Place { IN_MEMORY, ON_DISK, FROM_LOADER } Place;

typedef struct Job {
  const TestFile *files;
  size_t file_count, input_count; // The inputs come first.
  Place place;
  cproto_status status;
  size_t diagnostic_count;
  const char *folder;
  bool uses_threads;
  size_t recovery_count;
} Job;

static const char *load(void *context, const char *name, size_t *size) {
  const Job *job = context;
  FOR_EACH(const TestFile, file, job->files, job->file_count) {
    *size = strlen(file->text);
    if (strcmp(file->name, name) == 0)
      return file->text;
  }
  return NULL;
}

// Checks only the last status, as the header says that a caller may.
static cproto_status compile(cproto_compiler *compiler, Job *job, Str *set) {
  if (job->place == ON_DISK)
    cproto_add_root(compiler, "", job->folder);
  if (job->place == FROM_LOADER)
    cproto_set_loader(compiler, load, job);
  FOR_EACH(const TestFile, file, job->files, job->place == IN_MEMORY ? job->file_count : 0)
    cproto_add_file(compiler, file->name, file->text, strlen(file->text));
  FOR_EACH(const TestFile, file, job->files, job->input_count)
    cproto_add_input(compiler, file->name);
  cproto_set_jobs(compiler, 3);
  cproto_status status =
      cproto_compile(compiler, CPROTO_INCLUDE_IMPORTS | CPROTO_INCLUDE_SOURCE_INFO);
  const uint8_t *bytes = NULL;
  if (status == CPROTO_OK)
    status = cproto_descriptor_set(compiler, &bytes, &set->size);
  set->data = (const char *)bytes;
  return status;
}

static int count_descriptors(void) {
  int count = 0;
  for (int descriptor = 0; descriptor < 32; descriptor++)
    count += fcntl(descriptor, F_GETFD) != -1;
  return count;
}

// Returns false if the job made too few allocations to reach the failure.
static bool survives(Job *job, long good_calls, Str expected) {
  long blocks = live_blocks;
  int descriptors = count_descriptors();
  calls_until_failure = good_calls;
  cproto_compiler *compiler = cproto_new();
  Str set = {0};
  cproto_status status = compile(compiler, job, &set);
  bool has_failed = atomic_exchange(&calls_until_failure, -1) < 0;

  // A run on threads starts again on one, and then must give the whole result.
  bool has_recovered = has_failed && job->uses_threads && status != CPROTO_NO_MEMORY;
  job->recovery_count += has_recovered;
  assert_int_equal(status, has_failed && !has_recovered ? CPROTO_NO_MEMORY : job->status);
  if (status == CPROTO_NO_MEMORY) {
    assert_int_equal(cproto_add_input(compiler, "late.proto"), CPROTO_NO_MEMORY);
    assert_int_equal(cproto_diagnostic_count(compiler), 0);
  } else {
    assert_str_equal(set, expected);
    assert_int_equal(cproto_diagnostic_count(compiler), job->diagnostic_count);
  }
  cproto_free(compiler);
  assert_int_equal(live_blocks, blocks);
  assert_int_equal(count_descriptors(), descriptors);
  return has_failed;
}

static void fail_each_allocation(Arena *arena, Job job) {
  job.folder = scratch_create(arena);
  FOR_EACH(const TestFile, file, job.files, job.place == ON_DISK ? job.file_count : 0)
    scratch_write(arena, str_format(arena, "%s/%s", job.folder, file->name).data,
                  str_from(file->text));
  cproto_compiler *unharmed = cproto_new();
  Str expected = {0};
  assert_int_equal(compile(unharmed, &job, &expected), job.status);

  long failures = 0;
  while (survives(&job, failures, expected))
    failures++;
  print_message("%ld allocations\n", failures);
  assert_true(failures > (ARENA_LARGE_SIZE == 1 ? 50 : 2));
  assert_int_equal(job.recovery_count > 0, job.uses_threads);
  cproto_free(unharmed);
  scratch_remove(arena, job.folder);
}

static void warnings_through_a_loader(void **state) {
  static const TestFile FILES[] = {
      {"a.proto", "import 'b.proto'; import 'google/protobuf/empty.proto';\n"
                  "// Leading.\nmessage A { // Trailing.\n"
                  "  optional B b = 1; map<string, B> m = 2; oneof o { bytes c = 3; }\n"
                  "  optional group G = 4 { optional double d = 1 [default = 1e3]; }\n"
                  "  reserved 10 to 20; reserved 'old'; extensions 100 to max; }\n"
                  "extend A { repeated int32 e = 100; }\n"
                  "service S { rpc Get(A) returns (stream B); }"},
      {"b.proto", "syntax = 'proto3'; message B { optional E e = 1; } enum E { E_NONE = 0; }"},
  };
  fail_each_allocation(
      *state, (Job){FILES, COUNT_OF(FILES), 1, FROM_LOADER, CPROTO_OK, .diagnostic_count = 1});
}

static void errors_on_disk(void **state) {
  static const TestFile FILES[] = {
      {"a.proto", "syntax = 'proto3'; message A { Price p = 1; int32 b = 1; Strng c = 2; }"},
      {"grammar.proto", "syntax = 'proto3'; message { int32 a = ; }"},
      {"lost.proto", "syntax = 'proto3'; import 'price.proto';"},
      {"cycle.proto", "syntax = 'proto3'; import 'cycle.proto';"},
      {"absent.proto", "syntax = 'proto3'; import 'shop/prise.proto';"},
      {"shop/price.proto", "syntax = 'proto3'; message Price {}"},
  };
  fail_each_allocation(
      *state, (Job){FILES, COUNT_OF(FILES), 5, ON_DISK, CPROTO_FAILED, .diagnostic_count = 8});
}

static void options_and_editions(void **state) {
  static const TestFile FILES[] = {
      {"a.proto", "edition = '2023'; import 'google/protobuf/descriptor.proto';\n"
                  "option features.field_presence = IMPLICIT; option java_package = 'a';\n"
                  "message Rule { repeated string in = 1; Rule not = 2; map<int32, Rule> by = 3;\n"
                  "  int32 note = 4 [retention = RETENTION_SOURCE]; }\n"
                  "extend google.protobuf.FieldOptions { Rule rule = 5000; }\n"
                  "message A { string a = 1 [(rule) = {in: ['x', 'y'] by {key: 1} note: 2},\n"
                  "  (rule).not.in = 'z', features.utf8_validation = NONE]; }"},
  };
  fail_each_allocation(
      *state, (Job){FILES, COUNT_OF(FILES), 1, IN_MEMORY, CPROTO_OK, .diagnostic_count = 0});
}

// Each file imports one with half its number.
static const TestFile *many_files(Arena *arena, size_t count) {
  TestFile *files = ARENA_ARRAY(arena, TestFile, count);
  files[0] = (TestFile){"0.proto", "syntax = 'proto3'; message M0 {}"};
  for (size_t i = 1; i < count; i++) {
    files[i].name = str_format(arena, "%zu.proto", i).data;
    files[i].text =
        str_format(arena, "syntax = 'proto3'; import '%zu.proto'; message M%zu { M%zu m = 1; }",
                   i / 2, i, i / 2)
            .data;
  }
  return files;
}

static void threads_on_disk(void **state) {
  enum { ENOUGH_FOR_THREADS = 48 };
  const TestFile *files = many_files(*state, ENOUGH_FOR_THREADS);
  fail_each_allocation(*state, (Job){files, ENOUGH_FOR_THREADS, ENOUGH_FOR_THREADS, ON_DISK,
                                     CPROTO_OK, .uses_threads = true});
}

static void huge_blocks(void **state) {
  enum { ENOUGH_FOR_HUGE_BLOCKS = 4000 };
  if (ARENA_LARGE_SIZE == 1)
    skip(); // That build has no blocks.
  const TestFile *files = many_files(*state, ENOUGH_FOR_HUGE_BLOCKS);
  fail_each_allocation(*state, (Job){files, ENOUGH_FOR_HUGE_BLOCKS, ENOUGH_FOR_HUGE_BLOCKS,
                                     IN_MEMORY, CPROTO_OK, .uses_threads = true});
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(warnings_through_a_loader),
      UNIT_TEST(errors_on_disk),
      UNIT_TEST(options_and_editions),
      UNIT_TEST(threads_on_disk),
      UNIT_TEST(huge_blocks),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
