"""Days: people come, move and go, and a policy allocates them at every step."""

import csv
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from . import _checks, _native
from ._drawing import FileName
from ._results import Solution
from ._scenario import Scenario
from ._solving import Assignment, _options

Policy = Callable[[Scenario, Any], Assignment | Solution]
FIGURES = ("users_present", "users_allocated", "servers_hired", "cost", "objective", "handovers", "mean_distance_m")


@dataclass(frozen=True, eq=False)
class Step:
    """The allocation at one step, which has passed the verifier."""

    step: int
    second: float
    users_present: int
    users_allocated: int
    servers_hired: int
    cost: float
    objective: float
    handovers: int
    mean_distance_m: float
    proved: bool | None
    """For `replan`, whether it proved this the best for the step."""
    _shares: NDArray[np.int64] = field(repr=False)
    """Rows of a user, a server and its people."""
    _users: int = field(repr=False)

    @property
    def assignment(self) -> NDArray[np.int64]:
        """A server's index for each user of the day, or -1 if it is absent or in the cloud."""
        assignment = np.full(self._users, -1, dtype=np.int64)
        for user, server, _ in sorted(self._shares.tolist(), key=lambda share: (share[2], -share[1])):
            assignment[user] = server
        return assignment

    @property
    def shares(self) -> list[dict[int, int]]:
        """For each user of the day, the people on each of its servers, by index."""
        shares: list[dict[int, int]] = [{} for _ in range(self._users)]
        for user, server, people in self._shares.tolist():
            shares[user][server] = people
        return shares


@dataclass(frozen=True, eq=False)
class Simulation:
    """What a policy made of a day. `present`, `served`, `cost` and `handovers` are sums over the steps."""

    policy: str
    present: int
    served: int
    cost: float
    handovers: int
    total: float
    """The second goal over all the steps, plus the price of the handovers."""
    mean_distance_m: float
    status: Literal["optimal", "feasible"]
    """Only `hindsight` can prove a day, and only it has bounds."""
    served_upper_bound: int | None
    total_lower_bound: float | None
    steps: list[Step] = field(repr=False)

    def save_csv(self, path: FileName) -> None:
        """Writes each step's figures, as `eua simulate --csv` does."""
        columns = ("step", "second", *FIGURES)
        with open(path, "w", newline="", encoding="utf-8") as file:
            writer = csv.writer(file, lineterminator="\n")
            writer.writerow(["policy", *columns, "proved"])
            for step in self.steps:
                figures = (f"{getattr(step, column):.15g}" for column in columns)
                writer.writerow([self.policy, *figures, "" if step.proved is None else str(step.proved).lower()])


def _simulation(fields: dict[str, Any], policy: str, day: Scenario) -> Simulation:
    def step(number: int, figures: dict[str, Any]) -> Step:
        shares = np.frombuffer(figures.pop("shares"), dtype=np.int64).reshape(-1, 3)
        return Step(number, number * (day.step_s or 0), **figures, _shares=shares, _users=len(day.user_ids))

    steps = [step(*numbered) for numbered in enumerate(fields.pop("steps"))]
    return Simulation(policy, **fields, steps=steps)


def simulate(scenario: Scenario, policy: str | Policy = "replan", *, time_limit: float = 10, seed: int = 1) -> Simulation:
    """Plays a day with stay, mobmig, replan or hindsight, or with a function. The time limit is for the whole day.

    A function is called as `policy(now, previous)` at each step. `now` is a Scenario of the users who are present.
    `previous` has the server of each a step earlier, or -1 for the cloud and for a newcomer; with counts it is like
    `Solution.shares`. It returns what `check` takes, or a Solution. A broken constraint raises ValueError.
    """
    if not isinstance(scenario, Scenario):
        raise ValueError("scenario: must be a Scenario that is a day")  # noqa: TRY004
    if not callable(policy):
        fields = _native.simulate(scenario._inner, str(policy), _options("optimal", time_limit, seed))
        return _simulation(fields, str(policy), scenario)
    referee = _native.Referee(scenario._inner)
    has_counts = bool((scenario.count != 1).any())
    while moment := referee.moment():
        number, inner, earlier = moment
        shares = [dict(row or ()) for row in earlier]
        previous = shares if has_counts else np.array([next(iter(row), -1) for row in shares], dtype=np.int64)
        answer = policy(Scenario._around(inner), previous)
        answer = answer.shares if isinstance(answer, Solution) else answer
        referee.submit(_checks.shares(f"step {number}: assignment", answer, inner.count(), inner.counts()[0]))
    return _simulation(referee.simulation(), "yours", scenario)


def weekday(people: int = 300, *, event: str = "concert", seed: int = 1) -> Scenario:
    """The page's synthetic weekday, with about so many people at its peak. The event is concert, market or none."""
    return Scenario._around(_native.weekday(_checks.whole("people", people), str(event), _checks.whole("seed", seed)))
