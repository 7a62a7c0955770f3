"""The inputs that the benchmark makes for itself."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Callable, Iterable, NamedTuple

THREE_LINES = 'syntax = "proto3";\npackage shop;\nmessage Order { int32 id = 1; }\n'
FIRST_NUMBER = 20_000  # Past the field numbers that protobuf keeps for itself.


def write_tree(root: Path, files: Iterable[tuple[str, bytes]]) -> list[str]:
    names = []
    for name, text in files:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(text)
        names.append(name)
    return names


def renamed_copies(name: str, text: bytes, count: int) -> Iterable[tuple[str, bytes]]:
    """Moves a file of the corpus into the folders and packages copy0, copy1 and so on."""
    mark = b"\0"
    text = re.sub(rb"(?m)^package ", b"package " + mark + b".", text)
    text = re.sub(rb'(?m)^(import (?:\w+ )?")(?!google/protobuf/)', rb"\1" + mark + b"/", text)
    text = re.sub(rb"\.(?<=[\s(<]\.)(?=google\.(?!protobuf\.)|grafeas\.)", b"." + mark + b".", text)
    text = re.sub(rb"google(?<![\w.]google)\.protobuf\.", b".google.protobuf.", text)
    return ((f"copy{i}/{name}", text.replace(mark, b"copy%d" % i)) for i in range(count))


def earlier_version(files: Iterable[tuple[str, bytes]]) -> Iterable[tuple[str, bytes]]:
    """A corpus from which the real one differs by a field's type, in every twentieth file."""
    for index, (name, text) in enumerate(files):
        yield name, text if index % 20 else re.sub(rb"(?m)^  string ", b"  double ", text, count=1)


def block(head: str, line: Callable[[int], str], count: int, tail: str = "}\n") -> dict[str, str]:
    return {"a.proto": 'syntax = "proto3";\n' + head + "".join(map(line, range(count))) + tail}


def fields(count: int) -> dict[str, str]:
    return block("message M {\n", lambda i: f"  int32 field{i} = {FIRST_NUMBER + i};\n", count)


def enum_values(count: int) -> dict[str, str]:
    return block("enum E {\n", lambda i: f"  VALUE{i} = {i};\n", count)


def reserved_ranges(count: int) -> dict[str, str]:
    numbers = range(FIRST_NUMBER + 3 * count, FIRST_NUMBER, -3)
    return block("message M {\n", lambda i: f"  reserved {numbers[i]} to {numbers[i] + 1};\n", count)


def option_statements(count: int) -> dict[str, str]:
    head = ('import "google/protobuf/descriptor.proto";\n'
            "extend google.protobuf.FileOptions { repeated string tag = 50000; }\n")
    return block(head, lambda i: f'option (tag) = "tag{i}";\n', count, "")


def one_line(count: int) -> dict[str, str]:
    return block("", lambda i: f"message M{i} {{\tint32 id = 1; /* An id. */ }} ", count, "")


def public_imports(count: int) -> dict[str, str]:
    """Each file uses a type from the far end of the chain."""
    files = {"f0.proto": 'syntax = "proto3";\nmessage M0 {}\n'}
    for i in range(1, count + 1):
        files[f"f{i}.proto" if i < count else "a.proto"] = (
            f'syntax = "proto3";\nimport public "f{i - 1}.proto";\nmessage M{i} {{ M0 m = 1; }}\n')
    return files


def errors(count: int) -> dict[str, str]:
    """Each error has many near names to suggest."""
    return block("", lambda i: f"message Order{i} {{ Ordre{i} next = 1; }}\n", count, "")


class Shape(NamedTuple):
    name: str
    make: Callable[[int], dict[str, str]]
    count: int
    status: int = 0


SHAPES = [
    Shape("fields", fields, 60_000),
    Shape("enum values", enum_values, 60_000),
    Shape("reserved ranges", reserved_ranges, 60_000),
    Shape("option statements", option_statements, 60_000),
    Shape("messages on a line", one_line, 60_000),
    Shape("public imports", public_imports, 6_000),
    Shape("errors", errors, 10_000, status=1),
]
