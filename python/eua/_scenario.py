"""A scenario, to and from arrays."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _checks, _native
from ._checks import Floats
from ._foreign import aligned, labels, users_by_servers


def _amounts(capacity: ArrayLike, demand: ArrayLike) -> tuple[Floats, Floats, list[str]]:
    capacities = _checks.amounts("capacity", capacity, (("servers", None), ("resources", None)))
    width = capacities.shape[1] if len(capacities) else None
    demand = aligned("demand", demand, 1, labels(capacity, 1), "capacity")
    demands = _checks.amounts("demand", demand, (("users", None), ("resources", width)))
    names = [f"resource {index}" for index in range(demands.shape[1])]
    return capacities.reshape(len(capacities), len(names)), demands, names


def _by_server(name: str, given: Any, capacity: Any, axis: int = 0) -> Any:
    return aligned(name, given, axis, labels(capacity, 0), "capacity")


def _by_user(name: str, given: Any, demand: Any) -> Any:
    return aligned(name, given, 0, labels(demand, 0), "demand")


def _prices(price: ArrayLike | None, servers: int) -> Floats:
    return np.ones(servers) if price is None else _checks.amounts("price", price, (("servers", servers),))


def _frozen(values: Any, *shape: int) -> Floats:
    array = np.array(values, dtype=np.float64).reshape(shape)
    array.flags.writeable = False
    return array


class Scenario:
    """Servers and users. It never changes, and its arrays are read-only: copy one to work in it.

    A position, radius or distance that is not known is NaN.
    """

    _inner: _native.Scenario

    def __init__(
        self,
        capacity: ArrayLike,
        demand: ArrayLike,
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
    ) -> None:
        """From (servers, resources), (users, resources), and (users, servers) of truth values.

        With `count`, each row of users stands for that many people, who may go to different servers.
        `distance` is as for `with_distances`, and `reach` may then be left out.
        """
        capacities, demands, names = _amounts(capacity, demand)
        counts = (len(capacities), len(demands))
        price, count = _by_server("price", price, capacity), _by_user("count", count, demand)
        pairs = None
        if distance is not None:
            names_of_axes = labels(demand, 0), labels(capacity, 0)
            distance = users_by_servers("distance", distance, *names_of_axes, "demand or capacity")
            pairs = _checks.distances("distance", distance, counts[1], counts[0])
        if reach is not None:
            reach = _by_user("reach", _by_server("reach", reach, capacity, axis=1), demand)
            marks = _checks.reach("reach", reach, counts[1], counts[0])
        elif pairs is not None:
            marks = _checks.servers_of(pairs, counts[1])
        else:
            raise ValueError("reach: is needed, unless there is a distance")
        servers = np.column_stack([_prices(price, counts[0]), capacities])
        inner = _native.Scenario.from_reach(names, counts, servers.tobytes(), demands.tobytes(), marks)
        inner = inner if pairs is None else inner.with_distances(pairs.tobytes(), str(distance_unit))
        inner = inner if budget is None else inner.with_budget(_checks.amount("budget", budget))
        scenario = self._around(inner).with_counts(count).with_required(_by_server("required", required, capacity))
        self._inner = scenario.with_goal(minimise, distance_price)._inner

    @classmethod
    def _around(cls, inner: _native.Scenario) -> Scenario:
        scenario = cls.__new__(cls)
        scenario._inner = inner
        return scenario

    @classmethod
    def from_positions(
        cls,
        capacity: ArrayLike,
        demand: ArrayLike,
        server_positions: ArrayLike,
        radius_m: ArrayLike,
        user_positions: ArrayLike,
        *,
        price: ArrayLike | None = None,
        budget: float | None = None,
        count: ArrayLike | None = None,
        minimise: str | None = None,
        distance_price: float | None = None,
        required: ArrayLike | None = None,
    ) -> Scenario:
        """Positions are rows of latitude and longitude. The radius is one for all, or one for each server."""
        capacities, demands, names = _amounts(capacity, demand)
        counts = (len(capacities), len(demands))
        price, count = _by_server("price", price, capacity), _by_user("count", count, demand)
        radius_m = _by_server("radius_m", radius_m, capacity)
        server_positions = _by_server("server_positions", server_positions, capacity)
        user_positions = _by_user("user_positions", user_positions, demand)
        radii = _checks.amounts("radius_m", radius_m, () if np.isscalar(radius_m) else (("servers", counts[0]),))
        sites = _checks.positions("server_positions", server_positions, ("servers", counts[0]))
        places = _checks.positions("user_positions", user_positions, ("users", counts[1]))
        servers = np.column_stack([sites, np.broadcast_to(radii, counts[0]), _prices(price, counts[0]), capacities])
        users = np.column_stack([places, demands])
        inner = _native.Scenario.from_positions(names, counts, servers.tobytes(), users.tobytes())
        scenario = cls._around(inner).with_budget(budget).with_counts(count)
        return scenario.with_required(_by_server("required", required, capacity)).with_goal(minimise, distance_price)

    @classmethod
    def from_json(cls, text: str) -> Scenario:
        """From the text of a scenario file."""
        return cls._around(_native.Scenario.from_json(text))

    def to_json(self) -> str:
        """A scenario file, which the page and the command line open."""
        return self._inner.to_json()

    def with_budget(self, budget: float | None) -> Scenario:
        """None is no limit."""
        return self._around(self._inner.with_budget(None if budget is None else _checks.amount("budget", budget)))

    def with_prices(self, price: ArrayLike) -> Scenario:
        return self._around(self._inner.with_prices(_prices(price, self._inner.counts()[0]).tolist()))

    def with_counts(self, count: ArrayLike | None) -> Scenario:
        """The people in each row of users. None leaves them as they are."""
        if count is None:
            return self
        counts = _checks.counts("count", count, (("users", self._inner.counts()[1]),))
        return self._around(self._inner.with_counts(counts.tolist()))

    def with_distances(self, distance: ArrayLike, unit: str = "") -> Scenario:
        """Distances or travel times, as (users, servers), in place of metres between positions.

        A pair that is infinite, NaN or absent from a sparse array is out of reach, and one that was stays so.
        """
        distance = users_by_servers("distance", distance, list(self.user_ids), list(self.server_ids), "the scenario")
        pairs = _checks.distances("distance", distance, len(self.user_ids), len(self.server_ids))
        return self._around(self._inner.with_distances(pairs.tobytes(), str(unit)))

    def with_goal(self, minimise: str | None = None, distance_price: float | None = None) -> Scenario:
        """The second goal is cost, distance, farthest or cost+distance. None leaves either as it is."""
        if minimise is None and distance_price is None:
            return self
        price = self.distance_price if distance_price is None else _checks.amount("distance_price", distance_price)
        return self._around(self._inner.with_goal(self.minimise if minimise is None else str(minimise), price))

    def with_required(self, required: ArrayLike | None) -> Scenario:
        """A truth value for each server: whether it is always hired. None leaves them as they are."""
        if required is None:
            return self
        by_server = aligned("required", required, 0, list(self.server_ids), "the scenario")
        marks = _checks.truths("required", by_server, (("servers", len(self.server_ids)),))
        return self._around(self._inner.with_required(marks.tolist()))

    def priced_by_size(self, seed: int = 1) -> Scenario:
        """Prices as `--prices size` draws them."""
        return self._around(self._inner.priced_by_size(_checks.whole("seed", seed)))

    def wandering(self, steps: int = 120, step_s: float = 60, seed: int = 1) -> Scenario:
        """A day on which these users set out by random waypoints, as with `--day waypoints`."""
        time = _checks.whole("steps", steps), _checks.amount("step_s", step_s)
        return self._around(self._inner.wandering(*time, _checks.whole("seed", seed)))

    def with_handover_price(self, handover_price: float) -> Scenario:
        """What each handover adds to a day's total."""
        return self._around(self._inner.with_handover_price(_checks.amount("handover_price", handover_price)))

    def at_step(self, step: int) -> Scenario:
        """The users who are present at one step of a day, as a still scenario."""
        return self._around(self._inner.at_step(_checks.whole("step", step)))

    @property
    def steps(self) -> int | None:
        """None unless it is a day, as is `step_s`."""
        return self._inner.time()[0]

    @property
    def step_s(self) -> float | None:
        return self._inner.time()[1]

    @property
    def handover_price(self) -> float:
        return self._inner.time()[2]

    @property
    def budget(self) -> float | None:
        return self._inner.budget()

    @property
    def minimise(self) -> str:
        return self._inner.goal()[0]

    @property
    def distance_price(self) -> float:
        return self._inner.goal()[1]

    @property
    def distance_unit(self) -> str | None:
        """The table's, which may be empty; "m" between positions; None if distances are unknown."""
        return self._inner.distance_unit()

    @cached_property
    def resources(self) -> tuple[str, ...]:
        return tuple(self._inner.resources())

    @cached_property
    def server_ids(self) -> tuple[str, ...]:
        return tuple(self._inner.ids()[0])

    @cached_property
    def user_ids(self) -> tuple[str, ...]:
        return tuple(self._inner.ids()[1])

    @cached_property
    def capacity(self) -> Floats:
        return _frozen(self._inner.capacity(), len(self.server_ids), len(self.resources))

    @cached_property
    def demand(self) -> Floats:
        return _frozen(self._inner.demand(), len(self.user_ids), len(self.resources))

    @cached_property
    def count(self) -> NDArray[np.int64]:
        counts = np.array(self._inner.count(), dtype=np.int64)
        counts.flags.writeable = False
        return counts

    @cached_property
    def price(self) -> Floats:
        return _frozen(self._inner.price(), len(self.server_ids))

    @cached_property
    def radius_m(self) -> Floats:
        return _frozen(self._inner.radius_m(), len(self.server_ids))

    @cached_property
    def server_positions(self) -> Floats:
        return _frozen([at or (None, None) for at in self._inner.positions()[0]], len(self.server_ids), 2)

    @cached_property
    def user_positions(self) -> Floats:
        return _frozen([at or (None, None) for at in self._inner.positions()[1]], len(self.user_ids), 2)

    @cached_property
    def distance_m(self) -> Floats:
        """(users, servers), between positions."""
        return _frozen(self._inner.distance_m(), len(self.user_ids), len(self.server_ids))

    @cached_property
    def distance(self) -> Floats:
        """(users, servers), as the goal counts it: by the table if there is one. Infinite out of reach."""
        distance = np.where(self.reach, np.nan, np.inf)
        for user, links in enumerate(self._inner.distances() or []):
            distance[user, [server for server, _ in links]] = [length for _, length in links]
        distance.flags.writeable = False
        return distance

    @cached_property
    def required(self) -> NDArray[np.bool_]:
        marks = np.array(self._inner.required(), dtype=np.bool_)
        marks.flags.writeable = False
        return marks

    @cached_property
    def reach(self) -> NDArray[np.bool_]:
        """(users, servers)."""
        marks = np.zeros((len(self.user_ids), len(self.server_ids)), dtype=np.bool_)
        for user, servers in enumerate(self._inner.reach()):
            marks[user, servers] = True
        marks.flags.writeable = False
        return marks

    def __reduce__(self) -> tuple[Callable[[str], Scenario], tuple[str]]:
        return Scenario.from_json, (self.to_json(),)

    def __repr__(self) -> str:
        servers, users = self._inner.counts()
        return f"<eua.Scenario of {servers} servers and {users} users>"
