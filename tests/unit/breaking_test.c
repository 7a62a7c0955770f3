// Every breaking rule: an edit on which it fires, one on which nothing does, and its place in the
// docs.
#include "unit.h"

#include "breaking/breaking.h"
#include "compile/compiler.h"
#include "harness/scratch.h"

#define P2 "syntax = 'proto2'; package p; "
#define P3 "syntax = 'proto3'; package p; "
#define E23 "edition = '2023'; package p; "
#define E24 "edition = '2024'; package p; "
#define E26 "edition = '2026'; package p; "
#define CPP "import 'google/protobuf/cpp_features.proto'; "
#define JAVA "import 'google/protobuf/java_features.proto'; "
#define JSON "import 'google/protobuf/json_options.proto'; "
#define M(body) "message M { " body " } "
#define E(body) "enum E { Z = 0; " body " } "
#define AB "message A { int32 x = 1; } message B { int32 x = 1; } message Y { int32 y = 1; } "
#define S(body) P3 AB "message T { string x = 1; } service S { " body " }"

typedef struct Example {
  const char *rule;
  const char *before;
  const char *broken; // On this the rule alone fires. NULL stands for a file in another package.
  const char *message;
  const char *safe; // On this nothing fires, at the rule's level.
} Example;

#define TEXT_OPTION(rule, name)                                                                    \
  {                                                                                                \
    rule, P3 "option " name " = 'A';", P3 "option " name " = 'B';",                                \
        "file \"a.proto\" changed " name " from \"A\" to \"B\"", E23 "option " name " = 'A';"      \
  }

#define SWITCH_OPTION(rule, name)                                                                  \
  {                                                                                                \
    rule, P3, P3 "option " name " = true;", "file \"a.proto\" turned " name " on",                 \
        P3 "option " name " = false;"                                                              \
  }

