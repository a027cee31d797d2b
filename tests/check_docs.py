"""Runs the examples in Markdown pages. A word after a fenced block's language marks it:

    ```sh check          run by `bash -e`; `check=1` if it must end with exit status 1
    ```json file=NAME    saved as NAME, for the blocks that follow (any language)
    ```text output       lines that the last checked block printed, in this order

Each page gets a new folder that mirrors the repository's root, and has hycert on its PATH.
In an output, numbers may differ, but in a line about a certified bound only by 0.2 %.
"""

import argparse
import math
import os
import re
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

FENCE = re.compile(r"^( *)```(.*)\n((?:.*\n)*?)\1```$", re.MULTILINE)
NUMBER = re.compile(r"-?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
UNIT = re.compile(r"# (?:m?s|bytes|[KMG]iB)\b")
BOUND_TOLERANCE = 2e-3
TIME_LIMIT = 300


class ExampleError(Exception):
    """An example does not do what its page says."""


@dataclass(frozen=True)
class Block:
    """A fenced block with a mark, such as file=lag.json."""

    line: int
    mark: str
    value: str
    text: str


def marked_blocks(page: str) -> list[Block]:
    """The page's blocks that have a mark, without their indentation."""
    blocks = []
    for match in FENCE.finditer(page):
        indent, words, body = match.groups()
        for word in words.split()[1:2]:
            mark, _, value = word.partition("=")
            text = "".join(line.removeprefix(indent) for line in body.splitlines(keepends=True))
            blocks.append(Block(page.count("\n", 0, match.start()) + 1, mark, value, text))
    return blocks


def wording(line: str) -> list[str]:
    """The line's words, with every number and its unit masked."""
    return UNIT.sub("#", NUMBER.sub("#", line)).split()


def lines_agree(shown: str, printed: str) -> bool:
    """Whether a page may show one line for the other."""
    if wording(shown) != wording(printed):
        return False
    pairs = zip(NUMBER.findall(shown), NUMBER.findall(printed))
    return not shown.startswith("certified") or all(
        math.isclose(float(a), float(b), rel_tol=BOUND_TOLERANCE) for a, b in pairs
    )


def check_output(block: Block, output: str) -> None:
    """Finds each of the block's lines in what is left of the output."""
    printed = iter(output.splitlines())
    for shown in block.text.splitlines():
        if not any(lines_agree(shown, line) for line in printed):
            raise ExampleError(f"the line\n{shown}\nis not in the output\n{output}")


def run_block(block: Block, folder: Path, build: Path) -> str:
    """Runs the block, and returns all that it printed."""
    try:
        result = subprocess.run(
            ["bash", "-e", "-o", "pipefail", "-c", block.text],
            cwd=folder,
            env={**os.environ, "PATH": f"{build}{os.pathsep}{os.environ['PATH']}"},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            timeout=TIME_LIMIT,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise ExampleError(f"it ran for more than {TIME_LIMIT} s") from error
    if str(result.returncode) != (block.value or "0"):
        raise ExampleError(f"exit status {result.returncode}, after\n{result.stdout}")
    return result.stdout


def check_page(page: Path, folder: Path, build: Path) -> int:
    """Works through one page, and returns the number of blocks that it ran."""
    for name in ("Makefile", ".ci", "bench", "docs", "include", "port", "src", "tests"):
        (folder / name).symlink_to(Path(name).resolve())
    (folder / "build").symlink_to(build)
    output, count = "", 0
    for block in marked_blocks(page.read_text(encoding="utf-8")):
        try:
            if block.mark == "check":
                output, count = run_block(block, folder, build), count + 1
            elif block.mark == "output":
                check_output(block, output)
            elif block.mark == "file" and re.fullmatch(r"\w[\w-]*\.[\w.-]+", block.value):
                (folder / block.value).write_text(block.text, encoding="utf-8")
            else:
                raise ExampleError("expected the mark check, output or file=NAME.EXTENSION")
        except ExampleError as error:
            raise ExampleError(f"{page}:{block.line}: {error}") from error
    return count


def main() -> int:
    """Checks every page, and fails too if there was nothing to run."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("pages", nargs="+", type=Path, metavar="PAGE")
    parser.add_argument("--build", type=Path, default=Path("build"), help="the build folder")
    arguments = parser.parse_args()
    count, failures = 0, 0
    for page in arguments.pages:
        with tempfile.TemporaryDirectory() as folder:
            try:
                count += check_page(page, Path(folder), arguments.build.resolve())
            except ExampleError as error:
                print(error, file=sys.stderr)
                failures += 1
    print(f"check_docs: {count} examples passed, {failures} pages failed")
    return 1 if failures or count == 0 else 0


if __name__ == "__main__":
    sys.exit(main())
