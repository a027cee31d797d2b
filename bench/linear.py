"""Large linear systems: hycert's certified gain beside SLICOT's AB13DD, which proves nothing."""

import argparse
import sys
from pathlib import Path

from compare import TOLERANCE, hycert_gain
from measure import (BenchError, Job, exit_status, figure, interleave, print_heads, print_row,
                     processor_name, with_fastest_blas)

# It times the call alone, after one that loads the library, and prints as the stopwatch does.
SCRIPT = f"""pkg load control
s = load("model.mat");
sys = ss(full(s.A), full(s.B), full(s.C));
norm(ss(-1, 1, 1), inf);
tic; gain = norm(sys, inf, {TOLERANCE}); seconds = toc;
printf("%d %.17g\\n%.9f 0\\n", rows(s.A), gain, seconds);
"""


def row(model: Path, build: Path, runs: int, folder: Path) -> list[str]:
    """Fails unless the two gains are within their tolerances of each other."""
    (folder / "model.mat").unlink(missing_ok=True)
    (folder / "model.mat").symlink_to(model)
    certify = [str(build / "bench" / "stopwatch"), str(build / "hycert"), "certify", str(model)]
    octave = Job("AB13DD", ["octave-cli", "--quiet", "--norc", "--no-history", "gain.m"], folder,
                 lambda output: float(output.split()[-1]))
    ours, theirs = interleave([Job("hycert", [*certify, "--json"], folder, hycert_gain),
                               with_fastest_blas(octave, 1)], runs)
    states = theirs.samples[0].output.split()[0]
    bound, estimate = ours.samples[0].gain, theirs.samples[0].gain
    if not -TOLERANCE <= bound / estimate - 1 <= 3 * TOLERANCE:
        raise BenchError(f"{model.stem}: hycert has {bound}, and AB13DD {estimate}")
    seconds = ours.search_and_check.seconds
    return [model.stem, states, f"{bound:.6g}", figure(1e3 * seconds), f"{estimate:.6g}",
            figure(1e3 * theirs.seconds), figure(theirs.seconds / seconds)]


def main() -> int:
    """Prints the table, in Markdown."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL.mat")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--runs", type=int, default=5, help="timed runs of each")
    arguments = parser.parse_args()
    print(f"{processor_name()}. One thread, median of {arguments.runs}.\n")
    print_heads("Model", "States:", "hycert:", "ms:", "AB13DD:", "ms:", "Times faster:")

    def measure(folder: Path) -> None:
        (folder / "gain.m").write_text(SCRIPT)
        for model in arguments.models:
            print_row(*row(model.resolve(), arguments.build.resolve(), arguments.runs, folder))

    return exit_status(measure)


if __name__ == "__main__":
    sys.exit(main())
