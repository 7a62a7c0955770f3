// The JSON mapping, for the messages of testdata/convert/sample.proto.
//
// In these tables ' stands for ", and a result that starts with "input" is a diagnostic.
#include "unit.h"

#include "base/number.h"
#include "diag/render.h"
#include "fuzz/sample.h"
#include "json/text.h"

#include <math.h>

typedef enum Way { JSON_TO_JSON, JSON_TO_TEXT, TEXT_TO_JSON, BINARY_TO_JSON } Way;

typedef struct Conversion {
  Way way;
  bool ignores_unknown;
  JsonOutput output;
} Conversion;

// With no `result`, the input comes back as it is.
typedef struct Row {
  const char *input, *result;
} Row;

static Str with_quotes(Arena *arena, const char *text) {
  Str copy = scan_padded_copy(arena, str_from(text));
  FOR_EACH(char, c, (char *)copy.data, copy.size)
    if (*c == '\'')
      *c = '"';
  return copy;
}

// The output and then the diagnostics, without the last line feed.
static Str convert(Arena *arena, Conversion how, const char *input) {
  const Message *all = sample_message();
  Reporter *reporter = sample_reporter(arena, with_quotes(arena, input));
  Str bytes = reporter->source->text;
  if (how.way == TEXT_TO_JSON)
    assert_true(sample_read_text(reporter, false, &bytes));
  else if (how.way == BINARY_TO_JSON)
    binary_check_input(all, bytes, reporter);
  else if (sample_read_json(reporter, how.ignores_unknown, &bytes))
    assert_true(binary_check_encoded(all, bytes, reporter));

  Buffer out = {.arena = arena};
  how.output.schema = sample_schema();
  how.output.message = all;
  if (!reporter->error_count &&
      !(how.way == JSON_TO_TEXT ? text_write(&out, all, bytes, reporter)
                                : json_write(&out, &how.output, bytes, reporter)))
    out.size = 0;
  FOR_EACH(Diagnostic *const, item, reporter->list.items, reporter->list.count)
    render_diagnostic(&out, *item, (RenderStyle){0});
  return str_trim(buffer_view(&out));
}

static void check_rows(Arena *arena, Conversion how, const Row *rows, size_t count) {
  size_t failures = 0;
  FOR_EACH(const Row, row, rows, count) {
    Str actual = convert(arena, how, row->input);
    if (str_equal(actual, with_quotes(arena, row->result ? row->result : row->input)))
      continue;
    print_error("from %s\ncame %.*s\n", row->input, STR_ARG(actual));
    failures++;
  }
  assert_int_equal(failures, 0);
}

#define CHECK_ROWS(rows, ...) check_rows(*state, (Conversion){__VA_ARGS__}, rows, COUNT_OF(rows))

