"""The benchmark's jobs for `cproto format`."""

from __future__ import annotations

import re

import inputs
from measuring import Contender, Failure, report

BUF_FOUND_SOMETHING = 100

# Each makes one file that is not formatted, from a number of pieces.
SHAPES = {
    "messages": lambda n: "".join(f"// M{i}\nmessage M{i}{{\n\tint32 a=1;  // a\n}}\n\n" for i in range(n)),
    "values on one line": lambda n: "enum E{" + "".join(f"V{i}={i};" for i in range(n)) + "}",
    "imports, reversed": lambda n: "".join(f'// {i}\n\nimport "{n - i:07}.proto";\n' for i in range(n)),
    "options of one name": lambda n: "".join(f"option (o).f{n - i}=1;\n" for i in range(n)),
    "fields of a literal": lambda n: "option (o)={\n" + "a{b:[1,2]}, // c\n" * n + "};\n",
    "comments in one gap": lambda n: "message M {\n" + "/* a */\n\n// b\n" * n + "}\n",
    "regions left alone": lambda n: "// cproto:format off\nenum A{}\n// cproto:format on\nenum B{}\n" * n,
}


def job_format(bench) -> None:
    """format --check of googleapis"""
    ours = Contender("cproto", [bench.cproto, "format", "--check"], status=1)
    # Its --diff would start a process for each file, so this is buf's quickest check.
    buf = Contender("buf", [bench.buf, "format", "--exit-code"], status=BUF_FOUND_SOMETHING)
    peers = bench.start(ours, [buf], bench.corpus)

    for peer in peers:
        names, copy = sorted(bench.names), bench.work / "formatted"
        inputs.write_tree(copy, bench.corpus_files(names))
        bench.meter.run_once([Contender("cproto", [bench.cproto, "format", "--write"])], copy)
        formatted = {name: (copy / name).read_bytes() for name in names}
        if b"".join(formatted.values()) != peer.file("stdout").read_bytes():
            raise Failure("the formatted files differ from buf's")

        changed = [name for name, text in bench.corpus_files(names) if text != formatted[name]]
        if changed != re.findall(r"(?m)^([^:\n]+):", ours.file("stdout").read_text()):
            raise Failure("--check does not list the files that --write changes")

    diff = Contender("cproto, printing the diff", [bench.cproto, "format"])
    bench.finish([ours, *peers], [diff, bench.floor(bench.names, ours.file("stdout"))], bench.corpus)


def job_format_scaling(bench) -> None:
    """the diff that format prints for one huge file, which must cost in proportion"""
    for index, (name, make) in enumerate(SHAPES.items()):
        pair = []
        for count in (30_000, 300_000):
            path = f"format{index}-{count}.proto"
            inputs.write_tree(bench.work, [(path, f'syntax = "proto3";\n{make(count)}'.encode())])
            pair.append(Contender(f"{count:,} {name}", [bench.cproto, "format", path]))

        bench.meter.run_once(pair, bench.work)
        if not all(contender.file("stdout").stat().st_size for contender in pair):
            raise Failure(f"there is no diff for {name}")
        bench.meter.repeat(pair, bench.work, share=1 / len(SHAPES))
        report(pair, has_heading=index == 0)
