#!/usr/bin/env python3
"""Compares `cproto breaking` with `buf breaking`, on seeded edits to real schemas.

PEERS holds bin/buf and googleapis/. SCHEMAS, if given, holds the test schemas of protobuf's own
source tree, under google/protobuf/. Each trial edits a copy, and makes two comparisons:

- Both tools read one buf.yaml for each of buf's four categories, and must give the same findings by
  rule, file and line. Every other copy has a word on each line, so that a line tells a lot.
- At each of cproto's own levels, both must report the same subjects.

A difference that docs/buf.md or docs/breaking.md does not list is printed with its edit, and the
exit status is then 1.
"""
import argparse
import collections
import difflib
import json
import os
import random
import re
import shutil
import subprocess
import sys
import tempfile

GOOGLEAPIS = ["google/pubsub/v1/schema.proto", "google/longrunning/operations.proto",
              "google/cloud/tasks/v2/target.proto", "google/rpc/error_details.proto",
              "google/logging/v2/logging.proto", "google/firestore/v1/query.proto"]
PROTOBUF = ["google/protobuf/unittest.proto", "google/protobuf/map_unittest.proto",
            "google/protobuf/test_messages_proto3.proto", "google/protobuf/unittest_proto3_optional.proto",
            "google/protobuf/test_messages_proto2.proto", "conformance/test_protos/test_messages_edition2023.proto"]
LEVELS = {"wire": "WIRE", "json": "WIRE_JSON", "source": "PACKAGE"}
CATEGORIES = ["FILE", "PACKAGE", "WIRE_JSON", "WIRE"]
SCALARS = ("int32 uint32 int64 uint64 bool sint32 sint64 fixed32 sfixed32 fixed64 sfixed64 float double "
           "string bytes").split()

# ---- Edits. Each takes the text and returns the new text, with a detail or without ----

FIELD = (r"(?m)^(?P<indent> +)(?P<label>(?:optional |required |repeated )?)(?P<type>[\w.]+|map<[^>]+>) "
         r"(?P<name>\w+) = (?P<number>\d+)(?P<options> \[[^\]]*\])?;")
VALUE = r"(?m)^(?P<indent> +)(?P<name>[A-Z]\w*) = (?P<number>\d+);"
METHOD = r"rpc (?P<name>\w+)\((?P<request>[\w. ]+)\)\s+returns \((?P<response>[\w. ]+)\)"
FREE_NUMBER = 18777


class NoPlace(Exception):
    """The file has nothing that this edit applies to."""


def pick(pattern, text, where=lambda match: True):
    matches = [match for match in re.finditer(pattern, text) if where(match)]
    if not matches:
        raise NoPlace
    return random.choice(matches)


def put(match, new, part=0):
    return match.string[:match.start(part)] + new + match.string[match.end(part):]


def block(keyword, text):
    return pick(r"(?ms)^(?P<indent> *)%s (?P<name>\w+) \{\n(?P<body>.*?)^(?P=indent)\}" % keyword, text)


def replace(pattern, part, new, where=lambda match: True):
    def edit(text):
        match = pick(pattern, text, where)
        return put(match, new.format(**match.groupdict()), part)
    return edit


def replace_block(keyword, new):
    def edit(text):
        match = block(keyword, text)
        return put(match, new.format(**match.groupdict()))
    return edit


def add_option(option, where):
    def edit(text):
        match = pick(FIELD, text, lambda field: not field["options"] and where(field))
        return put(match, "%s [%s];" % (match[0][:-1], option))
    return edit


def set_file_option(*choices):
    def edit(text):
        option = random.choice(choices)
        text = re.sub(r"(?m)^option %s =[^;]*;" % option.split()[0], "", text)
        return text + "option %s;\n" % option
    return edit


def names_of(keyword, text):
    return re.findall(r"(?m)^%s (\w+)" % keyword, text) or [pick("$^", "x")]


def change_scalar(text):
    match = pick(FIELD, text, lambda field: field["type"] in SCALARS and "default" not in field[0])
    near = [scalar for scalar in SCALARS if abs(SCALARS.index(scalar) - SCALARS.index(match["type"])) < 3]
    new = random.choice([scalar for scalar in near if scalar != match["type"]])
    return put(match, new, "type"), (match["type"], new)


