"""Generates code for awkward schemas, and has Python, Ruby, RBS and PHP load it.

Their names, comments, options and file names come from the lists in $AWKWARD_PIECES. No `canary`
exists, so a piece that became code would fail; and each string must read back as it was written.
$CPROTO_SEED picks other schemas.
"""

from __future__ import annotations

import argparse
import ast
import codecs
import json
import os
import random
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

SCHEMA_COUNT = 60

IMPORTED = 'syntax = "proto2"; package base{index}; {comment} message Base {{}}'

MAIN = """
    syntax = "proto2"; package main{index}; import public {imported};
    {comment} message {message} {{
      {comment} optional bytes {field} = 1 [default = {default}];
      {comment} oneof {name} {{ {comment} .base{index}.Base {name} = 2; int32 {name} = 3; }}
      {comment} repeated .main{index}.{message} {name} = 4;
      {comment} message {name} {{}}
    }}
    {comment} service {service} {{
      {comment} rpc {method}(stream .main{index}.{message}) returns (.base{index}.Base);
    }}
"""

# PHP has no proto2 enums.
ENUMS = """
    syntax = "proto3"; package enums{index};
    {comment} enum {name} {{ {comment} {name} = 0; }}
    message {name} {{ {comment} enum {name} {{ {comment} {name} = 0; }} }}
"""

LOAD_PYTHON = """
import importlib, json, os, sys
from unittest.mock import MagicMock
for case in json.load(sys.stdin):
    def load(file, suffix):
        stem = os.fsdecode(bytes.fromhex(case[file]))[:-len(".proto")].replace("-", "_")
        return importlib.import_module("out." + stem + suffix)
    load("enums", "_pb2")
    module, rpc = load("main", "_pb2"), load("main", "_pb2_grpc")
    message = getattr(module, case["message"])()
    assert getattr(message, case["field"]).hex() == case["default"], case
    assert module.Base.DESCRIPTOR.file.name, case

    service, method, channel = case["service"], case["method"], MagicMock()
    getattr(getattr(rpc, service + "Stub")(channel), method)
    assert channel.stream_unary.call_args.args == (f"/main{case['index']}.{service}/{method}",), case
    getattr(rpc, f"add_{service}Servicer_to_server")(getattr(rpc, service + "Servicer")(), MagicMock())
    assert service == "grpc" or service[0] == "_" or getattr(getattr(rpc, service), method), case
"""

LOAD_RUBY = r"""
require "json"
require "rbs"
JSON.parse($stdin.read).each do |c|
  %w[enums main].each { require File.expand_path("out/#{[c[_1]].pack('H*').delete_suffix('.proto')}_pb") }
  type = Google::Protobuf::DescriptorPool.generated_pool.lookup("main#{c['index']}.#{c['message']}")
  raise c.inspect unless type.lookup(c["field"]).default.unpack1("H*") == c["default"]
end
Dir.children("out").grep(/_services_pb\.rb\z/).each { require File.expand_path("out/#{_1}") }
Dir.children("out").grep(/\.rbs\z/).each { RBS::Parser.parse_signature(File.read("out/#{_1}", encoding: "UTF-8")) }
"""

LOAD_PHP = r"""
spl_autoload_register(function ($class) {
    $name = strtr($class, '\\', '/') . '.php';
    if ($file = is_file("out/$name") ? "out/$name" : stream_resolve_include_path($name)) require_once $file;
});
foreach (new RecursiveIteratorIterator(new RecursiveDirectoryIterator('out')) as $file)
    if (str_ends_with($file, '.php')) require_once $file;
foreach (json_decode(file_get_contents('php://stdin')) as $case) {
    $class = "Main$case->index\\$case->message";
    $class = is_file('out/' . strtr($class, '\\', '/') . '.php') ? $class : "Main$case->index\\PB$case->message";
    $getter = 'get' . str_replace('_', '', $case->field);
    if (bin2hex((new $class())->$getter()) !== $case->default) throw new Exception(json_encode($case));
}
"""


def read_pieces(name: str) -> list[bytes]:
    lines = Path(os.environ["AWKWARD_PIECES"], name).read_bytes().splitlines()
    return [codecs.escape_decode(line)[0] for line in lines]