static const Example EXAMPLES[] = {
    {"FIELD_NO_DELETE_UNLESS_NUMBER_RESERVED", P3 M("int32 a = 1;"), P3 M(""),
     "field \"p.M.a\" was deleted; reserve its number, 1, and its name", P3 M("reserved 1;")},
    {"FIELD_NO_DELETE_UNLESS_NUMBER_RESERVED", P3 M("int32 a = 1;"), P3 M("reserved 'a';"),
     "field \"p.M.a\" was deleted; reserve its number, 1", P3 M("reserved 1 to 5;")},
    {"FIELD_NO_DELETE_UNLESS_NUMBER_RESERVED", P3 M("int32 a = 1;"), P3 M("int32 a = 2;"),
     "field \"p.M.a\" changed its number from 1 to 2", P3 M("int32 a = 2; reserved 1;")},
    {"FIELD_SAME_NUMBER", P3 M("int32 a = 1;"), P3 M("int32 b = 1; int32 a = 2;"),
     "field \"p.M.a\" changed its number from 1 to 2, and 1 now means \"b\"", P3 M("int32 b = 1;")},
    {"FIELD_SAME_NUMBER", P2 M("extensions 1 to 9;") "extend M { optional int32 a = 1; }",
     P2 M("extensions 1 to 9;") "extend M { optional int32 a = 2; }",
     "extension \"p.a\" changed its number from 1 to 2",
     P2 "message N { extensions 1 to 9; } extend N { optional int32 a = 1; }"},
    {"FIELD_SAME_NUMBER", P2 M("extensions 1;") "extend M { optional int32 a = 1; }",
     P2 M("extensions 1;") "message N { extensions 1; } extend N { optional int32 a = 1; }",
     "extension \"p.a\" changed its extendee from p.M to p.N",
     P2 M("extensions 1;") "extend M { optional int32 b = 1; }"},
    {"FIELD_WIRE_COMPATIBLE_TYPE", P3 M("int32 a = 1;"), P3 M("sint32 a = 1;"),
     "field \"p.M.a\" changed type from int32 to sint32, which differs on the wire",
     P3 E("") M("E a = 1;")},
    {"FIELD_WIRE_COMPATIBLE_TYPE", P3 M("map<string, int32> a = 1;"),
     P3 M("map<string, float> a = 1;"),
     "field \"p.M.a\" changed type from map<string, int32> to map<string, float>, which differs on "
     "the wire",
     P3 M("message Pair { bytes k = 1; int64 v = 2; } repeated Pair a = 1;")},
    {"FIELD_WIRE_COMPATIBLE_TYPE", P2 M("optional group G = 1 {}"),
     P2 M("message G {} optional G g = 1;"),
     "field \"p.M.g\" changed type from delimited p.M.G to p.M.G, which differs on the wire",
     E23 M("message G {} G g = 1 [features.message_encoding = DELIMITED];")},
    {"FIELD_WIRE_COMPATIBLE_CARDINALITY", P2 M("optional int32 a = 1;"),
     P2 M("required int32 a = 1;"), "field \"p.M.a\" changed from optional to required",
     P3 M("int32 a = 1;")},
    {"FIELD_WIRE_COMPATIBLE_CARDINALITY", P3 M("repeated int32 a = 1;"), P3 M("int32 a = 1;"),
     "field \"p.M.a\" changed from repeated to singular without presence",
     P3 M("repeated uint64 a = 1;")},
    {"FIELD_SAME_PACKING", P3 M("repeated int32 a = 1;"),
     P3 M("repeated int32 a = 1 [packed = false];"),
     "field \"p.M.a\" is no longer packed; parsers read both forms, but the bytes differ",
     P2 M("repeated int32 a = 1 [packed = true];")},
    {"FIELD_SAME_PACKING", P2 M("repeated int32 a = 1;"),
     P2 M("repeated int32 a = 1 [packed = true];"),
     "field \"p.M.a\" is now packed; parsers read both forms, but the bytes differ",
     P3 M("repeated int32 a = 1 [packed = false];")},
    {"FIELD_SAME_ONEOF", P3 M("int32 a = 1;"), P3 M("oneof o { int32 a = 1; }"),
     "field \"p.M.a\" moved into oneof \"o\"", P3 M("optional int32 a = 1;")},
    {"FIELD_SAME_ONEOF", P3 M("oneof o { int32 a = 1; int32 b = 2; }"),
     P3 M("oneof o { int32 a = 1; } int32 b = 2;"), "field \"p.M.b\" moved out of oneof \"o\"",
     P3 M("oneof renamed { int32 c = 3; int32 b = 2; int32 a = 1; }")},
    {"FIELD_SAME_ONEOF", P3 M("oneof o { int32 a = 1; int32 b = 2; }"),
     P3 M("oneof o { int32 a = 1; } oneof q { int32 b = 2; }"),
     "field \"p.M.b\" changed oneof from \"o\" to \"q\"",
     P3 M("oneof q { int32 b = 2; } reserved 1;")},
    {"FIELD_SAME_DEFAULT", P2 M("optional int32 a = 1 [default = 1];"),
     P2 M("optional int32 a = 1;"), "field \"p.M.a\" changed its default from 1 to 0",
     P2 M("optional bool a = 1 [default = true];")},
    {"FIELD_SAME_DEFAULT", P2 M("optional string a = 1 [default = 'x\\n'];"),
     P2 M("optional string a = 1;"), "field \"p.M.a\" changed its default from \"x\\n\" to \"\"",
     P2 M("optional bytes a = 1 [default = '\\x78\\12'];")},
    {"FIELD_SAME_DEFAULT", P2 M("optional bool a = 1;"),
     P2 M("optional bool a = 1 [default = true];"),
     "field \"p.M.a\" changed its default from false to true",
     P2 M("optional bool a = 1 [default = false];")},
    {"FIELD_SAME_DEFAULT", P2 "enum E { A = 1; B = 2; }" M("optional E a = 1;"),
     P2 "enum E { B = 2; A = 1; }" M("optional E a = 1;"),
     "field \"p.M.a\" changed its default from A (1) to B (2)",
     P2 "enum E { B = 2; A = 1; }" M("optional E a = 1 [default = A];")},
    {"MESSAGE_SAME_REQUIRED_FIELDS", P2 M(""), P2 M("required int32 a = 1;"),
     "field \"p.M.a\" is new and required, so messages from older writers do not parse",
     P2 M("optional int32 a = 1;")},
    {"MESSAGE_SAME_REQUIRED_FIELDS", P2 M("required int32 a = 1;"),
     P2 M("reserved 1; reserved 'a';"),
     "field \"p.M.a\" was required, so older readers refuse messages without it",
     E23 M("int32 a = 1 [features.field_presence = LEGACY_REQUIRED];")},
    {"RESERVED_MESSAGE_NO_DELETE", P3 M("reserved 1 to 9, 20; reserved 'a', '-';"),
     P3 M("reserved 2, 6 to 8;"), "message \"p.M\" no longer reserves 1, 3 to 5, 9, 20, \"a\"",
     E23 M("reserved 5 to max, 1 to 4; reserved b, a;")},
    {"RESERVED_MESSAGE_NO_DELETE", P3 M("reserved 1, 2, 3, 4, 5, 6, 7, 8, 9, 10;"), P3 M(""),
     "message \"p.M\" no longer reserves 1, 2, 3, 4, 5, 6, 7, 8 and 2 more",
     P3 M("reserved 1 to 10;")},
    {"ENUM_VALUE_NO_DELETE_UNLESS_NUMBER_RESERVED", P3 E("A = -1;"), P3 E(""),
     "enum value \"p.A\" was deleted; reserve its number, -1, and its name", P3 E("reserved -1;")},
    {"ENUM_VALUE_SAME_NUMBER", P3 E("A = 1;"), P3 E("B = 1; A = 2;"),
     "enum value \"p.A\" changed its number from 1 to 2, and 1 now means \"B\"", P3 E("B = 1;")},
    {"ENUM_VALUE_SAME_NUMBER", P3 E("option allow_alias = true; A = 1; B = 1;"),
     P3 E("A = 2; B = 1;"),
     "enum value \"p.A\" changed its number from 1 to 2, and 1 now means \"B\"", P3 E("B = 1;")},
    {"RESERVED_ENUM_NO_DELETE", P3 E("reserved -2147483648 to -1, 5 to max;"),
     P3 E("reserved -2147483647 to -1, 5 to 2147483646;"),
     "enum \"p.E\" no longer reserves -2147483648, 2147483647",
     P3 E("reserved -2147483648 to -1, 1 to max;")},
    {"PACKAGE_SERVICE_NO_DELETE", P3 "service S {}", P3 "service R {}",
     "service \"p.S\" was deleted", P3 "service R {} service S {}"},
    {"RPC_NO_DELETE", S("rpc F(A) returns (A);"), S("rpc G(A) returns (A);"),
     "method \"p.S.F\" was deleted", S("rpc G(A) returns (A); rpc F(A) returns (A);")},
    {"RPC_WIRE_COMPATIBLE_REQUEST_TYPE", S("rpc F(A) returns (A);"), S("rpc F(T) returns (A);"),
     "method \"p.S.F\" changed its request from p.A to p.T, which differs on the wire",
     S("rpc F(Y) returns (A);")},
    {"RPC_WIRE_COMPATIBLE_RESPONSE_TYPE", S("rpc F(A) returns (A);"), S("rpc F(A) returns (T);"),
     "method \"p.S.F\" changed its response from p.A to p.T, which differs on the wire",
     S("rpc F(A) returns (Y);")},
    {"RPC_SAME_CLIENT_STREAMING", S("rpc F(stream A) returns (A);"), S("rpc F(A) returns (A);"),
     "method \"p.S.F\" changed its request from a stream to one message",
     S("rpc F(stream B) returns (A);")},
    {"RPC_SAME_SERVER_STREAMING", S("rpc F(A) returns (A);"), S("rpc F(A) returns (stream A);"),
     "method \"p.S.F\" changed its response from one message to a stream",
     S("rpc F(A) returns (B);")},
    {"RPC_SAME_IDEMPOTENCY_LEVEL", S("rpc F(A) returns (A);"),
     S("rpc F(A) returns (A) { option idempotency_level = IDEMPOTENT; }"),
     "method \"p.S.F\" changed idempotency_level from IDEMPOTENCY_UNKNOWN to IDEMPOTENT",
     S("rpc F(A) returns (A) { option idempotency_level = IDEMPOTENCY_UNKNOWN; }")},

    {"FIELD_NO_DELETE_UNLESS_NAME_RESERVED", P3 M("int32 a = 1;"), P3 M("reserved 1;"),
     "field \"p.M.a\" was deleted; reserve its name too", P3 M("reserved 1; reserved 'a';")},
    {"FIELD_NO_DELETE_UNLESS_NAME_RESERVED", P3 M("int32 a = 1;"), P3 M("reserved 1; int32 a = 2;"),
     "field \"p.M.a\" changed its number from 1 to 2, so JSON and binary data disagree about it",
     P3 M("reserved 1; reserved 'a'; int32 b = 2;")},
    {"FIELD_SAME_NAME", P3 M("int32 a = 1;"), P3 M("int32 b = 1;"),
     "field \"p.M.a\" was renamed to \"b\"", P3 M("int32 b = 2; int32 a = 1;")},
    {"FIELD_SAME_NAME", P2 M("extensions 1;") "extend M { optional int32 a = 1; }",
     P2 M("extensions 1; extend M { optional int32 a = 1; }"),
     "extension \"p.a\" was renamed to \"p.M.a\"",
     E23 M("extensions 1;") "extend M { int32 a = 1; }"},
    {"FIELD_SAME_JSON_NAME", P3 M("int32 a_b = 1;"), P3 M("int32 a_b = 1 [json_name = 'a_b'];"),
     "field \"p.M.a_b\" changed its JSON name from \"aB\" to \"a_b\"",
     P3 M("int32 a_b = 1 [json_name = 'aB'];")},
    {"FIELD_WIRE_JSON_COMPATIBLE_TYPE", P3 M("int32 a = 1;"), P3 M("int64 a = 1;"),
     "field \"p.M.a\" changed type from int32 to int64, which differs in JSON",
     P3 M("uint32 a = 1;")},
    {"FIELD_WIRE_JSON_COMPATIBLE_TYPE", P3 AB M("A a = 1;"), P3 AB M("Y a = 1;"),
     "field \"p.M.a\" changed type from p.A to p.Y, which differs in JSON", P3 AB M("B a = 1;")},
    {"FIELD_WIRE_JSON_COMPATIBLE_CARDINALITY", P3 M("map<int32, int32> a = 1;"),
     P3 M("message AEntry { int32 key = 1; int32 value = 2; } repeated AEntry a = 1;"),
     "field \"p.M.a\" changed from a map to repeated", P3 M("map<uint32, int32> a = 1;")},
    {"MESSAGE_SAME_JSON_FORMAT", P3 M(""),
     E23 M("option features.json_format = LEGACY_BEST_EFFORT;"),
     "message \"p.M\" changed its JSON support from full to best effort", E23 M("")},
    {"ENUM_VALUE_NO_DELETE_UNLESS_NAME_RESERVED", P3 E("A = 1;"), P3 E("reserved 1;"),
     "enum value \"p.A\" was deleted; reserve its name too", P3 E("reserved 1; reserved 'A';")},
    {"ENUM_VALUE_SAME_NAME", P3 E("A = 1;"), P3 E("B = 1;"),
     "enum value \"p.A\" is now called \"B\"; keep the old name above it, as an alias",
     P3 E("option allow_alias = true; A = 1; B = 1;")},
    {"ENUM_VALUE_SAME_JSON_NAME", E26 E("A = 1;"),
     E26 JSON E("A = 1 [(pb.enumvalue.json).string = 'a'];"),
     "enum value \"p.A\" changed its JSON string from \"A\" to \"a\"",
     E26 JSON E("A = 1 [(pb.enumvalue.json).string = 'A'];")},
    {"ENUM_SAME_JSON_FORMAT", P3 E(""), E23 E("option features.json_format = LEGACY_BEST_EFFORT;"),
     "enum \"p.E\" changed its JSON support from full to best effort", E23 E("")},
    {"RPC_WIRE_JSON_COMPATIBLE_REQUEST_TYPE", S("rpc F(A) returns (A);"),
     S("rpc F(Y) returns (A);"),
     "method \"p.S.F\" changed its request from p.A to p.Y, which differs in JSON",
     S("rpc F(B) returns (A);")},
    {"RPC_WIRE_JSON_COMPATIBLE_RESPONSE_TYPE", S("rpc F(A) returns (A);"),
     S("rpc F(A) returns (Y);"),
     "method \"p.S.F\" changed its response from p.A to p.Y, which differs in JSON",
     S("rpc F(A) returns (B);")},
    {"FILE_SAME_PACKAGE", P3 AB M("A a = 1;"), "syntax = 'proto3'; package q; " AB M("A a = 1;"),
     "file \"a.proto\" changed its package from \"p\" to \"q\"", P3 M("B a = 1;") AB},

    {"FIELD_NO_DELETE", P3 M("int32 a = 1;"), P3 M("reserved 1; reserved 'a';"),
     "field \"p.M.a\" was deleted", P3 M("int32 a = 1 [deprecated = true];")},
    {"FIELD_SAME_TYPE", P3 AB M("A a = 1;"), P3 AB M("B a = 1;"),
     "field \"p.M.a\" changed type from p.A to p.B", P3 AB M(".p.A a = 1;")},
    {"FIELD_SAME_CARDINALITY", P3 M("int32 a = 1;"), E23 M("int32 a = 1;"),
     "field \"p.M.a\" changed from singular without presence to optional",
     E23 M("int32 a = 1 [features.field_presence = IMPLICIT];")},
    {"FIELD_SAME_UTF8_VALIDATION", P2 M("map<int32, string> a = 1;"),
     E23 M("map<int32, string> a = 1;"), "field \"p.M.a\" is now checked for UTF-8",
     E23 M("map<int32, string> a = 1 [features.utf8_validation = NONE];")},
    {"FIELD_SAME_UTF8_VALIDATION", E23 M("string a = 1;"),
     E23 M("string a = 1 [features.utf8_validation = NONE];"),
     "field \"p.M.a\" is no longer checked for UTF-8", P3 M("optional string a = 1;")},
    {"FIELD_SAME_JAVA_UTF8_VALIDATION",
     P2 "option java_string_check_utf8 = true;" M("optional string a = 1;"),
     P2 M("optional string a = 1;"), "field \"p.M.a\" is no longer checked for UTF-8 in Java",
     E23 JAVA "option features.utf8_validation = NONE;"
              "option features.(pb.java).utf8_validation = VERIFY;" M("string a = 1;")},
    {"FIELD_SAME_JAVA_UTF8_VALIDATION", P2 M("optional string a = 1;"),
     P2 "option java_string_check_utf8 = true;" M("optional string a = 1;"),
     "field \"p.M.a\" is now checked for UTF-8 in Java",
     P2 "option java_string_check_utf8 = false;" M("optional string a = 1;")},
    {"FIELD_SAME_CPP_STRING_TYPE", E23 M("bytes a = 1 [ctype = CORD];"), E23 M("bytes a = 1;"),
     "field \"p.M.a\" changed its C++ string type from CORD to STRING",
     E23 CPP "option features.(pb.cpp).string_type = CORD;" M("bytes a = 1;")},
    {"FIELD_SAME_CPP_STRING_TYPE", E24 M("bytes a = 1;"),
     E24 CPP M("bytes a = 1 [features.(pb.cpp).string_type = STRING];"),
     "field \"p.M.a\" changed its C++ string type from VIEW to STRING",
     E24 CPP M("bytes a = 1 [features.(pb.cpp).string_type = VIEW];")},
    {"FIELD_SAME_JSTYPE", P3 M("int64 a = 1;"), P3 M("int64 a = 1 [jstype = JS_STRING];"),
     "field \"p.M.a\" changed jstype from JS_NORMAL to JS_STRING",
     P3 M("int64 a = 1 [jstype = JS_NORMAL];")},
    {"ONEOF_NO_DELETE", P3 M("oneof o { int32 a = 1; } optional int32 b = 2;"),
     P3 M("oneof q { int32 a = 1; } optional int32 b = 2;"), "oneof \"p.M.o\" was deleted",
     E23 M("oneof o { int32 a = 1; } int32 b = 2;")},
    {"EXTENSION_MESSAGE_NO_DELETE", P2 M("extensions 1 to 9;"), P2 M(""),
     "message \"p.M\" no longer admits extensions 1 to 9", P2 M("extensions 1, 2 to max;")},
    {"MESSAGE_NO_REMOVE_STANDARD_DESCRIPTOR_ACCESSOR", P3 M(""),
     P3 M("option no_standard_descriptor_accessor = true;"),
     "message \"p.M\" turned no_standard_descriptor_accessor on",
     P3 M("option no_standard_descriptor_accessor = false;")},
    {"ENUM_VALUE_NO_DELETE", P3 E("A = 1;"), P3 E("reserved 1; reserved 'A';"),
     "enum value \"p.A\" was deleted", P3 E("B = 2; A = 1;")},
    {"ENUM_SAME_TYPE", P2 E(""), E23 E(""), "enum \"p.E\" changed from closed to open",
     E23 E("option features.enum_type = CLOSED;")},
    {"ENUM_SAME_TYPE", P3 E(""), E23 E("option features.enum_type = CLOSED;"),
     "enum \"p.E\" changed from open to closed", E23 E("")},
    {"RPC_SAME_REQUEST_TYPE", S("rpc F(A) returns (A);"), S("rpc F(B) returns (A);"),
     "method \"p.S.F\" changed its request from p.A to p.B", S("rpc F(p.A) returns (A);")},
    {"RPC_SAME_RESPONSE_TYPE", S("rpc F(A) returns (A);"), S("rpc F(A) returns (B);"),
     "method \"p.S.F\" changed its response from p.A to p.B", S("rpc F(A) returns (p.A);")},
    {"PACKAGE_NO_DELETE", P3 AB, NULL, "package \"p\" was deleted", P3 AB M("")},
    {"PACKAGE_MESSAGE_NO_DELETE", P3 M("message N { message O {} }"), P3 M("") "message N {}",
     "message \"p.M.N\" was deleted", P3 M("message N { message O {} }") "message N {}"},
    {"PACKAGE_ENUM_NO_DELETE", P3 E(""), P3 "message E {}", "enum \"p.E\" was deleted",
     P3 M("") E("")},
    {"PACKAGE_EXTENSION_NO_DELETE", P2 M("extensions 1;") "extend M { optional int32 a = 1; }",
     P2 M("extensions 1;"), "extension \"p.a\" was deleted",
     E23 M("extensions 1;") "extend M { int32 a = 1; }"},
    {"MESSAGE_SAME_MESSAGE_SET_WIRE_FORMAT", P2 M("extensions 4;"),
     P2 M("option message_set_wire_format = true; extensions 4;"),
     "message \"p.M\" is now a message set, whose extensions are encoded differently",
     P2 M("option message_set_wire_format = false; extensions 4;")},
    {"ENUM_VALUE_SAME_FIRST_ALIAS", P3 E("A = 1;"),
     P3 E("option allow_alias = true; B = 1; A = 1;"),
     "enum value \"p.A\" is now written as \"B\", which older readers do not know; put new aliases "
     "last",
     P3 E("option allow_alias = true; A = 1; B = 1;")},
    {"MESSAGE_SAME_VISIBILITY", E24 M(""), E24 "local " M(""),
     "message \"p.M\" is now local, so other files cannot use it", E24 "export " M("")},
    {"ENUM_SAME_VISIBILITY",
     E23 "option java_multiple_files = true; option java_outer_classname = 'O';" M(E("")),
     E24 "option java_outer_classname = 'O';" M(E("")),
     "enum \"p.M.E\" is now local, so other files cannot use it",
     E24 "option java_outer_classname = 'O';" M("export " E(""))},
    {"FIELD_WIRE_COMPATIBLE_TYPE", P2 M("extensions 1;") "extend M { optional int32 a = 1; }",
     P2 M("optional string a = 1;"),
     "extension \"p.a\" changed type from int32 to string, which differs on the wire",
     P2 M("optional int64 a = 1;")},
    {"FIELD_WIRE_COMPATIBLE_TYPE", P3 M("E a = 1;") "message E {}", P3 M("E a = 1;") E(""),
     "field \"p.M.a\" still has the type p.E, but that is another kind of type now",
     P3 M("F a = 1;") "message F {}"},
    {"FIELD_NO_DELETE_UNLESS_NAME_RESERVED", P3 M("int32 a = 1 [json_name = 'bC'];"),
     P3 M("reserved 1; reserved 'a'; string b_c = 2;"),
     "field \"p.M.a\" was deleted, and its JSON name now means \"b_c\"",
     P3 M("reserved 1; reserved 'a'; string b = 2;")},
    {"FIELD_SAME_NAME", P2 M("optional group G = 1 {}"),
     E23 "option features.json_format = LEGACY_BEST_EFFORT;" M(
         "message H {} H g = 1 [features.message_encoding = DELIMITED];"),
     "field \"p.M.g\" changed its name in the text format from \"G\" to \"g\"",
     E23 M("message G {} G g = 1 [features.message_encoding = DELIMITED];")},
    {"FIELD_SAME_ONEOF", P3 M("oneof o { int32 a = 1; int32 b = 2; } oneof q { int32 c = 3; }"),
     P3 M("oneof o { int32 a = 1; } oneof q { int32 c = 3; int32 b = 2; }"),
     "field \"p.M.b\" changed oneof from \"o\" to \"q\"",
     P3 M("oneof q { int32 a = 1; int32 b = 2; } oneof o { int32 c = 3; }")},
    {"FIELD_NO_DELETE_UNLESS_NAME_RESERVED",
     P2 M("optional int32 a_b = 1; optional int32 aB = 2 [json_name = 'k'];"),
     P2 M("optional int32 a_b = 1; reserved 2; reserved 'aB'; optional int32 k = 3 [json_name = "
          "'q'];"),
     "field \"p.M.aB\" was deleted, and its JSON name now means \"k\"",
     P2 M("optional int32 a_b = 1; reserved 2; reserved 'aB';")},
    {"FIELD_NO_DELETE_UNLESS_NAME_RESERVED", P2 M("optional int32 a_b = 1; optional int32 aB = 2;"),
     P2 M("optional int32 a_b = 1; reserved 2;"),
     "field \"p.M.aB\" was deleted; reserve its name too",
     P2 M("optional int32 a_b = 1; reserved 2; reserved 'aB';")},
    {"FIELD_SAME_NAME", M("extensions 1;") "extend M { optional int32 a = 1; }",
     M("optional int32 a = 1;"), "extension \"a\" is now a plain field, whose name has no brackets",
     M("extensions 1, 2;") "extend M { optional int32 a = 1; }"},
    {"FILE_SAME_SYNTAX", P2, P3, "file \"a.proto\" changed its syntax from proto2 to proto3", E23},
    {"FILE_SAME_JAVA_MULTIPLE_FILES", P3 M(""), P3 "option java_multiple_files = true;" M(""),
     "file \"a.proto\" moved Java classes, such as \"M\", out of its outer class",
     E24 JAVA
     "option java_outer_classname = 'A';" M("option features.(pb.java).nest_in_file_class = YES;")},
    {"FILE_SAME_JAVA_MULTIPLE_FILES", P3 "option java_multiple_files = true;" M(""), P3 M(""),
     "file \"a.proto\" moved Java classes, such as \"M\", into its outer class",
     E24 "option java_outer_classname = 'A';" M("")},
    {"FILE_SAME_JAVA_OUTER_CLASSNAME", P3, E24,
     "file \"a.proto\" changed its Java outer class from \"A\" to \"AProto\"",
     E24 "option java_outer_classname = 'A';"},
    {"FILE_SAME_JAVA_OUTER_CLASSNAME", P3 M(""), P3 M("message A {}"),
     "file \"a.proto\" changed its Java outer class from \"A\" to \"AOuterClass\"",
     P3 M("message B {}")},
    {"FILE_SAME_CC_ENABLE_ARENAS", P3, P3 "option cc_enable_arenas = false;",
     "file \"a.proto\" turned cc_enable_arenas off", P3 "option cc_enable_arenas = true;"},
    {"FILE_SAME_OPTIMIZE_FOR", P3, P3 "option optimize_for = CODE_SIZE;",
     "file \"a.proto\" changed optimize_for from SPEED to CODE_SIZE",
     P3 "option optimize_for = SPEED;"},
    SWITCH_OPTION("FILE_SAME_CC_GENERIC_SERVICES", "cc_generic_services"),
    SWITCH_OPTION("FILE_SAME_JAVA_GENERIC_SERVICES", "java_generic_services"),
    SWITCH_OPTION("FILE_SAME_PY_GENERIC_SERVICES", "py_generic_services"),
    TEXT_OPTION("FILE_SAME_CSHARP_NAMESPACE", "csharp_namespace"),
    TEXT_OPTION("FILE_SAME_GO_PACKAGE", "go_package"),
    TEXT_OPTION("FILE_SAME_JAVA_PACKAGE", "java_package"),
    TEXT_OPTION("FILE_SAME_OBJC_CLASS_PREFIX", "objc_class_prefix"),
    TEXT_OPTION("FILE_SAME_PHP_CLASS_PREFIX", "php_class_prefix"),
    TEXT_OPTION("FILE_SAME_PHP_METADATA_NAMESPACE", "php_metadata_namespace"),
    TEXT_OPTION("FILE_SAME_PHP_NAMESPACE", "php_namespace"),
    TEXT_OPTION("FILE_SAME_RUBY_PACKAGE", "ruby_package"),
    TEXT_OPTION("FILE_SAME_SWIFT_PREFIX", "swift_prefix"),
};

