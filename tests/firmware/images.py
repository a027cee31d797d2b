"""Firmware images: what is in their files, and what they print under QEMU."""

import json
import subprocess
from dataclasses import dataclass
from pathlib import Path

TIME_OUT_SECONDS = 300


class FirmwareError(Exception):
    """An image did not run, or gave a wrong answer."""


@dataclass(frozen=True)
class Board:
    """A processor, its tools and its emulator."""

    title: str
    tools: str
    emulator: str
    tolerance: float  # of a gain, against the optimum


BOARDS = {
    "m7": Board("Cortex-M7", "arm-none-eabi-", "qemu-system-arm -M mps2-an500", 1e-3),
    "m4f": Board("Cortex-M4F", "arm-none-eabi-", "qemu-system-arm -M mps2-an386", 1e-2),
    "rv32": Board("RV32", "riscv64-unknown-elf-", "qemu-system-riscv32 -M virt -bios none", 1e-3),
}


@dataclass(frozen=True)
class Report:
    """The lines of `key value` that an image printed. An `event` line starts a new section."""

    succeeded: bool
    text: str

    def section(self, event: str | None = None) -> dict[str, str]:
        """The lines of one event, or else the last line with each key."""
        found, current = {}, None
        for line in self.text.splitlines():
            key, _, value = line.partition(" ")
            current = value if key == "event" else current
            if event in (None, current):
                found[key] = value
        return found

    def number(self, key: str, event: str | None = None) -> float:
        """The value of a line that must be there."""
        if key not in self.section(event):
            raise FirmwareError(f"it printed no {key}:\n{self.text}")
        return float(self.section(event)[key])

    def instructions(self, key: str, event: str | None = None) -> float:
        """A time in ticks as instructions, of which QEMU runs one a nanosecond."""
        return self.number(key, event) * 1e9 / self.number("ticks_per_second")


class Image:
    """FIRMWARE/BOARD/FEATURES/PROGRAM/MODEL.elf"""

    def __init__(self, path: str) -> None:
        self.path = Path(path)
        self.board_name, self.features, self.program = self.path.parts[-4:-1]
        self.board = BOARDS[self.board_name]
        self.model = self.path.stem

    def __str__(self) -> str:
        return f"{self.board_name} {self.features} {self.program} {self.model}"

    def tool(self, name: str, *flags: str) -> str:
        """What one of the binary utilities says about the image."""
        command = [self.board.tools + name, *flags, str(self.path)]
        return subprocess.run(command, check=True, capture_output=True, text=True).stdout

    def sections(self) -> dict[str, tuple[int, int, int]]:
        """The size, address and place in the file of each section."""
        rows = (line.split() for line in self.tool("objdump", "-h").splitlines())
        return {row[1]: (int(row[2], 16), int(row[3], 16), int(row[5], 16))
                for row in rows if row and row[0].isdigit()}

    def exported(self, name: str) -> Path:
        """One of the files that the command wrote for the image's model."""
        return self.path.parents[3] / "models" / self.model / name

    def host_gain(self) -> float:
        """The gain that the command proved for the same model, or 0 for stability."""
        return float(json.loads(self.exported("certificate.json").read_text()).get("gain", 0))

    def run(self, replacement: Path | None = None) -> Report:
        """Runs the image, or a changed copy of it, to its end."""
        shift = 10 if self.program == "clock" else 0  # an instruction takes 2^shift ns
        command = [*self.board.emulator.split(), "-nographic", "-nic", "none", "-semihosting",
                   "-icount", f"shift={shift}", "-kernel", str(replacement or self.path)]
        try:
            done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True,
                                  errors="replace", timeout=TIME_OUT_SECONDS, check=False)
        except subprocess.TimeoutExpired as error:
            raise FirmwareError(f"it did not end within {TIME_OUT_SECONDS} s") from error
        return Report(done.returncode == 0, done.stdout + done.stderr)
