"""Compares a policy of your own with the four, over 30 synthetic weekdays, and saves the figure. It needs matplotlib."""

import sys

import eua
import matplotlib.pyplot as plt
import numpy as np
from numpy.typing import NDArray

SEEDS = int(sys.argv[1]) if len(sys.argv) > 1 else 30


def fullest(now: eua.Scenario, previous: NDArray[np.int64]) -> list[int]:
    """Users keep their server while it covers them. The others take the fullest that has room."""
    assignment = [int(server) if now.reach[user, server] else -1 for user, server in enumerate(previous)]
    heads = np.bincount(np.array(assignment, dtype=int) + 1, minlength=len(now.capacity) + 1)[1:]
    for user in (user for user, server in enumerate(assignment) if server < 0):
        able = np.flatnonzero(now.reach[user] & (heads < now.capacity[:, 0]))
        if able.size:
            assignment[user] = int(able[heads[able].argmax()])
            heads[assignment[user]] += 1
    return assignment


days = [eua.weekday(100, seed=seed) for seed in range(1, SEEDS + 1)]
figure, axes = plt.subplots(layout="constrained")
for name in ("stay", "mobmig", "yours", "replan", "hindsight"):
    runs = [eua.simulate(day, fullest if name == "yours" else name, time_limit=1) for day in days]
    served = 100 * sum(run.served for run in runs) / sum(run.present for run in runs)
    print(f"{name:10} served {served:6.2f}%   mean total {np.mean([run.total for run in runs]):8.1f}")
    axes.scatter([run.handovers for run in runs], [run.cost for run in runs], label=f"{name}: {served:.1f}% served")
axes.set(xlabel="Handovers", ylabel="Servers hired, added up over the steps", title=f"{SEEDS} synthetic weekdays")
axes.legend()
figure.savefig("policies.png", dpi=150)
