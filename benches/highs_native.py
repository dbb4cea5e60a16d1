"""Solve the two LP files of `eua solve` with highspy on one thread, the second warm-started from the first.

usage: highs_native.py MOST_USERS.lp FEWEST_SERVERS.lp SECONDS_PER_STAGE
Prints JSON with the fields of `eua solve --json`. The time covers the two solves, not reading the files.
"""

import json
import math
import sys
import time

import highspy


def load(path: str, seconds: float) -> highspy.Highs:
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("time_limit", seconds)
    model.readModel(path)
    return model


def timed_run(model: highspy.Highs) -> float:
    started = time.perf_counter()
    model.run()
    return time.perf_counter() - started


def main(first_file: str, second_file: str, limit: float) -> None:
    first, second = load(first_file, limit), load(second_file, limit)
    seconds = timed_run(first)
    users = round(first.getInfo().objective_function_value)
    values = dict(zip(first.getLp().col_names_, first.getSolution().col_value, strict=True))

    if second.getLp().row_names_[0] == "served":
        second.changeRowBounds(0, users, math.inf)
    start = highspy.HighsSolution()
    start.col_value = [round(values.get(name, 0)) for name in second.getLp().col_names_]
    second.setSolution(start)
    seconds += timed_run(second)

    servers = round(second.getInfo().objective_function_value)
    most_users = math.floor(first.getInfo().mip_dual_bound + 1e-6)
    fewest_servers = math.ceil(max(second.getInfo().mip_dual_bound, 0) - 1e-6)
    answer = {
        "status": "optimal" if (users, servers) == (most_users, fewest_servers) else "feasible",
        "users_allocated": users,
        "servers_hired": servers,
        "users_upper_bound": most_users,
        "servers_lower_bound": fewest_servers,
        "seconds": seconds,
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]))
