"""Solve a scenario file with highspy: the paper's model as written, both stages, one thread.

usage: highs_native.py SCENARIO.json SECONDS_PER_STAGE
Prints JSON with the fields of `eua solve --json`. The time covers the two solves, not building the model.
"""

import json
import math
import sys
import time
from pathlib import Path
from typing import Any

import highspy
import numpy as np

EARTH_RADIUS_M = 6371008.8
Item = dict[str, Any]


def covers(server: Item, user: Item) -> bool:
    north, east = (math.radians(server[axis] - user[axis]) for axis in ("lat", "lon"))
    shrink = math.cos(math.radians(server["lat"])) * math.cos(math.radians(user["lat"]))
    chord = math.sqrt(math.sin(north / 2) ** 2 + shrink * math.sin(east / 2) ** 2)
    return bool(2 * EARTH_RADIUS_M * math.asin(chord) <= server["radius_m"])


def add_row(model: highspy.Highs, terms: dict[int, float], least: float, most: float) -> None:
    model.addRow(least, most, len(terms), np.array(list(terms), np.int32), np.array(list(terms.values()), float))


def build(scenario: Item) -> tuple[highspy.Highs, int]:
    """The model, whose columns are each x and then each y, and the number of x."""
    servers, users = scenario["servers"], scenario["users"]
    pairs = [(i, j) for i, server in enumerate(servers) for j, user in enumerate(users) if covers(server, user)]
    size = len(pairs) + len(servers)
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.addVars(size, np.zeros(size), np.ones(size))
    model.changeColsIntegrality(size, np.arange(size, dtype=np.int32), np.ones(size, np.uint8))
    for i, server in enumerate(servers):
        demands = {column: users[j]["demand"] for column, (owner, j) in enumerate(pairs) if owner == i}
        for k, capacity in enumerate(server["capacity"]):
            load = {column: demand[k] for column, demand in demands.items()}
            add_row(model, load | {len(pairs) + i: -capacity}, -math.inf, 0)
    choices: dict[int, dict[int, float]] = {}
    for column, (_, j) in enumerate(pairs):
        choices.setdefault(j, {})[column] = 1
    for terms in choices.values():
        add_row(model, terms, -math.inf, 1)
    return model, len(pairs)


def solve(scenario: Item, seconds: float) -> Item:
    model, links = build(scenario)
    columns = np.arange(model.getNumCol(), dtype=np.int32)
    is_link = (columns < links).astype(float)
    model.setOptionValue("time_limit", seconds)
    started = time.perf_counter()

    model.changeColsCost(len(columns), columns, -is_link)
    model.run()
    users = round(-model.getInfo().objective_function_value)
    most_users = math.floor(-model.getInfo().mip_dual_bound + 1e-6)
    first_answer = model.getSolution()

    add_row(model, dict.fromkeys(range(links), 1.0), users, math.inf)
    model.changeColsCost(len(columns), columns, 1 - is_link)
    model.setSolution(first_answer)
    model.run()
    servers = round(model.getInfo().objective_function_value)
    fewest_servers = math.ceil(max(model.getInfo().mip_dual_bound, 0) - 1e-6)
    return {
        "status": "optimal" if (users, servers) == (most_users, fewest_servers) else "feasible",
        "users_allocated": users,
        "servers_hired": servers,
        "users_upper_bound": most_users,
        "servers_lower_bound": fewest_servers,
        "seconds": time.perf_counter() - started,
    }


if __name__ == "__main__":
    print(json.dumps(solve(json.loads(Path(sys.argv[1]).read_text()), float(sys.argv[2]))))
