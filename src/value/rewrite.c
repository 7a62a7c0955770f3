// Reads a level at a time onto the record stack, and hands each record to a builder.
#include "value/rewrite.h"

#include "value/builder.h"

typedef struct Rewriter {
  RewriteRules rules;
  RecordStack records;
  Builder builder;
} Rewriter;

static void add_fields(Rewriter *r, const Message *message, const WireField *value);

static void add_record(Rewriter *r, Record record) {
  const Field *field = record.field;
  if (field_holds_message(field)) {
    builder_open_field(&r->builder, field, field->message_type);
    add_fields(r, field->message_type, &record.wire);
    builder_close_field(&r->builder);
  } else if (record_is_packed(&record)) {
    for (uint64_t number; record_take_packed(&record, &number);)
      builder_add_number(&r->builder, field, number);
  } else if (field_class(field) == CLASS_STRING) {
    builder_add_bytes(&r->builder, field, record.wire.bytes);
  } else {
    builder_add_number(&r->builder, field, record.wire.value);
  }
}

static void add_fields(Rewriter *r, const Message *message, const WireField *value) {
  RecordStack *stack = &r->records;
  size_t first = stack->list.count;
  records_read_value(stack, message, value);
  if (r->rules.sorts_maps)
    maps_sort(stack, first);

  for (size_t start = first, size; start < stack->list.count; start += size) {
    const Field *field = stack->list.items[start].field;
    size = records_run_size(&stack->list.items[start], stack->list.count - start);
    if (field && field_is_map(field) && r->rules.sorts_maps)
      map_clear_replaced_entries(stack, start, size);

    for (size_t at = start; at < start + size; at++) {
      const Record *record = &stack->list.items[at];
      if (record->field)
        add_record(r, *record);
      else if (!field && !r->rules.drops_unknown)
        builder_add_unknown(&r->builder, record);
    }
  }
  stack->list.count = first;
}

Str binary_rewrite(Arena *arena, const Message *message, Str bytes, RewriteRules rules) {
  Rewriter r = {.rules = rules, .records = records_in_place(arena)};
  builder_init(&r.builder, arena);
  builder_open(&r.builder, message);
  add_fields(&r, message, &(WireField){.bytes = bytes});
  return builder_close(&r.builder);
}
