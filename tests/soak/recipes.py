"""Seeded random models over every feature, in units in which their numbers are near 1."""

import itertools
import math
from random import Random

import numpy as np

from machines import LETTERS, draw_integer_side, draw_machine
from network import Matrix, Network, Part

SHAPES = ("chain", "ring", "star", "tree", "grid")


def decades(dice: Random, low: float, high: float) -> float:
    return math.pow(10, dice.uniform(low, high))


def draw_matrix(dice: Random, rows: int, cols: int, norm: float = 1) -> Matrix:
    matrix = np.array([dice.gauss(0, 1) for _ in range(rows * cols)]).reshape(rows, cols)
    return matrix * (norm / float(np.linalg.norm(matrix, 2))) if matrix.size else matrix


def draw_dynamics(dice: Random, states: int, is_discrete: bool) -> Matrix:
    """An A under which x'x falls."""
    spin = draw_matrix(dice, states, states, decades(dice, -0.5, 0.7))
    A: Matrix = spin - spin.T - np.diag([decades(dice, -0.5, 0.7) for _ in range(states)])
    if not is_discrete:
        return A
    half = A * decades(dice, -1.5, 0)
    return np.linalg.solve(np.eye(states) - half, np.eye(states) + half)


def draw_basis(dice: Random, states: int, spread: float) -> Matrix:
    return np.eye(states) + np.tril(draw_matrix(dice, states, states, spread), -1)


def draw_modes(dice: Random, sizes: tuple[int, int, int], count: int,
               is_discrete: bool) -> list[Matrix]:
    """Most share a storage function; the rest have one each, and may not mix."""
    n, inputs, outputs = sizes
    common, own = draw_basis(dice, n, 2), dice.choice([0, 0, 0, 1, 4])
    direct = dice.choice([0, 0.3]) if n else 1
    modes = []
    for _ in range(count):
        A = draw_dynamics(dice, n, is_discrete)
        B = draw_matrix(dice, n, inputs)
        if is_discrete and n:
            B *= 1 - np.linalg.norm(A, 2)
        T = common @ draw_basis(dice, n, own).T
        inverse = np.linalg.inv(T)
        modes.append(np.block([[T @ A @ inverse, T @ B],
                               [draw_matrix(dice, outputs, n) @ inverse,
                                draw_matrix(dice, outputs, inputs, direct)]]))
    return modes


def draw_contract(dice: Random, name: str) -> Part:
    """A sector or a gain bound, around a static part that jumps between two of its extremes.

    Within a slope it may not jump, so there it is a fixed gain.
    """
    if dice.random() < 0.6:
        low = dice.choice([0, dice.uniform(-1, 1)])
        high = low + decades(dice, -1, 0.3)
        supply = np.array([[-low * high, (low + high) / 2], [(low + high) / 2, -1]])
        if dice.random() < 0.5:
            return Part(name, 0, [np.array([[dice.uniform(low, high)]])], contract=supply,
                        slope=(low, high))
        return Part(name, 0, [np.array([[low]]), np.array([[high]])], contract=supply)
    inputs, outputs, gain = dice.randint(1, 2), dice.randint(1, 2), decades(dice, -1, 0)
    return Part(name, 0, [draw_matrix(dice, outputs, inputs, gain) for _ in range(2)],
                contract=np.diag([gain**2] * inputs + [-1.0] * outputs))


def draw_part(dice: Random, index: int, count: int, is_discrete: bool) -> Part:
    name = f"g{index}"
    if index > 0 and dice.random() < 0.12:
        return draw_contract(dice, name)
    most_states = 6 if count == 1 else 4 if count <= 4 else 2
    states = 0 if index > 0 and dice.random() < 0.07 else dice.randint(1, most_states)
    sizes = (states, dice.randint(1, 2), dice.randint(1, 2))
    part = Part(name, states, draw_modes(dice, sizes, dice.choice([1, 1, 2, 2, 3]), is_discrete))
    if len(part.modes) > 1 and states and not is_discrete and dice.random() < 0.5 / count**0.5:
        part.dwell = decades(dice, -1, 0.7)
    return part


