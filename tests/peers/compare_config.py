#!/usr/bin/env python3
"""Compares `cproto lint` and `cproto breaking` with buf's, under seeded buf.yaml files.

PEERS holds bin/buf and googleapis/. Each trial lays some of googleapis out as modules, writes a v2
buf.yaml or a v1 workspace with random settings in a random style, and edits a copy. Both tools must
then give the same findings, by rule, file and line. No file has deps or plugins, so buf needs no
network. A trial that differs is kept, and the exit status is then 1.
"""
import argparse
import collections
import json
import os
import pathlib
import random
import re
import shutil
import subprocess
import sys
import tempfile

from compare_breaking import copy_with_imports, findings, several_edits

PACKAGES = ["google/pubsub/v1", "google/cloud/tasks/v2", "google/cloud/tasks/v2beta3", "google/logging/v2",
            "google/firestore/v1", "google/api/expr/v1alpha1", "google/longrunning", "google/type"]
MODULE_FOLDERS = ["api", "proto/common", "proto/extra", "third party"]
COMMENTED_RULES = ["ENUM_VALUE_PREFIX", "ENUM_ZERO_VALUE_SUFFIX", "SERVICE_SUFFIX", "RPC_RESPONSE_STANDARD_NAME",
                   "RPC_REQUEST_RESPONSE_UNIQUE", "PACKAGE_VERSION_SUFFIX"]
# Every module has these names, which only compiling them apart allows.
TWIN = """syntax = "proto3";
package twin.v1;
import "google/protobuf/empty.proto";
message twin { int32 Count = 1; }
service TwinAPI {
  rpc Ping(google.protobuf.Empty) returns (google.protobuf.Empty);
  rpc Get(google.protobuf.Empty) returns (twin);
  rpc Echo(twin) returns (twin);
}
"""


def chance(probability):
    return random.random() < probability


def some(choices, most):
    choices = sorted(choices)
    return random.sample(choices, random.randint(1, min(most, len(choices))))


# ---- YAML ----

def spell_scalar(value):
    if isinstance(value, bool):
        return random.choice(["true", "True", "yes"] if value else ["false", "no"])
    return random.choice(["%s", "%s", "'%s'", '"%s"']) % value


def spell_flow(value):
    if isinstance(value, dict):
        return "{%s}" % ", ".join("%s: %s" % (key, spell_flow(each)) for key, each in value.items())
    if isinstance(value, list):
        return "[%s]" % ", ".join(map(spell_flow, value))
    return spell_scalar(value)


def spell_block(value, indent):
    """What follows a key's colon or a list's dash."""
    if not value or not isinstance(value, (dict, list)) or (indent and chance(0.25)):
        return " " + spell_flow(value) + (" # a comment" if chance(0.1) else "")
    deeper = indent + " " * random.choice([2, 4])
    if isinstance(value, list):
        return "".join("\n%s-%s" % (indent, spell_block(each, deeper)) for each in value)
    return "".join("\n%s%s:%s" % (indent, key, spell_block(each, deeper)) for key, each in value.items())


def write_yaml(path, value):
    text = random.choice(["", "---", "\ufeff# Settings."]) + spell_block(value, "") + "\n"
    path.write_bytes(text.replace("\n", random.choice(["\n", "\r\n"])).encode())


# ---- Settings ----

def apart(paths):
    """buf refuses a list in which one path holds another."""
    return [path for path in paths if not any(path.startswith(other + "/") for other in paths)]


class Generator:
    def __init__(self, buf, version):
        self.version = version
        self.rules = {kind: self.list_rules(buf, kind) for kind in ("lint", "breaking")}

    def list_rules(self, buf, kind):
        listing = subprocess.check_output([buf, "config", "ls-%s-rules" % kind, "--version", self.version,
                                           "--format=json"])
        return {rule["id"]: rule.get("categories") or [] for rule in map(json.loads, listing.splitlines())}

    def choose_rules(self, kind, paths):
        rules = self.rules[kind]
        categories = {category for each in rules.values() for category in each}
        section = {}
        if chance(0.8):
            section["use"] = some(categories, 2) + (some(rules, 4) if chance(0.5) else [])
        if chance(0.6):
            section["except"] = some(rules, 6) + (["MINIMAL"] if kind == "lint" and chance(0.1) else [])
        if chance(0.5):
            section["ignore"] = apart(some(paths, 4))
        if chance(0.6):
            names = set(some(rules, 12) + some(categories, 1))
            section["ignore_only"] = {name: apart(some(paths, 5)) for name in sorted(names)}
        return section

    def lint(self, paths):
        section = self.choose_rules("lint", paths)
        choices = {"enum_zero_value_suffix": ["_UNKNOWN", "ED"], "service_suffix": ["API", "Tasks", "er"],
                   "rpc_allow_same_request_response": [True, False],
                   "rpc_allow_google_protobuf_empty_requests": [True, False],
                   "rpc_allow_google_protobuf_empty_responses": [True, False],
                   "allow_comment_ignores" if self.version == "v1" else "disallow_comment_ignores": [True, False]}
        section.update({key: random.choice(values) for key, values in choices.items() if chance(0.5)})
        return section

    def breaking(self, paths):
        section = self.choose_rules("breaking", paths)
        if chance(0.5):
            section["ignore_unstable_packages"] = chance(0.8)
        return section

    def sections(self, paths, probability):
        return {kind: getattr(self, kind)(paths) for kind in ("lint", "breaking") if chance(probability)}


def paths_in(top, base):
    return [str(path.relative_to(base)) for path in top.rglob("*") if "drafts" not in path.parts]


