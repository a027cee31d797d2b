"""What CSDP can show about an exported problem. Its points are checked, not trusted."""

import math
import subprocess
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from network import Matrix

BOX = 1e6  # on each unknown, so that the best margin is attained
LEAST_MARGIN = 1e-11  # of the terms' sizes: well above the rounding in the check
TIME_LIMIT = 120


@dataclass
class Problem:
    """Minimise cost'x with F_1 x_1 + ... + F_m x_m - F_0 semidefinite."""

    cost: Matrix
    orders: list[int]
    entries: list[tuple[int, int, int, int, float]]  # matrix, block, row, column, value

    @staticmethod
    def read(path: Path) -> "Problem":
        _, _, orders, cost, *lines = [line.split() for line in path.read_text().splitlines()]
        return Problem(np.array([float(word) for word in cost]), [int(word) for word in orders],
                       [(int(k), int(b), int(i), int(j), float(v)) for k, b, i, j, v in lines])

    def solve(self, folder: Path) -> Matrix | None:
        """CSDP's last point, however it ended."""
        head = [[len(self.cost)], [len(self.orders)], self.orders, self.cost.tolist()]
        text = "".join(" ".join(map(str, line)) + "\n" for line in [*head, *self.entries])
        (folder / "peer.dat-s").write_text(text)
        solution = folder / "peer.sol"
        solution.unlink(missing_ok=True)
        try:
            subprocess.run(["csdp", "peer.dat-s", solution.name], cwd=folder, timeout=TIME_LIMIT,
                           capture_output=True, check=False)
        except subprocess.TimeoutExpired:
            return None
        words = solution.read_text().partition("\n")[0].split() if solution.exists() else []
        point = np.array([float(word) for word in words])
        return point if len(point) == len(self.cost) and np.isfinite(point).all() else None

    def with_margin(self) -> "Problem":
        """Maximise t, up to 1, with every block at least t I and x in a box."""
        t, box = len(self.cost) + 1, len(self.orders) + 1
        entries = self.entries + [(t, block, i, i, -1.0)
                                  for block, order in enumerate(self.orders, 1)
                                  for i in range(1, order + 1)]
        for k in range(1, t):
            for row, sign in ((2 * k, 1), (2 * k + 1, -1)):
                entries += [(k, box, row, row, sign / BOX), (0, box, row, row, -1.0)]
        entries += [(t, box, 1, 1, -1.0), (0, box, 1, 1, -1.0)]
        return Problem(np.append(0 * self.cost, -1), self.orders + [1 - 2 * t], entries)

    def holds_strictly(self, point: Matrix) -> bool:
        weights = [-1.0, *point.tolist()]
        blocks = [np.zeros((order, order)) for order in self.orders]
        sizes = [0.0] * len(blocks)
        for matrix, block, row, column, value in self.entries:
            blocks[block - 1][column - 1, row - 1] += weights[matrix] * value
            sizes[block - 1] = max(sizes[block - 1], abs(weights[matrix] * value))
        return all(np.linalg.eigvalsh(block)[0] > LEAST_MARGIN * size
                   for block, size in zip(blocks, sizes))


def best_strict_objective(path: Path) -> float | None:
    """The least objective at a strictly feasible point that CSDP leads to, or None."""
    problem = Problem.read(path)
    inner = problem.with_margin().solve(path.parent)
    optimal = problem.solve(path.parent)
    points = [point[:len(problem.cost)] for point in (optimal, inner) if point is not None]
    if len(points) == 2:
        # The optimum is on the boundary, so step from it towards the inner point.
        points += [points[0] + math.pow(10, -k) * (points[1] - points[0]) for k in range(1, 15)]
    points.sort(key=lambda point: float(problem.cost @ point))
    best = next((point for point in points if problem.holds_strictly(point)), None)
    return None if best is None else float(problem.cost @ best)
