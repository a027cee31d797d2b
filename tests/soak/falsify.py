"""Shows that the campaign's checks can fail: each falsified answer must give its finding."""

import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from network import Json, Network
from trial import Trial, suits_peer

SEEDS = 400
Lie = Callable[[Json], Json]


def scale(key: str, factor: float) -> Lie:
    return lambda answer: {key: answer[key] * factor} if key in answer else {}


def raise_index(answer: Json) -> Json:
    return {"index": answer["index"] + 0.02 * abs(answer["index"])} if "index" in answer else {}


def quicken_decay(answer: Json) -> Json:
    return {"rate": 1.02 * answer["rate"]} if "rate" in answer else {}


def slow_witness(answer: Json) -> Json:
    witness = answer.get("witness", {})
    if witness.get("kind") != "decay":
        return {}
    return {"witness": witness | {"growth_rate": 0.99 * witness["growth_rate"]}}


def certify(_answer: Json) -> Json:
    return {"status": "certified", "converged": True, "proof": "separable"}


def refuse(_answer: Json) -> Json:
    return {"status": "not-certified", "message": ""}


def cry_growth(answer: Json) -> Json:
    return ({"witness": answer["witness"] | {"kind": "unstable"}}
            if "gain" in answer and "witness" in answer else {})


# The finding, the feature of the models to try, and the lie.
LIES: list[tuple[str, str, Lie]] = [
    ("witness-above-bound", "l2-gain", scale("gain", 0.98)),
    ("witness-above-bound", "contracts", scale("gain", 0.9)),
    ("witness-above-bound", "input-passivity", raise_index),
    ("witness-above-bound", "output-passivity", raise_index),
    ("witness-above-bound", "supply", certify),
    ("witness-above-bound", "decay", quicken_decay),
    ("witness-above-bound", "digital task", scale("gain", 0.98)),
    ("witness-above-bound", "`--proof coupled`", scale("gain", 0.98)),
    ("witness-false", "digital task", cry_growth),
    ("witness-false", "decay", slow_witness),
    ("file-refused", "stability", certify),
    ("growth-in-certified", "stability", certify),
    ("integer-claim-false", "discrete-gain", scale("discrete_gain", 0.98)),
    ("witness-false", "one linear system", cry_growth),
    ("linear-gap", "one linear system", scale("gain", 1.003)),
    ("linear-missed", "one linear system", refuse),
    ("missed", "stability", refuse),
    ("loose", "`--proof separable`", scale("gain", 1.002)),
    ("loose", "`--proof coupled`", scale("gain", 1.002)),
]


class FalsifiedTrial(Trial):
    def __init__(self, program: Path, folder: Path, seed: int, lie: Lie) -> None:
        super().__init__(program, folder, seed)
        self.lie = lie

    def run(self, command: str, network: Network, *flags: str) -> Json:
        answer = super().run(command, network, *flags)
        is_first = command == "certify" and network is self.network
        return answer | self.lie(answer) if is_first else answer


def is_caught(program: Path, folder: Path, finding: str, feature: str, lie: Lie) -> bool:
    with_peer = finding in ("missed", "loose")
    for seed in filter(suits_peer, range(SEEDS)) if with_peer else range(SEEDS):
        trial = FalsifiedTrial(program, folder, seed, lie)
        if feature in trial.outcome.tags and finding in trial.judge(with_peer).findings:
            return True
    return False


def main() -> int:
    with tempfile.TemporaryDirectory() as folder:
        overlooked = [f"{finding} for {feature}" for finding, feature, lie in LIES
                      if not is_caught(Path(sys.argv[1]), Path(folder), finding, feature, lie)]
    print(f"overlooked: {', '.join(overlooked)}" if overlooked else "every lie was caught")
    return len(overlooked)


if __name__ == "__main__":
    sys.exit(main())
