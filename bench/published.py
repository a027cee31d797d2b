"""hycert beside published records: joint spectral radii, deadline misses and slopes."""

import argparse
import json
import math
import re
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from measure import BenchError, exit_status, processor_name

# The largest slope by the circle criterion, by the best multiplier, and for a linear gain.
SLOPES = [(0.7935, 13.5113, 36.1), (0.1984, 1.1056, 2.7455), (0.1379, 0.3121, 0.3126),
          (1.5312, 3.8240, 7.7907), (1.0273, 2.4475, 2.4475), (0.6510, 1.0870, 1.0870),
          (0.1069, 0.5280, 1.1766)]
BISECTIONS = 10


class Prover:
    """Runs the command, and remembers its longest run."""

    def __init__(self, hycert: Path) -> None:
        self.hycert, self.longest = hycert, 0.0

    def certify(self, model: Path, *flags: str) -> Any:
        """The answer, as JSON."""
        start = time.monotonic()
        done = subprocess.run([self.hycert, "certify", model, "--json", *flags],
                              capture_output=True, check=False)
        self.longest = max(self.longest, time.monotonic() - start)
        if done.returncode not in (0, 1):
            raise BenchError(f"{model.name}: exit status {done.returncode}")
        return json.loads(done.stdout)

    def bracket(self, model: Path) -> tuple[float, float]:
        """The factor of the worst motion that was found, and the one that was proved."""
        answer = self.certify(model, "--property=decay", "--tighten", "--witness")
        if "factor" not in answer:
            raise BenchError(f"{model.name}: {answer['message']}")
        return math.exp(answer["witness"]["growth_rate"]), answer["factor"]

    def largest_slope(self, model: Path, low: float, high: float, folder: Path) -> float:
        """By bisection, between two slopes."""
        loop, trial = json.loads(model.read_text()), folder / model.name
        for _ in range(BISECTIONS):
            slope = loop["subsystems"][1]["contract"]["slope"][1] = (low + high) / 2
            trial.write_text(json.dumps(loop))
            if self.certify(trial, "--property=stability")["status"] == "certified":
                low = slope
            else:
                high = slope
        return low


def print_radii(prover: Prover, cases: Path) -> None:
    """One row for each set of matrices, which its file holds scaled down."""
    print("| Matrices | Worst known cycle | hycert: witness | proved |\n|---|--:|--:|--:|")
    for case in json.loads((cases / "expected.json").read_text()):
        if found := re.search(r"divided by (\d+)", case["source"]):
            factors = (case["least"], *prover.bracket(cases / case["model"]))
            cells = [f"{int(found[1]) * factor:.4f}" for factor in factors]
            print(f"| {Path(case['model']).stem} | {' | '.join(cells)} |")


def print_misses(prover: Prover, cases: Path) -> None:
    """One row for each pattern, with both things that a missed job may do."""
    rows: dict[str, list[str]] = {}
    for case in json.loads((cases / "expected.json").read_text()):
        if found := re.fullmatch(r"misses-\w+-(\d+)-(\d+)\.json", case["model"]):
            lower, upper = prover.bracket(cases / case["model"])
            published = float(case["source"].split()[-1])
            rows.setdefault(f"{found[1]} in {found[2]}", []).append(
                f"{published:.3f} | {lower:.4f} | {upper:.4f}")
    print("\n| Misses | `zero`: published | witness | proved | `hold`: published | witness "
          "| proved |\n|---|" + "--:|" * 6)
    for pattern, cells in rows.items():
        print(f"| {pattern} | {' | '.join(cells)} |")


def print_slopes(prover: Prover, cases: Path, folder: Path) -> None:
    """One row for each plant."""
    print("\n| Plant | Circle criterion | Published | hycert | Share | Linear gains |\n|---|"
          + "--:|" * 5)
    for number, (circle, record, linear) in enumerate(SLOPES, 1):
        slope = prover.largest_slope(cases / f"slope-{number}.json", circle,
                                     min(linear, 1.05 * record), folder)
        print(f"| {number} | {circle:.4f} | {record:.4f} | {slope:.4f} "
              f"| {100 * slope / record:.1f} % | {linear:.4f} |")


def main() -> int:
    """Prints the tables, in Markdown."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cases", type=Path, help="the folder of the published models")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    arguments = parser.parse_args()
    prover = Prover(arguments.build / "hycert")

    def measure(folder: Path) -> None:
        print_radii(prover, arguments.cases)
        print_misses(prover, arguments.cases)
        print_slopes(prover, arguments.cases, folder)
        print(f"\n{processor_name()}. The longest run took {prover.longest:.1f} s.")

    return exit_status(measure)


if __name__ == "__main__":
    sys.exit(main())
