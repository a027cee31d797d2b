"""The worst-case stack of an image, from the frames and calls in its disassembly.

A frame is the sum of all that a function takes from the stack pointer. An indirect call may reach
each function whose address is taken and whose parameters have the pointer's types, unless it is
already running: the library has no recursion. Where the sources do not show a type, any will do.
"""

import re
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from images import FirmwareError, Image

ENTRY = "bare_reset"
INTERRUPT = "bare_count_wrap"
HANDLERS = {ENTRY, INTERRUPT, "bare_fault"}
EXCEPTION_FRAME = 108  # what a Cortex-M stacks for an interrupt, with the FPU's and for alignment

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
    if name.startswith(("__riscv_save_", "__riscv_restore_")):
        function.leaves = True
        return
    if BY_REGISTER.match(text):
        raise FirmwareError(f"{name} has a frame of unknown size: {text}")
    if push := PUSH.match(text):
        function.frame += pushed_bytes(push[1])
    elif saved := re.search(r"<__riscv_save_(\d+)>", text):
        function.frame += 16 * (int(saved[1]) // 4 + 1)  # which it leaves on the caller's stack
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


def signature(result: str, parameters: str) -> str:
    """A function's type, without names and qualifiers."""
    return re.sub(r"\b(?:const|restrict|static|inline)\b|\w+(?=,|$)|\s", "",
                  f"{result}:{parameters}")


def pointer_signatures(source: str) -> dict[str, set[str]]:
    """The signatures that a variable, parameter or member of each name can have."""
    pointers: dict[str, set[str]] = {}
    for result, name, parameters in re.findall(r"(\w+ \**)\(\*(\w+)\)\(([^)]*)\)", source):
        pointers.setdefault(name, set()).add(signature(result, parameters))
    typedefs = re.findall(r"^typedef (?:const )?(\w+ \**)\(?\*?(\w+)\)?\(([^)]*)\)", source, re.M)
    for result, kind, parameters in typedefs:
        for names in re.findall(rf"\b{kind} (\*?\w+(?:, \*\w+)*)", source):
            for name in re.findall(r"\w+", names):
                pointers.setdefault(name, set()).add(signature(result, parameters))
    return pointers


@cache
def read_sources(amalgamation: Path) -> tuple[dict[str, set[str]], dict[str, str]]:
    """The signatures of the pointers, and of the functions."""
    paths = [amalgamation, *Path("include").rglob("*.h"), *Path("port").rglob("*.[ch]")]
    source = "".join(path.read_text() for path in paths)
    functions = re.findall(r"^(\w[\w ]*? \**)(\w+)\(([^;{)]*)\) \{", source, re.M)
    return pointer_signatures(source), {name: signature(result, parameters)
                                        for result, name, parameters in functions}


class CallGraph:
    """The functions of an image."""

    def __init__(self, image: Image) -> None:
        self.functions = read_functions(image)
        self.taken = addresses_taken(image) & self.functions.keys()
        self.pointers, self.signatures = read_sources(
            image.path.parents[4] / "amalgamation/hycert.c")
        self.callees = {name: function.calls.union(*map(self.targets, function.indirect_lines))
                        & self.functions.keys() for name, function in self.functions.items()}
        self.reached = {name: self.reach(name) for name in self.functions}
        self.known: dict[tuple[str, frozenset[str]], list[str] | None] = {}

    def targets(self, place: str) -> set[str]:
        """What an indirect call at this line may reach."""
        path, _, number = place.rpartition(":")
        line = source_lines(path)[int(number) - 1] if source_lines(path) else ""
        if "switch (" in line:
            return set()
        names = set(re.findall(r"(\w+)\(", line)) & self.pointers.keys()
        if ")(" in line:  # a pointer that an expression chooses
            names |= set(re.findall(r"->(\w+)", line)) & self.pointers.keys()
        wanted = {kind for name in names for kind in self.pointers[name]}
        others = set().union(*self.pointers.values()) - wanted if wanted else set()
        return {name for name in self.taken if self.signatures.get(name) not in others}

    def reach(self, name: str) -> frozenset[str]:
        """Of the functions whose address is taken, those that can run while this one does."""
        found, waiting = {name}, [name]
        while waiting:
            fresh = self.callees[waiting.pop()] - found
            found |= fresh
            waiting += fresh
        return frozenset(found & self.taken)

    def size(self, path: list[str]) -> int:
        """The stack that a chain of calls takes."""
        return sum(self.functions[name].frame for name in path)

    def interrupt(self) -> int:
        """The stack that the clock's interrupt adds, if there is one."""
        if INTERRUPT not in self.functions:
            return 0
        return EXCEPTION_FRAME + self.size(self.deepest(INTERRUPT))

    def deepest(self, name: str = ENTRY, running: frozenset[str] = frozenset()) -> list[str]:
        """The chain of calls from `name` that takes the most stack."""
        running = (running | {name}) & self.reached[name]
        if (name, running) in self.known:
            path = self.known[name, running]
            if path is None and not name.startswith("__"):  # libgcc's routines share their tails
                raise FirmwareError(f"{name} is recursive")
            return path or []
        self.known[name, running] = None
        paths = [self.deepest(callee, running) for callee in sorted(self.callees[name] - running)]
        deepest = [name, *max(paths, key=self.size, default=[])]
        self.known[name, running] = deepest
        return deepest
