"""Runs a job's contenders side by side, and prints their medians."""

from __future__ import annotations

import os
import resource
import subprocess
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median

HERE = Path(__file__).resolve().parent
RESULT = "{result}"  # In a command: the file that it should write.
FOLDER = "{folder}"  # Likewise, a folder that starts empty.
MOST_ROUNDS = 1000
SLOW_SECONDS = 2  # A run this long gains nothing from a warm-up, so its first one counts.


class Failure(Exception):
    """A job cannot be measured, or its contenders disagree."""


@dataclass
class Contender:
    name: str
    command: list[str | Path]
    stdin: Path = Path(os.devnull)
    status: int = 0
    prefix: Path = Path()
    runs: list[tuple[float, float, float]] = field(default_factory=list)

    def file(self, suffix: str) -> Path:
        """The last run's `stdout`, `stderr` result (`binpb`) or folder (`out`)."""
        return Path(f"{self.prefix}.{suffix}")

    def medians(self) -> list[float]:
        """Wall seconds, CPU seconds and peak MiB."""
        return [median(column) for column in zip(*self.runs)]


def build_tool(folder: Path, source: str, name: str, *flags: str) -> Path:
    compiler = os.environ.get("CC", "cc")
    subprocess.run([compiler, "-O2", *flags, HERE / source, "-o", folder / name], check=True)
    return folder / name


class Meter:
    def __init__(self, work: Path, seconds: float):
        self.work, self.seconds = work, seconds
        self.measure = build_tool(work, "measure.c", "measure", "-static")
        self.count = 0

    def run(self, plan: list[tuple[Contender, int]], folder: Path, address_limit: int = 0) -> None:
        words: list[str | Path] = [self.measure]
        for contender, rounds in plan:
            result = str(contender.file("binpb"))
            command = [str(word).replace(RESULT, result).replace(FOLDER, str(contender.file("out")))
                       for word in contender.command]
            words += [str(rounds), contender.stdin, contender.prefix, *command, ";"]

        def limit() -> None:
            if address_limit:
                resource.setrlimit(resource.RLIMIT_AS, (address_limit, address_limit))

        for line in subprocess.check_output(words, cwd=folder, preexec_fn=limit).splitlines():
            index, status, wall, cpu, peak = line.split()
            contender = plan[int(index)][0]
            if int(status) != contender.status:
                said = contender.file("stderr").read_text(errors="replace")[:500]
                raise Failure(f"{contender.name} ended with status {int(status)}\n{said}")
            contender.runs.append((float(wall) / 1e6, float(cpu) / 1e6, int(peak) / 1024))

    def run_once(self, contenders: list[Contender], folder: Path, address_limit: int = 0) -> None:
        """Leaves each one's output to be checked, and shows how long it takes."""
        for contender in contenders:
            self.count += 1
            contender.prefix = self.work / f"run{self.count}"
            self.run([(contender, 1)], folder, address_limit)

    def repeat(self, contenders: list[Contender], folder: Path, address_limit: int = 0, share: float = 1) -> None:
        """After run_once(): gives each as many rounds as fit its share of the time."""
        seconds = self.seconds * share
        most = min(MOST_ROUNDS, int(seconds / 4 / contenders[0].runs[0][0]))
        plan = []
        for contender in contenders:
            wall = contender.runs[0][0]
            if wall < SLOW_SECONDS:
                contender.runs.clear()
                plan.append((contender, max(3, min(most, int(seconds / wall)))))
            else:
                plan.append((contender, min(2, int(2 * seconds / wall))))
        self.run(plan, folder, address_limit)


def spell_time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1e3:.{3 if seconds < 0.01 else 1}f} ms"


def report(contenders: list[Contender], has_heading: bool = True) -> None:
    """Each ratio is that row's median over the first row's."""
    if has_heading:
        print(f"  {'':28}{'runs':>5}{'wall':>12}{'':9}{'CPU':>12}{'':9}{'peak memory':>14}")
    base = contenders[0].medians()
    for contender in contenders:
        wall, cpu, peak = contender.medians()
        ratios = [f"{a / b:.2f}x" if b else "" for a, b in zip((wall, cpu, peak), base)]
        if contender is contenders[0]:
            ratios = ["", "", ""]
        print(f"  {contender.name:28}{len(contender.runs):5}{spell_time(wall):>12}{ratios[0]:>9}"
              f"{spell_time(cpu):>12}{ratios[1]:>9}{peak:10.1f} MiB{ratios[2]:>9}".rstrip())
