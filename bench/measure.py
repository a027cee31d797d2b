"""Times whole processes on one thread."""

import json
import os
import platform
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any


class BenchError(Exception):
    """A solver could not be run, or gave no answer."""


@dataclass(frozen=True)
class Sample:
    """One run."""

    seconds: float
    peak_kib: int
    gain: float
    output: str


@dataclass(frozen=True)
class Job:
    """A command whose last line is its seconds and peak KiB, as the stopwatch prints them."""

    name: str
    command: list[str]
    folder: Path
    read_gain: Callable[[str], float]
    blas_core: str | None = None  # None leaves the choice to OpenBLAS

    def run(self) -> Sample:
        """Runs it once."""
        environment = {k: v for k, v in os.environ.items() if not k.startswith("OPENBLAS_")}
        environment |= {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1", "LC_ALL": "C"}
        if self.blas_core:
            environment["OPENBLAS_CORETYPE"] = self.blas_core
        # A file, since reading a pipe would wake this process while the clock runs.
        log = self.folder / "output.txt"
        with log.open("w") as file:
            status = subprocess.call(self.command, cwd=self.folder, env=environment, stdout=file)
        if status != 0:
            raise BenchError(f"{self.name} crashed or did not start")
        output, _, figures = log.read_text(errors="replace").rstrip().rpartition("\n")
        seconds, peak_kib = figures.split()
        return Sample(float(seconds), int(peak_kib), self.read_gain(output), output)


@dataclass
class Series:
    """A job's runs."""

    job: Job
    samples: list[Sample] = field(default_factory=list)

    @property
    def seconds(self) -> float:
        """The median time."""
        return statistics.median(sample.seconds for sample in self.samples)

    @property
    def answer(self) -> dict[str, Any]:
        """What hycert printed for `--json`, in its first run."""
        return dict(json.loads(self.samples[0].output))

    @property
    def search_and_check(self) -> "Series":
        """hycert's runs by its own clock, which leaves out starting the process and reading."""
        return Series(self.job, [replace(sample, seconds=json.loads(sample.output)["seconds"])
                                 for sample in self.samples])

    @property
    def milliseconds(self) -> str:
        """The median time, with the range if there are several runs."""
        times = sorted(1e3 * sample.seconds for sample in self.samples)
        spread = f" ({figure(times[0])} to {figure(times[-1])})" if len(times) > 1 else ""
        return figure(1e3 * self.seconds) + spread

    @property
    def peak_mib(self) -> float:
        """The median of the peak resident memory."""
        return statistics.median(sample.peak_kib for sample in self.samples) / 1024


def figure(value: float) -> str:
    """Three digits, or a whole number."""
    return f"{value:,.{0 if value >= 99.95 else 1 if value >= 9.995 else 2}f}"


def print_row(*cells: str) -> None:
    """A line of a table in Markdown."""
    print(f"| {' | '.join(cells)} |", flush=True)


def print_heads(*heads: str) -> None:
    """Starts a table. A head that ends in a colon stands over numbers."""
    print_row(*(head.rstrip(":") for head in heads))
    print("".join("|--:" if head.endswith(":") else "|---" for head in heads) + "|", flush=True)


def interleave(jobs: list[Job], runs: int) -> list[Series]:
    """Runs the jobs in turn, so that a slow spell of the machine falls on all of them."""
    results = [Series(job) for job in jobs]
    for _ in range(runs):
        for series in results:
            series.samples.append(series.job.run())
    return results


def exit_status(benchmark: Callable[[Path], None]) -> int:
    """Runs a benchmark in a folder of its own, and reports its error."""
    with tempfile.TemporaryDirectory() as folder:
        try:
            benchmark(Path(folder))
        except BenchError as error:
            print(f"bench: {error}", file=sys.stderr)
            return 1
    return 0


def processor_field(name: str) -> str:
    """A line of /proc/cpuinfo, or nothing."""
    path = Path("/proc/cpuinfo")
    for line in path.read_text().splitlines() if path.exists() else []:
        key, _, value = line.partition(":")
        if key.strip() == name:
            return value.strip()
    return ""


def processor_name() -> str:
    """The model, with the numbers that tell it apart where a hypervisor blurs the name."""
    name, family = processor_field("model name"), processor_field("cpu family")
    if name and family:
        return f"{name} (family {family}, model {processor_field('model')})"
    return name or platform.machine()


def with_fastest_blas(job: Job, runs: int) -> Job:
    """OpenBLAS falls back to slow kernels on processors newer than itself, so try the fast ones.
    An OPENBLAS_CORETYPE in the environment is obeyed."""
    if "OPENBLAS_CORETYPE" in os.environ:
        return replace(job, blas_core=os.environ["OPENBLAS_CORETYPE"])
    flags = processor_field("flags").split()
    needs = {"Haswell": "avx2", "SkylakeX": "avx512vl"}
    cores = [core for core, flag in needs.items() if flag in flags]
    trials = interleave([job] + [replace(job, blas_core=core) for core in cores], runs)
    return min(trials, key=lambda series: series.seconds).job
