"""The same model in other units."""

import copy
from dataclasses import dataclass
from random import Random

import numpy as np

from network import Matrix, Network
from recipes import decades


@dataclass(frozen=True)
class Units:
    """Each number of a quantity is multiplied by a factor from a range of 10^`spread`."""

    spread: float
    seed: int
    d: float = 1
    z: float = 1

    def bound_factor(self, property_name: str) -> float:
        return self.d / self.z if property_name == "output-passivity" else self.z / self.d

    def apply(self, plain: Network) -> tuple[Network, float]:
        """Also returns the factor of durations."""
        dice = Random(self.seed)

        def factors(count: int) -> Matrix:
            return np.array([decades(dice, -self.spread / 2, self.spread / 2)
                             for _ in range(count)])

        network = copy.deepcopy(plain)
        time = 1.0 if network.is_discrete else float(factors(1)[0])
        w, y = [], []
        for part in network.parts:
            x = factors(part.states)
            w.append(factors(part.inputs))
            y.append(factors(part.outputs))
            rows, cols = np.append(x if part.tick else x / time, y[-1]), np.append(x, w[-1])
            part.modes = [mode * np.outer(rows, 1 / cols) for mode in part.modes]
            part.dwell *= time
            part.tick = part.tick and (part.tick[0] * time, part.tick[1] * time)
            part.gain_unit = unit = float(y[-1][0] / w[-1][0])
            part.slope = part.slope and (part.slope[0] * unit, part.slope[1] * unit)
            if part.contract is not None:
                part.contract = rescaled_form(part.contract, np.concatenate([w[-1], y[-1]]))
        d, z = np.full(network.inputs, self.d), np.full(network.outputs, self.z)
        network.wiring *= np.outer(np.concatenate([*w, z]), 1 / np.concatenate([*y, d]))
        if network.supply is not None:
            network.supply = rescaled_form(network.supply, np.concatenate([d, z]))
        return network, time


def rescaled_form(form: Matrix, factors: Matrix) -> Matrix:
    return form / np.outer(factors, factors)


def draw_units(dice: Random) -> Units:
    spread = dice.choice([0, 4, 12, 12])
    d, z = (decades(dice, -spread / 2, spread / 2) for _ in range(2))
    return Units(spread, dice.getrandbits(32), d, z)
