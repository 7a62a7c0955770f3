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
    # buf has no way to name the files without a diff, or without printing them whole.
    buf = Contender("buf", [bench.buf, "format", "--diff", "--exit-code"], status=BUF_FOUND_SOMETHING)
    diff = Contender("cproto, with the diff", [bench.cproto, "format"])
    peers = bench.start(ours, [buf], bench.corpus)

    listed = set(re.findall(rb"(?m)^([^:\n]+):\d+:\d+: ", ours.file("stdout").read_bytes()))
    for peer in peers:
        changed = set(re.findall(rb"(?m)^\+\+\+ (\S+)", peer.file("stdout").read_bytes()))
        if not listed or listed != changed:
            raise Failure(f"cproto and buf disagree about {len(listed ^ changed)} files")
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
