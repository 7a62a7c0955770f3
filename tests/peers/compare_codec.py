#!/usr/bin/env python3
"""Compares cproto's message codec with protoc's and buf's, on seeded random messages.

SCHEMAS is a folder with the test schemas of protobuf's own source tree, under google/protobuf/ and
conformance/. Each input on which the tools disagree is saved, and the exit status is then 1.

  decode   well-formed, odd and damaged bytes: --decode and --decode_raw print the same
  encode   text, whole and damaged: --encode writes the same
  json     binary to JSON and back is unchanged; the JSON equals buf's as a value; buf's reads back
"""
import argparse
import json
import os
import random
import re
import struct
import subprocess
import sys
import tempfile

# The file, the type, and whether buf can convert it.
TYPES = [
    ("google/protobuf/test_messages_proto3.proto", "protobuf_test_messages.proto3.TestAllTypesProto3", True),
    ("google/protobuf/test_messages_proto2.proto", "protobuf_test_messages.proto2.TestAllTypesProto2", False),
    ("google/protobuf/test_messages_proto2.proto", "protobuf_test_messages.proto2.TestAllRequiredTypesProto2", False),
    ("conformance/test_protos/test_messages_edition2023.proto", "protobuf_test_messages.editions.TestAllTypesEdition2023", True),
    ("google/protobuf/unittest.proto", "proto2_unittest.TestAllTypes", True),
    ("google/protobuf/unittest.proto", "proto2_unittest.TestAllExtensions", True),
    ("google/protobuf/unittest.proto", "proto2_unittest.TestPackedExtensions", True),
    ("google/protobuf/unittest_well_known_types.proto", "proto2_unittest.TestWellKnownTypes", True),
    ("google/protobuf/map_unittest.proto", "proto2_unittest.TestMap", True),
    ("google/protobuf/map_proto2_unittest.proto", "proto2_unittest.TestEnumMap", True),
    ("google/protobuf/unittest_mset.proto", "proto2_unittest.TestMessageSetContainer", False),
]
DOUBLE, FLOAT, INT64, UINT64, INT32, FIXED64, FIXED32, BOOL, STRING, GROUP, MESSAGE, BYTES, UINT32, \
    ENUM, SFIXED32, SFIXED64, SINT32, SINT64 = range(1, 19)
NARROW = (INT32, UINT32, SINT32, FIXED32, SFIXED32)
REQUIRED, REPEATED = 2, 3
WORDS = ["", "a", "b", "gift", "caf\u00e9", "\U0001f600", 'q"\\\'', "\n\t\x00\x7f", "<&>\u2028", "hi", "x" * 130]
TEXT_SCRAPS = ["{", "}", "<", ">", "[", "]", ":", ",", ";", "-", "+", ".", "0", "-0", "1", "0x1F", "017", "08", "1.", ".5",
               "1e5", "1f", "1.5F", "0f", "1e", "inf", "-inf", "nan", "Infinity", "true", "t", "False", '""', "'a'",
               '"\\x"', '"\\400"', '"\\ud800"', '"\\U00110000"', "#", "\n", "/", "//", "\\", "[]", "{}", "\0", "\f",
               "2147483648", "-2147483649", "4294967296", "18446744073709551616", "FOO", "key", "value",
               "reserved_field", "[type.googleapis.com/google.protobuf.Any]", "\xe9"]


def varint(value):
    value &= 2**64 - 1
    out = bytearray()
    while value >= 128:
        out.append(value & 127 | 128)
        value >>= 7
    return bytes(out + bytes([value]))


def sized(number, data):
    return varint(number << 3 | 2) + varint(len(data)) + data


def grouped(number, data):
    return varint(number << 3 | 3) + data + varint(number << 3 | 4)


def parse(data):
    """A descriptor's fields, as lists by number."""
    fields, at = {}, 0

    def take():
        nonlocal at
        value = shift = 0
        while True:
            value |= (data[at] & 127) << shift
            at, shift = at + 1, shift + 7
            if data[at - 1] < 128:
                return value

    while at < len(data):
        tag = take()
        value = take() if tag & 7 in (0, 2) else {1: 8, 5: 4}[tag & 7]
        if tag & 7:
            value, at = data[at:at + value], at + value
        fields.setdefault(tag >> 3, []).append(value)
    return fields


def one(fields, number, default=b""):
    return fields.get(number, [default])[-1]


