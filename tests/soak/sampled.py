"""Seeded continuous plants under digital tasks, and their motion by the manual's words."""

import dataclasses
import math
from random import Random

import numpy as np

from network import Json, Matrix, Network, Part, exponential
from recipes import decades, draw_matrix, draw_modes


def draw_plant(dice: Random, name: str, most_states: int) -> Part:
    """It has no feedthrough, so d does not reach a sampler."""
    n = dice.randint(1, most_states)
    plant = Part(name, n, draw_modes(dice, (n, 1, 1), dice.choice([1, 1, 1, 2]), False))
    shares_output = dice.random() < 0.7
    for mode in plant.modes:
        mode[n:, n:] = 0
        mode[n:] = plant.modes[0][n:] if shares_output else mode[n:]
    return plant


def draw_task(dice: Random, name: str, tick: tuple[float, float], most: int) -> Part:
    """It has at most so many states, and misses."""
    order, count = dice.randint(0, most), dice.choice([0, 0, 1, most])
    task = Part(name, order, draw_modes(dice, (order, 1, 1), 1, True), tick=tick,
                delay=dice.choice([0, 0, 1]))
    task.modes[0][order:, order:] = draw_matrix(dice, 1, 1)
    if count:
        task.misses = {"at_most": count, "in": count + dice.randint(1, 2),
                       "output": dice.choice(["hold", "zero"])}
    return task


def draw_slope(dice: Random, name: str) -> Part:
    least = dice.choice([0, dice.random()])
    sector = np.array([[-least, (1 + least) / 2], [(1 + least) / 2, -1]])
    return Part(name, 0, [np.array([[dice.uniform(least, 1)]])], contract=sector, slope=(least, 1))


def draw_sampled(dice: Random) -> Network:
    """Loops that act on each other and sample each other, and maybe a slope on a task's output."""
    loops, most = dice.choice([1, 1, 2, 3]), decades(dice, -1.7, 0.2)
    tick = (most * dice.choice([1, dice.uniform(0.1, 1)]), most)
    parts = [draw_plant(dice, f"g{i}", 3 if loops == 1 else 2) for i in range(loops)]
    parts += [draw_task(dice, f"t{i}", tick, 2 if loops == 1 else 1) for i in range(loops)]
    parts += [draw_slope(dice, "phi")] if dice.random() < 0.3 else []
    wiring = np.zeros((len(parts) + 1, len(parts) + 1))
    for i in range(loops):
        wiring[[i, loops + i], (i + 1) % loops] = (loops > 1) * draw_matrix(dice, 2, 1)[:, 0] / 2
        wiring[i, loops + i], wiring[loops + i, i] = decades(dice, -0.7, 1) / loops, 1
    if parts[-1].slope:
        wiring[-2, loops], wiring[[0, loops], -2] = 1, draw_matrix(dice, 2, 1)[:, 0] / 2
    wiring[0, -1] = wiring[-1, loops - 1] = 1
    return Network(False, parts, wiring, dice.choice(["l2-gain", "l2-gain", "stability", "decay"]))


def between_ticks(part: Part) -> Part:
    """A task stands still. After its states come its last result and its output."""
    if not part.tick:
        return part
    still = np.zeros((part.states + 3, part.states + 3))
    still[-1, -2] = 1
    return Part(part.name, part.states + 2, [still, still])


def run_job(task: Part, has_missed: bool, own: Matrix, sample: Matrix) -> Matrix:
    """A task's states after a tick, from those before it and its input."""
    after = own.copy()
    if not has_missed:
        after[:-1] = task.modes[0] @ np.vstack([own[:-2], sample])
    elif task.misses["output"] == "zero":
        after[-2] = 0
    after[-1] = own[-2] if task.delay else after[-2]
    return after


def one_tick(loop: Network, modes: Json, period: float) -> Matrix:
    """The flow and then the tick. No task reads another directly."""
    flowing = dataclasses.replace(loop, parts=[between_ticks(part) for part in loop.parts],
                                  wiring=np.vstack([loop.wiring[:loop.w_count]] * 2))
    n, first = flowing.states, 0
    closed = flowing.closed_loop([modes.get(part.name, 0) for part in loop.parts])
    tick = np.eye(n)
    for part, still, sample in zip(loop.parts, flowing.parts, closed[n:, :n]):
        own = slice(first, first + still.states)
        if part.tick:
            tick[own] = run_job(part, modes.get(part.name, 0) != 0, tick[own], sample)
        first += still.states
    return tick @ exponential(closed[:n, :n] * period)


def misses_too_often(task: Part, ticks: list[Json]) -> bool:
    window, most = task.misses.get("in", 1), task.misses.get("at_most", 0)
    missed = [step["modes"].get(task.name, 0) for step in ticks] * (window + 1)
    return any(sum(missed[k:k + window]) > most for k in range(len(ticks)))


def sampled_rate(loop: Network, sequence: list[Json], time: float) -> float:
    """The exponent of a witness's schedule, or NaN if the loop does not allow it."""
    assert loop.tick
    ticks = [step for step in sequence
             for _ in range(round(step.get("duration", step["tick"]) / step["tick"]))]
    periods = [step["tick"] / time for step in ticks]
    if (any(part.tick and misses_too_often(part, ticks) for part in loop.parts)
            or min(periods) < loop.tick[0] * (1 - 1e-12)
            or max(periods) > loop.tick[1] * (1 + 1e-12)):
        return math.nan
    maps = [one_tick(loop, step["modes"], period) for step, period in zip(ticks, periods)]
    product = np.eye(len(maps[0]))
    for one in maps:
        product = one @ product
    radius = max(float(abs(np.linalg.eigvals(product)).max()), 1e-300)
    return math.log(radius) / math.fsum(periods)
