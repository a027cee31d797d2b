"""Usage: deadlines.py K. Writes the model of a control task that may miss K deadlines in a row."""

import json
import sys

RUNS, MISSES = 0, 1
most = int(sys.argv[1])
states = [f"missed{k}" for k in range(most + 1)]
steps = [(state, RUNS, states[0]) for state in states]
steps += [(state, MISSES, after) for state, after in zip(states, states[1:])]
model = {
    "time": "discrete",
    "modes": [{"A": 0.5, "B": 1, "C": 1}, {"A": 1.2, "B": 1, "C": 1}],
    "machine": {
        "states": states,
        "transitions": [{"from": a, "input": u, "to": b, "output": u} for a, u, b in steps],
    },
}
json.dump(model, sys.stdout)
