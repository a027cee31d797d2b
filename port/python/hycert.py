"""Proofs of stability, gain and passivity, by the hycert command.

    result = hycert.certify(scipy.signal.lti([1], [1, 1, 4]))
    result = hycert.certify([mode_1, mode_2], property="stability")
    result = hycert.certify({"plant": G, "pid": K},
                            [("d", "plant.w"), ("plant.y", "pid.w", -1),
                             ("pid.y", "plant.w"), ("plant.y", "z")], tighten=True)

A system is a state-space or transfer-function object, a tuple (num, den), (A, B, C), (A, B, C, D)
or (A, B, C, D, dt), a number or a NumPy matrix as a static gain, a list of those as modes, a dict
with a model file's keys, or the path of a model file.
Keywords are the command's options. Numbers go to the command and come back exactly.
"""

from __future__ import annotations

import importlib
import json
import numbers
import os
import re
import subprocess
import tempfile
import warnings
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

__all__ = ["Result", "certify", "verify", "model"]

_TUPLE_KEYS = {2: ("num", "den"), 3: ("A", "B", "C"), 4: ("A", "B", "C", "D"),
               5: ("A", "B", "C", "D", "dt")}
_ARRAY_KEYS = {"P", "S", "R", "T", "L", "level", "knots"}
_SOME_SAMPLE_TIME = -1
_FOLDER_PREFIX = "hycert-call-"


@dataclass(frozen=True)
class Result:
    """The verdict, which is true only if the property is certified."""

    status: str  # "certified", "not-certified" or "limit"
    gain: float | None
    index: float | None
    message: str
    certificate: dict[str, Any] | None  # a certificate file's keys, with NumPy's arrays
    details: dict[str, Any]  # all that the command's --json gives

    def __bool__(self) -> bool:
        return self.status == "certified"

    @property
    def rate(self) -> float | None:
        """Of decay, in continuous time."""
        return self.details.get("rate")

    @property
    def factor(self) -> float | None:
        """Of decay, in discrete time."""
        return self.details.get("factor")


def certify(system: Any, connections: Iterable[Any] | None = None, **options: Any) -> Result:
    """Searches for a certificate. Raises ValueError for a bad model or option."""
    with tempfile.TemporaryDirectory(prefix=_FOLDER_PREFIX) as folder:
        output = Path(options.pop("output", None) or Path(folder, "certificate.json"))
        if isinstance(options.get("previous"), Mapping):
            options["previous"] = _write(Path(folder, "previous.json"), options["previous"])
        answer = _run("certify", [_model_file(folder, system, connections)],
                      {**options, "output": output})
        found = json.loads(output.read_bytes()) if answer["status"] == "certified" else None
    return _result(answer, found)


def verify(system: Any, certificate: Mapping[str, Any], connections: Iterable[Any] | None = None,
           **options: Any) -> Result:
    """Checks a certificate, without the search."""
    with tempfile.TemporaryDirectory(prefix=_FOLDER_PREFIX) as folder:
        answer = _run("verify", [_model_file(folder, system, connections),
                                 _write(Path(folder, "certificate.json"), certificate)], options)
    return _result(answer, _plain(certificate) if answer["status"] == "certified" else None)


def model(system: Any, connections: Iterable[Any] | None = None) -> dict[str, Any]:
    """The contents of a model file, for json.dump."""
    if connections is not None:
        system = {"subsystems": system, "connections": connections}
    if not isinstance(system, Mapping) or "subsystems" not in system:
        keys, time = _subsystem(system)
        return keys if time is None else {**keys, "tsam": time}
    given = system["subsystems"]
    named = isinstance(given, Mapping)
    parts = [_subsystem(value) for value in (given.values() if named else given)]
    for name, (keys, _) in zip(given if named else (), parts):
        keys["name"] = name
    network = {"format": "hycert-model/1", **system, "subsystems": [keys for keys, _ in parts]}
    if "connections" in system:
        network["connections"] = [_connection(wire) for wire in system["connections"]]
    _settle_time(network, parts)
    return dict(_plain(network))


