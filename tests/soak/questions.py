"""A seed's model, and what hycert is asked about it."""

from random import Random

import numpy as np

from edges import harden
from network import Network
from physical import draw_physical
from recipes import add_machines, decades, draw_merges, draw_random, draw_supply
from sampled import draw_sampled

PROPERTIES = {"l2-gain": 9, "stability": 4, "input-passivity": 2, "output-passivity": 2,
              "supply": 2, "decay": 1}
KINDS = {"random": 14, "physical": 5, "digital task": 2}


def choose(dice: Random, weights: dict[str, int]) -> str:
    return dice.choices(list(weights), list(weights.values()))[0]


def choose_proof(dice: Random, network: Network, kind: str) -> None:
    is_linear = all(len(part.modes) == 1 and part.contract is None for part in network.parts)
    weights = {"separable": 8 if kind == "random" else 1, "auto": 3, "coupled": 3,
               "whole-loop": 6 * is_linear}
    if kind == "digital task" or network.property_name == "decay":
        weights = {"auto": 3, "coupled": 2 * (len(network.parts) > 3)}
    network.proof = choose(dice, weights)
    if network.proof == "coupled":
        network.proof_flags = [f"--reach={dice.randint(1, 2)}"]
    elif network.proof == "auto" and network.states <= 8 and dice.random() < 0.4:
        network.proof_flags = ["--tighten"]
    elif network.proof == "separable":
        network.merges = draw_merges(dice, network.parts)


def draw_network(dice: Random, kind: str) -> Network:
    name, is_discrete = choose(dice, PROPERTIES), dice.random() < 0.4
    parts, wiring = (draw_physical(dice, is_discrete) if kind == "physical"
                     else draw_random(dice, is_discrete, "passivity" in name))
    network = Network(is_discrete, parts, wiring, name)
    inputs = network.inputs
    if "passivity" in name and dice.random() < 0.85:
        network.wiring[-inputs:, -inputs:] += decades(dice, -0.5, 1) * np.eye(inputs)
    if name == "supply":
        network.supply = draw_supply(dice, inputs, network.outputs)
    add_machines(dice, network)
    return network


def draw_question(dice: Random) -> tuple[Network, set[str]]:
    """Also returns the kind of model, and its hardships."""
    kind = choose(dice, KINDS)
    network = draw_sampled(dice) if kind == "digital task" else draw_network(dice, kind)
    hardships = harden(dice, network) if kind == "random" or (
        kind == "physical" and dice.random() < 0.3) else set()
    choose_proof(dice, network, kind)
    return network, {kind, *hardships}
