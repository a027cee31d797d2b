"""Writes the scipy-* files into the current folder."""

import json
import struct
import zlib
from pathlib import Path
from typing import Any

import numpy as np
from scipy import io, signal, sparse  # type: ignore

A = np.array([[0, 1], [-2, -0.5]])
B = np.array([[0.0], [1]])
C = np.array([[3.0, -1]])
SYSTEM: dict[str, Any] = {"A": A, "B": B, "C": C}
MODES = np.array([[[0.5, 0.25], [0, 0.5]], [[0, 1], [-0.125, 0]]]).transpose(1, 2, 0)

io.savemat("scipy-plain.mat", {"note": "ignored", **SYSTEM, "D": np.zeros((0, 0))})
io.savemat("scipy-compressed.mat", {"log": np.arange(900) % 31, **SYSTEM}, do_compression=True)
io.savemat(
    "scipy-types.mat",
    {"A": sparse.csc_matrix(A), "B": np.array([0, 1], dtype=np.uint16), "C": [3, -1], "Ts": 0},
)
io.savemat("scipy-modes.mat", {**SYSTEM, "A": MODES, "D": [[[1, 2]]], "Ts": 0.1})
io.savemat("scipy-complex.mat", {**SYSTEM, "B": B * 1j})
io.savemat("scipy-nan.mat", {**SYSTEM, "C": [[1, np.nan]]})
io.savemat("scipy-stacked.mat", {**SYSTEM, "A": np.stack([A, A, A])})
HUGE = sparse.csc_matrix((10**5, 10**5))
io.savemat("scipy-huge.mat", {**SYSTEM, "A": HUGE}, do_compression=True)

np.savez("scipy-arrays.npz", **SYSTEM)

# Some writers flush each stream, and never finish it.
io.savemat("scipy-unfinished.mat", SYSTEM)
PLAIN = Path("scipy-unfinished.mat").read_bytes()
packed, start = PLAIN[:128], 128
while start < len(PLAIN):
    end = start + 8 + struct.unpack_from("I", PLAIN, start + 4)[0]
    packer = zlib.compressobj()
    stream = packer.compress(PLAIN[start:end]) + packer.flush(zlib.Z_SYNC_FLUSH)
    packed, start = packed + struct.pack("II", 15, len(stream)) + stream, end
Path("scipy-unfinished.mat").write_bytes(packed)

NUM, DEN = [4, 0, 2, 6], [2, 6, 4, 1]
REALISED = dict(zip("ABCD", (matrix.tolist() for matrix in signal.tf2ss(NUM, DEN))))
Path("scipy-fraction.json").write_text(json.dumps({"num": NUM, "den": DEN}), encoding="utf-8")
Path("scipy-realised.json").write_text(json.dumps(REALISED), encoding="utf-16")
