"""Runs firmware images, and checks their answers. Usage: answers.py IMAGE..."""

import json
import math
import os
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from images import FirmwareError, Image, Report


def require(holds: bool, fault: str) -> None:
    """Unlike `assert`, no option of Python switches this off."""
    if not holds:
        raise FirmwareError(fault)


def run_corrupted(image: Image, symbol: str, change: Callable[[bytes], bytes]) -> Report:
    """Runs a copy of the image in which the last object that matches `symbol` is changed."""
    address, size = re.findall(rf"^(\w+) (\w+) . {symbol}$", image.tool("nm", "-S"), re.M)[-1]
    _, section_address, section_place = image.sections()[".model"]
    start = int(address, 16) - section_address + section_place
    place = slice(start, start + int(size, 16))
    contents = bytearray(image.path.read_bytes())
    contents[place] = change(bytes(contents[place]))
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(folder) / image.path.name
        copy.write_bytes(contents)
        return image.run(copy)


def check_links(image: Image) -> None:
    """An image links only the recastings that are named, and a search only the proofs too."""
    source = image.exported("plant.c").read_text()
    linked = set(re.findall(r" [rRdD] (hc_(?:proof|recast)_\w+)$", image.tool("nm"), re.M))
    named = set(re.findall(r"\.recasting = &(\w+)", source))
    if image.program != "verify":
        named |= {"hc_proof_separable", *re.findall(r"&(hc_proof_\w+)", source)}
    if "hc_proof_coupled" in named:
        named.add("hc_recast_coordinates")  # which it takes into its own step
    require(linked == named, f"it links {sorted(linked)}, and names {sorted(named)}")


def check_verify(image: Image, _: Report) -> str:
    """A gain below the optimum must be refused, and so must one wrong bit in a matrix."""
    gain = image.host_gain()
    corruptions: dict[str, Callable[[bytes], bytes]] = {
        r"plant_[PR]_\d+": lambda old: old[:7] + bytes([old[7] ^ 0x80]) + old[8:],
    }
    if re.search(r" plant_[SR]_\d+$", image.tool("nm"), re.M):
        corruptions[r"plant_[SR]_\d+"] = lambda old: old[:8] + bytes([old[8] ^ 1]) + old[9:]
    if gain:
        corruptions["plant_certificate"] = lambda old: old.replace(
            struct.pack("<d", gain), struct.pack("<d", 0.9 * gain))
    for symbol, change in corruptions.items():
        report = run_corrupted(image, symbol, change)
        require(not report.succeeded and report.section().get("status") == "not-certified",
                f"a corrupted {symbol} was not refused:\n{report.text}")
    return f"accepts the host's certificate, and refuses {len(corruptions)} corrupted ones"


def check_certify(image: Image, report: Report) -> str:
    """The gain must be near the host's, and near the reference optimum without being below it."""
    require(report.number("needed_bytes") > report.number("workspace_bytes") / 2,
            "too small a workspace was not told its size")
    if not image.host_gain():
        return "stable, as on the host"
    smaller = re.search(r"its bound is about (\S+)", image.exported("export.txt").read_text())
    gain, host = report.number("gain"), float(smaller[1]) if smaller else image.host_gain()
    require(abs(gain / host - 1) <= image.board.tolerance, f"gain {gain}, and {host} on the host")
    for case in json.loads(Path("tests/cases/expected.json").read_text()):
        if case["model"] == f"{image.model}.json" and case["property"].endswith("gain"):
            require(-1e-6 <= gain / case["optimum"] - 1 <= image.board.tolerance,
                    f"gain {gain}, and the optimum is {case['optimum']}")
    return f"gain {gain:.6f}, and {host:.6f} on the host"


def check_recertify(image: Image, report: Report) -> str:
    """The changes must keep the old gain, which has a margin, and the loop its period."""
    for event, reuse in (("drift", "whole"), ("swap", "mended"), ("afresh", "none")):
        require(report.section(event).get("reuse") == reuse, f"{event}:\n{report.text}")
        excess = report.number("gain", event) / image.host_gain() - 1
        require(excess < 0 if reuse == "none" else abs(excess) < 1e-8, f"{event}:\n{report.text}")
    return check_schedule(report)


def check_motor(image: Image, report: Report) -> str:
    """The identified inertia must be the simulated one, and the gain the host's for that motor."""
    inertia, gain = report.number("inertia"), report.number("gain")
    require(abs(inertia / 0.25 - 1) < 1e-3, f"it identified an inertia of {inertia}")
    model = json.loads(Path(f"tests/firmware/{image.model}.json").read_text())
    for matrix in "AB":
        rows = model["subsystems"][0][matrix]
        rows[1] = [entry / inertia for entry in rows[1]]
    answer = subprocess.run([image.path.parents[4] / "hycert", "certify", "-", "--json"], text=True,
                            input=json.dumps(model), capture_output=True, check=False)
    host = json.loads(answer.stdout).get("gain", math.inf)
    require(abs(gain / host - 1) <= 2 * image.board.tolerance, f"gain {gain}, {host} on the host")
    require(abs(host / image.host_gain() - 1) > 0.02, "the inertia hardly changes the gain")
    return f"gain {gain:.4f}, and {host:.4f} on the host; {check_schedule(report)}"


def check_schedule(report: Report) -> str:
    """The control task must have kept its period."""
    lateness = report.number("worst_lateness_ticks") / report.number("period_ticks")
    require(lateness < 1e-3, f"the control loop was late by {lateness:.1%} of its period")
    return f"{report.number('periods'):.0f} periods, at most {lateness:.3%} late"


def check_clock(_: Image, report: Report) -> str:
    """A loop that is longer by some factor must take longer by that, past a 32-bit counter."""
    seconds = report.number("long_seconds")
    expected = report.number("short_seconds") * report.number("long_repeats")
    require(expected * report.number("ticks_per_second") > 2 ** 32, "the long loop is too short")
    require(abs(seconds / expected - 1) < 0.01, f"it measured {expected:.1f} s as {seconds:.1f} s")
    require(0 < report.number("stack_bytes") < 1024, f"the stack is not painted:\n{report.text}")
    return f"measures a gap of {expected:.1f} s as {seconds:.1f} s"


CHECKS = {"verify": check_verify, "certify": check_certify, "recertify": check_recertify,
          "motor": check_motor, "clock": check_clock}


def check(image: Image) -> tuple[bool, str]:
    """Whether the image passes, and a line that says so."""
    try:
        report = image.run()
        status = None if image.program == "clock" else "certified"
        require(report.succeeded and report.section().get("status") == status, report.text)
        if status:
            check_links(image)
        return True, f"ok      {image}: {CHECKS[image.program](image, report)}"
    except FirmwareError as error:
        return False, f"FAILED  {image}: {error}"


def main() -> int:
    """Checks the images, several at a time."""
    passed = len(sys.argv) > 1
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for success, line in pool.map(check, map(Image, sys.argv[1:])):
            print(line, flush=True)
            passed = passed and success
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
