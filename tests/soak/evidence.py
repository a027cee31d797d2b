"""Turns any claim into one that a witness can refute, and replays witnesses with NumPy."""

import cmath
import copy

import numpy as np

from network import Json, Matrix, Network
from sampled import sampled_rate


def claimed_supply(network: Network, bound: float) -> Matrix | None:
    """The supply rate on (d, z) of a claim about passivity or a supply rate."""
    forms = {"input-passivity": [[-bound, 0.5], [0.5, 0.0]],
             "output-passivity": [[0.0, 0.5], [0.5, -bound]]}
    if network.property_name in forms:
        return np.kron(np.array(forms[network.property_name]), np.eye(network.inputs))
    return network.supply


def scatter(network: Network, supply: Matrix) -> None:
    """Writes the supply rate as |a|^2 - |b|^2, and rewires for the input a and the output b.

    The network is dissipative for it only if the rewired one is stable with a gain up to 1.
    """
    values, vectors = np.linalg.eigh(supply)
    waves = (vectors * np.sqrt(abs(values))).T[::-1]  # [a; b] = waves [d; z]
    m, w, y = network.inputs, network.w_count, network.y_count
    unit = np.eye(y + m)
    # These are functions of (y, d).
    mixed = waves @ np.vstack([unit[y:], network.wiring[w:]])
    new_sources = np.vstack([unit[:y], mixed[:m]])
    new_readers: Matrix = np.vstack([network.wiring[:w], mixed[m:]])
    network.wiring = np.dot(new_readers, np.linalg.inv(new_sources))


def testable_twin(plain: Network, bound: float) -> tuple[Network, float]:
    """A model with no contract, and the gain that the claim promises for it."""
    twin = copy.deepcopy(plain)
    for part in twin.parts:
        part.contract = part.slope = None
    twin.merges, twin.integer_property, twin.supply = [], "", None
    twin.proof, twin.proof_flags = "auto" if plain.tick else "separable", []
    supply = claimed_supply(plain, bound)
    if supply is None:
        return twin, bound
    scatter(twin, supply)
    twin.property_name = "l2-gain"
    return twin, 1


def with_gains(plain: Network, scaled: Network, gains: Json) -> Network:
    """The model with a witness's gains, which are in the scaled one's units, for its contracts."""
    fixed = copy.deepcopy(plain)
    for part, twin in zip(fixed.parts, scaled.parts):
        if part.contract is not None and part.name in gains:
            part.modes = [np.eye(part.inputs) * gains[part.name] / twin.gain_unit]
            signals: Matrix = np.vstack([np.eye(part.inputs), part.modes[0]])
            if np.linalg.eigvalsh(signals.T @ part.contract @ signals)[0] < -1e-9:
                raise ValueError(f"the gain breaks the contract of {part.name}")
    return fixed


def replay(plain: Network, witness: Json, time: float) -> float:
    """The growth rate that a witness's sequence has, or the gain of its held modes."""
    if plain.tick:
        return sampled_rate(plain, witness["sequence"], time) / time
    n = plain.states
    steps = [(plain.closed_loop([step["modes"].get(part.name, 0) for part in plain.parts]),
              step.get("duration", time) / time) for step in witness["sequence"]]
    if witness["kind"] != "gain":
        return plain.growth_rate([(loop[:n, :n], duration) for loop, duration in steps]) / time
    loop, s = steps[0][0], 1j * witness["frequency"] * time
    shifted = (cmath.exp(s) if plain.is_discrete else s) * np.eye(n) - loop[:n, :n]
    response = loop[n:, :n] @ np.linalg.solve(shifted, loop[:n, n:]) + loop[n:, n:]
    # The change of units rounds each entry, which moves the gain by about so much.
    return float(np.linalg.norm(response, 2) * (1 + min(2.0**-52 * np.linalg.cond(shifted), 1e-5)))
