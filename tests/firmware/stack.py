"""The worst-case stack of an image, from the frames and calls in its disassembly.

A frame is the sum of all that a function takes from the stack pointer. An indirect call may reach
each function whose address is taken and which has as many parameters, unless it is already running:
the library has no recursion. If the call is through a member to which the sources only ever give
functions by name, it may reach only those.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from images import FirmwareError, Image

ENTRY = "bare_reset"
HANDLERS = {ENTRY, "bare_fault"}
STATEMENT_LINES = 8

DIRECT_CALL = re.compile(r"^(?:b|cb|j|call|tail).*<([^>+]+)")
INDIRECT_CALL = re.compile(r"^(?:blx|bx[a-z]*|jalr|jr)\s+(?!lr|ra|t0)[a-z]\w*$")
LEAVES = re.compile(r"^(?:b|b\.[nw]|bx|j|jr|ret)(?:\s|$)|\bpc\b[,}]")
PUSH = re.compile(r"^(?:v?push\S*\s+|v?stmdb\S*\s+sp!, )\{(.*)\}")
LOWERS = re.compile(r"^(?:sub\S*\s+sp, (?:sp, )?#|addi?\s+sp,sp,-|str.*\[sp, #-)(\d+)")
BY_REGISTER = re.compile(r"^(?:sub|add)\S*\s+sp, ?(?:sp, ?)?(?!sp)[a-z]")


@dataclass
class Function:
    """What one function takes, and what it calls."""

    frame: int = 0
    calls: set[str] = field(default_factory=set)
    indirect_lines: set[str] = field(default_factory=set)  # as FILE:LINE
    leaves: bool = False  # else it runs on into the next function


def pushed_bytes(registers: str) -> int:
    """The size of a list such as `r4, lr` or `d8-d10`."""
    total = 0
    for item in registers.split(", "):
        ends = [int(number) for number in re.findall(r"\d+", item)] or [0]
        total += (ends[-1] - ends[0] + 1) * (8 if item.startswith("d") else 4)
    return total


def read_instruction(name: str, function: Function, text: str, place: str) -> None:
    """Adds one instruction's effect."""
    if BY_REGISTER.match(text):
        raise FirmwareError(f"{name} has a frame of unknown size: {text}")
    if push := PUSH.match(text):
        function.frame += pushed_bytes(push[1])
    elif lowers := LOWERS.match(text):
        function.frame += int(lowers[1])
    elif (call := DIRECT_CALL.match(text)) and call[1] != name:
        function.calls.add(call[1])
    elif INDIRECT_CALL.match(text):
        function.indirect_lines.add(place)
    function.leaves = function.leaves or bool(LEAVES.search(text))


def read_functions(image: Image) -> dict[str, Function]:
    """Every function of the image. Two of one name count as one."""
    functions: dict[str, Function] = {}
    name, place = "", ""
    for line in image.tool("objdump", "-dl", "--no-show-raw-insn").splitlines():
        if label := re.fullmatch(r"\w+ <([^.>][^>]*)>:", line):
            if name.startswith("__") and not functions[name].leaves:
                functions[name].calls.add(label[1])
            name, place = label[1], ""
            functions.setdefault(name, Function())
        elif source := re.match(r"(/\S+:\d+)", line):
            place = source[1]
        elif instruction := re.match(r"\s*\w+:\t(.*)", line):
            read_instruction(name, functions[name], instruction[1].strip(), place)
    return functions


def addresses_taken(image: Image) -> set[str]:
    """The symbols that code or data refers to, other than by a call."""
    relocations = image.tool("objdump", "-r", "-j.text", "-j.rodata", "-j.data")
    return set(re.findall(r"R_(?:ARM_ABS32|ARM_THM_MOV\w+|RISCV_32|RISCV_\w*HI20) +([\w.]+)$",
                          relocations, re.M)) - HANDLERS


@cache
def source_lines(path: str) -> list[str]:
    """A source's lines, or none for one of the C library's."""
    return Path(path).read_text().splitlines() if Path(path).is_file() else []


def argument_count(text: str) -> int:
    """The items in the list whose opening bracket comes just before `text`."""
    depth, count = 0, 1
    for character in text:
        depth += (character in "({[") - (character in ")}]")
        if depth < 0:
            break
        count += character == "," and depth == 0
    return 0 if re.match(r"(void)?\)", text) else count


class CallGraph:
    """The functions of an image."""

    def __init__(self, image: Image) -> None:
        self.functions = read_functions(image)
        self.taken = addresses_taken(image) & self.functions.keys()
        paths = [image.path.parents[4] / "amalgamation/hycert.c", *Path("port").rglob("*.c")]
        source = "".join(path.read_text() for path in paths)
        self.parameters = {name: argument_count(rest) for name, rest in
                           re.findall(r"^\w[\w *]*?(\w+)\(([^;{]*\{)", source, re.M)}
        self.members: dict[str, set[str]] = {}
        for member, value in re.findall(r"(?:\.|->)(\w+) =\s+(?:[^,;?]*\?)?([^,;}]*)", source):
            self.members.setdefault(member, set()).update(set(re.findall(r"\w+", value)) - {"NULL"})
        self.known: dict[tuple[str, frozenset[str]], list[str] | None] = {}

    def targets(self, place: str) -> set[str]:
        """What an indirect call at this line may reach."""
        path, _, number = place.rpartition(":")
        lines = source_lines(path)[int(number or 1) - 1:][:STATEMENT_LINES] or [""]
        if "switch (" in lines[0]:
            return set()
        calls = [call for call in re.finditer(r"(\.|->)?(\w+)\(", lines[0])
                 if call[1] or call[2] not in self.parameters]
        found = set() if calls else set(self.taken)
        for call in calls:
            given = self.members.get(call[2]) if call[1] else None
            count = argument_count("".join(lines)[call.end():])
            if given and given <= self.parameters.keys():
                found |= given & self.taken
            else:
                found |= {name for name in self.taken if self.parameters.get(name, count) == count}
        return found

    def size(self, path: list[str]) -> int:
        """The stack that a chain of calls takes."""
        return sum(self.functions[name].frame for name in path)

    def deepest(self, name: str = ENTRY, running: frozenset[str] = frozenset()) -> list[str]:
        """The chain of calls from `name` that takes the most stack."""
        running |= {name} & self.taken
        if (name, running) in self.known:
            path = self.known[name, running]
            if path is None and not name.startswith("__"):  # libgcc's routines share their tails
                raise FirmwareError(f"{name} is recursive")
            return path or []
        self.known[name, running] = None
        function = self.functions[name]
        callees = function.calls.union(*map(self.targets, function.indirect_lines))
        paths = [self.deepest(callee, running)
                 for callee in sorted(callees & self.functions.keys() - running)]
        deepest = [name, *max(paths, key=self.size, default=[])]
        self.known[name, running] = deepest
        return deepest