static void integers(void **state) {
  static const Row ROWS[] = {
      {"{'i32':-2147483648,'i64':'-9223372036854775808','u32':4294967295}", NULL},
      {"{'u64':'18446744073709551615','s32':-1,'s64':'-2','f32':3,'sf64':'-4'}", NULL},
      {"{'i32':'5','i64':9007199254740993}", "{'i32':5,'i64':'9007199254740993'}"},
      {"{'i32':1.50e1,'i64':'1E18','u32':-0,'u64':1200e-2}",
       "{'i32':15,'i64':'1000000000000000000','u32':0,'u64':'12'}"},
      {"{'i32':0e999999999999}", "{'i32':0}"},
      {"{'i32':2147483648}",
       "input:1:8: i32: this is out of range for int32 'i32'; use -2147483648 to 2147483647"},
      {"{'u64':1e999999999999}",
       "input:1:8: u64: this is out of range for uint64 'u64'; use 0 to 18446744073709551615"},
      {"{'u32':-1}", "input:1:8: u32: this is out of range for uint32 'u32'; use 0 to 4294967295"},
      {"{'i32':1.5}", "input:1:8: i32: expected an integer, but found '1.5'"},
      {"{'i32':' 1'}", "input:1:8: i32: expected an integer, but found the string ' 1'"},
      {"{'i32':''}", "input:1:8: i32: expected an integer, but found the string ''"},
      {"{'i32':01}", "input:1:8: i32: this is not a JSON number; write it like 12, -0.5 or 1e9"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

static void floats(void **state) {
  static const Row ROWS[] = {
      {"{'floats':[0.1,-0,16777216,3.4028235e+38,1e-45,7.038531e-26,'NaN','Infinity','-Infinity']}",
       NULL},
      {"{'doubles':[0.1,0.30000000000000004,0.000001,1e-7,100000000000000000000,1e+21]}", NULL},
      {"{'doubles':[5e-324,1.7976931348623157e+308,5.684341886080802e-14,1e+23,123456.789]}", NULL},
      {"{'doubles':['1.50',1e-999]}", "{'doubles':[1.5,0]}"},
      {"{'floats':[1,3.5e38]}", "input:1:14: floats[1]: this is out of range for float 'floats'; "
                                "for infinity, write 'Infinity'"},
      {"{'doubles':[NaN]}", "input:1:13: doubles[0]: expected a number, but found 'NaN'"},
      {"{'doubles':['inf']}",
       "input:1:13: doubles[0]: expected a number, but found the string 'inf'"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

static void random_floats_read_back(void **state) {
  Buffer out = {.arena = *state};
  uint64_t bits = 1;
  for (int i = 0; i < 20000; i++) {
    bits = bits * UINT64_C(6364136223846793005) + 1;
    bool is_float = i % 2;
    double value = is_float ? (double)number_bits_float((uint32_t)(bits >> 33))
                            : number_bits_double(bits >> 1);
    if (!isfinite(value))
      continue;
    out.size = 0;
    json_append_floating(&out, value, is_float);
    Str text = buffer_view(&out);
    assert_int_equal(json_number_size(text), text.size);
    assert_true((is_float ? (double)number_parse_float(text) : number_parse_double(text)) == value);
  }
}

static void strings_and_bytes(void **state) {
  static const Row ROWS[] = {
      {"{'text':'a\\'\\\\\\b\\f\\n\\r\\t\\u0000\\u007f\xc3\xa9'}", NULL},
      {"{'te\\u0078t':'\\/\\u00E9\\ud83d\\ude00'}", "{'text':'/\xc3\xa9\xf0\x9f\x98\x80'}"},
      {"{'blobs':['','YQ==','YWI=','YWJj','+/8=']}", NULL},
      {"{'blobs':['YQ','-_8']}", "{'blobs':['YQ==','+/8=']}"},
      {"{'blobs':['YQ=']}", "input:1:11: blobs[0]: bytes are written in base64, and this is not"},
      {"{'blobs':['YWJjY']}", "input:1:11: blobs[0]: bytes are written in base64, and this is not"},
      {"{'text':5}", "input:1:9: text: expected a string, but found '5'"},
      {"{'text':'\\ud83d.'}",
       "input:1:10: text: this escape is half of a surrogate pair, and the other half is missing"},
      {"{'text':'C:\\x'}",
       "input:1:12: text: malformed escape; for a backslash itself, write '\\\\'"},
      {"{'text':'\xe9'}",
       "input:1:10: text: this string is not valid UTF-8; save the file as UTF-8"},
      {"{'text':'\x01'}", "input:1:10: text: control character in a string; write it as an escape"},
      {"{'text':'a",
       "input:1:11: text: this string is not closed on its line; add the closing quote"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

static void bools_and_enums(void **state) {
  static const Row ROWS[] = {
      {"{'flag':false,'opens':['OPEN_ONE','my custom',7]}", NULL},
      {"{'opens':[1,'1','OPEN_CUSTOM']}", "{'opens':['OPEN_ONE','OPEN_ONE','my custom']}"},
      {"{'flag':'true'}", "input:1:9: flag: expected true or false, but found the string 'true'"},
      {"{'opens':['OPEN_ON']}",
       "input:1:11: opens[0]: enum 't.Open' has no value 'OPEN_ON'; did you mean 'OPEN_ONE'?"},
      {"{'closeds':[7]}",
       "input:1:13: closeds[0]: closed enum 't.Closed' has no value with the number 7"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

static void names_and_presence(void **state) {
  static const Row ROWS[] = {
      {"{'part':{'id':1},'itemCount':0,'other \\'name\\'':2,'[t.note]':'','[t.marks]':[1]}", NULL},
      {"{'renamed':2,'item_count':1,'Part':{}}", "{'part':{},'itemCount':1,'other \\'name\\'':2}"},
      {"{'plain':{'id':0,'label':'','present':0,'list':[]}}", "{'plain':{'present':0}}"},
      {"{'i32':null,'child':null,'values':null,'counts':null,'wrapped':null}", "{}"},
      {"{'one':null,'two':{}}", "{'two':{}}"},
      {"{'none':null,'value':null,'values':[null]}", NULL},
      {"{'strict':{}}", "{'strict':{}}\ninput:1:11: warning: this message lacks required field "
                        "'t.Strict.id' [missing_required]"},
      {"{'children':[null]}", "input:1:14: children[0]: expected an object, but found 'null'"},
      {"{'children':{}}", "input:1:13: children: expected an array, but found '{'"},
      {"{'children':[{},\n {'itemCont':1}]}",
       "input:2:3: children[1].itemCont: 't.All' has no such field; did you mean 'itemCount'?"},
      {"{'[t.All.i32]':1}", "input:1:2: [t.All.i32]: 't.All' has no such field; to skip it, pass "
                            "--ignore_unknown_fields"},
      {"{'itemCount':null,'item_count':1}",
       "input:1:19: item_count: this key is given twice; keep one"},
      {"{'[t.marks]':[],'[t.marks]':[]}",
       "input:1:17: [t.marks]: this key is given twice; keep one"},
      {"{'one':0,'two':{}}",
       "input:1:10: two: 'one' and 'two' are both in oneof 'choice'; set only one"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

static void maps(void **state) {
  static const Row ROWS[] = {
      {"{'counts':{'b':1,'':0,'a\\n':2},'byId':{'-1':{}},'byFlag':{'true':'CLOSED_ONE'}}", NULL},
      {"{'counts':{'a':1,'b':2,'\\u0061':3}}", "input:1:24: counts['a']: this key is given twice; "
                                               "keep one\ninput:1:12: note: here is the first"},
      {"{'byId':{'1':{},'1.0':{}}}", "input:1:17: byId['1.0']: this key is given twice; keep "
                                     "one\ninput:1:10: note: here is the first"},
      {"{'byId':{'x':{}}}", "input:1:10: byId['x']: expected an integer, but found the string 'x'"},
      {"{'byFlag':{'1':0}}",
       "input:1:12: byFlag['1']: expected true or false, but found the string '1'"},
      {"{'counts':{'a':null}}", "input:1:16: counts['a']: expected an integer, but found 'null'"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

static void syntax(void **state) {
  static const Row ROWS[] = {
      {"\xef\xbb\xbf {\r\n\t'i32' : 1\r\n}\r\n", "{'i32':1}"},
      {"", "input:1:1: expected an object, but the file ends here"},
      {"{} {}", "input:1:4: expected the end of the file after one value, but found '{'"},
      {"{'i32':1,}", "input:1:9: JSON allows no comma after the last item; delete it"},
      {"{'i32':1 'i64':2}", "input:1:10: expected ',' or '}', but found a string"},
      {"{'floats':[1}", "input:1:13: floats: expected ',' or ']', but found '}'"},
      {"{i32:1}", "input:1:2: expected a key in double quotes, but found 'i32'"},
      {"{'i32'=1}", "input:1:7: expected ':' after the key, but found '='"},
      {"{ // Nothing.\n}", "input:1:3: JSON has no comments; delete this one"},
      {"{\xe2\x80\x9ci32\xe2\x80\x9d:1}", "input:1:2: JSON strings take straight double quotes"},
      {"{\xc2\xa0}", "input:1:2: no-break space (U+00A0); use a plain one"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

#define BAD_TIME                                                                                   \
  "input:1:11: times[0]: this is not a valid Timestamp; write it like '2024-02-29T13:05:00.5Z', "  \
  "in the years 1 to 9999"
#define BAD_SPAN                                                                                   \
  "input:1:11: spans[0]: this is not a valid Duration; write it like '-1.5s', within "             \
  "315576000000 seconds"
#define BAD_MASK                                                                                   \
  "input:1:9: mask: this is not a valid FieldMask; write it like 'user.displayName,photo', with "  \
  "no underscores or spaces"

static void well_known_types(void **state) {
  static const Row ROWS[] = {
      {"{'times':['0001-01-01T00:00:00Z','9999-12-31T23:59:59.999999999Z']}", NULL},
      {"{'times':['2000-02-29T23:30:00.5-01:00','0000-12-31T23:00:00.0001-01:00']}",
       "{'times':['2000-03-01T00:30:00.500Z','0001-01-01T00:00:00.000100Z']}"},
      {"{'times':['1900-02-29T00:00:00Z']}", BAD_TIME},
      {"{'times':['0001-01-01T00:00:00+00:01']}", BAD_TIME},
      {"{'times':['2024-01-01 00:00:00Z']}", BAD_TIME},
      {"{'times':['2024-01-01T00:00:00']}", BAD_TIME},
      {"{'times':['2024-01-01T00:00:00.0123456789Z']}", BAD_TIME},
      {"{'spans':['0s','-0.000000001s','315576000000.500s']}", NULL},
      {"{'spans':['315576000001s']}", BAD_SPAN},
      {"{'spans':['1']}", BAD_SPAN},
      {"{'spans':[1]}", "input:1:11: spans[0]: expected a string like '-1.5s', within 315576000000 "
                        "seconds, but found '1'"},
      {"{'mask':''}", NULL},
      {"{'mask':'user.displayName,photo'}", NULL},
      {"{'times':['2024-01-01T24:00:00Z']}", BAD_TIME},
      {"{'mask':'user_id'}", BAD_MASK},
      {"{'mask':'a,,b'}", BAD_MASK},
      {"{'struct':{'a':[1.5,'x',true,null,{},[]]},'value':0,'wrapped':'0','empty':{}}", NULL},
      {"{'value':]}", "input:1:10: value: expected a value, but found ']'"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
  static const Row MEANINGS[] = {
      {"{'times':['1969-12-31T23:59:59.25Z']}", "times {\n  seconds: -1\n  nanos: 250000000\n}"},
      {"{'times':['2024-03-01T01:00:00+01:00']}", "times {\n  seconds: 1709251200\n}"},
      {"{'spans':['-1.5s']}", "spans {\n  seconds: -1\n  nanos: -500000000\n}"},
      {"{'mask':'a.userId,b'}", "mask {\n  paths: 'a.user_id'\n  paths: 'b'\n}"},
  };
  CHECK_ROWS(MEANINGS, .way = JSON_TO_TEXT);
}

static void anys(void **state) {
  static const Row ROWS[] = {
      {"{'any':{}}", NULL},
      {"{'any':[]}", "input:1:8: any: expected an object, but found '['"},
      {"{'any':{'i32' 1}}", "input:1:15: any: expected ':' after the key, but found '1'"},
      {"{'any':{'@type':'x/t.All'}}", NULL},
      {"{'any':{'@type':'x/google.protobuf.Duration','value':'1s'}}", NULL},
      {"{'any':{'@type':'x/google.protobuf.Value','value':null}}", NULL},
      {"{'any':{'any':{'struct':{'@type':1},'@type':'y/t.All'},'i32':1,'@type':'x/t.All'}}",
       "{'any':{'@type':'x/t.All','i32':1,'any':{'@type':'y/t.All','struct':{'@type':1}}}}"},
      {"{'any':{'any':{'i32':1},'@type':'x/t.All'}}",
       "input:1:15: any.any: this Any lacks '@type', which names what it holds"},
      {"{'any':{'@type':'x/t.All','@type':'x/t.All'}}",
       "input:1:27: any.@type: this key is given twice; keep one"},
      {"{'any':{'@type':'x/t.Gone'}}",
       "input:1:17: any: this Any holds unknown message type 't.Gone'; add its file to the inputs"},
      {"{'any':{'@type':'t.All'}}",
       "input:1:17: any: 't.All' is not a type URL, such as 'type.googleapis.com/shop.Order'"},
      {"{'any':{'@type':1}}", "input:1:17: any: expected a type URL in quotes, but found '1'"},
      {"{'any':{'@type':'x/google.protobuf.Duration'}}", "input:1:8: any: this Any lacks 'value'"},
      {"{'any':{'@type':'x/google.protobuf.Duration','seconds':1}}",
       "input:1:46: any.seconds: an Any of type 'google.protobuf.Duration' has only '@type' and "
       "'value'"},
  };
  CHECK_ROWS(ROWS, .way = JSON_TO_JSON);
}

static void what_json_cannot_hold(void **state) {
  static const Row ROWS[] = {
      {"by_id { key: 3 value { unchecked: '\\xff' } }",
       "input: by_id['3'].unchecked: this string is not valid UTF-8, so JSON cannot hold it"},
      {"times {} times { nanos: -1 }",
       "input: times[1]: 0 seconds and -1 nanos are not a valid Timestamp"},
      {"spans { seconds: 1 nanos: -1 }",
       "input: spans[0]: 1 seconds and -1 nanos are not a valid Duration"},
      {"value {}", "input: value: this Value has no kind set, so JSON cannot hold it"},
      {"struct { fields { key: 'a' value {} } }",
       "input: struct['a']: this Value has no kind set, so JSON cannot hold it"},
      {"any { type_url: 'x/t.Gone' }",
       "input: any: this Any holds unknown message type 't.Gone'; add its file to the inputs"},
      {"value { number_value: inf }",
       "input: value: this Value is NaN or infinite, which would read back as a string"},
      {"mask { paths: 'a_1' }", "input: mask: JSON cannot hold the path 'a_1'; it must be names in "
                                "lower_snake_case, joined by dots"},
      {"any { type_url: 'x/t.All' value: '\\x08' }",
       "input: any: this field runs past the end of its message"},
      {"counts { key: 'a' value: 1 } counts { key: 'b' } counts { key: 'a' value: 3 }",
       "{'counts':{'b':0,'a':3}}"},
  };
  CHECK_ROWS(ROWS, .way = TEXT_TO_JSON);
}

static void binary_input(void **state) {
  static const Row ROWS[] = {
      {"\x08\x01\x78\x07\xc0\x3e\x01",
       "{'i32':1}\ninput: warning: JSON cannot hold unknown "
       "fields; left out field 15 of 't.All', and 1 more [unknown_fields]"},
      {"\x8a\x01\x02\x08\x01\x8a\x01\x03\x62\x01\xff",
       "input: children[1].text: at byte 10, this string is not valid UTF-8"},
      {"\x08\x01\x62\x05.", "input: at byte 2, this field runs past the end of its message"},
      {"\x08\xff\xff\xff\xff\xff\xff\xff\xff\xff\xff\x01",
       "input: at byte 0, a varint in this field is too long"},
      {"\x01\x01", "input: at byte 0, this field has the number 0"},
      {"\x0e\x01", "input: at byte 0, this field has a wire type that does not exist"},
      {"\x0b\x14", "input: at byte 1, this ends a group that is not open"},
      {"\x4a\x03...", "input: floats: at byte 2, this packed value is malformed or cut short"},
  };
  CHECK_ROWS(ROWS, .way = BINARY_TO_JSON);
}

static void options(void **state) {
  static const Row IGNORED[] = {
      {"{'x':{'y':[1,{}]},'[t.x]':1,'i32':1}", "{'i32':1}"},
      {"{'any':{'i32':1}}", "{'any':{}}"},
      {"{'[t.marks]':[true]}", "input:1:15: [t.marks][0]: expected an integer, but found 'true'"},
      {"{'opens':['X',1],'closeds':[7],'byFlag':{'true':'X'}}", "{'opens':['OPEN_ONE']}"},
      {"{'x':[1,,2]}", "input:1:9: x: expected a value, but found ','"},
  };
  CHECK_ROWS(IGNORED, .ignores_unknown = true);
  static const Row DEFAULTS[] = {
      {"{'any':{'@type':'x/t.Plain','label':'a'}}",
       "{'floats':[],'doubles':[],'blobs':[],'opens':[],'closeds':[],'children':[],'counts':{},"
       "'byId':{},'byFlag':{},'any':{'@type':'x/t.Plain','id':0,'label':'a','list':[],'table':{},"
       "'open':'OPEN_ZERO'},'times':[],'spans':[],'values':[]}"}};
  CHECK_ROWS(DEFAULTS, .output.prints_defaults = true);
  static const Row ORIGINAL[] = {{"{'item_count':1,'renamed':2}", NULL}};
  CHECK_ROWS(ORIGINAL, .output.uses_original_names = true);
  static const Row NUMBERS[] = {{"{'opens':[1,2],'none':null}", NULL}};
  CHECK_ROWS(NUMBERS, .output.prints_enum_numbers = true);
  static const Row INDENTED[] = {
      {"{\n  'children': [\n    {},\n    {\n      'i32': 1\n    }\n  ],\n  'value': []\n}", NULL}};
  CHECK_ROWS(INDENTED, .output.is_indented = true);
}

static const char *nested(Arena *arena, const char *opening, const char *closing, int depth) {
  Buffer text = {.arena = arena};
  for (int i = 0; i < depth; i++)
    buffer_append_text(&text, opening);
  buffer_append_text(&text, "{}");
  for (int i = 0; i < depth; i++)
    buffer_append_text(&text, closing);
  return buffer_finish(&text).data;
}

static void nesting_limits(void **state) {
  Arena *arena = *state;
  const char *deepest = nested(arena, "{'child':", "}", 100);
  assert_str_equal(convert(arena, (Conversion){0}, deepest), with_quotes(arena, deepest));
  assert_true(str_ends_with(
      convert(arena, (Conversion){0}, nested(arena, "{'child':", "}", 101)),
      STR(".child(...).child.child.child.child.child.child.child.child.child"
          ".child.child.child: messages are nested too deeply; the limit is 100 levels")));
  Conversion skipping = {.ignores_unknown = true};
  assert_str_is(convert(arena, skipping, nested(arena, "{'x':", "}", 1000)), "{}");
  assert_str_is(convert(arena, skipping, nested(arena, "{'x':", "}", 1001)),
                "input:1:5006: x: this value is nested too deeply; the limit is 1000 levels");
}

static void the_samples_are_one_message(void **state) {
  Str from_text, from_json;
  Str text = scratch_read(*state, SAMPLE_FOLDER "/sample.txtpb");
  Str json = scratch_read(*state, SAMPLE_FOLDER "/sample.json");
  assert_true(sample_read_text(sample_reporter(*state, text), false, &from_text));
  assert_true(sample_read_json(sample_reporter(*state, json), false, &from_json));
  assert_str_equal(from_json, from_text);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(integers),
      UNIT_TEST(floats),
      UNIT_TEST(random_floats_read_back),
      UNIT_TEST(strings_and_bytes),
      UNIT_TEST(bools_and_enums),
      UNIT_TEST(names_and_presence),
      UNIT_TEST(maps),
      UNIT_TEST(syntax),
      UNIT_TEST(well_known_types),
      UNIT_TEST(anys),
      UNIT_TEST(what_json_cannot_hold),
      UNIT_TEST(binary_input),
      UNIT_TEST(options),
      UNIT_TEST(nesting_limits),
      UNIT_TEST(the_samples_are_one_message),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
