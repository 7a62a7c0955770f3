#!/usr/bin/env python3
"""Has protoc judge the results of `cproto migrate`. The exit status is 1 if any is wrong.

PEERS holds bin/protoc, include/ and googleapis/. SCHEMAS is a folder with the test schemas of
protobuf's own source tree. Refused files are listed with their reasons, and are no failure.

  googleapis  all of it at once, to each edition
  schemas     each file of SCHEMAS, to each edition
  cases       each valid file among the project's language cases
  encode      random messages: --encode and --decode give the same before and after
  api         with --languages, protoc's C++ and Java declare the same public API

In the first three, protoc must accept the result, `cproto breaking` must find nothing, no comment
may be lost, `patch` must make the same of the diff, and a second run must change nothing.
"""
import argparse
import codecs
import collections
import random
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from compare_codec import TYPES, Generator, Schema

EDITIONS = ("2023", "2024", "2026")
PINNED = "--languages=cpp,java,go"
API_SAMPLE = [
    "google/protobuf/test_messages_proto2.proto",
    "google/protobuf/test_messages_proto3.proto",
    "google/protobuf/map_proto2_unittest.proto",
    "google/protobuf/unittest_proto3_optional.proto",
    "google/protobuf/unittest_import.proto",
    "conformance/test_protos/test_messages_edition2023.proto",
]
STRING_OR_COMMENT = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|(//[^\n]*|/\*.*?\*/)""", re.S)


def run(command, folder, data=b""):
    return subprocess.run([str(word) for word in command], cwd=folder, input=data, capture_output=True, check=False)


def comments(data):
    text = data.decode("utf-16" if data[:2] in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "latin-1")
    text = text if "\n" in text else text.replace("\r", "\n")
    return collections.Counter(" ".join(found.split()) for found in STRING_OR_COMMENT.findall(text) if found)


def protos(folder):
    return sorted(str(path.relative_to(folder)) for path in folder.rglob("*.proto") if path.is_file())


def cpp_api(folder):
    """The declarations at the top level of each header, and in the public parts of its classes."""
    found = collections.Counter()
    for header in folder.rglob("*.pb.h"):
        owner, is_public = "", True
        for line in header.read_text(errors="replace").splitlines():
            line = line.split("//")[0].rstrip()
            if line.startswith("class ") and not line.endswith(";"):
                owner = line
            elif line == "};":
                owner, is_public = "", True
            elif line.strip() in ("public:", "private:", "protected:"):
                is_public = line.strip() == "public:"
            elif is_public and re.match(r"  [^ }]" if owner else r"[^ }#]", line) and "_internal_" not in line:
                found[owner, line] += 1
    return found


def java_api(folder):
    return collections.Counter((source.name, line.rstrip()) for source in folder.rglob("*.java")
                               for line in source.read_text(errors="replace").splitlines()
                               if line.lstrip().startswith("public "))


class Checks:
    def __init__(self, options, scratch):
        self.options, self.scratch = options, scratch
        self.cproto = Path(options.cproto).resolve()
        self.peers, self.schema_folder = Path(options.peers).resolve(), Path(options.schemas).resolve()
        self.protoc = [self.peers / "bin/protoc", "-I.", f"-I{self.peers / 'include'}"]
        self.tally = collections.Counter()

    def fail(self, what, detail=b""):
        self.tally["failed"] += 1
        print(f"FAILED {what}\n{detail[:600].decode(errors='replace')}", flush=True)

    def copy(self, folder, name):
        shutil.rmtree(self.scratch / name, ignore_errors=True)
        return Path(shutil.copytree(folder, self.scratch / name))

    def migrate(self, folder, edition, *arguments):
        return run([self.cproto, "migrate", "--edition=" + edition, *arguments], folder)

    def judge(self, label, old, files, edition, *flags):
        label = " ".join((label, "to", edition) + flags)
        new = self.copy(old, "new")
        diff = self.migrate(new, edition, "--keep-going", *flags, *files)
        written = self.migrate(new, edition, "--keep-going", "--write", *flags, *files)
        errors = [line for line in written.stderr.decode(errors="replace").splitlines() if ": warning: " not in line]
        # The proof refuses only what the plan has got wrong.
        if written.returncode not in (0, 1) or any("cannot move" not in line or " would change" in line for line in errors):
            return self.fail(f"{label}: migrate", written.stderr)
        for line in errors:
            print(f"refused {label}: {line}")
        changed = [file for file in files if (old / file).read_bytes() != (new / file).read_bytes()]
        self.tally.update(migrated=len(changed), refused=len({line.split(":")[0] for line in errors}))
        if not changed:
            return None
        patched = self.copy(old, "patched")
        run(["patch", "--binary", "-s", "-p0"], patched, diff.stdout)
        for file in changed:
            before, after = (old / file).read_bytes(), (new / file).read_bytes()
            if comments(before) != comments(after):
                self.fail(f"{label}: the comments of {file} change")
            if (patched / file).read_bytes() != after:
                self.fail(f"{label}: the diff of {file} gives another result")
        if self.migrate(new, edition, "--keep-going", *flags, *files).stdout:
            self.fail(f"{label}: a second run has more to do")
        for tool, command in (("protoc", self.protoc + ["-o", self.scratch / "out.pb"]),
                              ("breaking", [self.cproto, "breaking", "--level=json", f"--against={old}"])):
            result = run(command + files, new)
            if result.returncode:
                self.fail(f"{label}: {tool}", result.stdout + result.stderr)
        return None

    def googleapis(self):
        folder = self.peers / "googleapis"
        files = (self.peers / "googleapis.txt").read_text().split()
        for edition in EDITIONS:
            self.judge("googleapis", folder, files, edition, *[PINNED] * (edition == "2024"))

    def judge_file(self, label, folder, file):
        if run([self.cproto, "-o", self.scratch / "out.pb", file], folder).returncode == 0:
            for edition in EDITIONS:
                flags = random.Random(f"{self.options.seed} {label} {edition}").choice([[], [PINNED]])
                self.judge(label, folder, [file], edition, *flags)

    def schemas(self):
        for file in protos(self.schema_folder):
            self.judge_file(file, self.schema_folder, file)

    def cases(self):
        for path in sorted(Path(self.options.cases).glob("*.txt")):
            for block in re.split(rb"(?m)^=== ", path.read_bytes())[1:]:
                head, *parts = re.split(rb"(?m)^--- ", re.split(rb"(?m)^>>> ", block)[0])
                title = head.decode().split()
                if title[1] not in ("accept", "warn") or b"\n$" in head or not parts:
                    continue
                old = self.scratch / "case"
                shutil.rmtree(old, ignore_errors=True)
                names = [self.write_part(old, part) for part in parts]
                self.judge_file(f"{path.stem}/{title[0]}", old, names[0])

    @staticmethod
    def write_part(folder, part):
        heading, _, body = part.partition(b"\n")
        name, _, modes = heading.decode().partition(" (")
        if "escaped" in modes:
            body = codecs.escape_decode(body.replace(b"\n", b""))[0]
        times = re.search(r"times (\d+)", modes)
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        with open(folder / name, "ab") as file:
            file.write(body * (int(times[1]) if times else 1))
        return name

    def without_string_piece(self):
        """SCHEMAS without the option that would keep the largest of them from editions 2024 and 2026."""
        old = self.copy(self.schema_folder, "old")
        for file in protos(old):
            (old / file).write_bytes((old / file).read_bytes().replace(b"= STRING_PIECE", b"= STRING"))
        return old

    def migrated_closure(self, old, file, edition):
        """A copy in which the file and its imports have moved, as far as they can."""
        new = self.copy(old, "new" + edition)
        run([self.cproto, "-o", self.scratch / "out.pb", f"--dependency_out={self.scratch / 'out.d'}", file], new)
        names = re.findall(r"\S+\.proto", (self.scratch / "out.d").read_text())
        self.migrate(new, edition, "--write", "--keep-going", *(name for name in names if (new / name).is_file()))
        return new

    def encode(self):
        old = self.without_string_piece()
        for file, type_name, _ in TYPES:
            run(self.protoc + ["--include_imports", "-o", self.scratch / "set.pb", file], old)
            schema = Schema((self.scratch / "set.pb").read_bytes())
            versions = [self.migrated_closure(old, file, edition) for edition in EDITIONS]
            versions = [new for new in versions if (new / file).read_bytes() != (old / file).read_bytes()]
            decode = self.protoc + [f"--decode={type_name}", file]
            encode = self.protoc + [f"--encode={type_name}", "--deterministic_output", file]
            for index in range(self.options.count):
                data = Generator(schema, random.Random(f"{self.options.seed} {index}"), False).message(type_name, 4)
                text = run(decode, old, data).stdout
                expected = run(encode, old, text)
                for new in versions if expected.stdout else ():
                    self.tally["compared"] += 1
                    if run(encode, new, text).stdout != expected.stdout or run(decode, new, data).stdout != text:
                        self.fail(f"{type_name} in {new.name}, message {index}")

    def generated_api(self, folder, file):
        out = self.scratch / "generated"
        shutil.rmtree(out, ignore_errors=True)
        out.mkdir()
        result = run(self.protoc + [f"--cpp_out={out}", f"--java_out={out}", file], folder)
        return result, cpp_api(out) + java_api(out)

    def api(self):
        old = self.without_string_piece()
        for file in self.options.api_files or API_SAMPLE:
            result, before = self.generated_api(old, file)
            for edition in EDITIONS if result.returncode == 0 else ():
                new = self.copy(old, "new")
                if self.migrate(new, edition, "--write", PINNED, file).returncode:
                    self.tally["refused"] += 1
                    continue
                result, after = self.generated_api(new, file)
                self.tally["compared"] += 1
                if result.returncode:
                    self.fail(f"{file} to {edition}: a generator fails", result.stderr)
                elif before != after:
                    self.fail(f"{file} to {edition}: the API changes", f"{list(before - after)[:2]}\n{list(after - before)[:2]}".encode())


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    for name in ("cproto", "peers", "schemas"):
        parser.add_argument(name, metavar=name.upper())
    parser.add_argument("--checks", default="googleapis,schemas,cases,encode,api")
    parser.add_argument("--cases", default=Path(__file__).resolve().parents[2] / "testdata/language", help="a folder of case files")
    parser.add_argument("--api-files", nargs="*", help="the files of SCHEMAS whose API to compare")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, default=20, help="messages for each type")
    options = parser.parse_args()
    failures = 0
    with tempfile.TemporaryDirectory(prefix="compare-migrate-") as scratch:
        for name in options.checks.split(","):
            checks = Checks(options, Path(scratch))
            getattr(checks, name)()
            print(f"{name}: {dict(checks.tally)}", flush=True)
            failures += checks.tally["failed"]
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())