static Compiler *compile(const char *name, const char *text) {
  Compiler *compiler = cproto_new();
  tree_add_memory_file(&compiler->arena, &compiler->tree, str_from(name), str_from(text));
  compiler_add_input(compiler, str_from(name), 0);
  if (!compiler_run(compiler, 0))
    fail_msg("%s\n%s", text, compiler->reporter.list.items[0]->message);
  return compiler;
}

// A line for each finding: "RULE: message".
static Str findings(Arena *arena, const char *before, const char *after, BreakLevel level) {
  Compiler *old = compile("a.proto", before);
  Compiler *present = after ? compile("a.proto", after) : compile("b.proto", "package q;");
  Reporter reporter = {.arena = arena};
  BreakRuleSet rules = rule_set_of_level(level);
  breaking_compare(
      &(BreakingJob){.before = &old->schema, .after = &present->schema, .rules = &rules},
      &reporter);
  Buffer lines = {.arena = arena};
  FOR_EACH(Diagnostic *const, finding, reporter.list.items, reporter.list.count)
    buffer_format(&lines, "%s: %s\n", (*finding)->name, (*finding)->message);
  cproto_free(old);
  cproto_free(present);
  return buffer_finish(&lines);
}

static void each_rule_fires_from_its_level_on(void **state) {
  FOR_EACH(const Example, example, EXAMPLES, COUNT_OF(EXAMPLES)) {
    const BreakRule *rule = break_rule_named(str_from(example->rule));
    assert_non_null(rule);
    Str line = str_format(*state, "%s: %s\n", rule->name, example->message);
    assert_str_equal(findings(*state, example->before, example->broken, rule->level), line);
    Str at_source = findings(*state, example->before, example->broken, BREAKS_SOURCE);
    assert_true(str_find(at_source, line) != STR_NOT_FOUND);
    if (rule->level > BREAKS_WIRE)
      assert_str_is(findings(*state, example->before, example->broken, rule->level - 1), "");
  }
}

