"""A model as NumPy arrays: its file, and its closed loop by none of hycert's code."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Matrix = NDArray[np.float64]
Json = dict[str, Any]


@dataclass
class Part:
    """A subsystem. If it has a contract, its modes are a hidden system that keeps it."""

    name: str
    states: int
    modes: list[Matrix]  # each [A B; C D]
    machine: Json | None = None
    arbitrary: bool = False
    dwell: float = 0
    contract: Matrix | None = None
    slope: tuple[float, float] | None = None
    gain_unit: float = 1  # what a change of units did to a contract's gains
    tick: tuple[float, float] | None = None  # if it is digital
    delay: int = 0
    misses: Json = field(default_factory=dict)

    @property
    def inputs(self) -> int:
        return self.modes[0].shape[1] - self.states

    @property
    def outputs(self) -> int:
        return self.modes[0].shape[0] - self.states

    def to_json(self) -> Json:
        if self.slope:
            return {"name": self.name, "contract": {"slope": self.slope}}
        if self.contract is not None:
            return {"name": self.name, "contract": {
                "inputs": self.inputs, "outputs": self.outputs, "supply": symmetric(self.contract),
                "instant": True}}
        n = self.states
        blocks = [{"A": m[:n, :n], "B": m[:n, n:], "C": m[n:, :n], "D": m[n:, n:]}
                  for m in self.modes]
        keys = {
            "name": self.name,
            "modes": [{key: value.tolist() for key, value in mode.items() if value.size}
                      for mode in blocks],
            "machine": self.machine,
            "switching": "arbitrary" if self.arbitrary else None,
            "dwell": self.dwell,
            "Ts": self.tick,
            "delay": self.delay,
            "misses": self.misses,
        }
        return {key: value for key, value in keys.items() if value}


@dataclass
class Network:
    """A model, and what is asked of it."""

    is_discrete: bool
    parts: list[Part]
    wiring: Matrix  # [w; z] = wiring [y; d]
    property_name: str = "l2-gain"
    supply: Matrix | None = None
    integer_side: Json | None = None
    integer_property: str = ""
    merges: list[str] = field(default_factory=list)
    proof: str = "separable"
    proof_flags: list[str] = field(default_factory=list)

    @property
    def w_count(self) -> int:
        return sum(part.inputs for part in self.parts)

    @property
    def y_count(self) -> int:
        return sum(part.outputs for part in self.parts)

    @property
    def inputs(self) -> int:
        return self.wiring.shape[1] - self.y_count

    @property
    def outputs(self) -> int:
        return self.wiring.shape[0] - self.w_count

    @property
    def states(self) -> int:
        return sum(part.states for part in self.parts)

    @property
    def tick(self) -> tuple[float, float] | None:
        return next((part.tick for part in self.parts if part.tick), None)

    def arguments(self) -> list[str]:
        properties = [name for name in (self.property_name, self.integer_property) if name]
        return ([f"--property={name}" for name in properties]
                + [f"--merge={group}" for group in self.merges]
                + [f"--proof={self.proof}", *self.proof_flags])

    def to_json(self) -> Json:
        keys = {
            "format": "hycert-model/1",
            "time": "discrete" if self.is_discrete else "continuous",
            "subsystems": [part.to_json() for part in self.parts],
            "inputs": self.inputs,
            "outputs": self.outputs,
            "M": self.wiring.tolist(),
            "supply": None if self.supply is None else symmetric(self.supply),
            "discrete": self.integer_side,
        }
        return {key: value for key, value in keys.items() if value}

    def closed_loop(self, modes: Sequence[int]) -> Matrix:
        """[A B; C D] from (x, d) to (x', z), while each part holds its mode."""
        n, w, y = self.states, self.w_count, self.y_count
        stack = np.zeros((n + y, n + w))
        x, row, column = 0, n, n
        for part, mode in zip(self.parts, modes):
            states = [*range(x, x + part.states)]
            stack[np.ix_(states + [*range(row, row + part.outputs)],
                         states + [*range(column, column + part.inputs)])] = part.modes[mode]
            x, row, column = x + part.states, row + part.outputs, column + part.inputs
        # Each signal as a function of (x, d).
        unit = np.eye(n + self.inputs)
        M, D = self.wiring, stack[n:, n:]
        outputs = np.linalg.solve(np.eye(y) - D @ M[:w, :y],
                                  stack[n:, :n] @ unit[:n] + D @ M[:w, y:] @ unit[n:])
        wired = M @ np.vstack([outputs, unit[n:]])
        return np.vstack([stack[:n] @ np.vstack([unit[:n], wired[:w]]), wired[w:]])

    def growth_rate(self, steps: Sequence[tuple[Matrix, float]]) -> float:
        """The exponent of free motion, when these (A, duration) follow each other for ever."""
        if len(steps) == 1 and not self.is_discrete:
            return float(np.linalg.eigvals(steps[0][0]).real.max())
        product, log_size = np.eye(len(steps[0][0])), 0.0
        for A, duration in steps:
            step, log_step = (scaled_power(A, round(duration)) if self.is_discrete
                              else scaled_power(exponential(A * duration / 64), 64))
            product, log_product = scaled(step @ product)
            log_size += log_step + log_product
        radius = max(float(abs(np.linalg.eigvals(product)).max()), 1e-300)
        return (log_size + math.log(radius)) / sum(duration for _, duration in steps)


def scaled(matrix: Matrix) -> tuple[Matrix, float]:
    """The matrix over its largest entry, and the logarithm of that."""
    size = max(float(abs(matrix).max()), 1e-300)
    return matrix / size, math.log(size)


def scaled_power(matrix: Matrix, count: int) -> tuple[Matrix, float]:
    """As `scaled`, for a power that may be out of the doubles' range."""
    power, log_size = np.eye(len(matrix)), 0.0
    for bit in f"{count:b}":
        power, log_step = scaled(power @ power @ matrix if bit == "1" else power @ power)
        log_size = 2 * log_size + log_step
    return power, log_size


def symmetric(matrix: Matrix) -> Any:
    return ((matrix + matrix.T) / 2).tolist()


def exponential(matrix: Matrix) -> Matrix:
    halvings = max(0, math.frexp(float(abs(matrix).sum()))[1] + 1)
    total = term = np.eye(len(matrix))
    for power in range(1, 16):
        term = term @ matrix / (power * 2.0**halvings)
        total = total + term
    return np.linalg.matrix_power(total, 2**halvings)
