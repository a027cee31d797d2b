"""Random machines, their integer wiring, and the exact answer on the integer side."""

import itertools
import math
from random import Random

import numpy as np

from network import Json, Matrix, Network

LETTERS = 3  # every output is one of these, so any machine can feed any other


def draw_machine(dice: Random, mode_count: int, letters: int, settles: bool) -> Json:
    """If it `settles`, input 0 leads to the first state with output 0: a finite integer gain."""
    states = [f"q{index}" for index in range(dice.randint(1, 4))]
    undecided = dice.choice([0, 0, 0.2])
    transitions = []
    for state, letter in itertools.product(states, range(letters)):
        for _ in range(2 if dice.random() < undecided else 1):
            to, output = dice.choice(states), dice.randrange(mode_count)
            if settles and letter == 0:
                to, output = states[0], output if state != states[0] else 0
            transition = {"from": state, "input": letter, "to": to, "output": output}
            if transition not in transitions:
                transitions.append(transition)
    return {"states": states, "initial": dice.choice(states), "transitions": transitions}


def draw_integer_side(dice: Random, count: int) -> Json:
    """Each machine reads mu or an earlier machine, and zeta is the last one's output."""
    sources = [dice.choice([count, *range(index)]) for index in range(count)] + [count - 1]
    return {"inputs": [list(range(dice.randint(2, LETTERS)))], "outputs": 1,
            "M": np.eye(count + 1, dtype=int)[sources].tolist()}


def product_moves(network: Network) -> list[tuple[tuple[str, ...], tuple[str, ...], int, int]]:
    """Every (states, next states, mu, zeta) of the wired machines."""
    assert network.integer_side
    machines = [part.machine for part in network.parts if part.machine]
    sources = [row.index(1) for row in network.integer_side["M"]]
    moves = []
    for mu in network.integer_side["inputs"][0]:
        chains: list[list[Json]] = [[]]
        for machine, source in zip(machines, sources):
            chains = [chain + [step] for chain in chains for step in machine["transitions"]
                      if step["input"] == (chain[source]["output"] if source < len(chain) else mu)]
        moves += [(tuple(step["from"] for step in chain), tuple(step["to"] for step in chain),
                   mu, chain[-1]["output"]) for chain in chains]
    return moves


def has_losing_cycle(network: Network, supply: Matrix) -> bool:
    """Whether the supply rate on (mu, zeta) sums below zero round a cycle: Bellman and Ford."""
    moves = [(before, after, float(np.array(signals) @ supply @ np.array(signals)))
             for before, after, *signals in product_moves(network)]
    least = {before: 0.0 for before, _, _ in moves}
    for _ in range(len(least) + 1):
        changed = False
        for before, after, weight in moves:
            if least[before] + weight < least.get(after, -math.inf) - 1e-9:
                least[after], changed = least[before] + weight, True
        if not changed:
            return False
    return True