static void each_rule_is_quiet_on_a_safe_edit(void **state) {
  FOR_EACH(const Example, example, EXAMPLES, COUNT_OF(EXAMPLES)) {
    BreakLevel level = break_rule_named(str_from(example->rule))->level;
    assert_str_is(findings(*state, example->before, example->safe, level), "");
    assert_str_is(findings(*state, example->before, example->before, BREAKS_SOURCE), "");
  }
}

// These need several files or a list of options. Their examples are in testdata/breaking/moves.txt
// and in breaking_policy_test.c.
static const char *const RULES_TESTED_ELSEWHERE[] = {
    "OPTION_SAME_VALUE",   "DEFINITION_SAME_GENERATED_NAME",
    "FILE_NO_DELETE",      "MESSAGE_NO_DELETE",
    "ENUM_NO_DELETE",      "SERVICE_NO_DELETE",
    "EXTENSION_NO_DELETE",
};

static void every_rule_has_an_example(void **state) {
  StrMap covered = {0};
  FOR_EACH(const char *const, name, RULES_TESTED_ELSEWHERE, COUNT_OF(RULES_TESTED_ELSEWHERE))
    str_map_add(*state, &covered, str_from(*name), name);
  FOR_EACH(const Example, example, EXAMPLES, COUNT_OF(EXAMPLES))
    str_map_add(*state, &covered, str_from(example->rule), example);
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT)
    if (!str_map_get(&covered, str_from(rule->name)))
      fail_msg("%s has no example", rule->name);
}

