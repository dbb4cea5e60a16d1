"""Through the Python package: the whole trade-off curve beside solving each point afresh, and the cost of a call.

It draws from the real CBD if EUA_DATA names its folder.
"""

import os
import statistics
import time
from collections.abc import Callable

import eua

DATA = os.environ.get("EUA_DATA")
CBD = eua.read_tables(f"{DATA}/site-optus-melbCBD.csv", f"{DATA}/users-melbcbd-generated.csv") if DATA else None
LIMIT = 10


def curves() -> None:
    print("| Curve, 512 users | Seed | Proved / points | Time | Each budget afresh, 2 s at most |\n|---|---|---|---|---|")
    for preset in "headline", "as-run", "small-cells":
        for seed in range(1, 11 if preset == "as-run" else 4):
            scenario = eua.generate(preset, tables=CBD, users=512, seed=seed)
            curve = eua.frontier(scenario, time_limit=LIMIT)
            proved = sum(point.status == "optimal" for point in curve)
            afresh = "–"
            if seed == 1:
                answers = [eua.solve(scenario, budget=point.cost, time_limit=2) for point in curve]
                settled = sum(answer.status == "optimal" for answer in answers)
                afresh = f"{sum(answer.seconds for answer in answers):.2f} s, {settled} proved"
            print(f"| {preset} | {seed} | {proved} / {len(curve)} | {curve[0].seconds:.2f} s | {afresh} |", flush=True)


def overhead_ms(solve: Callable[[], eua.Solution]) -> float:
    def once() -> float:
        started = time.perf_counter()
        inside = solve().seconds
        return time.perf_counter() - started - inside

    return 1000 * statistics.median(once() for _ in range(200))


def calls() -> None:
    scenario = eua.generate(tables=CBD, users=512)
    arrays = scenario.capacity, scenario.demand, scenario.reach
    lists = [array.tolist() for array in arrays]
    print("\n| A call at 512 users, from | Median time beyond the solve |\n|---|---|")
    print(f"| A Scenario | {overhead_ms(lambda: eua.solve(scenario)):.2f} ms |")
    print(f"| Arrays | {overhead_ms(lambda: eua.solve(*arrays)):.2f} ms |")
    print(f"| Lists | {overhead_ms(lambda: eua.solve(*lists)):.2f} ms |")


calls()
print()
curves()
