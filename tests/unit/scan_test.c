// The vector scanners agree with the portable ones, and stay within the padding.
#include "unit.h"

#include "base/scan.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

enum { LONGEST_RUN = 50 }; // Three vectors and a bit.

// A page between two that cannot be read.
static char *map_guarded_page(size_t page_size) {
  int zeros = open("/dev/zero", O_RDWR);
  char *start = mmap(NULL, 3 * page_size, PROT_NONE, MAP_PRIVATE, zeros, 0);
  close(zeros);
  assert_true(start != MAP_FAILED);
  assert_int_equal(mprotect(start + page_size, page_size, PROT_READ | PROT_WRITE), 0);
  return start + page_size;
}

static void assert_scanners_agree(const char *at) {
  assert_ptr_equal(scan_space(at), scan_space_portable(at));
  assert_ptr_equal(scan_word(at), scan_word_portable(at));
  assert_ptr_equal(scan_until(at, '"', '\\', '\n'), scan_until_portable(at, '"', '\\', '\n'));
  assert_ptr_equal(scan_until(at, '\xff', '*', '*'), scan_until_portable(at, '\xff', '*', '*'));
  assert_ptr_equal(scan_line(at), scan_until_portable(at, '\n', '\n', '\n'));
}

static void portable_scanners_stop_where_they_should(void **state) {
  const char *text = scan_padded_copy(*state, STR(" \t\n\v\f\rAz_09-\"x")).data;
  assert_ptr_equal(scan_space_portable(text), text + 6);
  assert_ptr_equal(scan_word_portable(text + 6), text + 11);
  assert_ptr_equal(scan_until_portable(text, '"', 'x', 'y'), text + 12);
  assert_ptr_equal(scan_until_portable(text, '1', '2', '3'), text + 14);
}

static void agree_on_every_byte_in_every_lane(void **state) {
  (void)state;
  for (const char *filler = " \tazAZ09_"; *filler; filler++) {
    for (size_t place = 0; place < LONGEST_RUN; place++) {
      char text[LONGEST_RUN + SCAN_PADDING] = {0};
      memset(text, *filler, LONGEST_RUN);
      for (int byte = 0; byte < 256; byte++) {
        text[place] = (char)byte;
        assert_scanners_agree(text);
      }
    }
  }
}

static void read_nothing_outside_the_text_and_padding(void **state) {
  (void)state;
  size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
  char *page = map_guarded_page(page_size);
  char *end = page + page_size - SCAN_PADDING;
  for (const char *filler = " a"; *filler; filler++) {
    memset(page, *filler, page_size - SCAN_PADDING);
    for (size_t size = 0; size < LONGEST_RUN; size++) {
      assert_scanners_agree(page + size);
      assert_scanners_agree(end - size);
      assert_ptr_equal(scan_line(end - size), end);
    }
  }
  munmap(page - page_size, 3 * page_size);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(portable_scanners_stop_where_they_should),
      UNIT_TEST(agree_on_every_byte_in_every_lane),
      UNIT_TEST(read_nothing_outside_the_text_and_padding),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