// Each level has an item that names its rules in order, with a star after those that only warn.
static void the_docs_list_the_rules(void **state) {
  Buffer list = {.arena = *state};
  FOR_EACH(const BreakRule, rule, BREAK_RULES, BREAK_RULE_COUNT) {
    if (rule == BREAK_RULES || rule[-1].level != rule->level)
      buffer_format(&list, "%s- **%s**: ", list.size ? ". " : "", BREAK_LEVEL_NAMES[rule->level]);
    else
      buffer_append_text(&list, ", ");
    buffer_format(&list, "`%s`%s", rule->name, rule->severity == SEVERITY_WARNING ? "*" : "");
  }
  buffer_push(&list, '.');

  Buffer page = {.arena = *state};
  Str rest = scratch_read(*state, TESTDATA_FOLDER "/../docs/breaking.md");
  for (Str line; str_split(&rest, '\n', &line);)
    buffer_format(&page, "%.*s ", STR_ARG(str_trim(line)));
  if (str_find(buffer_view(&page), buffer_view(&list)) == STR_NOT_FOUND)
    fail_msg("docs/breaking.md should have this list:\n%s", buffer_finish(&list).data);
}

// The first level at which `findings` has anything to say.
static BreakLevel lowest_broken(Arena *arena, const char *before, const char *after) {
  BreakLevel level = BREAKS_WIRE;
  while (level < BREAKS_NOTHING && !findings(arena, before, after, level).size)
    level++;
  return level;
}

