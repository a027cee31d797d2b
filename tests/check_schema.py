"""Holds docs/model.schema.json against the reader. Usage: check_schema.py HYCERT"""

import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import jsonschema  # type: ignore

SCHEMA = json.loads(Path("docs/model.schema.json").read_text(encoding="utf-8"))
VALIDATOR = jsonschema.Draft7Validator(SCHEMA)
UNKNOWN = {"?" * 20: 0}


def network(**keys: Any) -> dict[str, Any]:
    """A network of one static gain, with more keys."""
    return {"format": "hycert-model/1", "subsystems": [{"D": 1}], **keys}


# For each kind of object, a model that has an unknown key in one.
PROBES = {
    "": UNKNOWN,
    "subsystem": network(subsystems=[UNKNOWN]),
    "mode": {"modes": [UNKNOWN]},
    "sparse": {"D": UNKNOWN},
    "machine": {"machine": UNKNOWN},
    "transition": {"machine": {"states": ["s"], "transitions": [UNKNOWN]}},
    "contract": {"contract": UNKNOWN},
    "indices": {"contract": {"passive": UNKNOWN}},
    "misses": {"D": 1, "misses": UNKNOWN},
    "connection": network(connections=[UNKNOWN]),
    "discrete": {"D": 1, "discrete": UNKNOWN},
}


def key_faults(hycert: str) -> Iterator[str]:
    """The reader answers an unknown key with the known ones, which must be the schema's."""
    for kind, model in PROBES.items():
        answer = subprocess.run(
            [hycert, "certify", "-"], input=json.dumps(model), capture_output=True, text=True
        ).stderr
        known = set(re.findall(r'"([^"]+)"', answer.partition("; expected ")[2]))
        listed = set((SCHEMA["definitions"][kind] if kind else SCHEMA)["properties"])
        if known != listed:
            yield f"{kind or 'model'}: the reader and the schema differ in {known ^ listed}"
        if VALIDATOR.is_valid(model):
            yield f"{kind or 'model'}: the schema accepts an unknown key"


def model_faults(hycert: str) -> Iterator[str]:
    """The schema accepts the repository's models, and generated ones."""
    models = {"generate": subprocess.check_output([hycert, "generate"])}
    for folder in ("docs/examples", "tests/cases", "tests/files"):
        for path in sorted(Path(folder).glob("*.json")):
            if path.name != "expected.json":
                models[str(path)] = path.read_bytes()
    for name, text in models.items():
        uncommented = re.sub(rb"(?m)^ *//.*", b"", text)
        for error in VALIDATOR.iter_errors(json.loads(uncommented)):
            yield f"{name}: {error.message[:200]}"


def main() -> int:
    """Prints each fault, and fails if there is one."""
    VALIDATOR.check_schema(SCHEMA)
    faults = [*key_faults(sys.argv[1]), *model_faults(sys.argv[1])]
    print("\n".join(faults) or "the schema agrees with the reader")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
