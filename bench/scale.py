"""Times hycert where no general solver can follow, as ratios to its own smaller runs."""

import argparse
import json
import math
import subprocess
import sys
from pathlib import Path

from compare import REFERENCE_ACCURACY, SEPARABLE, TOLERANCE, hycert_gain, reference_gains
from measure import BenchError, Job, Series, exit_status, interleave, processor_name

CASES = Path(__file__).resolve().parent.parent / "tests" / "cases"


def refusal(output: str) -> float:
    """Infinity for a model that gets no certificate, or NaN."""
    return math.inf if json.loads(output)["status"] == "not-certified" else math.nan


class Bench:
    """Makes jobs, and prints a row for each."""

    def __init__(self, build: Path, folder: Path) -> None:
        self.hycert = str(build / "hycert")
        self.stopwatch = str(build / "bench" / "stopwatch")
        self.folder = folder
        self.optima = reference_gains(CASES)

    def job(self, name: str, model: Path, *flags: str, refused: bool = False) -> Job:
        """One search for the separable proof."""
        command = [self.stopwatch, self.hycert, "certify", str(model), "--json", *SEPARABLE, *flags]
        return Job(name, command, self.folder, refusal if refused else hycert_gain)

    def case(self, name: str, *flags: str) -> Job:
        """A model with a reference answer."""
        label = f"`{' '.join([name, *flags])}`"
        model = CASES / f"{name}.json"
        return self.job(label, model, *flags, refused=self.optima[model.name] is None)

    def generate(self, shape: str, count: int, *flags: str) -> Path:
        """A generated network's file."""
        model = self.folder / f"generated-{shape}-{count}{''.join(flags)}.json"
        size = ["--shape", shape, "--subsystems", str(count)]
        subprocess.run([self.hycert, "generate", *size, *flags, "-o", model], check=True)
        return model

    def generated(self, shape: str, count: int) -> Job:
        """A network that is sure to have a certificate."""
        return self.job(f"generated {shape} of {count:,}", self.generate(shape, count))

    def row(self, series: Series, remark: str = "") -> None:
        """Fails on a wrong verdict, or a gain that misses its reference."""
        gain = series.samples[0].gain
        optimum = self.optima.get(Path(series.job.command[3]).name)
        result = "refused" if gain == math.inf else "certified"
        if optimum:
            result = f"{100 * (gain / optimum - 1):.3f} % above"
        missed = optimum and not -REFERENCE_ACCURACY <= gain / optimum - 1 <= TOLERANCE
        if missed or any(sample.gain != gain for sample in series.samples):
            raise BenchError(f"{series.job.name} gave {gain}")
        cells = [series.job.name, result, f"{1e3 * series.seconds:,.1f}", f"{series.peak_mib:,.1f}"]
        print(f"| {' | '.join(cells)} | {remark} |", flush=True)


def chains(bench: Bench, runs: int) -> None:
    """Time for each subsystem, and threads."""
    jobs = [bench.case("chain-48"), bench.case("chain-1000")]
    short, long, threaded = interleave([*jobs, bench.case("chain-1000", "--threads", "2")], runs)
    ratio = (long.seconds / 1000) / (short.seconds / 48)
    bench.row(short)
    bench.row(long, f"{ratio:.2f} × `chain-48`'s time a subsystem")
    bench.row(threaded, f"{long.seconds / threaded.seconds:.2f} × as fast as one thread")


def shapes(bench: Bench, longest: int, grid: int) -> None:
    """The shapes that users bring, one run each."""
    counts = [longest // 10, longest]
    short, long = interleave([bench.generated("chain", count) for count in counts], 1)
    bench.row(short)
    ratios = long.seconds / short.seconds, long.peak_mib / short.peak_mib
    bench.row(long, f"{ratios[0]:.1f} × the time and {ratios[1]:.1f} × the memory of the row above")
    jobs = [bench.generated(shape, counts[0]) for shape in ("ring", "tree", "star")]
    for series in interleave([*jobs, bench.generated("grid", grid * grid)], 1):
        bench.row(series)


def refusals(bench: Bench, runs: int) -> None:
    """Infeasible models beside feasible twins."""
    strong = bench.generate("chain", 48, "--coupling", "20")
    twins = [
        [bench.case("paper-2"), bench.case("paper-overloaded")],
        [bench.generated("chain", 48), bench.job("the same, overloaded", strong, refused=True)],
    ]
    for jobs in twins:
        feasible, infeasible = interleave(jobs, runs)
        bench.row(feasible)
        bench.row(infeasible, f"{infeasible.seconds / feasible.seconds:.2f} × the row above")


def main() -> int:
    """Prints the table, in Markdown."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--runs", type=int, default=11, help="timed runs of the smaller models")
    parser.add_argument("--longest", type=int, default=10000, help="subsystems of the long chain")
    parser.add_argument("--grid", type=int, default=20, help="the side of the grid")
    arguments = parser.parse_args()
    print(f"{processor_name()}. Whole process, median of {arguments.runs} or a single long run.\n")
    print("| Model | Result | ms | Peak MiB | Ratio |")
    print("|---|---|--:|--:|---|", flush=True)

    def measure(folder: Path) -> None:
        bench = Bench(arguments.build.resolve(), folder)
        chains(bench, arguments.runs)
        shapes(bench, arguments.longest, arguments.grid)
        refusals(bench, arguments.runs)
        bench.row(interleave([bench.case("resonances")], arguments.runs)[0])

    return exit_status(measure)


if __name__ == "__main__":
    sys.exit(main())
