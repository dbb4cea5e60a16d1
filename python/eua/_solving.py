"""Solving and checking. Each function takes a Scenario, or the capacity, demand and reach that make one."""

import math
import sys
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _checks, _native
from ._results import EngineStats, Fault, Solution, Stats, Verdict
from ._scenario import Scenario

Assignment = ArrayLike | Sequence[int | None] | Sequence[Mapping[int, int]]


def _scenario(
    first: Scenario | ArrayLike,
    demand: Any,
    reach: Any,
    price: Any,
    budget: float | None,
    count: Any,
    distance: Any,
    distance_unit: str,
    required: Any,
) -> Scenario:
    if distance_unit and distance is None:
        raise ValueError("distance_unit: there is no distance to name")
    if not isinstance(first, Scenario):
        if demand is None or (reach is None and distance is None):
            raise ValueError("demand and reach: both are needed, unless the first argument is a Scenario")
        arrays = {"price": price, "required": required, "distance": distance}
        return Scenario(first, demand, reach, budget=budget, count=count, distance_unit=distance_unit, **arrays)
    if demand is not None or reach is not None:
        raise ValueError("demand and reach: a Scenario has its own")
    scenario = first if distance is None else first.with_distances(distance, distance_unit)
    if price is None and required is None and budget is None:
        return scenario.with_counts(count)
    # The budget must bear the required servers only once all three are in place.
    scenario = scenario.with_budget(None).with_required(required)
    scenario = scenario if price is None else scenario.with_prices(price)
    return scenario.with_budget(first.budget if budget is None else budget).with_counts(count)


def _options(method: str, time_limit: float, seed: int) -> _native.Options:
    seconds = math.inf if time_limit == math.inf else _checks.amount("time_limit", time_limit)
    return _native.Options(str(method), seconds, _checks.whole("seed", seed))


def _solution(fields: dict[str, Any], scenario: _native.Scenario) -> Solution:
    assignment = np.frombuffer(fields.pop("assignment"), dtype=np.int64).copy()
    stats = fields.pop("stats")
    stats["engines"] = [EngineStats(*engine) for engine in stats["engines"]]
    stats["cuts"] = dict(stats["cuts"])
    crowds = {user: dict(shares) for user, shares in fields.pop("crowds")}
    busy = set(np.unique(assignment[assignment >= 0]).tolist()).union(*crowds.values())
    fields |= {"minimise": scenario.goal()[0], "distance_unit": scenario.distance_unit()}
    idle = fields["servers_hired"] - len(busy)
    return Solution(assignment, **fields, stats=Stats(**stats), _crowds=crowds, _idle=idle)


def _log(line: str) -> None:
    print(line, file=sys.stderr, flush=True)


def solve(
    capacity: Scenario | ArrayLike,
    demand: ArrayLike | None = None,
    reach: ArrayLike | None = None,
    *,
    price: ArrayLike | None = None,
    budget: float | None = None,
    count: ArrayLike | None = None,
    distance: ArrayLike | None = None,
    distance_unit: str = "",
    minimise: str | None = None,
    distance_price: float | None = None,
    required: ArrayLike | None = None,
    previous: Assignment | Solution | None = None,
    method: str = "optimal",
    time_limit: float = 10,
    seed: int = 1,
    verbose: bool = False,
) -> Solution:
    """Serves the most users, then at the least cost. When time runs out, gives the best answer and its bounds.

    In place of cost, `minimise` may name distance, farthest or cost+distance, in which a person's unit of distance
    costs `distance_price`. `distance` is (users, servers), infinite or NaN out of reach, and makes `reach` optional.
    `required` marks the servers that are always hired.
    Among equally good answers it stays close to `previous`, an earlier assignment that need not be valid any more.

    The method is optimal, ilp, greedy, random, random-once, mcf, nearest, best-fit or fuzzy.
    With `verbose`, each better answer and bound is logged to standard error.
    """
    scenario = _scenario(capacity, demand, reach, price, budget, count, distance, distance_unit, required)
    scenario = scenario.with_goal(minimise, distance_price)
    options = _options(method, time_limit, seed)
    inner, shares = scenario._inner, None
    if previous is not None:
        given = previous.shares if isinstance(previous, Solution) else previous
        shares = _checks.shares("previous", given, inner.count(), inner.counts()[0])
    return _solution(_native.solve(inner, options, shares, _log if verbose else None), inner)


def solve_many(
    scenarios: Iterable[Scenario | tuple[ArrayLike, ArrayLike, ArrayLike]],
    *,
    method: str = "optimal",
    time_limit: float = 10,
    seed: int = 1,
    threads: int | None = None,
) -> list[Solution]:
    """Solves each scenario, on all cores unless `threads` says otherwise. The time limit is for each."""
    inners = []
    for index, given in enumerate(scenarios):
        try:
            inners.append((given if isinstance(given, Scenario) else Scenario(*given))._inner)
        except ValueError as error:
            raise ValueError(f"scenarios[{index}]: {error}") from None
    count = None if threads is None else _checks.whole("threads", threads, least=1)
    return list(map(_solution, _native.solve_many(inners, _options(method, time_limit, seed), count), inners))


def frontier(
    capacity: Scenario | ArrayLike,
    demand: ArrayLike | None = None,
    reach: ArrayLike | None = None,
    *,
    price: ArrayLike | None = None,
    count: ArrayLike | None = None,
    distance: ArrayLike | None = None,
    distance_unit: str = "",
    required: ArrayLike | None = None,
    time_limit: float = 10,
    seed: int = 1,
) -> list[Solution]:
    """An answer for each cost at which more users can be served than at any lower cost, ascending.

    The time limit is for the whole curve. A scenario's budget and second goal are not used.
    Unless every status is "optimal" the curve may lack points, and each answer's `stats.stop` says why.
    """
    scenario = _scenario(capacity, demand, reach, price, None, count, distance, distance_unit, required)
    inner = scenario.with_goal("cost")._inner
    return [_solution(fields, inner) for fields in _native.frontier(inner, _options("optimal", time_limit, seed))]


def check(
    capacity: Scenario | ArrayLike,
    demand: Assignment | None = None,
    reach: ArrayLike | None = None,
    assignment: Assignment | None = None,
    *,
    price: ArrayLike | None = None,
    budget: float | None = None,
    count: ArrayLike | None = None,
    distance: ArrayLike | None = None,
    distance_unit: str = "",
    minimise: str | None = None,
    distance_price: float | None = None,
    required: ArrayLike | None = None,
) -> Verdict:
    """Judges a server's index, or -1, for each user: `check(scenario, assignment)` or with the three arrays first.

    A row with a count goes to its server whole. To split rows, give a list like `Solution.shares` instead.
    """
    if isinstance(capacity, Scenario) and assignment is None:
        demand, assignment = None, demand
    scenario = _scenario(capacity, demand, reach, price, budget, count, distance, distance_unit, required)
    scenario = scenario.with_goal(minimise, distance_price)
    shares = _checks.shares("assignment", assignment, scenario._inner.count(), scenario._inner.counts()[0])
    fields = _native.check(scenario._inner, shares)
    faults = fields.pop("faults")
    return Verdict(valid=not faults, faults=_by_index(scenario, faults) if faults else [], **fields)


def _by_index(scenario: Scenario, faults: list[dict[str, Any]]) -> list[Fault]:
    for key, names in ("user", scenario.user_ids), ("server", scenario.server_ids), ("resource", scenario.resources):
        places = {name: index for index, name in enumerate(names)}
        for fault in faults:
            fault[key] = places.get(fault[key])
    return [Fault(**fault) for fault in faults]
