"""Seeded continuous plants under digital tasks, and their motion by the manual's words."""

import math
from random import Random

import numpy as np

from network import Json, Matrix, Network, Part, exponential
from recipes import decades, draw_matrix, draw_modes


def draw_sampled(dice: Random) -> Network:
    """The plant has no feedthrough, so d does not reach the sampler."""
    n, order = dice.randint(1, 3), dice.randint(0, 2)
    plant = Part("g0", n, draw_modes(dice, (n, 1, 1), dice.choice([1, 1, 1, 2]), False))
    for mode in plant.modes:
        mode[n:, n:] = 0
    task = Part("g1", order, draw_modes(dice, (order, 1, 1), 1, True))
    task.modes[0][order:, order:] = draw_matrix(dice, 1, 1)
    most, count = decades(dice, -1.7, 0.2), dice.choice([0, 0, 1, 2])
    task.tick = (most * dice.choice([1, dice.uniform(0.1, 1)]), most)
    task.delay = dice.choice([0, 0, 1])
    if count:
        task.misses = {"at_most": count, "in": count + dice.randint(1, 2),
                       "output": dice.choice(["hold", "zero"])}
    wiring = np.array([[0, decades(dice, -0.7, 1), 1], [1, 0, 0], [1, 0, 0]])
    return Network(False, [plant, task], wiring,
                   dice.choice(["l2-gain", "l2-gain", "stability", "decay"]))


def one_tick(loop: Network, modes: Json, period: float) -> Matrix:
    """The flow and then the tick, on the states of both, the task's last result and its output."""
    plant, task = loop.parts
    n, order = plant.states, loop.states
    own, job = plant.modes[modes.get(plant.name, 0)], task.modes[0]
    flow, tick = np.zeros((order + 2, order + 2)), np.eye(order + 2)
    flow[:n, :n], flow[:n, -1] = own[:n, :n], own[:n, n] * loop.wiring[0, 1]
    if modes.get(task.name, 0) == 0:
        sample = np.append(own[n, :n] * loop.wiring[1, 0], np.zeros(order + 2 - n))
        tick[n:order + 1] = job @ np.vstack([tick[n:order], sample])
    elif task.misses["output"] == "zero":
        tick[order] = 0
    tick[-1] = np.eye(order + 2)[order] if task.delay else tick[order]
    return tick @ exponential(flow * period)


def sampled_rate(loop: Network, sequence: list[Json], time: float) -> float:
    """The exponent of a witness's schedule, or NaN if the loop does not allow it."""
    task = loop.parts[1]
    assert task.tick
    ticks = [step for step in sequence
             for _ in range(round(step.get("duration", step["tick"]) / step["tick"]))]
    window, most = task.misses.get("in", 1), task.misses.get("at_most", 0)
    missed = [step["modes"].get(task.name, 0) for step in ticks] * (window + 1)
    periods = [step["tick"] / time for step in ticks]
    if (any(sum(missed[k:k + window]) > most for k in range(len(ticks)))
            or min(periods) < task.tick[0] * (1 - 1e-12)
            or max(periods) > task.tick[1] * (1 + 1e-12)):
        return math.nan
    product = np.eye(loop.states + 2)
    for step, period in zip(ticks, periods):
        product = one_tick(loop, step["modes"], period) @ product
    radius = max(float(abs(np.linalg.eigvals(product)).max()), 1e-300)
    return math.log(radius) / math.fsum(periods)