def change_named_type(keyword):
    def edit(text):
        names = names_of(keyword, text)
        return put(pick(FIELD, text, lambda field: field["type"] in names), random.choice(names), "type")
    return edit


def enum_to_integer(text):
    names = names_of(" *enum", text)
    return put(pick(FIELD, text, lambda field: field["type"] in names and "default" not in field[0]), "int32", "type")


def rename_type(keyword):
    def edit(text):
        return re.sub(r"\b%s\b" % random.choice(names_of(" *" + keyword, text)), "Renamed", text)
    return edit


def swap_numbers(pattern):
    def edit(text):
        first = pick(pattern, text, lambda match: match["number"] != "0")
        second = re.compile(pattern).search(text, first.end())
        if not second or "}" in text[first.end():second.start()]:
            raise NoPlace
        text = put(second, first["number"], "number")
        return text[:first.start("number")] + second["number"] + text[first.end("number"):]
    return edit


def map_to_entries(text):
    match = pick(FIELD, text, lambda field: field["type"].startswith("map<"))
    key, value = match["type"][4:-1].split(",")
    entry = match["name"].title().replace("_", "") + "Entry"
    return put(match, "message %s { %s key = 1; %s value = 2; } repeated %s %s = %s;"
               % (entry, key, value, entry, match["name"], match["number"]))


def change_method_type(part):
    return lambda text: put(pick(METHOD, text), random.choice(names_of("message", text)), part)


def move_to_new_file(keyword):
    """The new file is imported, so what moves must not need the rest of the old one."""
    def edit(text):
        match = pick(r"(?ms)^%s \w+ \{\n.*?^\}" % keyword, text)
        header = re.findall(r"(?m)^(?:syntax|edition|package|import|option) [^;{]*;", text)
        header = [line for line in header if "java_outer_classname" not in line]
        rest = re.sub(r"(?m)^package .*;", '\\g<0> import public "moved.proto";', put(match, ""))
        return {None: rest, "moved.proto": "\n".join(header + [match[0], ""])}
    return edit


def nest_enum(text):
    match = pick(r"(?ms)^enum (?P<name>\w+) \{\n.*?^\}", text)
    rest = re.sub(r"(?<![\w.])%s\b" % match["name"], "Nest." + match["name"], put(match, ""))
    return rest + "message Nest { %s }\n" % match[0]


def proto3_to_edition(text):
    text = put(pick(r'syntax = "proto3";', text), 'edition = "2023";')
    text = re.sub(r'reserved ("\w+"(, *)?)+;', lambda match: match[0].replace('"', ""), text)
    return re.sub(r"(?m)^( +)optional ", r"\1", text) + "option features.field_presence = IMPLICIT;\n"


def is_singular(field):
    return field["label"] != "repeated " and not field["type"].startswith("map<")


def is_map(field):
    return field["type"].startswith("map<")


def is_nonzero(value):
    return value["number"] != "0"