def _settle_time(network: dict[str, Any], parts: list[tuple[dict[str, Any], float | None]]) -> None:
    """Beside a continuous subsystem, a discrete one is digital. Bare matrices are in the network's
    time, which as in a file is continuous unless it is stated."""
    stated = [network[key] for key in ("time", "Ts", "dt") if key in network]
    has_bare = any(time is None and _has_states(keys) for keys, time in parts)
    times = [time for _, time in parts if time is not None]
    if 0 in times or (stated[0] in (0, "continuous") if stated else has_bare):
        for keys, time in parts:
            if time:
                keys.setdefault("Ts", time)
        times = [time for time in times if time == 0]
    if times:
        network["tsam"] = _common_time(times)  # the command compares it with what is stated


def _has_states(keys: Mapping[str, Any]) -> bool:
    if "modes" in keys:
        return any(_has_states(mode) for mode in keys["modes"])
    return "A" in keys or "file" in keys or _has_degree(keys.get("den"))


def _has_degree(den: Any) -> bool:
    """Whether a polynomial, or one in a matrix of them, has more than one coefficient."""
    if not isinstance(den, list) or not den:
        return False
    return any(map(_has_degree, den)) if isinstance(den[0], list) else len(den) > 1


def _common_time(times: Iterable[float | None]) -> float | None:
    distinct = {time for time in times if time is not None}
    if len(distinct) > 1 and 0 not in distinct:
        distinct.discard(_SOME_SAMPLE_TIME)
    if len(distinct) > 1:
        raise ValueError(f"the systems have different sample times: {sorted(distinct)}")
    return distinct.pop() if distinct else None


def _subsystem(system: Any) -> tuple[dict[str, Any], float | None]:
    """A subsystem's keys, and its sample time if its objects state one."""
    if isinstance(system, list):
        system = {"modes": system}
    if not isinstance(system, Mapping):
        return _mode(system)
    keys, time = dict(system), None
    if "modes" in keys:
        given = keys["modes"]
        modes = [_mode(mode) for mode in (given if isinstance(given, list) else [given])]
        keys["modes"] = [mode for mode, _ in modes]
        time = _common_time(time for _, time in modes)
    if "file" in keys:  # the model's own folder is a temporary one
        keys["file"] = os.path.abspath(keys["file"])
    return _plain(keys), time


def _mode(system: Any) -> tuple[dict[str, Any], float | None]:
    if isinstance(system, Mapping):
        return _plain(system), None
    if isinstance(system, tuple):
        return _mode_of_tuple(_plain(system))
    if isinstance(system, numbers.Real) or getattr(system, "ndim", None) == 2:
        return {"D": _plain(system)}, None
    if all(hasattr(system, key) for key in "ABCD"):
        matrices = {key: _plain(getattr(system, key)) for key in "ABCD"}
        keys = {key: rows for key, rows in matrices.items() if rows and rows[0] != []}
    elif hasattr(system, "num") and hasattr(system, "den"):
        keys = _fraction(_plain(system.num), _plain(system.den))
    else:
        raise TypeError(f"{type(system).__name__} is not a state-space system or a transfer "
                        "function. If it can be converted, do that first, since it may round.")
    return keys, _sample_time(system, _has_states(keys))


def _mode_of_tuple(items: list[Any]) -> tuple[dict[str, Any], float | None]:
    """SciPy's (num, den, dt) and (zeros, poles, gain) must not pass for (A, B, C), nor with a dt
    for (A, B, C, D). Their second item is a flat list, and so a B must be a number or rows."""
    is_flat = len(items) > 2 and isinstance(items[1], list) and not any(
        isinstance(row, list) for row in items[1])
    if is_flat or len(items) not in _TUPLE_KEYS:
        raise TypeError("a tuple is (num, den), (A, B, C), (A, B, C, D) or (A, B, C, D, dt), with "
                        "matrices as rows. Give any other as an object, such as SciPy's dlti.")
    keys = dict(zip(_TUPLE_KEYS[len(items)], items))
    time = _SOME_SAMPLE_TIME if keys.get("dt") is True else keys.get("dt")
    keys.pop("dt", None)
    return keys, time


def _fraction(num: list[Any], den: list[Any]) -> dict[str, Any]:
    if not isinstance(num[0], list):
        return {"num": num, "den": den}
    if not isinstance(den[0], list):  # SciPy's, with one row of num for each output
        return {"num": [[row] for row in num], "den": [[den] for _ in num]}
    is_single = len(num) == 1 and len(num[0]) == 1
    return {"num": num[0][0], "den": den[0][0]} if is_single else {"num": num, "den": den}


