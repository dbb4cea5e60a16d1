"""Compares a heuristic of your own with the optimum, over the paper's first set as it seems to have been run."""

import eua
import numpy as np

RUNS = 20


def fullest_first(scenario: eua.Scenario) -> list[int]:
    """Users with few choices go first, each to a hired server if one has room, and else to the largest."""
    left, hired = scenario.capacity.copy(), np.zeros(len(scenario.capacity), dtype=bool)
    assignment = [-1] * len(scenario.demand)
    for user in np.argsort(scenario.reach.sum(axis=1)):
        able = np.flatnonzero(scenario.reach[user] & (left >= scenario.demand[user]).all(axis=1))
        if able.size:
            server = max(able, key=lambda server: (hired[server], left[server].sum()))
            left[server] -= scenario.demand[user]
            hired[server], assignment[user] = True, int(server)
    return assignment


print("users    served: yours  optimum    servers: yours  optimum")
for users in (4, 8, 16, 32, 64, 128, 256, 512):
    scenarios = [eua.generate("as-run", users=users, seed=1000 + run) for run in range(1, RUNS + 1)]
    yours = [eua.check(scenario, fullest_first(scenario)) for scenario in scenarios]
    best = eua.solve_many(scenarios)
    assert all(verdict.valid for verdict in yours) and all(answer.status == "optimal" for answer in best)

    served = [np.mean([answer.users_allocated for answer in answers]) for answers in (yours, best)]
    hired = [np.mean([answer.servers_hired for answer in answers]) for answers in (yours, best)]
    print(f"{users:5} {served[0]:16.1f} {served[1]:8.1f} {hired[0]:17.1f} {hired[1]:8.1f}")