def write_v1(generator, folder, modules):
    for module in modules:
        settings = generator.sections(paths_in(folder / module, folder / module), 0.8)
        if (folder / module / "drafts").exists():
            settings["build"] = {"excludes": ["drafts"]}
        if settings or module == ".":
            write_yaml(folder / module / "buf.yaml", {"version": "v1", **settings})
    if modules != ["."]:
        write_yaml(folder / "buf.work.yaml", {"version": "v1", "directories": modules})


def write_v2(generator, folder, modules):
    entries = []
    for module in modules:
        entry = {"path": module, **generator.sections(paths_in(folder / module, folder), 0.4)}
        if (folder / module / "drafts").exists() and chance(0.5):
            entry["excludes"] = [os.path.normpath(module + "/drafts")]
        elif (folder / module / "drafts").exists():
            entry["includes"] = [str(each.relative_to(folder)) for each in sorted((folder / module).iterdir())
                                 if each.name != "drafts"]
        entries.append(entry)
    everything = [path for module in modules for path in paths_in(folder / module, folder)]
    write_yaml(folder / "buf.yaml", {"version": "v2", "modules": entries, **generator.sections(everything, 0.9)})


# ---- Schemas ----

def add_ignore_comments(text):
    def add(match):
        return "// buf:lint:ignore %s\n" % random.choice(COMMENTED_RULES) + match[0] if chance(0.3) else match[0]
    return re.sub(r"(?m)^ *(?:package|message|enum|service|rpc) \w", add, text)


def lay_out(googleapis, folder):
    """Returns the modules' folders. What the packages import is in the first, so there is no cycle."""
    modules = ["."] if chance(0.2) else some(MODULE_FOLDERS, 3)
    pool = folder.parent / "pool"
    chosen = some(PACKAGES[:6], 3) + PACKAGES[6:]
    for package in chosen:
        for path in sorted((googleapis / package).glob("*.proto")):
            copy_with_imports(googleapis, str(path.relative_to(googleapis)), pool)

    homes = {package: random.choice(modules) for package in chosen if package in PACKAGES[:6]}
    for path in sorted(pool.rglob("*.proto")):
        name = path.relative_to(pool)
        target = folder / homes.get(str(name.parent), modules[0]) / name
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_text(add_ignore_comments(path.read_text()))

    for index, module in enumerate(modules):
        (folder / module / "twin/v1").mkdir(parents=True)
        (folder / module / ("twin/v1/twin%d.proto" % index)).write_text(TWIN)
        if chance(0.5):
            (folder / module / "drafts").mkdir()
            (folder / module / "drafts/broken.proto").write_text("not a schema")
    return modules


def edit_some_files(folder, compiles):
    for path in some((each for each in folder.rglob("*.proto") if "drafts" not in each.parts), 25):
        original = path.read_text()
        if chance(0.15) and "twin" not in path.parts:
            path.unlink()
        else:
            path.write_text(several_edits(original, 3))
        if not compiles():
            path.write_text(original)


# ---- Comparing ----

def compare(tools, folder, tally):
    """Returns the differences."""
    new = str(folder / "new")
    ours = ["--config=buf.yaml", "--error_format=json"]
    commands = {"lint": (ours, []),
                "breaking": (ours + ["--against=../old"], ["--against=../old", "--exclude-imports"])}
    faults = []
    for command, (our_flags, their_flags) in commands.items():
        buf = [tools.buf, command, "--error-format=json", *their_flags]
        try:
            said = {"buf": findings(buf, new)}
        except SystemExit as refusal:
            tally["%s: refused by buf (%s)" % (command, str(refusal).split(":")[-1].strip()[:50])] += 1
            continue
        if any(rule == "COMPILE" for rule, _, _ in said["buf"]):
            tally["%s: an edit that buf does not compile" % command] += 1
            continue

        said["cproto"] = findings([tools.cproto, command, *our_flags], new)
        tally["%s: runs compared" % command] += 1
        tally["%s: findings that both give" % command] += len(said["cproto"] & said["buf"])
        for tool, other in (("cproto", "buf"), ("buf", "cproto")):
            faults += ["only %s reports %s at %s:%d" % (tool, *each) for each in sorted(said[tool] - said[other])[:5]]
    return faults


def run_trial(tools, generators, folder, tally):
    old, new = folder / "old", folder / "new"
    modules = lay_out(tools.peers / "googleapis", old)
    generator = random.choice(generators)
    (write_v1 if generator.version == "v1" else write_v2)(generator, old, modules)
    shutil.copytree(old, new)

    check = [tools.cproto, "lint", "--config=buf.yaml", "--rules=SYNTAX_SPECIFIED"]
    edit_some_files(new, lambda: subprocess.run(check, cwd=new, capture_output=True, check=False).returncode == 0)
    return compare(tools, folder, tally)


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cproto", type=os.path.abspath)
    parser.add_argument("peers", metavar="PEERS", type=lambda path: pathlib.Path(path).resolve())
    parser.add_argument("--trials", type=int, default=100)
    parser.add_argument("--seed", type=int, default=1, help="of the first trial; each has the next")
    tools = parser.parse_args()
    tools.buf = str(tools.peers / "bin/buf")
    generators = [Generator(tools.buf, version) for version in ("v1", "v2")]

    tally = collections.Counter()
    for seed in range(tools.seed, tools.seed + tools.trials):
        random.seed(seed)
        folder = pathlib.Path(tempfile.mkdtemp()).resolve()
        faults = run_trial(tools, generators, folder, tally)
        if faults:
            tally["trials that differ"] += 1
            print("\n  ".join(["seed %d, in %s" % (seed, folder), *faults]), flush=True)
        else:
            shutil.rmtree(folder)

    for what, count in sorted(tally.items()):
        print("%6d  %s" % (count, what))
    return 1 if tally["trials that differ"] or not tally["lint: runs compared"] else 0


if __name__ == "__main__":
    sys.exit(main())
