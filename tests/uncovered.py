"""Lists the lines of Optimized that no test ran, from the reports of a run with tests/coverage.runsettings.

    python3 tests/uncovered.py FOLDER...
"""

import collections
import pathlib
import sys
from xml.etree import ElementTree


def lines_by_file(reports: list[pathlib.Path]) -> dict[str, dict[int, bool]]:
    """Whether each line ran, in any of the reports."""
    files = collections.defaultdict(dict)
    for report in reports:
        for type_ in ElementTree.parse(report).iter("class"):
            lines = files[type_.get("filename").replace("\\", "/").rpartition("src/Optimized/")[2]]
            for line in type_.iter("line"):
                number = int(line.get("number"))
                lines[number] = lines.get(number, False) or line.get("hits") != "0"
    return files


def main() -> None:
    reports = [report for folder in sys.argv[1:] for report in pathlib.Path(folder).rglob("*.cobertura.xml")]
    files = lines_by_file(reports)
    if not files:
        sys.exit(f"No coverage report was found.\n\n{__doc__}")

    total = 0
    covered = 0
    for name, lines in sorted(files.items()):
        missed = sorted(number for number, has_run in lines.items() if not has_run)
        total += len(lines)
        covered += len(lines) - len(missed)
        if missed:
            print(f"{name}: {' '.join(map(str, missed))}")
    print(f"{covered} of {total} lines ran: {100 * covered / total:.1f} %")


if __name__ == "__main__":
    main()