static void scalars_are_compatible_within_their_groups(void **state) {
  static const struct {
    const char *name;
    char wire, json;
  } TYPES[] = {
      {"int32", 'v', 'a'},   {"uint32", 'v', 'a'},   {"int64", 'v', 'b'},   {"uint64", 'v', 'b'},
      {"bool", 'v', 'c'},    {"E", 'v', 'd'},        {"sint32", 'z', 'e'},  {"sint64", 'z', 'f'},
      {"fixed32", '4', 'g'}, {"sfixed32", '4', 'g'}, {"fixed64", '8', 'h'}, {"sfixed64", '8', 'h'},
      {"float", 'f', 'i'},   {"double", 'd', 'j'},   {"string", 's', 'k'},  {"bytes", 's', 'l'},
      {"M", 'm', 'm'},
  };
  for (size_t i = 0; i < COUNT_OF(TYPES); i++) {
    for (size_t j = 0; j < COUNT_OF(TYPES); j++) {
      BreakLevel expected = TYPES[i].wire != TYPES[j].wire   ? BREAKS_WIRE
                            : TYPES[i].json != TYPES[j].json ? BREAKS_JSON
                            : i != j                         ? BREAKS_SOURCE
                                                             : BREAKS_NOTHING;
      Str before = str_format(*state, P3 E("") M("%s a = 1;"), TYPES[i].name);
      Str after = str_format(*state, P3 E("") M("%s a = 1;"), TYPES[j].name);
      assert_int_equal(lowest_broken(*state, before.data, after.data), expected);
    }
  }
}

