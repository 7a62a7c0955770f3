// A line for each declaration, with its other fields after it. Options are shown by number.
#include "harness/outline.h"

#include "base/escape.h"
#include "base/number.h"
#include "wire/wire.h"

typedef enum Shape {
  SHAPE_UNKNOWN,
  SHAPE_TEXT,
  SHAPE_SET,
  SHAPE_REQUEST,
  SHAPE_FILE,
  SHAPE_MESSAGE,
  SHAPE_FIELD,
  SHAPE_ONEOF,
  SHAPE_ENUM,
  SHAPE_VALUE,
  SHAPE_SERVICE,
  SHAPE_METHOD,
  SHAPE_RANGE,
  SHAPE_SOURCE_INFO,
  SHAPE_COUNT,
} Shape;

enum { MOST_MEMBERS = 18, LOCATION_PATH = 1, LOCATION_SPAN = 2 };

// A member whose shape is a message's gets a line of its own.
typedef struct Member {
  const char *name;
  Shape shape;
} Member;

// clang-format off
#define TEXT(name) {name, SHAPE_TEXT}
#define PLAIN(name) {name, SHAPE_UNKNOWN}
static const Member MEMBERS[SHAPE_COUNT][MOST_MEMBERS] = {
  [SHAPE_SET] = {[1] = {"file", SHAPE_FILE}},
  [SHAPE_REQUEST] = {[1] = TEXT("generate"), TEXT("parameter"), PLAIN("version"),
                     [15] = {"file", SHAPE_FILE}, [17] = {"source_file", SHAPE_FILE}},
  [SHAPE_FILE] = {[1] = TEXT(""), TEXT("package"), TEXT("import"), {"message", SHAPE_MESSAGE},
                  {"enum", SHAPE_ENUM}, {"service", SHAPE_SERVICE}, {"extension", SHAPE_FIELD},
                  PLAIN("options"), {"source_info", SHAPE_SOURCE_INFO}, PLAIN("public"),
                  PLAIN("weak"), TEXT("syntax"), [14] = PLAIN("edition"), TEXT("option_import")},
  [SHAPE_MESSAGE] = {[1] = TEXT(""), {"field", SHAPE_FIELD}, {"message", SHAPE_MESSAGE},
                     {"enum", SHAPE_ENUM}, {"extensions", SHAPE_RANGE}, {"extension", SHAPE_FIELD},
                     PLAIN("options"), {"oneof", SHAPE_ONEOF}, {"reserved", SHAPE_RANGE},
                     TEXT("reserved"), PLAIN("visibility")},
  [SHAPE_FIELD] = {[1] = TEXT(""), TEXT("extendee"), PLAIN("number"), PLAIN("label"), PLAIN("type"),
                   TEXT("type_name"), TEXT("default"), PLAIN("options"), PLAIN("oneof"),
                   TEXT("json"), [17] = PLAIN("proto3_optional")},
  [SHAPE_ONEOF] = {[1] = TEXT(""), PLAIN("options")},
  [SHAPE_ENUM] = {[1] = TEXT(""), {"value", SHAPE_VALUE}, PLAIN("options"),
                  {"reserved", SHAPE_RANGE}, TEXT("reserved"), PLAIN("visibility")},
  [SHAPE_VALUE] = {[1] = TEXT(""), PLAIN("number"), PLAIN("options")},
  [SHAPE_SERVICE] = {[1] = TEXT(""), {"method", SHAPE_METHOD}, PLAIN("options")},
  [SHAPE_METHOD] = {[1] = TEXT(""), TEXT("input"), TEXT("output"), PLAIN("options"),
                    PLAIN("client_streaming"), PLAIN("server_streaming")},
  [SHAPE_RANGE] = {[1] = PLAIN("start"), PLAIN("end"), PLAIN("options")},
};
// clang-format on

static const char *const COMMENT_NAMES[] = {[3] = "leading", [4] = "trailing", [6] = "detached"};

static Member member_of(Shape shape, uint32_t number) {
  return number < MOST_MEMBERS ? MEMBERS[shape][number] : (Member){0};
}

static void append_quoted(Buffer *out, Str text) {
  buffer_push(out, '"');
  escape_append(out, text);
  buffer_push(out, '"');
}

static bool looks_like_message(Str bytes) {
  bool is_printable = true;
  for (size_t i = 0; i < bytes.size; i++)
    is_printable &= bytes.data[i] >= ' ' && bytes.data[i] <= '~';
  WireReader reader = {.rest = bytes};
  for (WireField field; wire_next(&reader, &field);)
    continue;
  return !is_printable && !reader.failed;
}

