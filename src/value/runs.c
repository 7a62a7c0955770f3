// Chains are linked lists, so that joining two costs the same however long they are.
#include "value/runs.h"

#include "base/sort.h"

void chain_join(ChainedBuffer *buffer, Chain *chain, Chain tail) {
  if (!tail.size)
    return;
  if (chain->size)
    buffer->pieces.items[chain->last].next = tail.first;
  else
    chain->first = tail.first;
  chain->last = tail.last;
  chain->size += tail.size;
}

void chain_add(ChainedBuffer *buffer, Chain *chain, size_t start, size_t end) {
  if (start == end)
    return;
  if (chain->size && buffer->pieces.items[chain->last].end == start) {
    buffer->pieces.items[chain->last].end = end;
    chain->size += end - start;
    return;
  }

  size_t index = buffer->pieces.count;
  VECTOR_PUSH(buffer->bytes.arena, &buffer->pieces, (Piece){.start = start, .end = end});
  chain_join(buffer, chain, (Chain){index, index, end - start});
}

static Str slice(const ChainedBuffer *buffer, size_t start, size_t end) {
  return (Str){buffer->bytes.data + start, end - start};
}

void chain_copy(const ChainedBuffer *buffer, Chain chain, Buffer *to) {
  buffer_reserve(to, chain.size);
  size_t end = to->size + chain.size;
  for (size_t index = chain.first; to->size < end;) {
    const Piece *piece = &buffer->pieces.items[index];
    buffer_append(to, slice(buffer, piece->start, piece->end));
    index = piece->next;
  }
}

static int compare_runs(const void *a, const void *b) {
  const FieldRun *left = a;
  const FieldRun *right = b;
  if (left->field == right->field && left->extras && right->extras)
    return map_key_compare(&left->extras->key, &right->extras->key);
  return COMPARE(left->field->number, right->field->number);
}

// The values of all the runs go under one new tag and length.
static void add_packed(ChainedBuffer *buffer, Chain *chain, const FieldRun *runs, size_t count) {
  Chain values = {0};
  FOR_EACH(const FieldRun, run, runs, count) {
    WireReader reader = {.rest = slice(buffer, run->start, run->end)};
    for (WireField packed; wire_next(&reader, &packed);)
      chain_add(buffer, &values, run->end - packed.bytes.size, run->end);
  }

  size_t header = buffer->bytes.size;
  wire_put_varint(&buffer->bytes, wire_tag((uint32_t)runs->field->number, WIRE_BYTES));
  wire_put_varint(&buffer->bytes, values.size);
  chain_add(buffer, chain, header, buffer->bytes.size);
  chain_join(buffer, chain, values);
}

Chain runs_order(ChainedBuffer *buffer, FieldRun *runs, size_t count) {
  SORT(buffer->bytes.arena, runs, count, compare_runs);

  Chain chain = {0};
  for (size_t at = 0, taken; at < count; at += taken) {
    const FieldRun *run = &runs[at];
    taken = 1;
    while (run->field->is_packed && at + taken < count && run[taken].field == run->field)
      taken++;

    if (taken > 1)
      add_packed(buffer, &chain, run, taken);
    else
      chain_add(buffer, &chain, run->start, run->end);
    if (run->extras)
      chain_join(buffer, &chain, run->extras->tail);
  }
  return chain;
}
