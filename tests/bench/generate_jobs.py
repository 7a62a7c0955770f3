"""Jobs that generate code, and jobs with one input as build systems give it.

They need protoc-gen-go on the PATH. Generated trees are compared before anything is timed.
"""

from __future__ import annotations

import json
import shutil
from pathlib import Path

import inputs
from measuring import FOLDER, RESULT, Contender, Failure, report

ADS = "google/ads/googleads/v25/services/google_ads_service.proto"
PUBSUB = "google/pubsub/v1/pubsub.proto"
FILES_IN_A_PROJECT = 412


def tree(folder: Path) -> dict[Path, bytes]:
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def require_same_trees(ours: Path, theirs: Path) -> None:
    a, b = tree(ours), tree(theirs)
    different = sorted(str(name) for name in a.keys() | b.keys() if a.get(name) != b.get(name))
    if different or not a:
        raise Failure(f"of {len(b)} files, {len(different)} differ from protoc's, such as {different[:3]}")


def with_imports(bench, name: str, wanted: list[str]) -> Path:
    """A folder that holds just these files and their imports."""
    folder = bench.work / name
    if not folder.exists():
        inputs.write_tree(folder, bench.corpus_files(set(bench.names_needed(wanted)) & set(bench.names)))
    return folder


def project(bench) -> tuple[Path, list[str]]:
    """Whole folders of google/cloud, from its start."""
    names = [name for name in bench.names if name.startswith("google/cloud/")]
    folders = {Path(name).parent for name in names[:FILES_IN_A_PROJECT]}
    names = [name for name in names if Path(name).parent in folders]
    return with_imports(bench, "project", names), names


def buf_generate(bench, plugin: dict, folder: Path, names: list[str]) -> Contender:
    template = json.dumps({"version": "v2", "plugins": [{**plugin, "out": "."}]})
    paths = sorted({str(Path(name).parent) for name in names}) if len(names) > 1 else names
    return Contender("buf generate", [bench.buf, "generate", "--template", template, "-o", FOLDER,
                                      *(f"--path={path}" for path in paths)])


def generate_job(bench, folder: Path, names: list[str], language: str, variants: dict[str, list[str]]) -> None:
    """`variants` has the flags of each of cproto's rows."""
    flags = ["-I.", f"--{language}_out={FOLDER}", f"@{bench.write_list(names)}"]
    ours = [Contender(name, [bench.cproto, f"--protoc={bench.protoc}", *own, *flags]) for name, own in variants.items()]
    plugin = {"local": "protoc-gen-go"} if language == "go" else {"protoc_builtin": language, "protoc_path": str(bench.protoc)}
    protoc = Contender("protoc", [bench.protoc, *flags])
    peers = [] if bench.alone else [protoc, buf_generate(bench, plugin, folder, names)]

    bench.meter.run_once([*ours, *peers], folder)
    for contender in ours if peers else []:
        require_same_trees(contender.file("out"), protoc.file("out"))
    if peers and tree(peers[1].file("out")).keys() != tree(protoc.file("out")).keys():
        raise Failure("buf generated other files")
    print(f"  {len(names)} inputs, {len(tree(ours[0].file('out')))} files")
    bench.finish([*ours, *peers], [], folder)


def require_go() -> None:
    if not shutil.which("protoc-gen-go"):
        raise Failure("protoc-gen-go is not on the PATH")


def job_go(bench) -> None:
    """--go_out on a few hundred files"""
    require_go()
    generate_job(bench, *project(bench), "go", {
        "cproto --split=go": ["--split=go"],
        "the same, empty cache": ["--split=go", f"--cache={FOLDER}.cache"],
        "cproto": []})


def job_java(bench) -> None:
    """--java_out on the same files"""
    generate_job(bench, *project(bench), "java", {"cproto": []})


def job_cpp(bench) -> None:
    """--cpp_out on pubsub.proto"""
    generate_job(bench, with_imports(bench, "pubsub-cpp", [PUBSUB]), [PUBSUB], "cpp", {"cproto": []})


def job_go_again(bench) -> None:
    """the Go job again over its old output, with --split, --cache and --keep_unchanged"""
    require_go()
    original, names = project(bench)
    folder, ours, theirs = (bench.work / name for name in ("edited", "ours", "theirs"))
    shutil.copytree(original, folder)
    theirs.mkdir()
    common = ["-I.", f"@{bench.write_list(names)}"]
    command = [bench.cproto, *common, f"--go_out={ours}", "--split=go", f"--cache={bench.work / 'cache'}",
               "--keep_unchanged", "--make_dirs"]
    warm, edited = Contender("cproto, nothing changed", command), Contender("cproto, one leaf edited", command)
    protoc = Contender("protoc", [bench.protoc, *common, f"--go_out={theirs}"])
    bench.meter.run_once([warm], folder)

    # A leaf is a file that no other imports. Each edit is to another folder's, and none is undone.
    texts = b"".join((folder / name).read_bytes() for name in names)
    leaves = {Path(name).parent: name for name in names if f'"{name}"'.encode() not in texts}
    for number, leaf in enumerate(leaves.values()):
        with open(folder / leaf, "a") as file:
            file.write(f"message Edit{number} {{}}\n")
        bench.meter.run_once([edited], folder)

    bench.meter.run_once([] if bench.alone else [protoc], folder)
    if not bench.alone:
        require_same_trees(ours, theirs)
    warm.runs.clear()
    bench.meter.run_once([warm], folder)
    peers = [] if bench.alone else [protoc]
    bench.meter.repeat([warm, *peers], folder)
    report([warm, edited, *peers])


def job_ads(bench) -> None:
    """google_ads_service.proto and its imports"""
    bench.compile_job(with_imports(bench, "ads", [ADS]), [ADS], [])


def job_ads_from_set(bench) -> None:
    """the same file, with its imports from --descriptor_set_in"""
    imports = bench.compile_once(*(name for name in bench.names_needed([ADS]) if name != ADS))
    folder = bench.work / "ads-alone"
    inputs.write_tree(folder, bench.corpus_files([ADS]))
    flags = ["-I.", f"--descriptor_set_in={imports}", "-o", RESULT, ADS]
    ours, protoc = Contender("cproto", [bench.cproto, *flags]), Contender("protoc", [bench.protoc, *flags])
    peers = bench.start(ours, [protoc], folder)
    if peers and ours.file("binpb").read_bytes() != protoc.file("binpb").read_bytes():
        raise Failure("the output differs from protoc's")
    bench.finish([ours, *peers], [], folder)
