"""Times hycert where no general solver can follow, as ratios to its own smaller runs."""

import argparse
import json
import math
import subprocess
import sys
from pathlib import Path

from compare import SEPARABLE, hycert_gain
from measure import (BenchError, Job, Series, exit_status, figure, interleave, print_heads,
                     print_row, processor_name)


def refusal(output: str) -> float:
    """Infinity for a model that gets no certificate, or NaN."""
    return math.inf if json.loads(output)["status"] == "not-certified" else math.nan


class Bench:
    """Makes jobs, and prints a row for each."""

    def __init__(self, build: Path, folder: Path) -> None:
        self.hycert = str(build / "hycert")
        self.stopwatch = str(build / "bench" / "stopwatch")
        self.folder = folder

    def job(self, name: str, model: Path, *flags: str, refused: bool = False) -> Job:
        """With no other options, but that a refusal does not go on to the richer proofs."""
        command = [self.stopwatch, self.hycert, "certify", str(model), "--json", *flags]
        command += SEPARABLE if refused else []
        return Job(name, command, self.folder, refusal if refused else hycert_gain)

    def generate(self, shape: str, count: int, *flags: str) -> Path:
        """A generated network's file."""
        model = self.folder / f"generated-{shape}-{count}{''.join(flags)}.json"
        size = ["--shape", shape, "--subsystems", str(count)]
        subprocess.run([self.hycert, "generate", *size, *flags, "-o", model], check=True)
        return model

    def generated(self, shape: str, count: int, *flags: str) -> Job:
        """A network that is sure to have a certificate."""
        label = f"{shape} of {count:,}" + (f", `{' '.join(flags)}`" if flags else "")
        return self.job(label, self.generate(shape, count), *flags)

    def row(self, series: Series, remark: str = "") -> None:
        """Fails on a wrong verdict, which reads as NaN, or on runs that differ."""
        gain = series.samples[0].gain
        if math.isnan(gain) or any(sample.gain != gain for sample in series.samples):
            raise BenchError(f"{series.job.name} gave {gain}")
        print_row(series.job.name, figure(1e3 * series.seconds), figure(series.peak_mib), remark)


def timed(jobs: list[Job], runs: int) -> list[Series]:
    """The search and the check of each job."""
    return [series.search_and_check for series in interleave(jobs, runs)]


def threads(bench: Bench, single: Series, double: Series) -> None:
    """The row of two threads, which must give the same bound as one."""
    if double.samples[0].gain != single.samples[0].gain:
        raise BenchError(f"{double.job.name} differs from one thread")
    bench.row(double, f"{single.seconds / double.seconds:.2f} × as fast as one thread")


def shapes(bench: Bench, runs: int, count: int) -> None:
    """The shapes that users bring, and a chain ten times as long."""
    chain, double, long, *others = timed(
        [bench.generated("chain", count), bench.generated("chain", count, "--threads", "2"),
         bench.generated("chain", 10 * count),
         *(bench.generated(shape, count) for shape in ("ring", "tree", "star"))], runs)
    bench.row(chain)
    threads(bench, chain, double)
    for series in [long, *others]:
        bench.row(series, f"{series.seconds / chain.seconds:.2f} × the {chain.job.name}")


def mesh(bench: Bench, runs: int, count: int) -> None:
    """A grid, beside a chain of ten times as many subsystems."""
    jobs = [bench.generated("chain", 10 * count), bench.generated("grid", count)]
    chain, grid, double = timed([*jobs, bench.generated("grid", count, "--threads", "2")], runs)
    bench.row(chain)
    bench.row(grid, f"{grid.seconds / chain.seconds:.2f} × the {chain.job.name}")
    threads(bench, grid, double)


def refusals(bench: Bench, runs: int) -> None:
    """A model with no certificate, beside its feasible twin."""
    strong = bench.generate("chain", 48, "--coupling", "20")
    feasible, infeasible = timed([bench.generated("chain", 48),
                                  bench.job("the same, overloaded", strong, refused=True)], runs)
    bench.row(feasible)
    bench.row(infeasible, f"{infeasible.seconds / feasible.seconds:.2f} × the {feasible.job.name}")


def subsystems(bench: Bench, sizes: list[int]) -> None:
    """One switched subsystem of many states."""
    for states in sizes:
        model = bench.generate("paper", 1, "--neighbours", "0", "--states", str(states))
        bench.row(timed([bench.job(f"one subsystem of {states} states", model)], 1)[0])


def main() -> int:
    """Prints the table, in Markdown."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--runs", type=int, default=3, help="timed runs of each network")
    parser.add_argument("--count", type=int, default=1000, help="subsystems of each shape")
    parser.add_argument("--grid", type=int, default=20, help="the side of the grid")
    parser.add_argument("--states", type=int, nargs="*", default=[50, 100, 128],
                        help="of the large subsystems")
    arguments = parser.parse_args()
    print(f"{processor_name()}. Median of {arguments.runs}, or one run of a large subsystem.\n")
    print_heads("Model", "ms:", "Peak MiB:", "Ratio")

    def measure(folder: Path) -> None:
        bench = Bench(arguments.build.resolve(), folder)
        refusals(bench, arguments.runs)
        shapes(bench, arguments.runs, arguments.count)
        mesh(bench, arguments.runs, arguments.grid**2)
        subsystems(bench, arguments.states)

    return exit_status(measure)


if __name__ == "__main__":
    sys.exit(main())