def add_machines(dice: Random, network: Network) -> None:
    owners = [part for part in network.parts
              if part.contract is None and dice.random() < (0.5 if len(part.modes) > 1 else 0.05)]
    is_wired = 0 < len(owners) <= 3 and dice.random() < 0.5
    settles = is_wired and dice.random() < 0.7
    for part in owners:
        part.machine = draw_machine(dice, len(part.modes), LETTERS if is_wired else 2, settles)
        part.arbitrary = dice.random() < 0.15
    if is_wired:
        network.integer_side = draw_integer_side(dice, len(owners))
        network.integer_property = dice.choice(["", "discrete-gain", "discrete-supply"])
        cross = dice.choice([0, 0.5])
        network.integer_side["supply"] = [[dice.choice([2, 9, 40]), cross], [cross, -1]]


def draw_links(dice: Random, count: int) -> list[tuple[int, int]]:
    """Pairs of (reader, source)."""
    if count <= 4:
        density = dice.uniform(0.2, 1)
        pairs = itertools.product(range(count), repeat=2)
        return [(i, j) for i, j in pairs
                if i == j + 1 or dice.random() < (density if i != j else 0.15)]
    shape = dice.choice(SHAPES)
    parents = {"star": [0] * count, "tree": [(i - 1) // 2 for i in range(count)]}
    links = [(i, parents[shape][i] if shape in parents else i - 1) for i in range(1, count)]
    links += [(0, count - 1)] if shape == "ring" else []
    links += [(i, i - 3) for i in range(3, count)] if shape == "grid" else []
    return links + [(j, i) for i, j in links if dice.random() < 0.7]


def draw_wiring(dice: Random, parts: list[Part], inputs: int, outputs: int) -> Matrix:
    """The outside signals are wired as one more part would be."""
    count = len(parts)
    rows = [0, *itertools.accumulate([part.inputs for part in parts] + [outputs])]
    cols = [0, *itertools.accumulate([part.outputs for part in parts] + [inputs])]
    links = draw_links(dice, count) + [(0, count), (count, dice.choice([0, count - 1]))]
    links += [(count, j) for j in range(count + 1) if dice.random() < 0.2]
    wiring = np.zeros((rows[-1], cols[-1]))
    for i, j in links:
        wiring[rows[i]:rows[i + 1], cols[j]:cols[j + 1]] = draw_matrix(
            dice, rows[i + 1] - rows[i], cols[j + 1] - cols[j])
    inner = wiring[:rows[count], :cols[count]]
    inner *= decades(dice, -1.3, 0) / max(1.0, float(np.linalg.norm(inner, 2)))
    return wiring


def draw_supply(dice: Random, inputs: int, outputs: int) -> Matrix:
    """A bound on the gain of a mixture of d and z."""
    mixture = np.eye(inputs + outputs) + draw_matrix(dice, inputs + outputs, inputs + outputs, 0.1)
    weights = [decades(dice, 0, 2)] * inputs + [-1.0] * outputs
    supply: Matrix = mixture.T @ np.diag(weights) @ mixture
    return supply


def draw_merges(dice: Random, parts: list[Part]) -> list[str]:
    names = [part.name for part in parts if part.contract is None]
    if len(names) < 2 or dice.random() < 0.6:
        return []
    if dice.random() < 0.25:
        return ["auto"]
    return [",".join(dice.sample(names, dice.randint(2, min(3, len(names)))))]


def draw_random(dice: Random, is_discrete: bool, is_square: bool) -> tuple[list[Part], Matrix]:
    count = dice.choice([1, 1, 1, 2, 2, 2, 3, 3, 4, dice.randint(5, 12)])
    parts = [draw_part(dice, index, count, is_discrete) for index in range(count)]
    inputs = dice.randint(1, 2)
    return parts, draw_wiring(dice, parts, inputs, inputs if is_square else dice.randint(1, 2))