def _sample_time(system: Any, has_states: bool) -> float | None:
    """None is continuous time to SciPy, and either kind to python-control."""
    time = _plain(getattr(system, "dt", None))
    if time is None and hasattr(system, "isctime"):
        return None
    if time:
        return _SOME_SAMPLE_TIME if time is True else float(time)
    return 0 if has_states else None


def _connection(wire: Any) -> Any:
    if isinstance(wire, Mapping):
        return wire
    if isinstance(wire, str) or len(wire) not in (2, 3):
        raise ValueError(f"a connection is (from, to) or (from, to, gain), and not {wire!r}")
    return dict(zip(("from", "to", "gain"), wire))


def _plain(value: Any) -> Any:
    """The value in JSON's types, with every number unchanged."""
    if hasattr(value, "toarray"):
        value = value.toarray()
    if hasattr(value, "tolist"):
        value = value.tolist()
    if value is None or isinstance(value, (str, bool)):
        return value
    if isinstance(value, Mapping):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, Sequence):
        return [_plain(item) for item in value]
    if isinstance(value, complex) or not hasattr(value, "__float__"):
        hint = "; named systems need connections" if hasattr(value, "dt") else ""
        raise TypeError(f"{value!r} is not a real number{hint}")
    if float(value) != value:
        raise ValueError(f"{value!r} is not exactly a double")
    return value if isinstance(value, int) else float(value)


def _with_arrays(value: Any, key: str = "") -> Any:
    if key in _ARRAY_KEYS:
        return importlib.import_module("numpy").array(value, dtype=float)
    if isinstance(value, dict):
        return {name: _with_arrays(item, name) for name, item in value.items()}
    return [_with_arrays(item) for item in value] if isinstance(value, list) else value


def _write(path: Path, contents: Any) -> Path:
    path.write_text(json.dumps(_plain(contents)), encoding="ascii")
    return path


def _model_file(folder: str, system: Any, connections: Iterable[Any] | None) -> Path:
    if isinstance(system, (str, os.PathLike)) and connections is None:
        return Path(system).absolute()
    return _write(Path(folder, "model.json"), model(system, connections))


def _flags(options: Mapping[str, Any]) -> list[str]:
    """True is a flag alone, a list repeats one, and a list in that is joined by commas."""
    flags = []
    for name, given in options.items():
        for value in given if isinstance(given, (list, tuple)) else [given]:
            if value is not None and value is not False:
                flags.append("--" + name.replace("_", "-"))
                words = value if isinstance(value, (list, tuple)) else [value]
                flags += [] if value is True else [",".join(map(str, words))]
    return flags


def _run(action: str, files: list[Path], options: Mapping[str, Any]) -> dict[str, Any]:
    beside = Path(__file__).resolve().parent / "../../bin/hycert"
    command = os.environ.get("HYCERT") or (str(beside) if beside.is_file() else "hycert")
    done = subprocess.run([command, action, "--json", *map(str, files), *_flags(options)],
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, check=False,
                          stderr=None if options.get("verbose") else subprocess.PIPE)
    try:
        answer: dict[str, Any] = json.loads(done.stdout)
    except ValueError:
        said = (done.stderr or b"").decode(errors="replace")
        raise RuntimeError(f"hycert ended with {done.returncode}: {said}") from None
    if answer["status"] == "error":
        raise ValueError(_without_temporary_place(answer["message"]))
    idle = [f"{flag} has no effect here" for flag in answer.get("ignored", [])]
    for note in answer.get("warnings", []) + idle:
        warnings.warn(f"hycert: {_without_temporary_place(note)}", stacklevel=3)
    return answer


def _without_temporary_place(message: str) -> str:
    return re.sub(rf"^.*/{_FOLDER_PREFIX}\w+/\w+\.json(:\d+:\d+)?: ", "", message)


def _result(answer: dict[str, Any], certificate: Any) -> Result:
    return Result(answer["status"], answer.get("gain"), answer.get("index"),
                  answer.get("message", ""), _with_arrays(certificate), answer)
