"""Solve a scenario's two stages on the expert's model, on one thread, the second warm-started from the first.

usage: peer.py highs|scip|cp-sat SCENARIO.json SECONDS_PER_STAGE
Prints JSON with the fields of `eua solve --json`. The time covers the two solves, not building the models.
Each solver is imported only when asked for, since two of them bring their own HiGHS.
"""

import json
import math
import sys
import time
from pathlib import Path

from expert_model import Program, Result, Scenario

# CP-SAT needs whole numbers, and the benchmark's amounts have at most this many decimals.
DECIMALS = 3


def highs(program: Program, start: list[float] | None, limit: float) -> Result:
    import highspy
    import numpy as np

    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("time_limit", limit)
    # By default it stops a ten-thousandth short, which among a million people is no proof.
    model.setOptionValue("mip_rel_gap", 0.0)
    for column, cost in enumerate(program.cost):
        model.addCol(cost, program.lower[column], program.upper[column], 0, np.array([], np.int32), np.array([]))
        if program.is_whole[column]:
            model.changeColIntegrality(column, highspy.HighsVarType.kInteger)
    for terms, least, most in program.rows:
        columns, weights = zip(*terms, strict=True)
        model.addRow(least, most, len(terms), np.array(columns, np.int32), np.array(weights, float))
    if start:
        solution = highspy.HighsSolution()
        solution.col_value = start
        model.setSolution(solution)
    started = time.perf_counter()
    model.run()
    seconds = time.perf_counter() - started
    found = model.getSolution()
    return Result(list(found.col_value) if found.value_valid else None, model.getInfo().mip_dual_bound, seconds)


def scip(program: Program, start: list[float] | None, limit: float) -> Result:
    import pyscipopt  # type: ignore[import-untyped]

    model = pyscipopt.Model()
    model.hideOutput()
    model.setParam("limits/time", limit)
    columns = zip(program.lower, program.upper, program.cost, program.is_whole, strict=True)
    x = [model.addVar(lb=low, ub=high, obj=cost, vtype="I" if whole else "C") for low, high, cost, whole in columns]
    for terms, least, most in program.rows:
        total = pyscipopt.quicksum(weight * x[column] for column, weight in terms)  # type: ignore[no-untyped-call]
        model.addCons(total == most if least == most else total <= most if most < math.inf else total >= least)
    if start:
        solution = model.createSol()
        for variable, value in zip(x, start, strict=True):
            model.setSolVal(solution, variable, value)
        model.addSol(solution)
    started = time.perf_counter()
    model.optimize()
    seconds = time.perf_counter() - started
    return Result([model.getVal(variable) for variable in x] if model.getNSols() else None, model.getDualbound(), seconds)


def cp_sat(program: Program, start: list[float] | None, limit: float) -> Result:
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    x = [model.new_int_var(low, high, "") for low, high in zip(program.lower, program.upper, strict=True)]
    for terms, least, most in program.rows:
        ends = [round(max(-1e12, min(end, 1e12)) * 10**DECIMALS) for end in (least, most)]
        model.add_linear_constraint(sum(round(weight * 10**DECIMALS) * x[column] for column, weight in terms), *ends)
    model.minimize(cp_model.LinearExpr.weighted_sum(x, program.cost))
    for variable, value in zip(x, start or [], strict=False):
        model.add_hint(variable, round(value))
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = limit
    solver.parameters.num_workers = 1
    solver.parameters.linearization_level = 2
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return Result(None, -math.inf, solver.wall_time)
    return Result([solver.value(variable) for variable in x], solver.best_objective_bound, solver.wall_time)


def main(name: str, file: str, limit: float) -> None:
    solve = {"highs": highs, "scip": scip, "cp-sat": cp_sat}[name]
    scenario = Scenario(json.loads(Path(file).read_text(encoding="utf-8")))
    servers, program = len(scenario.capacities), scenario.best_program(None)
    first = solve(program, None, limit)
    start = [float(round(value)) for value in first.values or program.lower]
    users = round(sum(start[servers:]))
    second = solve(scenario.best_program(users), start, limit)
    cost = sum(price * round(y) for price, y in zip(scenario.prices, second.values or start, strict=False))
    most_users = math.floor(min(-first.bound, scenario.groups.total()) + 1e-6)
    # The benchmark's prices are whole.
    least_cost = math.ceil(max(second.bound, 0) - 1e-6)
    answer = {
        "status": "optimal" if (users, cost) == (most_users, least_cost) else "feasible",
        "users_allocated": users,
        "cost": cost,
        "users_upper_bound": most_users,
        "cost_lower_bound": least_cost,
        "seconds": first.seconds + second.seconds,
    }
    print(json.dumps(answer))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], float(sys.argv[3]))
