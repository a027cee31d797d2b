"""Makes a model hard: badly conditioned, or near to the edge of stability on either side."""

import itertools
import math
from random import Random

import numpy as np

from network import Matrix, Network, Part
from recipes import decades, draw_matrix


def spread_speeds(dice: Random, network: Network) -> None:
    """Slows each part down by a factor of its own, which keeps its gain and its stability."""
    for part in network.parts:
        n, speed = part.states, decades(dice, -4, 0)
        rest = np.eye(n, n + part.inputs) * network.is_discrete
        for mode in part.modes:
            mode[:n] = rest + speed * (mode[:n] - rest)
        part.dwell /= speed


def skew_states(dice: Random, network: Network) -> None:
    """Mixes each part's states by a matrix whose condition no change of units can mend."""
    for part in network.parts:
        n, condition = part.states, decades(dice, 1, 3)
        if n > 1:
            left, _, right = np.linalg.svd(draw_matrix(dice, n, n))
            T = left @ np.diag(np.geomspace(1, condition, n)) @ right
            for mode in part.modes:
                mode[:n] = T @ mode[:n]
                mode[:, :n] = np.dot(mode[:, :n], np.linalg.inv(T))


def cut_states(dice: Random, network: Network) -> None:
    """Adds to each part a stable state that its input cannot reach, or its output cannot see."""
    for part in network.parts:
        is_unreachable, pole = dice.random() < 0.5, dice.uniform(-0.99, -0.01)
        for index, mode in enumerate(part.modes if part.contract is None else []):
            grown = np.pad(mode, ((1, 0), (1, 0)))
            line = grown[:, 0] if is_unreachable else grown[0]
            line[:] = draw_matrix(dice, 1, len(line))
            line[0] = pole
            part.modes[index] = grown
        part.states += part.contract is None


def slow_down(network: Network, part: Part, rate: float) -> None:
    """Adds `rate` to the exponent of all of a part's free motions."""
    n = part.states
    for mode in part.modes:
        if network.is_discrete:
            mode[:n, :n] *= math.exp(rate)
        else:
            mode[:n, :n] += rate * np.eye(n)


def worst_rate(network: Network, dynamics: list[Matrix], dwell: float) -> float:
    """Among modes that are held, and pairs that take turns for a few durations."""
    durations = [1.0, 2.0, 4.0] if network.is_discrete else [dwell + t for t in (0.03, 0.3, 1)]
    sequences = [[(A, 1.0)] for A in dynamics]
    for first, second in itertools.combinations(dynamics, 2):
        sequences += [[(first, a), (second, b)] for a in durations for b in durations]
    return max(network.growth_rate(steps) for steps in sequences)


def weaken_damping(dice: Random, network: Network, distance: float) -> None:
    """One part alone is left with little damping. Its feedback may be weakened to match."""
    part = dice.choice([part for part in network.parts if part.states])
    dynamics = [mode[:part.states, :part.states] for mode in part.modes]
    slow_down(network, part, -worst_rate(network, dynamics, part.dwell) - distance)
    if dice.random() < 0.7:
        network.wiring[:network.w_count, :network.y_count] *= abs(distance)


def strengthen_coupling(dice: Random, network: Network, distance: float) -> None:
    """Bisects for the coupling at which one of a few held combinations becomes unstable."""
    inner = network.wiring[:network.w_count, :network.y_count]
    original, n = inner.copy(), network.states
    combinations = {tuple(dice.randrange(len(part.modes)) for part in network.parts)
                    for _ in range(3)}

    def is_stable(factor: float) -> bool:
        inner[:] = factor * original
        return all(network.growth_rate([(network.closed_loop(modes)[:n, :n], 1)]) < 0
                   for modes in combinations)

    high = next((2.0**k for k in range(9) if not is_stable(2.0**k)), 0)
    low = 0.0
    for _ in range(24 if high else 0):
        middle = (low + high) / 2
        low, high = (middle, high) if is_stable(middle) else (low, middle)
    inner[:] = original * (low * (1 - distance) if low else 1)


def move_to_edge(dice: Random, network: Network) -> None:
    distance = decades(dice, -5, -0.3) * (1 if dice.random() < 0.75 else -1)
    has_loop = len(network.parts) > 1 and dice.random() < 0.5
    (strengthen_coupling if has_loop else weaken_damping)(dice, network, distance)


HARDSHIPS = (("near the edge", 0.5, move_to_edge), ("hidden states", 0.1, cut_states),
             ("stiff", 0.15, spread_speeds), ("skewed states", 0.15, skew_states))


def harden(dice: Random, network: Network) -> set[str]:
    """Applies some of the hardships, and returns their names."""
    chosen = [(name, apply) for name, chance, apply in HARDSHIPS if dice.random() < chance]
    for _, apply in chosen:
        apply(dice, network)
    return {name for name, _ in chosen}
