"""Reruns the paper's experiment: five variants of the consensus method on a generated network.

Draws the primal and the dual residual of the first seed as SVG, and prints the last residuals of
every seed as Markdown.
"""

import argparse
import csv
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from figures_plot import Curve, plot

ITERATIONS = 200
TOLERANCE = 1e-6  # it makes the barrier so faint that each step is the paper's own SDP
CERTIFIED, LIMIT = 0, 3


@dataclass(frozen=True)
class Variant:
    """One way to accelerate, and how its curve looks."""

    name: str
    flags: tuple[str, ...]
    colour: str
    dashes: str


VARIANTS = (
    Variant("ADMM", ("--acceleration", "none"), "#0072b2", "none"),
    Variant("accelerated", ("--acceleration", "no-restart"), "#d55e00", "none"),
    Variant("restart 10", ("--restart-period", "10"), "#cc79a7", "2 3"),
    Variant("restart 20", ("--restart-period", "20"), "#009e73", "7 3"),
    Variant("restart 50", ("--restart-period", "50"), "#333333", "10 3 2 3"),
)

# For each of "primal" and "dual", a list of residuals for each variant.
Residuals = dict[str, list[list[float]]]


def run(command: list[str]) -> None:
    """Runs hycert, which may well stop at its iteration limit."""
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode not in (CERTIFIED, LIMIT):
        sys.exit(f"{' '.join(command)}\n{done.stdout}{done.stderr}")


def experiment(options: argparse.Namespace, seed: int) -> Residuals:
    """Runs each variant on the network of one seed."""
    residuals: Residuals = {"primal": [], "dual": []}
    with tempfile.TemporaryDirectory() as folder:
        model, table = f"{folder}/model.json", f"{folder}/residuals.csv"
        run([options.hycert, "generate", "--seed", str(seed), "-o", model])
        for variant in VARIANTS:
            run([options.hycert, "certify", model, "--method", "consensus", *variant.flags,
                 "--smoothing", str(options.smoothing), "--penalty", str(options.penalty),
                 "--tol", str(TOLERANCE), "--max-iterations", str(ITERATIONS),
                 "--residuals", table])
            rows = list(csv.DictReader(Path(table).read_text(encoding="utf-8").splitlines()))
            for kind, curves in residuals.items():
                curves.append([float(row[f"{kind}_residual"]) for row in rows])
    return residuals


def draw(options: argparse.Namespace, seed: int, residuals: Residuals) -> None:
    """Writes one SVG file for each kind of residual."""
    options.output.mkdir(parents=True, exist_ok=True)
    for kind, runs in residuals.items():
        curves = [Curve(variant.name, variant.colour, variant.dashes, values)
                  for variant, values in zip(VARIANTS, runs)]
        title = (f"{kind.capitalize()} residual: seed {seed}, smoothing {options.smoothing:g}, "
                 f"penalty {options.penalty:g}")
        path = options.output / f"{kind}-residual.svg"
        path.write_text(plot(title, curves), encoding="utf-8")


def print_table(kind: str, results: dict[int, Residuals]) -> None:
    """Prints where each variant ends, and how far the best is below plain ADMM."""
    names = " | ".join(variant.name for variant in VARIANTS)
    print(f"| {kind.capitalize()} residual | {names} | ADMM / best |")
    print("|---" * (len(VARIANTS) + 2) + "|")
    for seed, residuals in results.items():
        last = [values[-1] for values in residuals[kind]]
        cells = " | ".join(f"{value:.1e}" for value in last)
        ratio = last[0] / min(last[1:])
        print(f"| seed {seed} | {cells} | {ratio:.{1 if ratio < 10 else 0}f} |")
    print()


def main() -> None:
    """Reads the command line, and does the above."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--hycert", required=True, help="the command to run")
    parser.add_argument("--output", required=True, type=Path, help="the folder for the plots")
    parser.add_argument("--seeds", nargs="+", type=int, default=list(range(1, 11)))
    parser.add_argument("--smoothing", type=float, default=0.3)
    parser.add_argument("--penalty", type=float, default=0.3)
    options = parser.parse_args()
    results = {seed: experiment(options, seed) for seed in options.seeds}
    draw(options, options.seeds[0], results[options.seeds[0]])
    for kind in ("primal", "dual"):
        print_table(kind, results)


if __name__ == "__main__":
    main()
