"""One seed: a model, hycert's answer, and every check of that answer."""

import dataclasses
import json
import math
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

import numpy as np

from csdp import best_strict_objective
from evidence import claimed_supply, replay, testable_twin, with_gains
from machines import has_losing_cycle
from network import Json, Network
from questions import draw_question
from units import Units, draw_units

SEGMENTS = "--max-segments=16"  # for hycert and CSDP alike
TOLERANCE = 1e-3  # hycert's default
ROUNDING = 1e-7  # in NumPy, and in the change of units
DECAY_ERROR = 1e-4  # that a witness may have
TIME_LIMIT = 300

# Any of these fails the campaign.
FAULTS = {
    "error": "hycert refused the model, crashed or hung",
    "growth-in-certified": "a witness grows in a certified model",
    "witness-above-bound": "a witness is past a certified bound",
    "integer-claim-false": "a cycle of the machines breaks a certified claim",
    "file-refused": "`verify` refuses the certificate that `certify` wrote",
    "witness-false": "NumPy does not reproduce a witness",
}
# These are weaknesses, and are counted.
SHORTFALLS = {
    "limit": "a limit came before any verdict",
    "unconverged": "certified, but not known to be within the tolerance",
    "linear-gap": "one linear system, and the bounds are over 0.2 % apart",
    "linear-missed": "one linear system that is stable, and no certificate",
    "missed": "CSDP finds a strictly feasible point, and hycert none",
    "loose": "the bound is more than the tolerance from CSDP's",
}


@dataclass
class Outcome:
    seed: int
    size: int  # to choose the smallest example
    model: str
    arguments: list[str]
    tags: set[str] = field(default_factory=set)  # what kind of model and answer this is
    findings: dict[str, str] = field(default_factory=dict)  # details, by FAULTS or SHORTFALLS


def exponent_of(decay: Json) -> float:
    """The r of exp(r t), for a certified decay or a witness of one."""
    if "growth_rate" in decay:
        return float(decay["growth_rate"])
    return -float(decay["rate"]) if "rate" in decay else math.log(max(decay["factor"], 1e-300))


def describe(network: Network, units: Units) -> set[str]:
    features = {
        "discrete time": network.is_discrete,
        "continuous time": not network.is_discrete,
        "units over 12 decades": units.spread == 12,
        "feedthrough": any(p.modes[0][p.states:, p.states:].any() for p in network.parts),
        "machines": any(part.machine for part in network.parts),
        "integer wiring": bool(network.integer_side),
        "contracts": any(part.contract is not None for part in network.parts),
        "slopes": any(part.slope for part in network.parts),
        f"`--proof {network.proof}`": True,
        "`--tighten`": "--tighten" in network.proof_flags,
        "dwell time": any(part.dwell for part in network.parts),
        "merges": bool(network.merges),
        "sparse shapes": len(network.parts) > 4,
        "one linear system": (len(network.parts) == len(network.parts[0].modes) == 1
                              and network.property_name == "l2-gain"
                              and not network.integer_property and network.proof != "coupled"),
        network.property_name: True,
        network.integer_property: bool(network.integer_property),
    }
    return {name for name, applies in features.items() if applies}


