"""Jobs that measure cproto's own generators beside protoc's."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from measuring import Contender, Failure, report

PUBSUB = "google/pubsub/v1/pubsub.proto"
MOST_ROUNDS = 200


def files_under(folder: Path) -> set[Path]:
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def empty(folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()


def generate(bench, language: str, inputs: str) -> None:
    """Every run writes into an empty folder, so that none gains from files that are there already."""
    folders = {"cproto": bench.work / "ours", "protoc": bench.work / "theirs"}
    for folder in folders.values():
        empty(folder)

    def contender(name: str, *command: str | Path) -> Contender:
        return Contender(name, [*command, "-I.", f"--{language}_out={folders[name]}", inputs])

    ours = contender("cproto", bench.cproto, "--protoc=none")
    peers = bench.start(ours, [contender("protoc", bench.protoc)], bench.corpus)
    names = files_under(folders["cproto"])
    different = names ^ files_under(folders["protoc"]) if peers else set()
    if different or not names:
        raise Failure(f"of {len(names)} files, {len(different)} are not in both, such as {sorted(different)[:3]}")

    contenders = [ours, *peers]
    rounds = [min(MOST_ROUNDS, int(2 * bench.meter.seconds / each.runs[0][0])) for each in contenders]
    for number in range(max(rounds)):
        for each, count in zip(contenders, rounds):
            if number < count:
                empty(folders[each.name])
                bench.meter.run([(each, 1)], bench.corpus)
    report(contenders)
    for folder in folders.values():
        shutil.rmtree(folder)


def job_python_pubsub(bench) -> None:
    """--python_out for google/pubsub/v1/pubsub.proto"""
    generate(bench, "python", PUBSUB)


def job_python(bench) -> None:
    """--python_out for googleapis"""
    generate(bench, "python", f"@{bench.list}")


def job_ruby_pubsub(bench) -> None:
    """--ruby_out for google/pubsub/v1/pubsub.proto"""
    generate(bench, "ruby", PUBSUB)


def job_ruby(bench) -> None:
    """--ruby_out for googleapis"""
    generate(bench, "ruby", f"@{bench.list}")


def job_php_pubsub(bench) -> None:
    """--php_out for google/pubsub/v1/pubsub.proto"""
    generate(bench, "php", PUBSUB)


def job_php(bench) -> None:
    """--php_out for googleapis, without the packages that repeat another's php_namespace"""
    owners, names = {}, []
    for name, text in bench.corpus_files(bench.names):
        namespace = re.search(rb'(?m)^option php_namespace =\s*"(.*)"', text)
        package = re.search(rb"(?m)^package (.*);", text)[1]
        if not namespace or owners.setdefault(namespace[1], package) == package:
            names.append(name)
    generate(bench, "php", f"@{bench.write_list(names)}")
