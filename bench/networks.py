"""Physical networks: how near the bound comes to a lower one, and the time beside CSDP's."""

import argparse
import json
import math
import shutil
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from random import Random
from typing import Any

from compare import TOLERANCE, hycert_gain, peer_job
from measure import (BenchError, Job, Series, exit_status, figure, interleave, print_heads,
                     print_row, processor_name, with_fastest_blas)
from peers import CSDP, PROBLEM

SAME_PROOF = ["--proof", "coupled", "--reach", "1"]  # for hycert and CSDP alike


def switching_masses(count: int) -> dict[str, Any]:
    """A row of masses on springs, each of whose dampers can double at any moment."""
    dice = Random(count)
    subsystems, wires = [], [("d", "m0.w", 1.0), ("m0.y[0]", "z", 1.0)]
    for i in range(count):
        mass, damping = dice.uniform(0.5, 2), dice.uniform(0.2, 0.6)
        subsystems.append({"name": f"m{i}", "modes": [
            {"A": [[0, 1], [-3 / mass, -factor * damping / mass]], "B": [[0], [1 / mass]],
             "C": [[1, 0], [0, 1]]} for factor in (1, 2)]})
        for output, strength in enumerate([dice.uniform(5, 20), dice.uniform(0.2, 1)] * (i > 0)):
            wires += [(f"m{source}.y[{output}]", f"m{reader}.w",
                       -strength if source == reader else strength)
                      for source in (i - 1, i) for reader in (i - 1, i)]
    return {"format": "hycert-model/1", "subsystems": subsystems,
            "connections": [{"from": a, "to": b, "gain": gain} for a, b, gain in wires]}


class Bench:
    """Runs the solvers in one folder."""

    def __init__(self, arguments: argparse.Namespace, folder: Path) -> None:
        build = arguments.build.resolve()
        self.hycert, self.stopwatch = str(build / "hycert"), str(build / "bench" / "stopwatch")
        self.folder, self.runs, self.cap = folder, arguments.runs, arguments.cap
        self.chosen: Job | None = None

    def certify(self, model: Path, runs: int, *flags: str) -> Series:
        """Fails without a certificate."""
        command = [self.stopwatch, self.hycert, "certify", str(model), "--json", *flags]
        series = interleave([Job("hycert", command, self.folder, hycert_gain)], runs)[0]
        if math.isnan(series.samples[0].gain):
            raise BenchError(f"{model.stem} is not certified")
        return series.search_and_check

    def csdp(self, model: Path, gain: float) -> Series:
        """One run, which gives no gain if it fails or meets the cap."""
        export = [self.hycert, "export", str(model), *SAME_PROOF, "--sdpa", PROBLEM]
        if subprocess.call(export, cwd=self.folder, stdout=subprocess.DEVNULL) != 0:
            raise BenchError(f"cannot export {model}")
        gap = gain**2 * ((1 + TOLERANCE) ** 2 - 1)
        job = peer_job(CSDP, CSDP.configure(self.folder, gap, gain**2), self.stopwatch, self.folder)
        cap = [shutil.which("timeout") or "timeout", str(self.cap)]
        job = replace(job, command=[self.stopwatch, *cap, *job.command[1:]])
        if self.chosen is None:  # the kernels are tried on the first model alone
            self.chosen = with_fastest_blas(job, 1)
        return interleave([replace(job, blas_core=self.chosen.blas_core)], 1)[0]

    def bound_cells(self, model: Path) -> list[str]:
        """Fails if the bound is below the lower one."""
        series = self.certify(model, 1, "--tighten")
        answer = series.answer
        bound, lower = answer["gain"], answer.get("lower_bound", math.nan)
        if not lower <= bound:
            raise BenchError(f"{model.stem} has the bound {bound} over {lower}")
        proof = answer["proof"] + (f", reach {answer['reach']}" if "reach" in answer else "")
        return [f"{lower:.5g}", f"{bound:.5g}", f"{100 * (bound / lower - 1):.2f} %", proof,
                figure(series.seconds)]

    def speed_cells(self, model: Path) -> list[str]:
        """CSDP's value is shown and not judged, since it can stop short."""
        ours = self.certify(model, self.runs, *SAME_PROOF)
        peer = self.csdp(model, ours.samples[0].gain)
        theirs = peer.samples[0].gain
        over = "over " if peer.seconds >= self.cap else ""
        return [f"{ours.samples[0].gain:.5g}", figure(1e3 * ours.seconds),
                "none" if math.isnan(theirs) else f"{theirs:.5g}",
                over + figure(1e3 * peer.seconds), over + figure(peer.seconds / ours.seconds)]

    def print_table(self, models: list[Path], with_bounds: bool) -> None:
        """A row for each model."""
        bounds = ["Lower bound:", "`--tighten`:", "Above:", "Proof", "s:"] if with_bounds else []
        print_heads("Network", *bounds, "Reach 1:", "ms:", "CSDP:", "ms:", "Times faster:")
        for model in models:
            print_row(model.stem, *(self.bound_cells(model) if with_bounds else []),
                      *self.speed_cells(model))

    def print_lengths(self, longest: int) -> None:
        """With no options, a row ten times as long should take ten times as long."""
        seconds = []
        for count in (longest // 10, longest):
            model = self.folder / "masses.json"
            model.write_text(json.dumps(switching_masses(count)))
            seconds.append(self.certify(model, self.runs).seconds)
        print(f"\nWith no options, {longest // 10:,} switching masses take {seconds[0]:.2f} s, and "
              f"{longest:,} take {seconds[1]:.2f} s: {seconds[1] / seconds[0]:.1f} times as long.")


def main() -> int:
    """Prints a table, in Markdown."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("models", nargs="+", type=Path, metavar="MODEL")
    parser.add_argument("--bounds", action="store_true", help="also bound each from both sides")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    parser.add_argument("--runs", type=int, default=5, help="timed runs of hycert's short searches")
    parser.add_argument("--cap", type=float, default=30, help="the most seconds for CSDP")
    parser.add_argument("--longest", type=int, default=1000, help="masses of the long row")
    arguments = parser.parse_args()
    models = [model.resolve() for model in arguments.models]
    print(f"{processor_name()}. One thread.\n")

    def measure(folder: Path) -> None:
        bench = Bench(arguments, folder)
        bench.print_table(models, arguments.bounds)
        if arguments.bounds:
            bench.print_lengths(arguments.longest)

    return exit_status(measure)


if __name__ == "__main__":
    sys.exit(main())
