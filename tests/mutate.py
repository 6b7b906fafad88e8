"""Mutation testing on a seeded sample of Stryker's mutants of the numerical code.

usage: python3 tests/mutate.py MUTANTS_PER_PROJECT SEED [PROJECT...]

It edits the source, so run it in a clone. Stryker compiles all of its mutants into one assembly, which makes the tuned
kernels too slow to test. So it only lists them here, and each one of the sample is compiled and tested alone.
"""

import json
import os
import pathlib
import random
import shutil
import signal
import subprocess
import sys
from typing import NamedTuple

ROOT = pathlib.Path(__file__).resolve().parent.parent
OUTPUT = "bin/Debug/net10.0"
SUITES = ["Properties", "PaperTables"]

# The beginnings of the paths that hold each project's numerical code.
CODE = {"Reference": ("",), "Optimized": ("",), "Verification": ("Exact/", "ExactChecker", "AnswerChecker")}

# A mutant may loop or allocate without end.
SECONDS_PER_STAGE = 120
HEAP_LIMIT = hex(4 * 2**30)


class Family(NamedTuple):
    """Parts of the names of the tests that a family's mutants meet after its laws."""

    tests: list[str]
    papers: list[str]


FAMILIES = {
    "Finite": Family(
        ["FiniteGameTests", "ObjectiveTests", "EndingTests", "Properties.HorizonTests", "ExactFinishTests"],
        ["Ohno", "Kushner"],
    ),
    "Multigrid": Family(["Laws+Isaacs", "IsaacsTests", "EndingTests"], ["Akian"]),
    "Isaacs": Family(["IsaacsTests", "EndingTests", "StochasticExampleTests"], ["Akian"]),
    "Control": Family(["ControlTests", "EndingTests", "ControlHorizonTests", "ControlExampleTests"], ["Alla"]),
    "MeanField": Family(["MeanFieldTests"], ["Camilli"]),
}


class Mutant(NamedTuple):
    path: pathlib.Path
    location: dict
    replacement: str

    def applied_to(self, text: str) -> str:
        start = offset(text, self.location["start"])
        end = offset(text, self.location["end"])
        return text[:start] + self.replacement + text[end:]

    def __str__(self) -> str:
        one_line = " ".join(self.replacement.split())
        return f"{self.path.relative_to(ROOT)}:{self.location['start']['line']}: {one_line[:150]}"


def offset(text: str, place: dict) -> int:
    """Stryker counts lines and columns from 1."""
    lines_before = text.splitlines(keepends=True)[: place["line"] - 1]
    return sum(len(line) for line in lines_before) + place["column"] - 1


def run(*command, seconds: int | None = None, folder: pathlib.Path = ROOT) -> int | None:
    """The exit status, or None after a timeout."""
    with subprocess.Popen(
        command,
        cwd=folder,
        env={**os.environ, "DOTNET_GCHeapHardLimit": HEAP_LIMIT},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    ) as process:
        try:
            return process.wait(seconds)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return None


def stryker_report(project: str) -> dict:
    """Stryker runs only a trivial test, since just its list is wanted."""
    output = ROOT / "artifacts" / "mutation" / project
    report = output / "reports" / "mutation-report.json"
    if not report.exists():
        output.mkdir(parents=True, exist_ok=True)
        settings = {"project": f"{project}.csproj", "test-case-filter": "ArchitectureTests", "reporters": ["json"]}
        config = output / "config.json"
        config.write_text(json.dumps({"stryker-config": settings}))
        run("dotnet", "stryker", "-f", config, "-O", output, folder=ROOT / "tests" / "Properties")
    return json.loads(report.read_text(encoding="utf-8"))


def listed(project: str) -> list[Mutant]:
    """In an order that does not depend on Stryker's, so that a seed always draws the same sample."""
    mutants = []
    for name, file in sorted(stryker_report(project)["files"].items()):
        path = pathlib.Path(name)
        if not path.relative_to(ROOT / "src" / project).as_posix().startswith(CODE[project]):
            continue
        in_order = sorted(file["mutants"], key=lambda entry: json.dumps([entry["location"], entry["replacement"]]))
        for entry in in_order:
            if entry["mutatorName"] != "String mutation":
                mutants.append(Mutant(path, entry["location"], entry["replacement"]))
    return mutants