class Schema:
    """Messages as lists of (number, label, type, type name), extensions included."""

    def __init__(self, descriptor_set):
        self.fields, self.enums, self.sets, self.entries = {}, {}, set(), set()
        for file in map(parse, parse(descriptor_set)[1]):
            inherited = one(parse(one(parse(one(file, 8)), 50)), 5, 0)
            self.add_scope(one(file, 2).decode(), file, (4, 5, 7), inherited)

    def add_scope(self, scope, holder, numbers, inherited):
        messages, enums, extensions = (map(parse, holder.get(number, [])) for number in numbers)
        for enum in enums:
            self.enums[f"{scope}.{one(enum, 1).decode()}"] = [one(parse(value), 2, 0) for value in enum[2]]
        for field in extensions:
            self.add_field(one(field, 2).decode()[1:], field, inherited)
        for message in messages:
            name = f"{scope}.{one(message, 1).decode()}"
            options = parse(one(message, 7))
            if one(options, 1):
                self.sets.add(name)
            if one(options, 7):
                self.entries.add(name)
            self.fields.setdefault(name, [])
            for field in map(parse, message.get(2, [])):
                self.add_field(name, field, 1 if name in self.entries else inherited)
            self.add_scope(name, message, (3, 4, 6), inherited)

    def add_field(self, owner, field, inherited):
        kind, type_name = one(field, 5), one(field, 6).decode()[1:]
        is_delimited = one(parse(one(parse(one(field, 8)), 21)), 5, inherited) == 2
        if kind == MESSAGE and is_delimited and not type_name.endswith("Entry"):
            kind = GROUP
        self.fields.setdefault(owner, []).append((one(field, 3), one(field, 4), kind, type_name))


class Generator:
    """Random messages. Odd ones have what JSON cannot hold, and what parsers may refuse."""

    def __init__(self, schema, rng, is_odd):
        self.schema, self.rng, self.is_odd = schema, rng, is_odd

    def odd(self, chance):
        return self.is_odd and self.rng.random() < chance

    def integer(self, bits):
        rng = self.rng
        return rng.choice([0, 1, 2, -1, 2**(bits - 1), 2**(bits - 1) - 1, rng.getrandbits(rng.randint(1, bits))]) % 2**bits

    def floating(self, code):
        rng = self.rng
        value = rng.choice([0.0, -0.0, 0.1, 1e21, 1e-7, float("inf"), float("-inf"), float("nan"), 2.0**rng.randint(-140, 127),
                            round(rng.uniform(-1000, 1000), rng.randint(0, 6)), rng.random() * 10**rng.randint(-10, 25),
                            struct.unpack(code, rng.randbytes(struct.calcsize(code)))[0]])
        return struct.pack(code, value if value == value else float("nan"))

    def number(self, kind, type_name):
        """The wire type and the bytes."""
        if kind in (DOUBLE, FLOAT):
            return (1, self.floating("<d")) if kind == DOUBLE else (5, self.floating("<f"))
        if kind in (FIXED64, SFIXED64):
            return 1, struct.pack("<Q", self.integer(64))
        if kind in (FIXED32, SFIXED32):
            return 5, struct.pack("<I", self.integer(32))
        if self.odd(0.3):
            return 0, varint(self.integer(64))
        if kind in (ENUM, BOOL):
            return 0, varint(self.rng.choice(self.schema.enums.get(type_name, [0, 1])))
        return 0, varint(self.integer(32 if kind in NARROW else 64))

    def unknown(self, number, depth):
        inner = self.unknown(self.rng.randint(1, 4), depth - 1) if depth > 0 else b""
        tag = lambda wire_type: varint(number << 3 | wire_type)
        return self.rng.choice([tag(0) + varint(self.integer(64)), tag(1) + self.rng.randbytes(8), tag(5) + self.rng.randbytes(4),
                                sized(number, inner), sized(number, self.rng.randbytes(2)), grouped(number, inner)])

    def set_item(self, number, payload):
        parts = [b"\x10" + varint(number), sized(3, payload)]
        while self.odd(0.3):
            parts.append(self.rng.choice([b"\x10" + varint(self.integer(64)), self.unknown(self.rng.randint(1, 4), 1)]))
        if self.odd(0.5):
            self.rng.shuffle(parts)
        return grouped(1, b"".join(parts[self.odd(0.1):]))

    def record(self, owner, field, depth):
        number, label, kind, type_name = field
        if self.odd(0.06):
            return self.unknown(self.rng.choice([number, self.rng.randint(1, 2**29 - 1)]), 2)
        if kind in (MESSAGE, GROUP):
            payload = self.message(type_name, depth - 1)
            if owner in self.schema.sets and not self.odd(0.1):
                return self.set_item(number, payload)
            return (grouped if kind == GROUP else sized)(number, payload)
        if kind in (STRING, BYTES):
            is_raw = kind == BYTES or self.odd(0.05)
            return sized(number, self.rng.randbytes(self.rng.randint(0, 7)) if is_raw else self.rng.choice(WORDS).encode())
        if label == REPEATED and self.rng.random() < 0.5:
            return sized(number, b"".join(self.number(kind, type_name)[1] for _ in range(self.rng.randint(0, 4))))
        wire_type, data = self.number(kind, type_name)
        return varint(number << 3 | wire_type) + data

    def well_known(self, name, depth):
        """A value that JSON can hold, or None if any will do."""
        rng = self.rng
        nanos = rng.choice([0, 5 * 10**8, 1000, rng.randrange(10**9)])
        if name == "Timestamp":
            return b"\x08" + varint(rng.randint(-62135596800, 253402300799)) + b"\x10" + varint(nanos)
        if name == "Duration":
            sign = rng.choice([1, -1])
            return b"\x08" + varint(sign * rng.choice([0, rng.randint(0, 315576000000)])) + b"\x10" + varint(sign * nanos)
        if name == "FieldMask":
            return b"".join(sized(1, path) for path in rng.sample([b"a", b"user_id.x1", b"a_b_c"], rng.randint(0, 3)))
        if name == "Any":
            inner = "google.protobuf." + rng.choice(["Duration", "Value", "Any", "Int64Value", "Struct"])
            inner = rng.choice([inner, rng.choice(sorted(set(self.schema.fields) - self.schema.entries))])
            return sized(1, b"type.googleapis.com/" + inner.encode()) + sized(2, self.message(inner, depth - 1))
        if name == "Value":
            field = rng.choice(self.schema.fields["google.protobuf.Value"][:6 if depth > 0 else 4])
            return b"\x11" + struct.pack("<d", rng.uniform(-9, 9)) if field[2] == DOUBLE else self.record(name, field, depth)
        return None

    def message(self, name, depth):
        if name.startswith("google.protobuf.") and not self.is_odd:
            special = self.well_known(name.rsplit(".", 1)[1], depth)
            if special is not None:
                return special
        fields = self.schema.fields[name]
        is_entry = name in self.schema.entries
        chosen = [field for field in fields if (is_entry or field[1] == REQUIRED) and depth > -3 and not self.odd(0.1)]
        if fields and depth > 0 and (not is_entry or self.odd(0.3)):
            for field in self.rng.choices(fields, k=self.rng.randint(0, min(depth**3, 2 * len(fields)))):
                is_repeatable = field[1] == REPEATED or self.odd(0.3)
                if is_repeatable or field not in chosen:
                    chosen += [field] * (self.rng.randint(1, 3) if is_repeatable else 1)
        self.rng.shuffle(chosen)
        return b"".join(self.record(name, field, depth) for field in chosen)