class Trial:
    def __init__(self, program: Path, folder: Path, seed: int) -> None:
        self.program, self.folder = program, folder
        self.certificate = str(folder / "certificate.json")
        dice = Random(seed)
        self.plain, kinds = draw_question(dice)
        self.units = draw_units(dice)
        self.network, self.time = self.units.apply(self.plain)
        text = json.dumps(self.network.to_json())
        self.outcome = Outcome(seed, self.plain.wiring.size + self.plain.states**2, text,
                               self.network.arguments() + [SEGMENTS],
                               describe(self.plain, self.units) | kinds)

    def run(self, command: str, network: Network, *flags: str) -> Json:
        path = self.folder / "model.json"
        path.write_text(json.dumps(network.to_json()))
        line = [str(self.program), command, str(path), "--json"]
        line += [] if command == "verify" else [SEGMENTS, *network.arguments()]
        try:
            done = subprocess.run([*line, *flags], capture_output=True, text=True, check=False,
                                  timeout=TIME_LIMIT)
            crash = {"status": "error", "message": f"signal {-done.returncode}"}
            answer: Json = crash if done.returncode < 0 else json.loads(done.stdout)
        except (subprocess.TimeoutExpired, json.JSONDecodeError) as error:
            answer = {"status": "error", "message": f"no answer: {error}"}
        if answer["status"] == "error":
            self.outcome.findings["error"] = answer["message"]
        return answer

    def find_if(self, condition: bool, kind: str, detail: object) -> None:
        if condition:
            self.outcome.findings[kind] = str(detail)

    def check_witness(self, witness: Json) -> None:
        """A gain under switching is not replayed, since its input's waveform is not given."""
        fixed = with_gains(self.plain, self.network, witness.get("contract_gains", {}))
        if witness["kind"] == "unstable":
            rate = replay(fixed, witness, self.time)
            self.outcome.tags |= {"shown unstable", "replayed"}
            self.find_if(not rate > 0, "witness-false", f"rate {rate}: {witness}")
        elif witness["kind"] == "decay":
            rate, said = replay(fixed, witness, self.time), exponent_of(witness)
            self.outcome.tags.add("replayed")
            self.find_if(not rate > said - DECAY_ERROR * abs(said), "witness-false",
                         f"rate {rate}: {witness}")
        elif len(witness.get("sequence", [])) == 1 and "digital task" not in self.outcome.tags:
            gain = replay(fixed, witness, self.time) * self.units.bound_factor("l2-gain")
            self.outcome.tags.add("replayed")
            self.find_if(witness["lower_bound"] > gain * (1 + ROUNDING), "witness-false",
                         f"gain {gain}: {witness}")

    def check_decay(self, answer: Json) -> None:
        witness, claimed = answer["witness"], exponent_of(answer)
        self.find_if(witness["kind"] == "unstable", "growth-in-certified", witness)
        if witness["kind"] == "decay":
            self.find_if(exponent_of(witness) > claimed * (1 - ROUNDING), "witness-above-bound",
                         answer)
            if exponent_of(witness) > 1.01 * claimed:
                self.outcome.tags.add("witness within 1 %")

    def check_claim(self, witness: Json, bound: float) -> None:
        """`bound` is in the plain model's units."""
        factor = self.units.bound_factor("l2-gain")
        if "contracts" in self.outcome.tags or claimed_supply(self.plain, bound) is not None:
            twin, bound = testable_twin(self.plain, bound)
            twin, factor = dataclasses.replace(self.units, d=1, z=1).apply(twin)[0], 1
            answer = self.run("certify", twin, "--witness", "--max-iterations=1")
            self.find_if("witness" not in answer, "error", answer)
            witness = answer.get("witness", {})
        lower = witness.get("lower_bound", 0) / factor
        self.find_if(witness.get("kind") == "unstable", "growth-in-certified", witness)
        self.find_if(lower > bound * (1 + ROUNDING), "witness-above-bound", f"{bound}: {witness}")
        if lower * 1.01 > bound > 0:
            self.outcome.tags.add("witness within 1 %")
        if "one linear system" in self.outcome.tags:
            self.find_if(lower * 1.002 < bound, "linear-gap", f"{lower} to {bound}")

    def check_integer_claim(self, answer: Json) -> None:
        assert self.plain.integer_side
        supply = (np.diag([answer["discrete_gain"]**2, -1]) if "discrete_gain" in answer
                  else np.array(self.plain.integer_side["supply"], dtype=float))
        self.find_if(has_losing_cycle(self.plain, supply), "integer-claim-false", answer)

    def compare_with_csdp(self, answer: Json, bound: float) -> None:
        """CSDP gets the plain model, since it fails on most in wild units."""
        path = self.folder / "exported.dat-s"
        if self.run("export", self.plain, f"--sdpa={path}")["status"] != "ok":
            return
        self.outcome.tags.add("compared")
        objective = best_strict_objective(path)
        if objective is None:
            return
        self.outcome.tags.add("feasible for CSDP")
        if answer["status"] != "certified":
            self.find_if(True, "missed", f"objective {objective}: {answer.get('message')}")
        elif "gain" in answer or "index" in answer:
            theirs = math.sqrt(objective) if "gain" in answer else -objective
            excess = bound - theirs if "gain" in answer else theirs - bound
            self.find_if(excess > TOLERANCE * abs(theirs), "loose", f"{bound}; CSDP has {theirs}")

    def judge(self, with_peer: bool) -> Outcome:
        answer = self.run("certify", self.network, "--witness", "-o", self.certificate)
        self.outcome.tags.add(answer["status"])
        self.find_if(answer["status"] == "limit", "limit", answer.get("message"))
        if "witness" not in answer:
            return self.outcome
        self.check_witness(answer["witness"])
        bound = answer.get("gain", answer.get("index", 0))
        bound /= self.units.bound_factor(self.plain.property_name)
        if answer["status"] == "certified":
            self.find_if(not answer["converged"], "unconverged", answer.get("message"))
            self.outcome.tags.add(f"proved by {answer['proof']}")
            checked = self.run("verify", self.network, self.certificate)
            self.find_if(checked["status"] != "certified", "file-refused", checked)
            Path(self.certificate).unlink(missing_ok=True)
            if self.plain.property_name == "decay":
                self.check_decay(answer)
            else:
                self.check_claim(answer["witness"], bound)
            if self.plain.integer_property:
                self.check_integer_claim(answer)
        elif "one linear system" in self.outcome.tags:
            n = self.plain.states
            rate = self.plain.growth_rate([(self.plain.closed_loop([0])[:n, :n], 1)])
            self.find_if(rate < 0, "linear-missed", f"rate {rate}: {answer['message']}")
        if with_peer:
            self.compare_with_csdp(answer, bound)
        return self.outcome


def suits_peer(seed: int) -> bool:
    """The integer side need have no interior, `auto` names no one problem, and there is no export
    for tasks or decay."""
    network = draw_question(Random(seed))[0]
    return not (network.integer_property or network.tick or network.property_name == "decay"
                or "auto" in [network.proof, *network.merges])


def run_trial(program: Path, seed: int, with_peer: bool) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        trial = Trial(program, Path(folder), seed)
        try:
            return trial.judge(with_peer)
        except (ValueError, np.linalg.LinAlgError) as error:  # in a replay
            trial.find_if(True, "witness-false", error)
            return trial.outcome
