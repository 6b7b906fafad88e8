"""Mutation testing with Stryker on a seeded sample of the lines of the numerical code.

usage: python3 tests/mutate.py [LINES_PER_PROJECT [SEED [PROJECT...]]]
"""

import json
import pathlib
import random
import re
import subprocess
import sys

ROOT = pathlib.Path(__file__).resolve().parent.parent

# For each project: its numerical code, and the tests that are to notice a change in it. The faulty solvers only test the gate.
PROJECTS = {
    "Reference": (["**/*.cs"], "FullyQualifiedName!~GateTests&FullyQualifiedName!~CheckerTests&FullyQualifiedName!~VerifyTests"),
    "Optimized": (["**/*.cs"], "FullyQualifiedName!~GateTests&FullyQualifiedName!~CheckerTests&FullyQualifiedName!~VerifyTests&FullyQualifiedName!~ReferenceLaws"),
    "Verification": (["Exact/*.cs", "*Checker.cs"], "FullyQualifiedName~Check|FullyQualifiedName~ObjectiveTests|FullyQualifiedName~ForeignFileTests|FullyQualifiedName~OptimizedLaws"),
}
SUITES = ["Properties", "PaperTables", "Snapshots"]

ARITHMETIC = re.compile(r" (\+|-|\*|/|<|>|<=|>=|\+=|-=|\*=|==|!=) |Math\.")


def spans(folder, patterns):
    """Each line that computes or compares, as a pattern of Stryker's: the file and a range of UTF-16 characters."""
    for path in sorted(path for pattern in patterns for path in folder.glob(pattern) if not {"bin", "obj"} & set(path.parts)):
        start = 0
        for line in path.read_text(encoding="utf-8").splitlines(keepends=True):
            end = start + len(line.encode("utf-16-le")) // 2
            if ARITHMETIC.search(line) and not line.lstrip().startswith("//"):
                yield f"**/{path.relative_to(folder).as_posix()}{{{start}..{end}}}"
            start = end


def mutate(project, lines, seed):
    patterns, tests = PROJECTS[project]
    output = ROOT / "artifacts" / "mutation" / project
    output.mkdir(parents=True, exist_ok=True)
    config = {
        "project": f"{project}.csproj",
        "mutate": random.Random(seed).sample(list(spans(ROOT / "src" / project, patterns)), lines),
        "test-projects": [str(ROOT / "tests" / suite / f"{suite}.csproj") for suite in SUITES],
        "test-case-filter": tests,
        "ignore-mutations": ["string"],
        "additional-timeout": 15000,
        "concurrency": 2,
        "reporters": ["json", "dots"],
    }
    (output / "config.json").write_text(json.dumps({"stryker-config": config}))
    subprocess.run(["dotnet", "stryker", "-f", output / "config.json", "-O", output], cwd=ROOT / "src" / project, check=True)
    report = json.loads((output / "reports" / "mutation-report.json").read_text(encoding="utf-8"))
    return [(name, mutant) for name, file in report["files"].items() for mutant in file["mutants"] if mutant["status"] not in ("Ignored", "CompileError")]


def main(lines="30", seed="1", *projects):
    subprocess.run(["dotnet", "tool", "restore"], cwd=ROOT, check=True)
    for project in projects or PROJECTS:
        mutants = mutate(project, int(lines), int(seed))
        survivors = [(name, mutant) for name, mutant in mutants if mutant["status"] not in ("Killed", "Timeout")]
        for name, mutant in survivors:
            print(f"{mutant['status']}: {name}:{mutant['location']['start']['line']}: {mutant['replacement']}")
        timeouts = sum(mutant["status"] == "Timeout" for _, mutant in mutants)
        print(f"{project}: {len(mutants) - len(survivors)} of {len(mutants)} killed, {timeouts} of them by a timeout", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
