"""Breaks each check of the richer proofs in turn, and fails unless a test notices."""
import argparse
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

# For each file of src, pieces of its text and what each becomes.
MUTANTS: dict[str, list[tuple[str, str]]] = {
    "enclosure/enclosure.c": [
        ("ENCLOSURE_TAIL_ERROR * mass", "0 * mass"),
        ("sum.radius + spread", "sum.radius + 0 * spread"),
        (">> 27 << 27", ">> 24 << 24"),
        ("*radius = (*radius + ENCLOSURE_LEAST) * ENCLOSURE_UPWARD;", ""),
        ("? 0 : error + ENCLOSURE_LEAST", "? 0 : error / 4"),
        ("!(4 * b.radius < fabs(b.high))", "false"),
    ],
    "verify/form.c": [
        (" && !form->slice.goes_on", ""),
        ("form->slice.next - 1 : 0", "form->slice.next : 0"),
        ("form->slice.next - 1 : 0", "form->slice.next - 2 : 0"),
        ("form_add_half(form, weight, theta, 1, right.count, right, left);", ""),
    ],
    "verify/dissipation.c": [
        ("if (mode->remainder)", "if (false)"),
        ("after - before", "after"),
    ],
    "verify/parts.c": [
        ("!verifier->storage_falls ||", ""),
        ("index % points == (verifier->clock ? 0 : points - 1)", "false"),
    ],
    "verify/setup.c": [
        ("verifier->model->tick.most > 0 ||", ""),
        ("verifier->certificate->property == HC_DECAY", "false"),
    ],
    "verify/blocks.c": [
        ("if (time == HC_DISCRETE_TIME)", "if (false)"),
        ("!hc_front_holds(verifier, &check->positivity, check->front)", "false"),
        ("? 0.5 : 1.0", "? 1.0 : 1.0"),
        ("? row[i].size : form->scale[i]", "? row[i].size : row[i].size"),
        ("&& !has_own[i]", "&& false"),
    ],
    "verify/ticks.c": [
        ("knots[clock->pieces] >= tick.most", "true"),
        ("points - 1 - end", "points - 1"),
        ("knots[k + 1] - knots[k]", "knots[1]"),
        ("part->storage_count / points *", ""),
        ("part->segments != verifier->clock->pieces", "false"),
        ("hc_bits_zero(knots[0])", "true"),
        ("knots[k] <= tick.least", "knots[k] <= tick.most"),
        ("!(knots[k] - knots[k - 1] >= TICKS_SHORTEST_PIECE)", "false"),
        ("return holds ||", "return holds || own->stage++ ||"),
    ],
    "recast/recast.c": [("&& !recasting->before_sampling", "&& false"),
                        ("&& !recasting->after_sampling", "&& false")],
    "recast/coordinates.c": [("return hc_enclose_elim", "return true || hc_enclose_elim")],
    "recast/difference.c": [("shared.radius +=", "shared.radius += 0 *"),
                            ("entry.low != centre.low", "false")],
    "recast/substitute.c": [("!hc_enclosure_is_zero(self) &&", "false &&"),
                            ("if (difference->free_place[row] != HC_NO_PLACE)", "if (false)")],
    "recast/closing.c": [("closed->mode_count = shape.move_count", "closed->mode_count = 1"),
                         ("if (network->subsystems[i].contract)", "if (false)")],
    "recast/groups.c": [("job->group[*at] != HC_NO_PLACE ||", "")],
    "recast/graphs.c": [("graph->edges[k].mode == step.mode", "true"),
                        ("&& !after[graph->edges[k].to]", "&& after"),
                        ("state < job->states;", "state < 1;"),
                        ("(model->time != HC_DISCRETE_TIME && !own->is_digital)", "false")],
    "recast/decay.c": [("state->property != HC_DECAY", "false"),
                       ("!(state->bound > 0) ||", ""),
                       ("state->bound >= 1", "false"),
                       ("&& !list[i].is_instant", "&& false"),
                       ("list[i].slope = NULL;", "")],
    "recast/slopes.c": [("sign <= contract->slope->is_odd", "sign <= 1"),
                        ("{slope->most, -slope->least}", "{slope->most, slope->least}"),
                        ("SLOPES_MOST_TAPS : 0", "SLOPES_MOST_TAPS : 9"),
                        (".is_instant = lag == 0", ".is_instant = true")],
    "recast/sampled.c": [("old->contract && !old->is_instant", "false"),
                         ("state->property != HC_STABILITY &&", "false &&"),
                         ("maps[is_digital]", "maps[0]"),
                         ("maps[is_digital]", "maps[1]")],
    "recast/holds.c": [("own->slope && holds", "own->contract && holds"),
                       ("owner == HC_NO_PLACE ||", "owner != HC_NO_PLACE &&"),
                       ("!model->subsystems[owner].is_digital", "false"),
                       ("added[0].slope = NULL;", ""),
                       ("added[0].is_digital = ", "")],
    "recast/mirrors.c": [("own->mode_count > 0 &&", ""),
                         (" && !own->is_digital", ""),
                         ("? hc_enclosure_is_zero(entry)", "? true"),
                         ("k < width ||", "true ||"),
                         ("rows[k] >= end", "false"),
                         ("rows[k] <= rows[k - 1]", "false"),
                         ("hc_enclosure_negative(job->k)", "job->k")],
    "recast/coupled.c": [("return row;", "")],
    "verify/recast.c": [("*is_done && check->at_ticks", "false")],
    "recast/inverse.c": [("if (!inverse_is_symmetric(job, i, j))", "if (false)"),
                         ("!(job->by_K[i * width + i].high > 0) ||", ""),
                         ("? !hc_enclosure_is_zero(entry)", "? false"),
                         ("&& mode > 0 &&", "&& false &&"),
                         ("hc_bits_zero(state->bound)", "true"),
                         ("model->time != HC_CONTINUOUS_TIME", "false")],
}


def is_noticed(source: str, arguments: argparse.Namespace, folder: Path) -> bool:
    """Whether some test fails when this source stands in for the library's."""
    compiler = shlex.split(arguments.compile)
    (folder / "mutant.c").write_text(source)
    subprocess.run([*compiler, "-w", "-c", folder / "mutant.c", "-o", folder / "mutant.o"],
                   check=True)
    for test in arguments.tests:
        subprocess.run([*compiler, f"{test}.o", folder / "mutant.o", *arguments.archives,
                        "-lcmocka", "-lm", "-o", folder / "test"], check=True)
        try:
            if subprocess.run([folder / "test"], capture_output=True, timeout=60).returncode:
                return True
        except subprocess.TimeoutExpired:
            return True
    return False


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--compile", required=True, help="the compiler and its flags")
    parser.add_argument("--archives", nargs="+", required=True)
    parser.add_argument("--tests", nargs="+", required=True, help="programs, beside their objects")
    parser.add_argument("--only", default="", help="the files with this in their names")
    arguments = parser.parse_args()
    chosen = [(name, *change) for name, changes in MUTANTS.items() for change in changes
              if arguments.only in name]
    missed = 0
    with tempfile.TemporaryDirectory() as folder:
        for name, old, new in chosen:
            source = Path("src", name).read_text()
            if source.count(old) != 1:
                sys.exit(f"src/{name} must have `{old}` once")
            if not is_noticed(source.replace(old, new), arguments, Path(folder)):
                print(f"no test notices `{new}` for `{old}` in src/{name}", flush=True)
                missed += 1
    print(f"{len(chosen) - missed} of {len(chosen)} mutants were noticed")
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