def literal(text: bytes) -> str:
    return '"' + "".join(f"\\{byte:03o}" for byte in text) + '"'


@dataclass
class Maker:
    """Makes one schema. As a mapping for format_map(), it gives a new name or comment each time."""

    index: int
    generator: random.Random
    has_plain_file_names: bool

    def __post_init__(self):
        self.texts = read_pieces("texts")
        # PHP would give names that differ only in case or underscores the same accessors.
        names = self.generator.sample(read_pieces("names"), k=30)
        self.names = list({name.lower().replace(b"_", b""): name.decode() for name in names}.values())

        self.files = {role: self.file_name(role) for role in ("base", "main", "enums")}
        self.chosen = {role: self.names.pop() for role in ("message", "field", "service", "method")}
        self.default = self.text()

    def text(self) -> bytes:
        return b"".join(self.generator.choices(self.texts, k=self.generator.randint(1, 6)))

    def file_name(self, role: str) -> bytes:
        """The runtimes want names in UTF-8, and the command line gives a meaning to a few characters."""
        text = b"" if self.has_plain_file_names else self.text().decode(errors="ignore").encode()
        return b"%s%d_x%s.proto" % (role.encode(), self.index, text.translate(None, b"./\\*?"))

    def __getitem__(self, key: str) -> object:
        if key == "name":
            return self.names.pop()
        if key == "comment":
            return "".join(f"\n//{line}\n" for line in self.text().decode("latin-1").split("\n"))
        fixed = {"index": self.index, "imported": literal(self.files["base"]), "default": literal(self.default)}
        return {**fixed, **self.chosen}[key]

    def write(self, folder: Path) -> dict:
        """Returns what the loaders need to know."""
        for role, template in (("base", IMPORTED), ("main", MAIN), ("enums", ENUMS)):
            (folder / os.fsdecode(self.files[role])).write_bytes(template.format_map(self).encode("latin-1"))
        files = {role: name.hex() for role, name in self.files.items()}
        return {"index": self.index, "default": self.default.hex(), **files, **self.chosen}


def run(command: list, folder: Path, cases: list[dict]) -> None:
    """The loaders print nothing, unless a piece has ended PHP's code."""
    done = subprocess.run(command, cwd=folder, input=json.dumps(cases).encode(), capture_output=True)
    if done.returncode or done.stdout:
        sys.exit(f"{command[0]} failed:\n{(done.stdout + done.stderr).decode(errors='replace')[-3000:]}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cproto")
    parser.add_argument("--stubs", type=os.path.abspath, help="only write Python's stubs, into this folder")
    options = parser.parse_args()
    generator = random.Random(int(os.environ.get("CPROTO_SEED", "1")))

    with tempfile.TemporaryDirectory() as work:
        folder = Path(work)
        for name in ("proto", "out"):
            (folder / name).mkdir()
        cases = [Maker(i, generator, bool(options.stubs)).write(folder / "proto") for i in range(SCHEMA_COUNT)]
        inputs = sorted(os.listdir(folder / "proto"))

        out = options.stubs or "out"
        flags = [f"--{name}_out=relative_imports,init_files:{out}" for name in ("python", "pyi", "grpc_python")]
        if not options.stubs:
            flags += ["--ruby_out=relative_imports:out", "--grpc_ruby_out=relative_imports:out"]
            flags += ["--rbs_out=out", "--php_out=out"]
        run([options.cproto, "--protoc=none", "-Iproto", *flags, *inputs], folder, [])
        if options.stubs:
            return

        for stub in (folder / "out").glob("*.pyi"):
            ast.parse(stub.read_bytes(), stub.name)
        for back_end in ("cpp", "python"):
            os.environ["PROTOCOL_BUFFERS_PYTHON_IMPLEMENTATION"] = back_end
            run([sys.executable, "-c", LOAD_PYTHON], folder, cases)
        run(["ruby", "-W0", "-EUTF-8", "-e", LOAD_RUBY], folder, cases)
        run(["php", "-d", "error_reporting=E_ALL&~E_DEPRECATED", "-r", LOAD_PHP], folder, cases)


if __name__ == "__main__":
    main()