EDITS = {
    "add field": replace(FIELD, 0, "{indent}{label}{type} {name} = {number}; {label}int32 added = %d;" % FREE_NUMBER,
                         lambda field: not field["options"]),
    "add required field": replace_block("message", "message {name} {{ required int32 added = %d;\n{body}}}" % FREE_NUMBER),
    "add value": replace_block("enum", "enum {name} {{\n{body} ADDED = %d; }}" % FREE_NUMBER),
    "delete field": replace(FIELD, 0, ""),
    "delete field, reserve number": replace(FIELD, 0, "reserved {number};"),
    "delete field, reserve both": replace(FIELD, 0, 'reserved {number}; reserved "{name}";'),
    "rename field": replace(FIELD, "name", "{name}_x", lambda field: not is_map(field)),
    "rename map": replace(FIELD, "name", "{name}_x", is_map),
    "renumber field": replace(FIELD, "number", str(FREE_NUMBER)),
    "swap field numbers": swap_numbers(FIELD),
    "change scalar": change_scalar,
    "scalar to message": lambda text: put(pick(FIELD, text, lambda field: field["type"] in SCALARS),
                                          random.choice(names_of("message", text)), "type"),
    "change message type": change_named_type("message"),
    "change enum type": change_named_type("enum"),
    "enum to integer": enum_to_integer,
    "make repeated": replace(FIELD, "label", "repeated ", is_singular),
    "make optional": replace(FIELD, "label", "optional ", lambda field: field["label"] != "optional "),
    "make required": replace(FIELD, "label", "required ", lambda field: field["label"] == "optional "),
    "drop label": replace(FIELD, "label", "", lambda field: field["label"]),
    "map to entries": map_to_entries,
    "change map value": replace(r"map<\w+, (?P<value>\w+)>", "value", "double"),
    "move into oneof": replace(FIELD, 0, "oneof added {{ {type} {name} = {number}; }}",
                               lambda field: is_singular(field) and not field["options"]),
    "dissolve oneof": replace_block("oneof", "{body}"),
    "rename oneof": replace_block("oneof", "oneof renamed {{\n{body}}}"),
    "set json_name": add_option('json_name = "other"', lambda field: True),
    "set default": add_option("default = 7", lambda field: field["type"] in SCALARS[:4]),
    "change default": replace(r"default = (?P<value>-?[\d.]+)\]", "value", "3"),
    "unpack": add_option("packed = false", lambda field: field["label"] == "repeated " and field["type"] in SCALARS),
    "set jstype": add_option("jstype = JS_STRING", lambda field: field["type"].endswith("64")),
    "set ctype": add_option("ctype = CORD", lambda field: field["type"] == "bytes"),
    "deprecate": add_option("deprecated = true", lambda field: True),
    "set implicit presence": add_option("features.field_presence = IMPLICIT", lambda field: field["type"] in SCALARS),
    "set utf8_validation": add_option("features.utf8_validation = NONE", lambda field: field["type"] == "string"),
    "set message_encoding": replace(r"message_encoding = (?P<value>LENGTH_PREFIXED)", "value", "DELIMITED"),
    "delete value": replace(VALUE, 0, "", is_nonzero),
    "delete value, reserve number": replace(VALUE, 0, "reserved {number};", is_nonzero),
    "delete value, reserve both": replace(VALUE, 0, 'reserved {number}; reserved "{name}";', is_nonzero),
    "rename value": replace(VALUE, "name", "{name}_X"),
    "renumber value": replace(VALUE, "number", str(FREE_NUMBER), is_nonzero),
    "swap value numbers": swap_numbers(VALUE),
    "drop reservation": replace(r"(?m)^ +reserved [^;]*;", 0, ""),
    "drop extension range": replace(r"(?m)^ +extensions [^;\[]*;", 0, ""),
    "delete message": replace_block("message", ""),
    "delete enum": replace_block("enum", ""),
    "rename message": rename_type("message"),
    "rename enum": rename_type("enum"),
    "delete service": replace_block("service", ""),
    "rename method": replace(METHOD, "name", "{name}X"),
    "stream request": replace(METHOD, "request", "stream {request}"),
    "stream response": replace(METHOD, "response", "stream {response}"),
    "change request": change_method_type("request"),
    "change response": change_method_type("response"),
    "set idempotency": replace(METHOD + r" \{(?P<body>)", "body", " option idempotency_level = IDEMPOTENT;"),
    "set file option": set_file_option(
        'go_package = "x"', 'java_package = "x"', 'java_outer_classname = "X"', 'csharp_namespace = "X"',
        'php_namespace = "X"', 'ruby_package = "X"', 'objc_class_prefix = "X"', 'swift_prefix = "X"',
        "optimize_for = CODE_SIZE", "cc_enable_arenas = false", "java_multiple_files = false",
        "py_generic_services = true", "java_string_check_utf8 = true"),
    "change package": replace(r"(?m)^package (?P<name>[\w.]+);", "name", "{name}.moved"),
    "delete file": lambda text: None,
}

