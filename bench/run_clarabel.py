"""Solves an SDPA file with Clarabel. Usage: run_clarabel.py PROBLEM ABSOLUTE_GAP RELATIVE_GAP

It times the solver alone, without Python's start or the reading, and prints as the stopwatch does.
"""

import math
import sys
import time
from pathlib import Path

import clarabel  # type: ignore
import numpy
from scipy import sparse  # type: ignore


def main() -> None:
    """sum x_k F_k - F_0 >= 0 becomes A x + s = b, with s the scaled upper triangles by columns."""
    lines = Path(sys.argv[1]).read_text().splitlines()
    unknowns, orders = int(lines[0]), [int(word) for word in lines[2].split()]
    starts = numpy.cumsum([0] + [order * (order + 1) // 2 for order in orders])
    entries = numpy.loadtxt(lines[4:], ndmin=2)
    k, block, i, j = entries[:, :4].astype(int).T
    rows = starts[block - 1] + j * (j - 1) // 2 + i - 1
    values = -entries[:, 4] * numpy.where(i == j, 1, math.sqrt(2))
    matrix = sparse.csc_matrix((values, (rows, k)), shape=(starts[-1], unknowns + 1))
    problem = (sparse.csc_matrix((unknowns, unknowns)), numpy.array(lines[3].split(), dtype=float),
               matrix[:, 1:], matrix[:, 0].toarray().ravel(),
               [clarabel.PSDTriangleConeT(order) for order in orders])

    settings = clarabel.DefaultSettings()
    settings.verbose, settings.max_threads = False, 1
    settings.tol_gap_abs, settings.tol_gap_rel = float(sys.argv[2]), float(sys.argv[3])
    start = time.perf_counter()
    solution = clarabel.DefaultSolver(*problem, settings).solve()
    seconds = time.perf_counter() - start
    print(f"{solution.status} {solution.obj_val:.10e}\n{seconds:.9f} 0")


if __name__ == "__main__":
    main()