def build_for_suites(project: str) -> bool:
    """False if the mutant does not compile."""
    flags = ["--no-restore", "--no-dependencies", "-p:TreatWarningsAsErrors=false"]
    if run("dotnet", "build", f"src/{project}", *flags) != 0:
        return False
    for suite in SUITES:
        shutil.copy(ROOT / f"src/{project}/{OUTPUT}/StochasticGames.{project}.dll", ROOT / f"tests/{suite}/{OUTPUT}")
    return True


def family_of(path: pathlib.Path) -> str:
    if "Grids" in path.parts:
        return "Isaacs"
    return next((name for name in FAMILIES if name in path.parts), "Finite")


def stages(project: str, path: pathlib.Path) -> list[tuple[str, list[str]]]:
    """A suite and parts of test names for each stage, the likeliest to kill first."""
    if project == "Verification":
        checker = ["CheckerTests", "CertificateTests", "CheckScaleTests"]
        return [("Properties", checker), ("Properties", ["ObjectiveTests", "OptimizedLaws+Finite"])]
    name = family_of(path)
    if project == "Reference":
        own = [f"OptimizedLaws+{name}", "Estimates"]
    else:
        own = [f"ThresholdTests+{name}", f"FastPathTests+{name}", "SharedKernelTests"]
    return [
        ("Properties", [f"{project}Laws+{name}", f"EffortTests+{name}"]),
        ("Properties", FAMILIES[name].tests + own + ["Properties.Stopping", "FoundInputTests"]),
        ("PaperTables", FAMILIES[name].papers),
    ]


def verdict(project: str, path: pathlib.Path) -> str:
    for suite, names in stages(project, path):
        assembly = f"tests/{suite}/{OUTPUT}/StochasticGames.{suite}.dll"
        tests = "|".join(f"DisplayName~{name}" for name in names)
        command = ["dotnet", "test", assembly, "--filter", tests]
        if project == "Reference" and suite == "Properties":
            # Reference climbs its ladders in the deep tier.
            command += ["--environment", "STOCHGAMES_DEEP=1"]
        status = run(*command, "--", "xUnit.StopOnFail=true", seconds=SECONDS_PER_STAGE)
        if status is None:
            return "timeout"
        if status != 0:
            return "killed"
    return "survived"


def tried(project: str, mutant: Mutant) -> str | None:
    """The verdict, or None if the mutant does not compile."""
    original = mutant.path.read_text(encoding="utf-8")
    try:
        mutant.path.write_text(mutant.applied_to(original), encoding="utf-8")
        return verdict(project, mutant.path) if build_for_suites(project) else None
    finally:
        mutant.path.write_text(original, encoding="utf-8")


def rebuild() -> None:
    """Stryker and the last mutant both leave their assemblies beside the tests."""
    if run("dotnet", "build", "--no-incremental") != 0:
        sys.exit("The build fails without a mutant.")


def score(project: str, count: int, seed: int) -> None:
    mutants = listed(project)
    random.Random(seed).shuffle(mutants)
    rebuild()

    verdicts = []
    for mutant in mutants:
        if len(verdicts) == count:
            break
        if result := tried(project, mutant):
            verdicts.append(result)
            print(f"{result}: {mutant}", flush=True)

    killed = len(verdicts) - verdicts.count("survived")
    timeouts = verdicts.count("timeout")
    print(f"{project}: {killed} of {len(verdicts)} killed, {timeouts} by a timeout; of {len(mutants)} listed", flush=True)


def main(count: str, seed: str, *projects: str) -> None:
    subprocess.run(["dotnet", "tool", "restore"], cwd=ROOT, check=True)
    rebuild()
    if run("dotnet", "test", "--no-build") != 0:
        sys.exit("The tests fail without a mutant.")
    for project in projects or CODE:
        score(project, int(count), int(seed))


if __name__ == "__main__":
    main(*sys.argv[1:])