// M uses the first of a ring of messages, the last of which has one more field.
static const char *ring(Arena *arena, char prefix, unsigned size, const char *last_field) {
  Buffer text = {.arena = arena};
  buffer_format(&text, P3 M("%c0 a = 1;"), prefix);
  for (unsigned i = 0; i < size; i++)
    buffer_format(&text, "message %c%u { %c%u next = 1; %s }", prefix, i, prefix, (i + 1) % size,
                  i + 1 == size ? last_field : "");
  return buffer_finish(&text).data;
}

static void renamed_types_are_followed_to_any_depth(void **state) {
  enum { SIZE = 20000 };
  const char *before = ring(*state, 'A', SIZE, "int32 x = 2;");
  assert_str_is(findings(*state, before, ring(*state, 'B', SIZE, "int32 x = 2;"), BREAKS_JSON), "");
  assert_int_equal(lowest_broken(*state, before, ring(*state, 'B', SIZE, "int32 y = 2;")),
                   BREAKS_JSON);
  assert_int_equal(lowest_broken(*state, before, ring(*state, 'B', SIZE, "float x = 2;")),
                   BREAKS_WIRE);
}

// B is tried while A is still assumed to be fine, and must not keep that verdict.
static void a_fault_in_a_cycle_reaches_all_its_members(void **state) {
  assert_str_is(findings(*state,
                         P3 M("A a = 1; B b = 2;") "message A { B b = 1; int32 x = 2; }"
                                                   "message B { A a = 1; }",
                         P3 M("C a = 1; D b = 2;") "message C { D b = 1; float x = 2; }"
                                                   "message D { C a = 1; }",
                         BREAKS_WIRE),
                "FIELD_WIRE_COMPATIBLE_TYPE: field \"p.M.a\" changed type from p.A to p.C, which "
                "differs on the wire\n"
                "FIELD_WIRE_COMPATIBLE_TYPE: field \"p.M.b\" changed type from p.B to p.D, which "
                "differs on the wire\n");
}

