"""Measures rcverify beside its baselines, and prints a Markdown table. It needs Linux or macOS.

python benchmarks/speed.py [--only NAME] [--towers FOLDER] [--repeats N]
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from importlib.util import find_spec
from pathlib import Path
from threading import Event, Thread

import psutil

ROOT = Path(__file__).resolve().parent.parent
RCVERIFY = ("-c", "from rcverify.cli import main; main()")
NAMES = ("check", "scaling", "again", "irregular", "bars", "plate", "commands")


@dataclass(frozen=True)
class Cost:
    wall: float
    cpu: float
    gigabytes: float
    answer: float = 0.0

    def __str__(self) -> str:
        return f"{self.wall:.2f} s ({self.cpu:.2f} s CPU, {self.gigabytes:.2f} GB)"


@dataclass(frozen=True)
class Row:
    work: str
    baseline: Cost | str
    ours: Cost
    ratio: str
    target: str
    met: bool | None

    def __str__(self) -> str:
        met = {True: "yes", False: "**no**", None: "not measured"}[self.met]
        return f"| {self.work} | {self.baseline} | {self.ours} | {self.ratio} | {self.target} | {met} |"


@contextmanager
def _watching_memory(pid: int) -> Iterator[list[int]]:
    """Samples of the resident bytes of a process and its children together."""
    samples: list[int] = []
    ended = Event()

    def watch() -> None:
        while not ended.wait(0.25):
            with suppress(psutil.Error):
                parent = psutil.Process(pid)
                samples.append(sum(each.memory_info().rss for each in (parent, *parent.children(recursive=True))))

    Thread(target=watch, daemon=True).start()
    try:
        yield samples
    finally:
        ended.set()


class Bench:
    """Each measurement is a new process. This one stays small, since a child's peak memory starts at its parent's."""

    def __init__(self, towers: Path, scratch: Path, repeats: int) -> None:
        self.towers, self.scratch, self.repeats = towers, scratch, repeats
        self.tower, self.project = towers / "tower-20/model.ifczip", towers / "tower-20/project.toml"

    def _quickest(self, measure: Callable[[], Cost]) -> Cost:
        """Other work on the machine can only add time."""
        return min((measure() for _ in range(self.repeats)), key=lambda cost: cost.wall)

    def run(self, *arguments: object, cache: Path | None = None) -> tuple[Cost, str]:
        """It starts with a copy of that cache, or an empty one, and leaves it as `cache` in the scratch folder."""
        folder = self.scratch / "cache"
        shutil.rmtree(folder, ignore_errors=True)
        if cache:
            shutil.copytree(cache, folder)
        environment = os.environ | {"PYTHONPATH": str(ROOT), "RCVERIFY_CACHE": str(folder)}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package is compiled
        command = [sys.executable, *map(str, arguments)]
        with tempfile.TemporaryFile("w+") as out, tempfile.TemporaryFile("w+") as errors:
            start = time.perf_counter()
            child = subprocess.Popen(command, stdout=out, stderr=errors, env=environment, cwd=self.scratch)
            with _watching_memory(child.pid) as together:
                _, status, used = os.wait4(child.pid, 0)
            wall, child.returncode = time.perf_counter() - start, os.waitstatus_to_exitcode(status)
            out.seek(0)
            errors.seek(0)
            if child.returncode not in ((0, 1) if arguments[:2] == RCVERIFY else (0,)):  # 1: a detail fails
                sys.exit(f"{' '.join(command)} ended with {child.returncode}:\n{errors.read()}")
            peak = max([used.ru_maxrss * (1 if sys.platform == "darwin" else 1024), *together]) / 1e9
            return Cost(wall, used.ru_utime + used.ru_stime, peak), out.read()

    def workload(self, name: str, *arguments: object) -> Cost:
        """Timed from inside: without starting Python and importing."""
        return self._quickest(lambda: self.once(name, *arguments))

    def once(self, name: str, *arguments: object) -> Cost:
        cost, printed = self.run(ROOT / "benchmarks/workloads.py", name, *arguments)
        return replace(cost, **json.loads(printed.splitlines()[-1]))

    def checked(self, model: Path, project: Path, cache: Path | None = None) -> Cost:
        def measure() -> Cost:
            with tempfile.TemporaryDirectory(dir=self.scratch) as out:
                cost, _ = self.run(*RCVERIFY, "check", model, "--project", project, "--out", out, cache=cache)
                if not Path(out, "results.json").exists():
                    sys.exit(f"The check of {model} wrote nothing.")
                return cost

        return self._quickest(measure)

    @cached_property
    def first(self) -> Cost:
        cost = self.checked(self.tower, self.project)
        (self.scratch / "cache").rename(self.scratch / "tower")
        return cost

    def _beside_saving(self, name: str, model: Path, ours: Cost) -> Row:
        theirs = self.workload("open_and_save", model, self.scratch / "saved.ifc")
        ratio = ours.wall / theirs.wall
        work = f"`check` of {name}, against ifcopenshell opening and saving it"
        return Row(work, theirs, ours, f"{ratio:.1f}", "at most 8, under 3 GB", ratio <= 8 and ours.gigabytes < 3)

    def check(self) -> Iterator[Row]:
        yield self._beside_saving("tower-20", self.tower, self.first)

    def scaling(self) -> Iterator[Row]:
        small = self.checked(self.towers / "tower-2/model.ifc", self.towers / "tower-2/project.toml")
        slower, larger = self.first.wall / small.wall, self.first.gigabytes / small.gigabytes
        ratio = f"{slower:.1f} in time, {larger:.1f} in memory"
        yield Row("tower-20 against tower-2", small, self.first, ratio, "at most 12", max(slower, larger) <= 12)

    def again(self) -> Iterator[Row]:
        first = self.first
        for edit, change in (
            (("redate",), "only the export date"),
            (("thicken_bars", 386), "the bottom bars of one slab"),
            (("thicken_bars", 2380), "all the bars of one storey"),  # column bars, which run on through every floor
            (("thicken_bars", 47600), "every bar"),
        ):
            edited = self.scratch / "edited.ifczip"
            self.once(edit[0], self.tower, edited, *edit[1:])
            ours = self.checked(edited, self.project, cache=self.scratch / "tower")
            ratio = ours.wall / first.wall
            yield Row(
                f"tower-20 again after {change} changed", first, ours, f"{ratio:.2f}", "at most 0.5", ratio <= 0.5
            )

    def irregular(self) -> Iterator[Row]:
        model = self.scratch / "irregular.ifc"
        for design, name in (
            ("sound", "an irregular building of that size"),
            ("weak", "that building with less steel, so that two thirds of its joints fail"),
        ):
            self.once("write_irregular", model, design)
            yield self._beside_saving(name, model, self.checked(model, self.project))

    def bars(self) -> Iterator[Row]:
        theirs, ours = self.workload("mesh_bars", self.tower), self.workload("read_bars", self.tower)
        if theirs.answer != ours.answer:
            sys.exit(f"{ours.answer:.0f} of {theirs.answer:.0f} bars were read.")
        ratio = theirs.wall / ours.wall
        work = "Reading tower-20, against meshing its bars with ifcopenshell (extrapolated)"
        yield Row(work, theirs, ours, f"{ratio:.0f} times faster", "at least 40", ratio >= 40)

    def plate(self) -> Iterator[Row]:
        by_theory = {theory: self.workload("plate_by_rcverify", theory) for theory in ("thick", "thin")}
        for name, module, element, theory, least in (
            ("PyNite", "Pynite", (), "thick", 10),
            ("OpenSeesPy (MITC4)", "openseespy", ("ShellMITC4",), "thick", 2),
            ("OpenSeesPy (DKGQ), both without shear strain", "openseespy", ("ShellDKGQ",), "thin", 2),
        ):
            ours = by_theory[theory]
            work, target = f"A plate of 60 × 60 shells, against {name}", f"at least {least}, within 2 %"
            if find_spec(module) is None:
                yield Row(work, "not installed", ours, "", target, None)
                continue
            theirs = self.workload(f"plate_by_{module.lower()}", *element)
            faster, apart = theirs.wall / ours.wall, abs(ours.answer / theirs.answer - 1)
            ratio = f"{faster:.1f} times faster, deflection within {100 * apart:.1f} %"
            if element == ("ShellMITC4",):  # it has not converged on this mesh
                apart = abs(ours.answer / self.once("plate_by_openseespy", *element, 2).answer - 1)
                ratio += f", and within {100 * apart:.1f} % of its own on 120 × 120"
            yield Row(work, theirs, ours, ratio, target, faster >= least and apart <= 0.02)

    def _command(self, argument: str) -> Cost:
        return self.run(*RCVERIFY, argument)[0]

    def commands(self) -> Iterator[Row]:
        for argument, limit in (("--help", 0.5), ("demo", 15)):
            ours = self._quickest(partial(self._command, argument))
            yield Row(f"`rcverify {argument}`", "", ours, "", f"under {limit} s", ours.wall < limit)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=NAMES, action="append", help="measure only this; may be repeated")
    parser.add_argument(
        "--towers", type=Path, default=ROOT.parent / "shared/benchmarks", help="the folder of tower-2 and tower-20"
    )
    parser.add_argument("--repeats", type=int, default=3, help="the quickest of so many runs counts")
    options = parser.parse_args()
    print("| Work | Baseline | rcverify | Ratio | Target | Met |\n|---|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        bench = Bench(options.towers.resolve(), Path(scratch), options.repeats)
        bench.run("-m", "compileall", "-q", ROOT, "-x", r"/(\.venv|tests)/")
        for name in options.only or NAMES:
            for row in getattr(bench, name)():
                print(row, flush=True)


if __name__ == "__main__":
    main()
