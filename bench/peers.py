"""How to run each general SDP solver on the exported problem, whose optimum is the gain squared.

Each stops when its own duality gap proves the gain to the tolerance. Their stopping rules divide
the gap by different scales, so each gets the setting that means the same absolute gap. Nothing
else is changed, but that none writes its solution.
"""

import math
import os
import re
import shutil
import subprocess
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

PROBLEM = "problem.dat-s"


@dataclass(frozen=True)
class Peer:
    """A solver, run in a folder that holds PROBLEM."""

    name: str
    program: str
    # Takes the folder, the absolute gap and the optimum; writes any settings; gives arguments.
    configure: Callable[[Path, float, float], list[str]]
    # Its last match captures the objective on the side of the matrix inequalities.
    objective: str
    times_itself: bool = False  # so it runs without the stopwatch

    def gain(self, output: str) -> float:
        """The gain that the output reports, or NaN."""
        found = re.findall(self.objective, output, re.MULTILINE)
        return math.sqrt(abs(float(found[-1]))) if found else math.nan


def configure_csdp(folder: Path, gap: float, optimum: float) -> list[str]:
    """CSDP divides the gap by 1 + |primal| + |dual|."""
    (folder / "param.csdp").write_text(f"objtol={gap / (1 + 2 * optimum):.6e}\n")
    return [PROBLEM]


def configure_sdpa(folder: Path, gap: float, optimum: float) -> list[str]:
    """SDPA divides the gap by max(1, (|primal| + |dual|) / 2). Its settings go by position."""
    limit = 1e5 * max(1.0, optimum)
    settings = {
        "maxIteration": 100,
        "epsilonStar": gap / max(1.0, optimum),
        "lambdaStar": 100.0,
        "omegaStar": 2.0,
        "lowerBound": -limit,
        "upperBound": limit,
        "betaStar": 0.1,
        "betaBar": 0.2,
        "gammaStar": 0.9,
        "epsilonDash": 1e-7,
        "xPrint": "NOPRINT",
        "XPrint": "NOPRINT",
        "YPrint": "NOPRINT",
        "infPrint": "%+10.16e",
    }
    lines = [f"{value} {name}\n" for name, value in settings.items()]
    (folder / "param.sdpa").write_text("".join(lines))
    return ["-ds", PROBLEM, "-o", "/dev/null", "-p", "param.sdpa", "-numThreads", "1"]


def configure_dsdp(_folder: Path, gap: float, optimum: float) -> list[str]:
    """DSDP divides the gap by 1 + (|primal| + |dual|) / 2."""
    return [PROBLEM, "-gaptol", f"{gap / (1 + optimum):.6e}", "-dlogsummary", "0"]


def configure_clarabel(_folder: Path, gap: float, optimum: float) -> list[str]:
    """Clarabel stops at an absolute gap, or at one divided by max(1, min(|primal|, |dual|))."""
    script = Path(__file__).resolve().with_name("run_clarabel.py")
    return ["-B", str(script), PROBLEM, f"{gap:.6e}", f"{gap / max(1.0, optimum):.6e}"]


def has_clarabel() -> bool:
    """Whether its Python can import it. Debian has no package."""
    command = [CLARABEL.program, "-c", "import clarabel, scipy"]
    if not shutil.which(CLARABEL.program):
        return False
    return subprocess.call(command, stderr=subprocess.DEVNULL) == 0


NUMBER = r"[-+]?\d\.\d+e[-+]\d+"
CSDP = Peer("CSDP", "csdp", configure_csdp, rf"^Dual objective value: ({NUMBER})")
SDPA = Peer("SDPA", "sdpa", configure_sdpa, rf"^objValPrimal = ({NUMBER})")
DSDP = Peer("DSDP", "dsdp5", configure_dsdp, rf"^\d+ +{NUMBER} +({NUMBER})")
CLARABEL = Peer("Clarabel", os.environ.get("CLARABEL_PYTHON", "python3"), configure_clarabel,
                rf"^\w*Solved ({NUMBER})", times_itself=True)
PEERS = {peer.name.lower(): peer for peer in (CSDP, SDPA, DSDP, CLARABEL)}