# cproto's own levels have no counterpart for some of what these do, so only the policies are compared.
POLICY_EDITS = {
    "move message": move_to_new_file("message"),
    "move enum": move_to_new_file("enum"),
    "rename file": lambda text: {None: None, "renamed.proto": text},
    "nest enum": nest_enum,
    "delete every enum": lambda text: re.sub(r"(?ms)^( *)enum \w+ \{\n.*?^\1\}", "", re.sub(
        r"(?m)^( +(?:optional |repeated )?)(?:\w+\.)*(?:%s) " % "|".join(names_of(" *enum", text)), r"\1int32 ", text)),
    "delete extension block": replace(r"(?ms)^( *)extend [\w.]+ \{\n.*?^\1\}", 0, ""),
    "add alias": replace(VALUE, 0, "option allow_alias = true; ALIAS = {number}; {name} = {number};"),
    "rename to two aliases": replace(VALUE, 0, "option allow_alias = true; ONE = {number}; TWO = {number};"),
    "make plain": replace(FIELD, "label", "optional ", lambda field: field["label"] == "required "),
    "set legacy required": add_option("features.field_presence = LEGACY_REQUIRED", is_singular),
    "set delimited": add_option("features.message_encoding = DELIMITED", lambda field: field["type"] not in SCALARS),
    "set string piece": add_option("ctype = STRING_PIECE", lambda field: field["type"] == "string"),
    "drop field options": replace(FIELD, "options", "", lambda field: field["options"]),
    "drop file option": replace(r"(?m)^option [^;{]*;", 0, ""),
    "set file feature": set_file_option("features.utf8_validation = NONE", "features.enum_type = CLOSED",
                                        "features.json_format = LEGACY_BEST_EFFORT"),
    "set message option": replace_block("message", "message {name} {{ option no_standard_descriptor_accessor = true;\n{body}}}"),
    "set message feature": replace_block("message", "message {name} {{ option features.json_format = LEGACY_BEST_EFFORT;\n{body}}}"),
    "set enum feature": replace_block("enum", "enum {name} {{ option features.enum_type = CLOSED;\n{body}}}"),
    "change map key": replace(r"map<(?P<key>\w+),", "key", "sint64"),
    "rename group": replace(r"group (?P<name>\w+) =", "name", "{name}X"),
    "group to message": replace(r"(?s)(?P<label>\w+) group (?P<name>\w+) = (?P<number>\d+) \{", 0,
                                "{label} {name} was_group = {number}; message {name} {{"),
    "to edition": proto3_to_edition,
    "to proto2": lambda text: re.sub(r"(?m)^(  )(?=[\w.]+ \w+ = )", r"\1optional ",
                                     put(pick('"proto3"', text), '"proto2"')),
    "several": lambda text: several_edits(text, 6),
}


def several_edits(text, count):
    for _ in range(count):
        try:
            result = EDITS[random.choice([name for name in EDITS if name != "delete file"])](text)
        except NoPlace:
            continue
        text = result[0] if isinstance(result, tuple) else result
    return text


def spread(text):
    """Puts each word on a line of its own."""
    return re.sub(r"""//.*|/\*[\s\S]*?\*/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|( +|(?<=\())""",
                  lambda match: match[0] if match[1] is None else "\n", text)


# ---- Comparing ----

# cproto reports a change once, under the gravest rule, so rules are compared by subject.
SUBJECTS = [("field deleted", r"FIELD_NO_DELETE"), ("value deleted", r"ENUM_VALUE_NO_DELETE"),
            ("field name", r"FIELD_SAME_(NAME|JSON_NAME|NUMBER)"), ("value name", r"ENUM_VALUE_SAME_"),
            ("field type", r"FIELD_(SAME|\w+_COMPATIBLE)_TYPE"), ("method type", r"RPC_\w+_TYPE"),
            ("cardinality", r"FIELD_\w+_CARDINALITY|FIELD_SAME_ONEOF|MESSAGE_SAME_REQUIRED"),
            ("utf8", r"FIELD_\w+_UTF8"), ("definition deleted", r"PACKAGE_|RPC_NO_DELETE")]


def subject_of(rule):
    return next((subject for subject, pattern in SUBJECTS if re.match(pattern, rule)), rule)


def explain(edit, detail, level, tool, subject):
    """The row of docs/breaking.md under which only `tool` reports `subject`, or None."""
    if edit == "change package":
        return "a package changes"
    if tool == "cproto":
        if subject == "definition deleted" and edit in ("delete service", "rename method", "delete file"):
            return "a service or a method is deleted"
        if subject in ("field name", "value name") and edit.startswith("swap") and level == "wire":
            return "numbers are swapped"
        if subject == "value name" and detail == "alias" and edit == "renumber value" and level == "wire":
            return "one of several aliases is renumbered"
        if subject == "field name" and detail == "extension" and edit in ("renumber field", "swap field numbers"):
            return "an extension is renumbered"
        return None
    if subject in ("field type", "method type") and level != "source":
        if edit in ("rename message", "rename enum", "change message type", "change enum type", "change request",
                    "change response", "swap field numbers"):
            return "another type has a compatible structure"
        if level == "wire" and (edit == "enum to integer" or detail == ("bytes", "string")):
            return "enum and integer, or bytes and string"
    if subject in ("field type", "definition deleted") and detail == "map":
        return "a map is renamed or deleted"
    if subject == "cardinality" and edit == "rename oneof":
        return "a oneof is renamed"
    return None


