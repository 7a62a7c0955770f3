"""The language server beside buf's, with pubsub.proto open. Needs Linux's /proc."""

from __future__ import annotations

import itertools
import json
import os
import re
import subprocess
import time
from pathlib import Path
from typing import Callable
from urllib.parse import unquote, urlparse

import inputs
from measuring import Contender, Failure, report

OPEN_FILE = "google/pubsub/v1/pubsub.proto"
BUF_YAML = b"version: v2\nlint:\n  use: [STANDARD]\n  except: [PROTOVALIDATE]\n"
WORKSPACE_SIZE = 400
EDITS = 15
SYNC_WHOLE = SEVERITY_ERROR = 1  # The protocol's numbers.


class Server:
    """A running server, and the editor's side of the exchange."""

    def __init__(self, command: list[str | Path], folder: Path, cache: Path):
        self.folder, self.version, self.last_id = folder, 1, 0
        self.uri, self.text = (folder / OPEN_FILE).as_uri(), (folder / OPEN_FILE).read_text()
        self.last_line = ""  # What the edits have put after the file's own text.
        self.started = time.perf_counter()
        self.process = subprocess.Popen(command, cwd=folder, env={**os.environ, "XDG_CACHE_HOME": str(cache)},
                                        stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)

    def __enter__(self) -> Server:
        return self

    def __exit__(self, *_) -> None:
        self.process.kill()
        self.process.communicate()

    @staticmethod
    def frame(**message) -> bytes:
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)

    def exchange(self, frames: bytes, is_awaited: Callable[[bytes], bool]) -> bytes:
        """Returns the body of the awaited message, unparsed, since parsing would take longer than a reply."""
        self.process.stdin.write(frames)
        self.process.stdin.flush()
        while True:
            header = b""
            while not header.endswith(b"\r\n\r\n"):
                line = self.process.stdout.readline()
                if not line:
                    raise Failure(f"{self.process.args[0]} has ended")
                header += line
            body = self.process.stdout.read(int(re.search(rb"Content-Length: (\d+)", header)[1]))
            if is_awaited(body):
                return body

    def request(self, method: str, **params) -> bytes:
        self.last_id += 1
        name = f"request{self.last_id}"
        return self.exchange(self.frame(id=name, method=method, params=params), lambda body: name.encode() in body)

    def cpu_seconds(self) -> float:
        tasks = Path(f"/proc/{self.process.pid}/task").glob("*/schedstat")
        return sum(int(task.read_text().split()[0]) for task in tasks) / 1e9

    def peak_mib(self) -> float:
        return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{self.process.pid}/status").read_text())[1]) / 1024

    def measure(self, row: Contender, action: Callable[[], bytes]) -> bytes:
        cpu, start = self.cpu_seconds(), time.perf_counter()
        body = action()
        row.runs.append((time.perf_counter() - start, self.cpu_seconds() - cpu, self.peak_mib()))
        return body

    def open(self, row: Contender) -> None:
        """Measures from the start of the process to the first diagnostics, which must have no error."""
        folders = [{"uri": self.folder.as_uri(), "name": "workspace"}]
        result = self.request("initialize", processId=None, rootUri=folders[0]["uri"], workspaceFolders=folders,
                              capabilities={})
        self.sync = json.loads(result)["result"]["capabilities"]["textDocumentSync"]["change"]

        document = {"uri": self.uri, "languageId": "proto", "version": self.version, "text": self.text}
        frames = self.frame(method="initialized", params={})
        frames += self.frame(method="textDocument/didOpen", params={"textDocument": document})
        body = self.exchange(frames, lambda body: b"publishDiagnostics" in body)
        row.runs.append((time.perf_counter() - self.started, self.cpu_seconds(), self.peak_mib()))
        for each in json.loads(body)["params"]["diagnostics"]:
            if each["severity"] == SEVERITY_ERROR and "code" not in each:
                raise Failure(f"{row.name} finds an error in {OPEN_FILE}: {each['message']}")

    def edit(self, row: Contender, line: str, awaited: str) -> None:
        """Replaces the last line, and measures until a message holds `awaited`."""
        self.version += 1
        line, awaited = line.format(n=self.version), awaited.format(n=self.version)
        number = self.text.count("\n")
        place = {"start": {"line": number, "character": 0}, "end": {"line": number, "character": len(self.last_line)}}
        change = {"text": self.text + line} if self.sync == SYNC_WHOLE else {"range": place, "text": line}
        self.last_line = line

        frame = self.frame(method="textDocument/didChange",
                           params={"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]})
        self.measure(row, lambda: self.exchange(frame, lambda body: awaited.encode() in body))

    def wait_until_idle(self) -> None:
        """So that what it still does for one edit is not counted against the next."""
        before = -1.0
        while self.cpu_seconds() - before > 0.001:
            before = self.cpu_seconds()
            time.sleep(0.1)

    def references(self, row: Contender, word: str) -> set[tuple[str, int]]:
        """The files and lines that use what the first option named `word` refers to."""
        before = self.text[: self.text.index(f".{word})") + 1]
        position = {"line": before.count("\n"), "character": len(before) - before.rindex("\n") - 1}
        body = self.measure(row, lambda: self.request("textDocument/references", textDocument={"uri": self.uri},
                                                      position=position, context={"includeDeclaration": False}))
        return {(str(Path(unquote(urlparse(each["uri"]).path)).relative_to(self.folder)), each["range"]["start"]["line"])
                for each in json.loads(body)["result"]}


def commands(bench) -> dict[str, list[str | Path]]:
    ours = {"cproto": [bench.cproto, "lsp"]}
    return ours if bench.alone else {**ours, "buf": [bench.buf, "lsp", "serve"]}


def workspace(bench, names: list[str]) -> Path:
    folder = bench.work / f"workspace{len(names)}"
    inputs.write_tree(folder, [*bench.corpus_files(names), ("buf.yaml", BUF_YAML)])
    return folder


def small_workspace(bench) -> Path:
    """The open file's API, and then others from the start of the list, each with all that it imports."""
    known, chosen = set(bench.names), set()

    def add_with_imports(name: str, files: set[str]) -> set[str]:
        if name in known and name not in files:
            files.add(name)
            for imported in re.findall(r'(?m)^import (?:\w+ )?"(.*)";', (bench.corpus / name).read_text()):
                add_with_imports(imported, files)
        return files

    for name in [OPEN_FILE, *bench.names]:
        if len(chosen) < WORKSPACE_SIZE and len(more := add_with_imports(name, set(chosen))) <= WORKSPACE_SIZE:
            chosen = more

    return workspace(bench, sorted(chosen))


def report_each(tables: dict[str, list[Contender]]) -> None:
    for title, rows in tables.items():
        print(f"  {title}:")
        report(rows, has_heading=title == next(iter(tables)))


# For each kind of edit: its line, and what the awaited message holds. {n} is the document's version.
EDIT_KINDS = {
    "an edit that brings a syntax error": ("message Added {{ int32 field{n} = ; }}", '"version":{n},'),
    "an edit that brings an unknown type": ("message Added {{ Nope{n}x field = 1; }}", "Nope{n}x"),
    "a clean edit, with buf's lint rules": ("message lint{n}x {{}}", "lint{n}x"),
}


def job_lsp_edits(bench) -> None:
    """the language server: from an edit to its diagnostics, in a workspace of 400 files"""
    folder = small_workspace(bench)
    tables: dict[str, list[Contender]] = {title: [] for title in EDIT_KINDS}

    ours, *peers = commands(bench).items()
    for name, command in [ours, *peers, ("cproto, sent whole texts", ours[1])]:
        with Server(command, folder, bench.work / "cache") as server:
            server.open(Contender(name, command))
            if "whole" in name:
                server.sync = SYNC_WHOLE
            for title, kind in EDIT_KINDS.items():
                tables[title].append(Contender(name, command))
                for _ in range(EDITS):
                    server.wait_until_idle()
                    server.edit(tables[title][-1], *kind)
    report_each(tables)


def job_lsp_memory(bench) -> None:
    """the language server: memory over 10,000 edits, of each kind in turn"""
    command = commands(bench)["cproto"]
    early, late = Contender("the first 100 edits", command), Contender("the last 100", command)
    with Server(command, small_workspace(bench), bench.work / "cache") as server:
        server.open(Contender("cproto", command))
        for i, kind in zip(range(10_000), itertools.cycle(EDIT_KINDS.values())):
            server.edit(early if i < 100 else late, *kind)
    del late.runs[:-100]
    report([early, late])


def uses_in_text(bench, word: str) -> set[tuple[str, int]]:
    """The lines on which an option of that name is set, found without a compiler."""
    pattern = re.compile(rb"\(\s*[\w.]*\b%s\s*\)" % word.encode())
    return {(name, number) for name, text in bench.corpus_files(bench.names) if word.encode() in text
            for number, line in enumerate(text.split(b"\n")) if pattern.search(line.split(b"//")[0])}


def job_lsp_workspace(bench) -> None:
    """the language server: first diagnostics and references, with googleapis as the workspace"""
    word, folder = "field_behavior", workspace(bench, bench.names)
    expected = uses_in_text(bench, word)
    tables: dict[str, list[Contender]] = {"first diagnostics": [], f"the {len(expected):,} lines that use {word}": []}

    for name, command in commands(bench).items():
        opening, search = Contender(name, command), Contender(name, command)
        for _ in range(5 if name == "cproto" else 1):
            with Server(command, folder, bench.work / "cache") as server:
                server.open(opening)
                found = server.references(search, word)
            if found != expected and name == "cproto":
                raise Failure(f"{len(expected - found)} references are missing and {len(found - expected)} are wrong, "
                              f"such as {sorted(found ^ expected)[:3]}")
        if found != expected:
            print(f"  {name} misses {len(expected - found)} lines, and adds {len(found - expected)}")
        for rows, row in zip(tables.values(), (opening, search)):
            rows.append(row)
    report_each(tables)
