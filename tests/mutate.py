"""Mutation testing on a seeded sample of Stryker's mutants of the numerical code. It edits the source, so run it in a clone.

usage: python3 tests/mutate.py MUTANTS_PER_PROJECT SEED [PROJECT...]

Stryker compiles all of its mutants into one assembly, which makes the tuned kernels too slow to test. So it only lists them
here, and each one of the sample is compiled and tested alone.
"""

import json
import os
import pathlib
import random
import shutil
import signal
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent
CODE = {"Reference": [""], "Optimized": [""], "Verification": ["Exact/", "ExactChecker", "AnswerChecker"]}
SUITES = ["Properties", "PaperTables"]
SECONDS = 75

# A mutant meets only the tests of its own family, by parts of their names: first the laws, then the others, then the papers.
FAMILIES = {
    "Finite": ("FiniteGameTests ObjectiveTests EndingTests.Disc EndingTests.Total EndingTests.Several EffortTests FastPathTests", "Ohno Kushner"),
    "Multigrid": ("Laws.Isaacs IsaacsTests EndingTests.Linear EffortTests FastPathTests", "Akian"),
    "Isaacs": ("IsaacsTests EndingTests.Isaacs EndingTests.TheMultilevel EndingTests.ALong EndingTests.OnePolicy EffortTests.Auto", "Akian"),
    "Control": ("ControlTests EndingTests.Control EffortTests.Auto", "Alla"),
    "MeanField": ("MeanFieldTests EffortTests.Auto", "Camilli"),
}


def run(*command, seconds=None, folder=ROOT):
    """The exit status, or None after a timeout."""
    limits = {**os.environ, "DOTNET_GCHeapHardLimit": "0x100000000"}
    with subprocess.Popen(command, cwd=folder, env=limits, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, start_new_session=True) as process:
        try:
            return process.wait(seconds)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return None


def listed(project):
    output = ROOT / "artifacts" / "mutation" / project
    report = output / "reports" / "mutation-report.json"
    if not report.exists():
        output.mkdir(parents=True, exist_ok=True)
        (output / "config.json").write_text(json.dumps({"stryker-config": {"project": f"{project}.csproj", "test-case-filter": "ArchitectureTests", "reporters": ["json"]}}))
        run("dotnet", "stryker", "-f", output / "config.json", "-O", output, folder=ROOT / "tests" / "Properties")
    return [
        (pathlib.Path(name), mutant)
        for name, file in sorted(json.loads(report.read_text(encoding="utf-8"))["files"].items())
        for mutant in sorted(file["mutants"], key=lambda mutant: json.dumps([mutant["location"], mutant["replacement"]]))
        if pathlib.Path(name).relative_to(ROOT / "src" / project).as_posix().startswith(tuple(CODE[project])) and mutant["mutatorName"] != "String mutation"
    ]


def patched(text, mutant):
    start, end = (sum(map(len, text.splitlines(keepends=True)[: at["line"] - 1])) + at["column"] - 1 for at in (mutant["location"]["start"], mutant["location"]["end"]))
    return text[:start] + mutant["replacement"] + text[end:]


def built(project):
    if run("dotnet", "build", f"src/{project}", "--no-restore", "--no-dependencies", "-p:TreatWarningsAsErrors=false") != 0:
        return False
    for suite in SUITES:
        shutil.copy(ROOT / f"src/{project}/bin/Debug/net10.0/StochasticGames.{project}.dll", ROOT / f"tests/{suite}/bin/Debug/net10.0")
    return True


def stages(project, path):
    if project == "Verification":
        return [("Properties", "CheckerTests"), ("Properties", "ObjectiveTests OptimizedLaws.Finite")]
    family = "Isaacs" if "Grids" in path.parts else next((name for name in FAMILIES if name in path.parts), "Finite")
    others, papers = FAMILIES[family]
    equivalence = f" OptimizedLaws.{family}" if project == "Reference" else ""
    return [("Properties", f"{project}Laws.{family}"), ("Properties", others + equivalence), ("PaperTables", papers)]


def verdict(project, path):
    for suite, names in stages(project, path):
        tests = "|".join(f"DisplayName~{name}" for name in names.split())
        status = run("dotnet", "test", f"tests/{suite}/bin/Debug/net10.0/StochasticGames.{suite}.dll", "--filter", tests, "--", "xUnit.StopOnFail=true", seconds=SECONDS)
        if status != 0:
            return "timeout" if status is None else "killed"
    return "survived"


def main(count, seed, *projects):
    subprocess.run(["dotnet", "tool", "restore"], cwd=ROOT, check=True)
    for project in projects or CODE:
        mutants, verdicts = listed(project), []
        random.Random(int(seed)).shuffle(mutants)
        if run("dotnet", "build", "--no-incremental") != 0 or run("dotnet", "test", "--no-build") != 0:
            sys.exit("The tests fail without a mutant.")
        for path, mutant in mutants:
            if len(verdicts) == int(count):
                break
            original = path.read_text(encoding="utf-8")
            try:
                path.write_text(patched(original, mutant), encoding="utf-8")
                if built(project):
                    verdicts.append(verdict(project, path))
                    print(f"{verdicts[-1]}: {path.relative_to(ROOT)}:{mutant['location']['start']['line']}: {' '.join(mutant['replacement'].split())[:150]}", flush=True)
            finally:
                path.write_text(original, encoding="utf-8")
        print(f"{project}: {len(verdicts) - verdicts.count('survived')} of {len(verdicts)} killed, {verdicts.count('timeout')} by a timeout; of {len(mutants)} listed", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
