"""The soundness campaign: hycert on seeded random models, against witnesses and CSDP."""

import argparse
import itertools
import sys
from collections import Counter
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from trial import FAULTS, SHORTFALLS, Outcome, run_trial, suits_peer

ANSWERS = {
    "certified": "certified",
    "witness within 1 %": "certified, with a witness within 1 % of the bound",
    "proved by separable": "certified by the separable proof",
    "proved by whole-loop": "certified by the whole loop",
    "proved by coupled": "certified by coupled storage",
    "proved by merged": "certified by merging",
    "proved by sampled": "certified by the sampled proof",
    "not-certified": "not certified",
    "shown unstable": "shown to be unstable",
    "replayed": "a witness was replayed",
    "compared": "given to CSDP",
    "feasible for CSDP": "given to CSDP, and strictly feasible for it",
}
EXAMPLES = 3  # of each kind


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--build", type=Path, default=Path("build"), help="holds hycert")
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--models", type=int, default=20000)
    parser.add_argument("--compare", type=int, default=500, help="models that CSDP gets too")
    parser.add_argument("--jobs", type=int, help="processes (one a core)")
    parser.add_argument("--keep", type=Path, help="the folder for examples (BUILD/soak)")
    parser.add_argument("--update", type=Path, help="a page to write the tables into")
    return parser.parse_args()


def tables(outcomes: list[Outcome]) -> str:
    tags = Counter(tag for outcome in outcomes for tag in outcome.tags)
    lines = ["| Finding | Meaning | Models |", "|---|---|---|"]
    lines += [f"| {kind} | {meaning} | {sum(kind in o.findings for o in outcomes)} |"
              for kind, meaning in (FAULTS | SHORTFALLS).items()]
    lines += ["", "| Answer | Models |", "|---|---|"]
    lines += [f"| {words} | {tags[tag]} |" for tag, words in ANSWERS.items()]
    lines += ["", "| Feature | Models | Certified | With a finding |", "|---|---|---|---|"]
    for feature in ["all", *sorted(set(tags) - {*ANSWERS, *FAULTS, *SHORTFALLS})]:
        own = [outcome for outcome in outcomes if feature in {"all", *outcome.tags}]
        lines.append(f"| {feature} | {len(own)} | {sum('certified' in o.tags for o in own)} "
                     f"| {sum(bool(o.findings) for o in own)} |")
    return "\n".join(lines) + "\n"


def update_page(page: Path, text: str) -> None:
    head, opening, rest = page.read_text().partition("<!-- soak -->\n")
    _, closing, tail = rest.partition("<!-- /soak -->")
    if not closing:
        sys.exit(f"{page} has no lines <!-- soak --> and <!-- /soak -->")
    page.write_text(f"{head}{opening}\n{text}\n{closing}{tail}")


def keep_examples(outcomes: list[Outcome], folder: Path) -> None:
    """Writes the smallest models of each kind of finding, and a list of all findings."""
    folder.mkdir(parents=True, exist_ok=True)
    lines = []
    for kind in FAULTS | SHORTFALLS:
        found = sorted((o for o in outcomes if kind in o.findings), key=lambda o: o.size)
        for outcome in found[:EXAMPLES]:
            (folder / f"{kind}-{outcome.seed}.json").write_text(outcome.model + "\n")
        lines += [f"{kind}-{o.seed} {' '.join(o.arguments)}\n  {', '.join(sorted(o.tags))}\n"
                  f"  {o.findings[kind]}\n" for o in found]
    (folder / "findings.txt").write_text("".join(lines))
    print(f"The findings, and their smallest models, are in {folder}.")


def main() -> int:
    arguments = parse_arguments()
    seeds = range(arguments.first, arguments.first + arguments.models)
    sample = set(itertools.islice(filter(suits_peer, seeds), arguments.compare))
    programs = itertools.repeat((arguments.build / "hycert").resolve())
    outcomes = []
    with ProcessPoolExecutor(arguments.jobs) as pool:
        for outcome in pool.map(run_trial, programs, seeds, [seed in sample for seed in seeds]):
            outcomes.append(outcome)
            if len(outcomes) % 500 == 0:
                print(f"{len(outcomes)} of {len(seeds)}", file=sys.stderr)
    print(tables(outcomes))
    if arguments.update:
        update_page(arguments.update, tables(outcomes))
    keep_examples(outcomes, arguments.keep or arguments.build / "soak")
    has_fault = any(kind in FAULTS for outcome in outcomes for kind in outcome.findings)
    # A campaign that certifies nothing has checked nothing.
    return int(has_fault or not any("certified" in outcome.tags for outcome in outcomes))


if __name__ == "__main__":
    sys.exit(main())