static void append_members(Buffer *out, Str message, Shape shape);

static void append_value(Buffer *out, const WireField *field, Shape shape) {
  if (field->type == WIRE_VARINT) {
    number_append_signed(out, (int64_t)field->value);
  } else if (field->type != WIRE_BYTES && field->type != WIRE_GROUP) {
    buffer_format(out, "0x%llx", (unsigned long long)field->value);
  } else if (shape == SHAPE_TEXT || !looks_like_message(field->bytes)) {
    append_quoted(out, field->bytes);
  } else {
    buffer_push(out, '{');
    append_members(out, field->bytes, SHAPE_UNKNOWN);
    buffer_append_text(out, " }");
  }
}

// The members that stay on their message's line.
static void append_members(Buffer *out, Str message, Shape shape) {
  WireReader reader = {.rest = message};
  for (WireField field; wire_next(&reader, &field);) {
    Member member = member_of(shape, field.number);
    if (member.shape > SHAPE_TEXT)
      continue;
    if (member.name)
      buffer_format(out, " %s%s", member.name, *member.name ? "=" : "");
    else
      buffer_format(out, " %u=", (unsigned)field.number);
    append_value(out, &field, member.shape);
  }
}

static void append_numbers(Buffer *out, Str location, uint32_t number) {
  WireField field = {0};
  wire_find(location, number, WIRE_BYTES, &field);
  buffer_append_text(out, " [");
  for (uint64_t value; field.bytes.size && wire_take_number(&field.bytes, WIRE_VARINT, &value);)
    buffer_format(out, "%lld%s", (long long)value, field.bytes.size ? " " : "");
  buffer_push(out, ']');
}

// Returns whether the location has a comment.
static bool append_location(Buffer *out, Str location) {
  buffer_append_text(out, "   ");
  append_numbers(out, location, LOCATION_PATH);
  append_numbers(out, location, LOCATION_SPAN);
  size_t size_without_comments = out->size;
  WireReader reader = {.rest = location};
  for (WireField field; wire_next(&reader, &field);) {
    if (field.number < COUNT_OF(COMMENT_NAMES) && COMMENT_NAMES[field.number]) {
      buffer_format(out, " %s=", COMMENT_NAMES[field.number]);
      append_quoted(out, field.bytes);
    }
  }
  buffer_push(out, '\n');
  return out->size > size_without_comments + 1;
}

// Lists only the locations that have comments; all of them would swamp the case.
static void append_source_info(Buffer *out, Str info) {
  Buffer commented = {.arena = out->arena};
  size_t count = 0;
  WireReader reader = {.rest = info};
  for (WireField field; wire_next(&reader, &field); count++) {
    size_t start = commented.size;
    if (!append_location(&commented, field.bytes))
      commented.size = start;
  }
  buffer_format(out, " locations=%zu\n", count);
  buffer_append(out, buffer_view(&commented));
}

static bool is_well_known(Str file) {
  WireField name;
  return wire_find(file, 1, WIRE_BYTES, &name) &&
         str_starts_with(name.bytes, STR("google/protobuf/"));
}

static void append_children(Buffer *out, Str message, Shape shape, size_t depth, OutlineKind kind) {
  WireReader reader = {.rest = message};
  for (WireField field; wire_next(&reader, &field);) {
    Member member = member_of(shape, field.number);
    bool is_news = kind != OUTLINE_SOURCE_INFO || member.shape == SHAPE_FILE ||
                   member.shape == SHAPE_SOURCE_INFO;
    if (member.shape <= SHAPE_TEXT || !is_news)
      continue;
    buffer_fill(out, ' ', depth * 2);
    buffer_append_text(out, member.name);
    if (member.shape == SHAPE_SOURCE_INFO) {
      append_source_info(out, field.bytes);
      continue;
    }
    append_members(out, field.bytes, member.shape);
    buffer_push(out, '\n');
    // These are long, and protoc's copies have comments that are not ours to record.
    if (member.shape != SHAPE_FILE || !is_well_known(field.bytes))
      append_children(out, field.bytes, member.shape, depth + 1, kind);
  }
}

void outline_append(Buffer *out, Str bytes, OutlineKind kind) {
  if (kind == OUTLINE_REQUEST) {
    buffer_append_text(out, "request");
    append_members(out, bytes, SHAPE_REQUEST);
    buffer_push(out, '\n');
  }
  append_children(out, bytes, kind == OUTLINE_REQUEST ? SHAPE_REQUEST : SHAPE_SET, 0, kind);
}