def damage_bytes(rng, data):
    at = rng.randint(0, len(data))
    return data[:at] + rng.choice([b"", rng.randbytes(1), b"\x80", b"\xff" * 5]) + data[at + rng.randint(0, 1):]


def damage_text(rng, text):
    tokens = re.findall(r'"(?:\\.|[^"\\])*"|[\w.+-]+|\s+|.', text.decode()) or [""]
    for _ in range(rng.randint(1, 2)):
        at = rng.randrange(len(tokens))
        scrap = rng.choice([rng.choice(TEXT_SCRAPS)] * 3 + [rng.choice(tokens), ""])
        tokens[at] = rng.choice([scrap, scrap, tokens[at] + scrap, scrap + " " + tokens[at]])
    return "".join(tokens).encode("latin-1")


def shuffle_text(rng, text):
    blocks = re.findall(rb"(?m)^\S.*\{\n(?: .*\n)*\}\n|^\S.*\n", text)
    blocks = [block for block in blocks if not block[:1].isdigit()]
    rng.shuffle(blocks)
    return b"".join(blocks)


def run(command, data=b""):
    return subprocess.run(command, input=data, capture_output=True, check=False)


class Comparison:
    def __init__(self, options, file, type_name):
        self.options, self.type_name = options, type_name
        self.inputs = ["-I" + options.schemas, file]
        self.set_path = os.path.join(options.keep, "set.binpb")
        subprocess.run([options.protoc, "--include_imports", "-o", self.set_path] + self.inputs,
                       check=True, capture_output=True)
        with open(self.set_path, "rb") as descriptor_set:
            self.schema = Schema(descriptor_set.read())
        self.failures = self.accepted = 0

    def fail(self, what, data):
        self.failures += 1
        descriptor, path = tempfile.mkstemp(dir=self.options.keep)
        with os.fdopen(descriptor, "wb") as saved:
            saved.write(data)
        print(f"{what}: {' '.join(self.inputs)} < {path}")

    def protoc(self, mode, data):
        return run([self.options.protoc, f"--{mode}={self.type_name}"] + self.inputs, data)

    def compare(self, arguments, data):
        theirs, ours = (run([tool] + arguments, data) for tool in (self.options.protoc, self.options.cproto))
        verdicts = [(result.returncode, result.stdout, not result.returncode and b"required field" in result.stderr)
                    for result in (theirs, ours)]
        self.accepted += theirs.returncode == 0
        if verdicts[0] != verdicts[1] and (theirs.returncode >= 0 or ours.returncode < 0):
            self.fail(" ".join(argument for argument in arguments if argument not in self.inputs), data)

    def decode(self, rng):
        data = Generator(self.schema, rng, True).message(self.type_name, rng.randint(2, 3))
        data = damage_bytes(rng, data) if rng.random() < 0.3 else data
        self.compare([f"--decode={self.type_name}"] + self.inputs if rng.random() < 0.9 else ["--decode_raw"], data)

    def encode(self, rng):
        data = Generator(self.schema, rng, False).message(self.type_name, rng.randint(2, 3))
        text = shuffle_text(rng, self.protoc("decode", data).stdout)
        text = damage_text(rng, text) if rng.random() < 0.7 else text
        self.compare([f"--encode={self.type_name}"] + ["--deterministic_output"] * rng.randint(0, 1) + self.inputs, text)

    def convert(self, source, target, data, *flags):
        return run([self.options.cproto, "convert", "--type=" + self.type_name, "--from=" + source, "--to=" + target,
                    *flags] + self.inputs, data)

    def json(self, rng):
        data = Generator(self.schema, rng, False).message(self.type_name, 4)
        theirs = run([self.options.buf, "convert", self.set_path, "--type", self.type_name, "--to", "-#format=json"], data)
        ours = self.convert("binary", "json", data)
        if theirs.returncode or ours.returncode:
            # A missing required field is an error to buf, and a warning here.
            if not (theirs.returncode and (ours.returncode or b"required field" in ours.stderr)):
                self.fail(f"only one converts {self.type_name}", data)
            return
        self.accepted += 1
        if json.loads(ours.stdout) != json.loads(theirs.stdout):
            self.fail(f"the JSON of {self.type_name} differs", data)
        reread = self.convert("binary", "json", self.convert("json", "binary", theirs.stdout).stdout)
        if reread.returncode or json.loads(reread.stdout) != json.loads(theirs.stdout):
            self.fail(f"buf's JSON of {self.type_name} is misread", data)

        # The random bytes are out of order and repeat keys; protoc vouches for their tidy form.
        tidy = self.convert("json", "binary", ours.stdout).stdout
        flags = rng.sample(["--print_defaults", "--original_names", "--enums_as_numbers", "--layout=indented"], rng.randint(0, 4))
        back = self.convert("json", "binary", self.convert("binary", "json", tidy, *flags).stdout).stdout
        by_protoc = self.protoc("encode", self.protoc("decode", tidy).stdout).stdout
        again = self.convert("json", "binary", self.convert("binary", "json", by_protoc, *flags).stdout).stdout
        if back != tidy or again != by_protoc or len(tidy) != len(by_protoc):
            self.fail(f"{self.type_name} changes on the way back, with {flags}", data)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("cproto", "buf", "protoc", "schemas"):
        parser.add_argument(name, metavar=name.upper())
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=50, help="messages for each type and check")
    parser.add_argument("--checks", default="decode,encode,json")
    parser.add_argument("--only", default="", help="a part of the type's name")
    options = parser.parse_args()
    options.keep = tempfile.mkdtemp(prefix="compare-codec-")
    failures = 0
    for file, type_name, suits_buf in TYPES:
        for check in options.checks.split(","):
            if options.only not in type_name or (check == "json" and not suits_buf):
                continue
            comparison = Comparison(options, file, type_name)
            for index in range(options.count):
                getattr(comparison, check)(random.Random(f"{options.seed} {check} {type_name} {index}"))
            print(f"{check} {type_name}: {comparison.accepted} of {options.count} valid, {comparison.failures} differ", flush=True)
            failures += comparison.failures
            os.remove(comparison.set_path)
    if not failures:
        os.rmdir(options.keep)
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
