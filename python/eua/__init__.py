"""Edge user allocation: serve as many users as possible, then pay as little as possible for servers.

>>> import eua
>>> best = eua.solve(capacity=[[2], [4]], demand=[[1], [2]], reach=[[1, 1], [0, 1]])
>>> best.status, best.servers_hired, best.assignment.tolist()
('optimal', 1, [1, 1])
"""

from ._drawing import Tables, generate, read, read_tables
from ._plotting import Plot, plot
from ._results import EngineStats, Fault, Solution, Stats, Verdict
from ._scenario import Scenario
from ._simulating import Simulation, Step, simulate, weekday
from ._solving import check, frontier, solve, solve_many

__all__ = [
    "EngineStats",
    "Fault",
    "Plot",
    "Scenario",
    "Simulation",
    "Solution",
    "Stats",
    "Step",
    "Tables",
    "Verdict",
    "check",
    "frontier",
    "generate",
    "plot",
    "read",
    "read_tables",
    "simulate",
    "solve",
    "solve_many",
    "weekday",
]
