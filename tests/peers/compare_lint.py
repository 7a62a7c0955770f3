#!/usr/bin/env python3
"""Compares the findings of `cproto lint` with those of `buf lint`, as sets of (file, line, rule).

Every rule that both have is switched on. With no folders, the inputs are the files of each case in
testdata/lint/buf_rules.txt. Needs buf 1.75, so it is not part of the test suite.
"""
import argparse
import json
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

CASES = pathlib.Path(__file__).resolve().parents[2] / "testdata/lint/buf_rules.txt"
OTHERS = "RPC_NO_CLIENT_STREAMING,RPC_NO_SERVER_STREAMING,STABLE_PACKAGE_NO_IMPORT_UNSTABLE"
BUF_YAML = f"version: v2\nlint:\n  use: [STANDARD,COMMENTS,{OTHERS}]\n  except: [PROTOVALIDATE]\n"


def findings(command, folder):
    """Returns None if the inputs do not compile."""
    run = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=False)
    found = {
        (finding.get("path"), finding.get("start_line", 1), finding["type"])
        for finding in map(json.loads, run.stdout.splitlines())
    }
    failed = any(rule == "COMPILE" for _, _, rule in found) or (run.returncode and not found)
    return None if failed else found


def compare(options, title, folder, only=None):
    """Prints the differences, and returns whether there are none."""
    (folder / "buf.yaml").write_text(BUF_YAML)
    theirs = findings(
        [options.buf, "lint", "--error-format=json"] + (["--path", only] if only else []), folder
    )
    rules = f"--rules=buf-standard,buf-comments,{OTHERS}"
    ours = findings(
        [options.cproto, "lint", "--no-config", "--error_format=json", rules, only or "."], folder
    )
    if theirs is None or ours is None:
        print(f"{title}: skipped, since {'buf' if theirs is None else 'cproto'} rejects it")
        return theirs is None
    print(f"{title}: {len(ours & theirs)} in common, {len(ours ^ theirs)} differ")
    for finding in sorted(ours ^ theirs):
        print("  only", "cproto" if finding in ours else "buf", *finding)
    return ours == theirs


def compare_cases(options, scratch):
    for title, body in re.findall(r"^=== (\S+).*?\n(.*?)^>>> ", CASES.read_text(), re.M | re.S):
        parts = re.split(r"^--- (.*)\n", body, flags=re.M)
        for name, text in zip(parts[1::2], parts[2::2]):
            path = scratch / title / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text)
        yield compare(options, title, scratch / title)


def compare_folders(options, scratch):
    for index, folder in enumerate(options.folders):
        copy = shutil.copytree(folder, scratch / str(index))
        if not options.each:
            yield compare(options, folder, copy)
            continue
        for path in sorted(copy.rglob("*.proto")):
            name = str(path.relative_to(copy))
            yield compare(options, name, copy, name)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cproto", default="build/cproto", type=lambda p: pathlib.Path(p).resolve())
    parser.add_argument("--buf", default="buf")
    parser.add_argument("--each", action="store_true", help="lint each file by itself")
    parser.add_argument("folders", nargs="*", help="roots, which are copied first")
    options = parser.parse_args()
    if not shutil.which(options.buf):
        parser.error(f"cannot find {options.buf}; name it with --buf")
    with tempfile.TemporaryDirectory() as scratch:
        comparisons = compare_folders if options.folders else compare_cases
        results = list(comparisons(options, pathlib.Path(scratch)))
    return 0 if results and all(results) else 1


if __name__ == "__main__":
    sys.exit(main())
