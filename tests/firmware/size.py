"""Measures firmware images, and fails if one is over its budget. Usage: size.py IMAGE..."""

import os
import sys
from concurrent.futures import ThreadPoolExecutor

from images import FirmwareError, Image, Report
from stack import CallGraph

KIB = 1024
MILLION = 1e6

# Each column's unit, and its decimals.
COLUMNS = {"flash KiB": (KIB, 1), "model KiB": (KIB, 1), "RAM KiB": (KIB, 1), "stack bound": (1, 0),
           "stack painted": (1, 0), "M instructions": (MILLION, 1), "longest step M": (MILLION, 2)}
MENDING = "mending / afresh"

# The KiB of flash and of RAM for the images of the richer proofs.
EXAMPLE_BUDGETS = {("verify", "masses-switched-40"): (64, 80),
                   ("certify", "masses-switched-40"): (128, 1024),
                   ("verify", "motor-speed-late"): (64, 16),
                   ("certify", "by-hand-speed"): (96, 48),
                   ("motor", "motor-speed"): (144, 48)}


def budget(image: Image) -> dict[str, float]:
    """The most that the image may take. Flash is without the model, and RAM with the stack."""
    limits: dict[str, float] = {"stack bound": image.sections()[".stack"][0]}
    is_float32 = image.board_name == "m4f"
    if not image.model.startswith("paper-2"):
        flash, ram = EXAMPLE_BUDGETS[image.program, image.model]
        limits.update({"flash KiB": flash * KIB, "RAM KiB": ram * KIB})
    elif image.program == "verify":
        limits["RAM KiB"] = 8 * KIB
        if image.features == "mute":
            limits["flash KiB"] = 16 * KIB
    elif image.program == "certify":
        limits.update({"RAM KiB": (128 if is_float32 else 160) * KIB,
                       "longest step M": 2 * MILLION})
        if image.features == "lean":
            limits["flash KiB"] = 64 * KIB
        if image.board_name == "m7":
            limits["M instructions"] = 60 * MILLION
    else:  # doubles in software make most of the M4F's mending, however quick its search is
        limits.update({"M instructions": 32 * MILLION} if is_float32 else {MENDING: 0.2})
    return limits


def measure(image: Image, report: Report, stack_bound: int) -> dict[str, float]:
    """The demonstration's instructions are those of mending one subsystem."""
    size = {name: section[0] for name, section in image.sections().items()}
    event = "swap" if image.program == "recertify" else None
    figures = {
        "flash KiB": sum(size.get(name, 0) for name in (".boot", ".text", ".rodata", ".data")),
        "model KiB": size[".model"],
        "RAM KiB": sum(size.get(name, 0) for name in (".stack", ".data", ".bss")),
        "stack bound": stack_bound,
        "stack painted": report.number("stack_bytes"),
        "M instructions": report.instructions("ticks", event),
        "longest step M": report.instructions("longest_step_ticks", event),
    }
    if event:
        figures[MENDING] = report.number("ticks", event) / report.number("ticks", "afresh")
    return figures


def examine(image: Image) -> tuple[str, list[str]]:
    """The image's row of the table, and its faults."""
    try:
        graph = CallGraph(image)
        deepest = graph.deepest()
        report = image.run()
        figures = measure(image, report, graph.size(deepest) + graph.interrupt())
    except FirmwareError as error:
        return "", [f"{image}: {error}"]
    faults = [] if report.succeeded else [f"{image} failed:\n{report.text}"]
    for name, limit in {**budget(image), "stack painted": figures["stack bound"]}.items():
        if figures.get(name, 0) > limit:
            unit = COLUMNS.get(name, (1, 0))[0]
            faults.append(f"{image}: {name} is {figures[name] / unit:.4g}, over {limit / unit:g}")
            if name.startswith("stack"):
                faults += [f"    {graph.functions[call].frame:5} {call}" for call in deepest]
    cells = [f"{figures[name] / unit:.{decimals}f}" for name, (unit, decimals) in COLUMNS.items()]
    cells.append(f"{figures[MENDING]:.3f}" if MENDING in figures else "")
    names = [image.model, image.program, image.features, image.board.title]
    return " | ".join(["", *names, *cells, ""]), faults


def main() -> int:
    """Prints a table in Markdown."""
    images = sorted(map(Image, sys.argv[1:]),
                    key=lambda image: (image.model, image.program, image.features))
    titles = ["model", "image", "build", "processor", *COLUMNS, MENDING]
    print("| " + " | ".join(titles) + " |\n" + "|---" * len(titles) + "|")
    all_faults = []
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        for row, faults in pool.map(examine, images):
            print(row.strip(), flush=True)
            all_faults += faults
    print("\nEmulated by QEMU: no board was used.", *all_faults, sep="\n")
    return 1 if all_faults or not images else 0


if __name__ == "__main__":
    sys.exit(main())
