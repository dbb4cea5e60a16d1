"""A day as a Gymnasium environment. It needs the extra: `pip install ".[gym]"`.

>>> import gymnasium, eua.gym
>>> env = gymnasium.make("eua/Day-v0", people=20)
"""

from typing import Any, cast

import gymnasium
import numpy as np
from gymnasium import spaces
from numpy.typing import NDArray

from . import _native
from ._scenario import Scenario
from ._simulating import Simulation, _simulation, weekday

Observation = dict[str, NDArray[Any]]
Info = dict[str, Any]
# The verifier's tolerance is ten times this, so whatever fits here passes it.
SLACK = 1 + 1e-10


class DayEnv(gymnasium.Env[Observation, np.int64]):
    """An episode is a day, and an action places one user at one step: a server's index, or the number of servers for
    the cloud. A server that `action_mask` rules out means the cloud too. A row with a count goes whole.

    The reward is `reward_served` for each person served. With a step's last user, that step's second goal and the
    price of its handovers are taken off, as the referee counts them. So the return is `reward_served` times `served`,
    less `total`.

    Without a `scenario`, each reset draws a synthetic weekday of so many `people`.
    """

    def __init__(self, scenario: Scenario | None = None, people: int = 300, reward_served: float = 10) -> None:
        self._fixed, self._people, self._reward_served = scenario, people, reward_served
        self._begin(weekday(people) if scenario is None else scenario)
        if self._is_over:
            raise ValueError("scenario: nobody is present at any step")
        servers, resources = self._day.capacity.shape
        self.action_space = spaces.Discrete(servers + 1)
        self._spaces: dict[str, spaces.Space[Any]] = {
            "action_mask": spaces.MultiBinary(servers + 1),
            "previous": spaces.MultiBinary(servers + 1),
            "hired": spaces.MultiBinary(servers),
            "left": spaces.Box(0, 1, (servers, resources), np.float32),
            "demand": spaces.Box(0, 1, (resources,), np.float32),
            "distance": spaces.Box(0, 1, (servers,), np.float32),
            "time": spaces.Box(0, 1, (1,), np.float32),
        }
        self.observation_space = cast(spaces.Space[Observation], spaces.Dict(self._spaces))

    def reset(self, *, seed: int | None = None, options: Info | None = None) -> tuple[Observation, Info]:
        super().reset(seed=seed)
        drawn = int(self.np_random.integers(2**32))
        self._begin(weekday(self._people, seed=drawn) if self._fixed is None else self._fixed)
        return self._observation(), {}

    def step(self, action: np.int64) -> tuple[Observation, float, bool, bool, Info]:
        if self._is_over:
            raise gymnasium.error.ResetNeeded("the day is over")
        if not self.action_space.contains(action):
            raise ValueError(f"action: must be a whole number from 0 to {len(self._hired)}, but is {action!r}")
        server, user = int(action), len(self._shares)
        is_served = server < len(self._hired) and self._mask()[server]
        people = int(self._now.count[user]) if is_served else 0
        if people:
            self._load[server] += people * self._now.demand[user]
            self._hired[server] = True
        self._shares.append([(server, people)] if people else [])
        reward = self._reward_served * people - self._close_full_steps()
        return self._observation(), float(reward), self._is_over, False, {}

    def simulation(self) -> Simulation:
        """The steps of this episode so far, to compare with `eua.simulate(env.day, ...)`."""
        return _simulation(self._referee.simulation(), "yours", self._day)

    @property
    def day(self) -> Scenario:
        return self._day

    def _begin(self, day: Scenario) -> None:
        self._day, self._referee = day, _native.Referee(day._inner)
        self._open_step()
        self._owed = 0.0
        # Required servers cost something before anyone comes. The first action pays for that.
        self._owed = self._close_full_steps()

    def _open_step(self) -> None:
        moment = self._referee.moment()
        self._is_over = moment is None
        if moment:
            self._number, inner, self._previous = moment
            self._now = Scenario._around(inner)
            self._shares: list[list[tuple[int, int]]] = []
            self._load, self._hired = np.zeros_like(self._now.capacity), self._now.required.copy()

    def _close_full_steps(self) -> float:
        """Hands in each step whose users are all placed, and returns what those cost."""
        total, self._owed = self._owed, 0.0
        while not self._is_over and len(self._shares) == len(self._previous):
            figures = self._referee.submit(self._shares)
            total += figures["objective"] + self._day.handover_price * figures["handovers"]
            self._open_step()
        return float(total)

    def _mask(self) -> NDArray[np.bool_]:
        now, user = self._now, len(self._shares)
        fits = (self._load + now.count[user] * now.demand[user] <= now.capacity * SLACK).all(axis=1)
        spent = now.price[self._hired].sum()
        affordable = self._hired | (spent + now.price <= (np.inf if now.budget is None else now.budget) * SLACK)
        return np.append(now.reach[user] & fits & affordable, True)

    def _observation(self) -> Observation:
        """Amounts are shares of the largest capacity of their resource, and distances shares of each radius."""
        seen: Observation = {name: np.zeros(space.shape or (), space.dtype) for name, space in self._spaces.items()}
        seen["action_mask"][-1] = 1
        if self._is_over:
            return seen
        now, user = self._now, len(self._shares)
        largest = np.maximum(now.capacity.max(axis=0, initial=0), np.finfo(float).tiny)
        seen["action_mask"][:] = self._mask()
        if (previous := self._previous[user]) is not None:
            seen["previous"][[server for server, _ in previous] or -1] = 1
        seen["hired"][:] = self._hired
        seen["left"][:] = np.maximum(now.capacity - self._load, 0) / largest
        seen["demand"][:] = np.minimum(now.count[user] * now.demand[user], largest) / largest
        seen["distance"][:] = np.minimum(now.distance_m[user] / np.maximum(now.radius_m, 1), 1)
        seen["time"][:] = self._number / (self._day.steps or 1)
        return seen


gymnasium.register("eua/Day-v0", entry_point="eua.gym:DayEnv")