def findings(command, folder):
    """The errors, as (rule, file, line). buf gives no file for what went with its own."""
    result = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    if result.returncode not in (0, 1, 100) or (result.returncode and not result.stdout):
        sys.exit("%s failed: %s" % (command[0], result.stderr))
    found = set()
    for each in map(json.loads, result.stdout.splitlines()):
        path = os.path.normpath(os.path.join(folder, each.get("path", "")))
        is_present = path.startswith(folder + os.sep) and os.path.exists(path)
        if each.get("severity", "error") == "error":
            found.add((each["type"], each["path"], each["start_line"]) if is_present else (each["type"], "", 1))
    return found


def rules_of(found):
    return {rule for rule, _, _ in found}


def copy_with_imports(root, name, folder):
    source, target = os.path.join(root, name), os.path.join(folder, name)
    if os.path.exists(source) and not os.path.exists(target):
        os.makedirs(os.path.dirname(target), exist_ok=True)
        with open(source, encoding="utf-8") as file:
            text = file.read().replace("option message_set_wire_format = true;", "")  # buf refuses these.
        with open(target, "w", encoding="utf-8") as file:
            file.write(text)
        for imported in re.findall(r'(?m)^import (?:public )?"(.*)"', text):
            copy_with_imports(root, imported, folder)


class Schema:
    """One file with its imports, in an old and a new copy."""

    def __init__(self, root, name, folder, tools):
        self.tools, self.old, self.new = tools, folder + "/old", folder + "/new"
        self.image, self.name, self.added = folder + "/old.binpb", name, []
        copy_with_imports(root, name, self.old)
        with open(self.old + "/spare.proto", "w", encoding="utf-8") as file:
            file.write('syntax = "proto3";')  # buf refuses a folder from which the last file was deleted.
        shutil.copytree(self.old, self.new)
        subprocess.run([tools.buf, "build", "-o", self.image], cwd=self.old, check=True)
        with open(os.path.join(self.new, name), encoding="utf-8") as file:
            self.text = file.read()

    def write(self, files):
        """Takes each file's text by name. The name None is the schema's own; the text None deletes."""
        for path in self.added:
            os.remove(path)
        self.added = [os.path.join(self.new, name) for name in files if name]
        for name, text in files.items():
            path = os.path.join(self.new, name or self.name)
            with open(path, "w", encoding="utf-8") as file:
                file.write(text or "")
            if text is None:
                os.remove(path)

    def set_policy(self, categories):
        with open(self.new + "/buf.yaml", "w", encoding="utf-8") as file:
            file.write("version: %s\nbreaking:\n  use: [%s]\n" % (self.tools.version, ", ".join(categories)))

    def cproto(self, flag):
        return findings([self.tools.cproto, "breaking", "--against=" + self.old, flag, "--error_format=json"], self.new)

    def buf(self):
        """One run has all four categories, since buf is slow and its rules do not affect each other."""
        self.set_policy(CATEGORIES)
        return findings([self.tools.buf, "breaking", "--against", self.image, "--exclude-imports",
                         "--error-format=json"], self.new)


def edit_until_valid(schemas, edit):
    """Returns a schema with the edit made, its new text, and the edit's detail; or None."""
    for _ in range(60):
        schema = random.choice(schemas)
        try:
            result = {**EDITS, **POLICY_EDITS}[edit](schema.text)
        except NoPlace:
            continue
        files, detail = result if isinstance(result, tuple) else (result, None)
        files = files if isinstance(files, dict) else {None: files}
        text = files[None]
        if random.random() < 0.5:
            files = {name: each and spread(each) for name, each in files.items()}
        schema.write(files)
        if text != schema.text and "COMPILE" not in rules_of(schema.cproto("--level=wire")):
            return schema, text, detail or first_change(schema.text, text)
        schema.write({None: schema.text})
    return None


