// Fields, reserved ranges and extension ranges are each sorted already, so the gaps are found by
// merging the three.
#include "descriptor/free_numbers.h"

#include "base/number.h"
#include "model/element.h"

enum { NAME_WIDTH = 35 };

typedef struct Taken {
  const Message *message;
  uint32_t fields, reserved, extension_ranges; // How many of each have been passed.
} Taken;

// Makes the list's next range the choice, if it starts before the one chosen so far.
static void offer(const RangeList *ranges, uint32_t *passed, Range *choice, uint32_t **counter) {
  if (*passed < ranges->count && (!*counter || ranges->sorted[*passed]->first < choice->first)) {
    *choice = *ranges->sorted[*passed];
    *counter = passed;
  }
}

static bool next_taken(Taken *taken, Range *range) {
  const Message *message = taken->message;
  uint32_t *counter = NULL;
  if (taken->fields < message->field_count) {
    range->first = range->last = message_sorted_field(message, taken->fields)->number;
    counter = &taken->fields;
  }
  offer(&message->reserved->ranges, &taken->reserved, range, &counter);
  if (message->extensibility)
    offer(&message->extensibility->ranges, &taken->extension_ranges, range, &counter);

  if (counter)
    (*counter)++;
  return counter != NULL;
}

static void append_number(Buffer *out, char before, int64_t number) {
  buffer_push(out, before);
  number_append_signed(out, number);
}

static void append_message(Buffer *out, const Message *message) {
  FOR_EACH(const Message, nested, message->members.messages, message->members.message_count)
    append_message(out, nested);

  size_t start = out->size;
  element_append_full_name(out, &message->base);
  buffer_fill(out, ' ', NAME_WIDTH - MIN(out->size - start, NAME_WIDTH));
  buffer_append_text(out, " free:");

  int64_t next_free = 1;
  Taken taken = {.message = message};
  for (Range range = {0}; next_taken(&taken, &range);) {
    if (next_free < range.first)
      append_number(out, ' ', next_free);
    if (next_free + 1 < range.first)
      append_number(out, '-', range.first - 1);
    next_free = MAX(next_free, (int64_t)range.last + 1);
  }

  if (next_free <= LARGEST_FIELD_NUMBER) {
    append_number(out, ' ', next_free);
    buffer_append_text(out, "-INF");
  }
  buffer_push(out, '\n');
}

void free_numbers_append(Buffer *out, const File *file) {
  FOR_EACH(const Message, message, file->members.messages, file->members.message_count)
    append_message(out, message);
}
