"""Times hycert beside general SDP solvers, and fails unless all of them agree on the gain."""

import argparse
import json
import math
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from measure import (BenchError, Job, Series, figure, interleave, print_heads, print_row,
                     processor_name, with_fastest_blas)
from peers import CLARABEL, CSDP, PEERS, PROBLEM, Peer, has_clarabel

TOLERANCE = 1e-3  # in the gain
REFERENCE_ACCURACY = 1e-5
SEPARABLE = ["--proof", "separable"]
BLAS_TRIALS = 3
PATIENCE = 6  # seconds: a model on which CSDP is slow gets fewer runs


@dataclass(frozen=True)
class Comparison:
    """The runs on one model. hycert's come first."""

    model: Path
    optimum: float
    results: list[Series]

    def excess(self, series: Series) -> list[float]:
        """How far each run's gain lies above the optimum, relatively."""
        return [sample.gain / self.optimum - 1 for sample in series.samples]

    def dissenters(self) -> list[str]:
        """The solvers that, in any run, gave no gain or missed the tolerance."""
        return [
            series.job.name
            for series in self.results
            if not all(-REFERENCE_ACCURACY <= gap <= TOLERANCE for gap in self.excess(series))
        ]


def hycert_gain(output: str) -> float:
    """The certified gain, or NaN."""
    report = json.loads(output)
    return float(report["gain"]) if report["status"] == "certified" else math.nan


def reference_gains(folder: Path) -> dict[str, float | None]:
    """The optima that a folder lists for its models. None stands for no certificate."""
    listing = folder / "expected.json"
    entries = json.loads(listing.read_text()) if listing.exists() else []
    return {entry["model"]: entry["optimum"] for entry in entries if entry["property"] == "l2-gain"}


def peer_job(peer: Peer, arguments: list[str], stopwatch: str, folder: Path) -> Job:
    """The peer's command, by its full path so that no search is timed."""
    program = shutil.which(peer.program)
    if not program:
        raise BenchError(f"{peer.program} is not installed")
    timed = [program] if peer.times_itself else [stopwatch, program]
    return Job(peer.name, [*timed, *arguments], folder, peer.gain)


def compare(model: Path, build: Path, peers: list[Peer], runs: int) -> Comparison:
    """Times every solver. The optimum is the listed one, or else CSDP's at its full accuracy."""
    hycert, stopwatch = str(build / "hycert"), str(build / "bench" / "stopwatch")
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        if subprocess.call([hycert, "export", model, *SEPARABLE, "--sdpa", folder / PROBLEM],
                           stdout=2) != 0:
            raise BenchError(f"cannot export {model}")
        reference = peer_job(CSDP, [PROBLEM], stopwatch, folder).run()
        optimum = reference_gains(model.parent).get(model.name) or reference.gain
        runs = min(runs, max(1, int(PATIENCE / reference.seconds)))
        if not optimum > 0:
            raise BenchError(f"CSDP finds no gain for {model}")

        certify = [stopwatch, hycert, "certify", str(model), "--json", *SEPARABLE]
        jobs = [Job("hycert", [*certify, "--tol", str(TOLERANCE)], folder, hycert_gain)]
        gap = optimum**2 * ((1 + TOLERANCE) ** 2 - 1)
        for peer in peers:
            job = peer_job(peer, peer.configure(folder, gap, optimum**2), stopwatch, folder)
            jobs.append(with_fastest_blas(job, min(runs, BLAS_TRIALS)))
        return Comparison(model, optimum, interleave(jobs, runs))


def print_rows(comparison: Comparison) -> None:
    """A line for hycert's search and check, and one for each solver."""
    ours = comparison.results[0].search_and_check
    for series in [ours, *comparison.results]:
        print_row(comparison.model.stem,
                  series.job.name + (": search and check" if series is ours else ""),
                  f"{series.samples[0].gain:.6g}",
                  f"{100 * comparison.excess(series)[0]:.3f} %",
                  series.milliseconds,
                  figure(series.seconds / ours.seconds),
                  f"{series.peak_mib:.1f}" if series.peak_mib and series is not ours else "")


def parse_arguments() -> argparse.Namespace:
    """The command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--runs", type=int, default=11, help="timed runs of each solver")
    parser.add_argument("--peer", action="append", choices=PEERS, help="repeatable; default: all")
    parser.add_argument(
        "--may-miss", action="append", default=[], metavar="NAME",
        help="a model on which only hycert must reach the optimum",
    )
    arguments = parser.parse_args()
    if arguments.runs < 1:
        parser.error("--runs must be at least 1")
    return arguments


def main() -> int:
    """Prints the table, in Markdown."""
    arguments = parse_arguments()
    peers = [PEERS[name] for name in arguments.peer or PEERS]
    if CLARABEL in peers and not has_clarabel():
        print(f"Clarabel is skipped: {CLARABEL.program} cannot import it. Set CLARABEL_PYTHON.")
        peers.remove(CLARABEL)
    print(f"{processor_name()}. One thread, median of up to {arguments.runs}.\n")
    print_heads("Model", "Solver", "Gain:", "Above the optimum:", "ms (range):", "Ratio:",
                "Peak MiB:")
    faults = []
    for model in arguments.models:
        try:
            comparison = compare(model.resolve(), arguments.build.resolve(), peers, arguments.runs)
        except BenchError as error:
            faults.append(str(error))
            continue
        print_rows(comparison)
        for name in comparison.dissenters():
            if model.stem in arguments.may_miss and name != "hycert":
                continue
            faults.append(f"{name} misses the optimum {comparison.optimum:.7g} of {model}")
    for fault in faults:
        print(f"bench: {fault}", file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