def first_change(before, after):
    """What kind of field or value an edit starts in, if that matters."""
    same = os.path.commonprefix([before, after or ""])
    if re.match(r" *map<", before[same.rfind("\n") + 1:]):
        return "map"
    if re.search(r"allow_alias = true;[^}]*$", same):
        return "alias"
    return "extension" if re.search(r"extend [\w.]+ \{[^}]*$", same) else None


def compare_policies(schema, theirs, categories, tally):
    """Returns the differences."""
    faults = []
    for category in CATEGORIES:
        schema.set_policy([category])
        said = {"cproto": schema.cproto("--config=buf.yaml"),
                "buf": {each for each in theirs if category in categories[each[0]]}}
        for tool, other in (("cproto", "buf"), ("buf", "cproto")):
            faults += ["%s: only %s reports %s at %s:%d" % (category, tool, *each)
                       for each in sorted(said[tool] - said[other])[:3]]
        tally["%s: findings that both give" % category] += len(said["cproto"] & said["buf"])
    return faults


def compare_levels(schema, edit, detail, theirs, categories, tally):
    """Returns the differences that have no explanation."""
    faults, included = [], set()
    for level, category in LEVELS.items():
        included.add(category)
        said = {"cproto": {subject_of(rule) for rule in rules_of(schema.cproto("--level=" + level))},
                "buf": {subject_of(rule) for rule in rules_of(theirs) if categories[rule] & included}}
        reasons = set()
        for tool, other in (("cproto", "buf"), ("buf", "cproto")):
            for subject in sorted(said[tool] - said[other]):
                reason = explain(edit, detail, level, tool, subject)
                reasons.add(reason or "UNEXPLAINED")
                if not reason:
                    faults.append("%s: only %s reports %s" % (level, tool, subject))
        tally["%-6s %s" % (level, ", ".join(sorted(reasons)) or "the same")] += 1
    return faults


def compare(schema, edit, detail, categories, tally):
    theirs = schema.buf()
    if "COMPILE" in rules_of(theirs):
        tally["refused by buf"] += 1
        return []
    faults = compare_policies(schema, theirs, categories, tally)
    if edit in EDITS and schema.tools.version == "v2":
        faults += compare_levels(schema, edit, detail, theirs, categories, tally)
    return faults


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cproto", type=os.path.abspath)
    parser.add_argument("peers", metavar="PEERS", type=os.path.abspath)
    parser.add_argument("schemas", metavar="SCHEMAS", nargs="?")
    parser.add_argument("--rounds", type=int, default=6, help="how often each kind of edit is made")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", default="", help="make only the edits with this in their name")
    parser.add_argument("--version", choices=["v1", "v2"], default="v2", help="of buf.yaml")
    tools = parser.parse_args()
    tools.buf = tools.peers + "/bin/buf"
    random.seed(tools.seed)
    listing = subprocess.check_output([tools.buf, "config", "ls-breaking-rules", "--version=" + tools.version,
                                       "--format=json"])
    categories = {rule["id"]: set(rule["categories"]) for rule in map(json.loads, listing.splitlines())}
    sources = [(tools.peers + "/googleapis", name) for name in GOOGLEAPIS]
    sources += [(tools.schemas, name) for name in PROTOBUF if tools.schemas]
    tally = collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        schemas = [Schema(root, name, "%s/%d" % (folder, i), tools) for i, (root, name) in enumerate(sources)]
        for edit in [edit for edit in [*EDITS, *POLICY_EDITS] if tools.only in edit] * tools.rounds:
            made = edit_until_valid(schemas, edit)
            if not made:
                tally["no place for: " + edit] += 1
                continue
            schema, text, detail = made
            faults = compare(schema, edit, detail, categories, tally)
            schema.write({None: schema.text})
            tally["edits"] += 1
            if faults:
                tally["edits with faults"] += 1
                lines = difflib.unified_diff(schema.text.splitlines(), (text or "").splitlines(), n=0, lineterm="")
                print("\n  ".join([edit + " in " + os.path.basename(schema.name), *faults, *list(lines)[2:10]]), flush=True)
    for what, count in sorted(tally.items()):
        print("%5d  %s" % (count, what))
    return 1 if tally["edits with faults"] else 0


if __name__ == "__main__":
    sys.exit(main())
