"""Seeded networks of a physical kind, on which the separable proof fails or is loose."""

from random import Random

import numpy as np

from network import Matrix, Part, exponential
from recipes import decades, draw_matrix


def body(dice: Random, family: str, is_anchored: bool) -> list[Matrix]:
    """A mass or a generator, from a force to its position and speed. Its damping may switch."""
    mass, damping = decades(dice, -0.3, 0.3), decades(dice, -1, 0.3)
    spring = dice.uniform(1, 4) * is_anchored
    modes = []
    for factor in [1, dice.uniform(1.2, 3)][:dice.choice([1, 1, 2])]:
        rows = [[0, 1, 0], [-spring / mass, -factor * damping / mass, 1 / mass]]
        mode = np.array([*rows, [1, 0, 0], [0, 1, 0]], dtype=float)
        if family == "grid":  # a governor's power is a third state
            mode = np.insert(mode, 2, [0, 1 / mass, 0, 0], axis=1)
            mode = np.insert(mode, 2, [0, -2, -1.5, 0], axis=0)
        modes.append(mode)
    return modes


def car(dice: Random) -> list[Matrix]:
    """The error of the gap, speed and acceleration, from the speed ahead. It may lose its radar."""
    lag = dice.uniform(0.3, 1)
    return [np.array([[0, -1, -1.2, 1], [0, 0, 1, 0], [1.2 / lag, -2.4 / lag, -4.9 / lag, k / lag],
                      [1, 0, 0, 0], [0, 1, 0, 0]]) for k in [2.4, 1.2][:dice.choice([1, 2])]]


def draw_row(dice: Random, family: str) -> tuple[list[Part], Matrix]:
    """Springs or lines join neighbours, and each car reads the one ahead."""
    count, anchored = dice.randint(2, 6), dice.choice([0.0, 1.0])
    lists = [car(dice) if family == "platoon"
             else body(dice, family, i == 0 or dice.random() < anchored) for i in range(count)]
    wiring = np.zeros((count + 1, 2 * count + 1))
    wiring[0, -1] = wiring[-1, dice.choice([1, 2 * count - 2])] = 1
    links = [(i - 1, i) for i in range(1, count)] + [(0, count - 1)] * (family == "grid")
    for a, b in links:
        if family == "platoon":
            wiring[b, 2 * a + 1] = 1
            continue
        damper = dice.random() if family == "masses" else 0
        for output, strength in enumerate([dice.uniform(1, 10), damper]):
            wiring[np.ix_([a, b], [2 * a + output, 2 * b + output])] += (
                strength * np.array([[-1, 1], [1, -1]]))
    return [Part(f"g{i}", len(modes[0]) - 2, modes) for i, modes in enumerate(lists)], wiring


def draw_control(dice: Random) -> tuple[list[Part], Matrix]:
    """A plant that may be unstable, under state feedback through an observer."""
    n = dice.randint(1, 3)
    A, B, C = draw_matrix(dice, n, n), draw_matrix(dice, n, 1), draw_matrix(dice, 1, n)
    # Ackermann's formula, for poles at -1 and at -2.
    K, L = ((np.linalg.pinv(np.hstack([np.linalg.matrix_power(X, k) @ Y for k in range(n)]))
             @ np.linalg.matrix_power(X + speed * np.eye(n), n))[-1:]
            for X, Y, speed in ((A, B, 1), (A.T, C.T, 2)))
    zero = np.zeros((1, 1))
    plants = [np.block([[A, factor * B], [C, zero]])
              for factor in [1, 1.02][:dice.choice([1, 1, 2])]]
    controller = np.block([[A - B @ K - L.T @ C, L.T], [-K, zero]])
    return ([Part("g0", n, plants), Part("g1", n, [controller])],
            np.array([[0, 1, 1], [1, 0, 0], [1, 0, 0]], dtype=float))


def draw_physical(dice: Random, is_discrete: bool) -> tuple[list[Part], Matrix]:
    """With one d and one z. In discrete time each part is sampled alone, with a hold."""
    family = dice.choice(["masses", "grid", "platoon", "control"])
    parts, wiring = draw_control(dice) if family == "control" else draw_row(dice, family)
    step = decades(dice, -2.5, -1.5)
    for part in parts:
        for mode in part.modes if is_discrete else []:
            flow = np.vstack([mode[:part.states], np.zeros((1, part.states + 1))])
            mode[:part.states] = exponential(step * flow)[:part.states]
        if len(part.modes) > 1 and not is_discrete and dice.random() < 0.1:
            part.dwell = decades(dice, -1, 0.5)
    return parts, wiring