#define WELL_KNOWN(type)                                                                           \
  P3 "import 'google/protobuf/timestamp.proto'; import 'google/protobuf/duration.proto';"          \
     "import 'google/protobuf/wrappers.proto'; import 'google/protobuf/struct.proto';"             \
     "message Own { int64 seconds = 1; int32 nanos = 2; } enum Null { NULL_VALUE = 0; }" M(        \
         type " a = 1;")

static void special_json_forms_count(void **state) {
  const char *timestamp = WELL_KNOWN("google.protobuf.Timestamp");
  const char *wrapper = WELL_KNOWN("google.protobuf.Int32Value");
  assert_int_equal(lowest_broken(*state, timestamp, WELL_KNOWN("Own")), BREAKS_JSON);
  assert_int_equal(lowest_broken(*state, timestamp, WELL_KNOWN("google.protobuf.Duration")),
                   BREAKS_JSON);
  assert_int_equal(lowest_broken(*state, wrapper, WELL_KNOWN("google.protobuf.UInt32Value")),
                   BREAKS_SOURCE);
  assert_int_equal(lowest_broken(*state, wrapper, WELL_KNOWN("google.protobuf.Int64Value")),
                   BREAKS_JSON);
  assert_int_equal(
      lowest_broken(*state, WELL_KNOWN("google.protobuf.NullValue"), WELL_KNOWN("Null")),
      BREAKS_JSON);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      UNIT_TEST(each_rule_fires_from_its_level_on),
      UNIT_TEST(each_rule_is_quiet_on_a_safe_edit),
      UNIT_TEST(every_rule_has_an_example),
      UNIT_TEST(the_docs_list_the_rules),
      UNIT_TEST(scalars_are_compatible_within_their_groups),
      UNIT_TEST(renamed_types_are_followed_to_any_depth),
      UNIT_TEST(a_fault_in_a_cycle_reaches_all_its_members),
      UNIT_TEST(special_json_forms_count),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
