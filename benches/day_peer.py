"""HiGHS on one program for a whole day, as an expert would write it.

usage: day_peer.py DAY.json SECONDS. Prints the users served, the best total and its bound as JSON.

The most users is settled for each step first, and is not counted against the time.
"""
import json
import math
import sys
from itertools import pairwise
from typing import Any

import highspy

Json = dict[str, Any]
EARTH_RADIUS_M = 6371008.8
CLOUD = -1


def position(track: list[list[float]], second: float) -> tuple[float, float] | None:
    if not track[0][0] <= second <= track[-1][0]:
        return None
    for (start, lat, lon), (end, next_lat, next_lon) in pairwise(track):
        if second < end:
            share = (second - start) / (end - start)
            return lat + (next_lat - lat) * share, lon + (next_lon - lon) * share
    return track[-1][1], track[-1][2]


def covers(server: Json, at: tuple[float, float]) -> bool:
    lat, lon, own_lat, own_lon = map(math.radians, (*at, server["lat"], server["lon"]))
    half_chord = math.sin((lat - own_lat) / 2) ** 2 + math.cos(lat) * math.cos(own_lat) * math.sin((lon - own_lon) / 2) ** 2
    return bool(2 * EARTH_RADIUS_M * math.asin(math.sqrt(half_chord)) <= server["radius_m"])


def new_model() -> Any:
    model = highspy.Highs()  # type: ignore[no-untyped-call]
    model.setOptionValue("output_flag", False)
    model.setOptionValue("threads", 1)
    model.setOptionValue("mip_rel_gap", 0)
    return model


def add_step(model: Any, day: Json, step: int) -> tuple[dict[int, dict[int, Any]], Any]:
    """Returns each present user's variables by place, and what the step's servers cost."""
    servers, users = day["servers"], day["users"]
    places = {}
    for row, user in enumerate(users):
        if at := position(user["track"], step * day["time"]["step_s"]):
            reach = [index for index, server in enumerate(servers) if covers(server, at)]
            places[row] = {place: model.addBinary() for place in [*reach, CLOUD]}
            model.addConstr(model.qsum(places[row].values()) == 1)
    cost = model.expr()
    for index, server in enumerate(servers):
        links = [(users[row]["demand"], own[index]) for row, own in places.items() if index in own]
        hired = model.addBinary()
        cost += server.get("price", 1) * hired
        for _, link in links:
            model.addConstr(link <= hired)
        for k, capacity in enumerate(server["capacity"] if links else []):
            model.addConstr(model.qsum(demand[k] * link for demand, link in links) <= capacity * hired)
    if "budget" in day:
        model.addConstr(cost <= day["budget"])
    return places, cost


def fewest_left_out(day: Json, step: int) -> int:
    model = new_model()
    places, _ = add_step(model, day, step)
    if not places:
        return 0
    model.minimize(model.qsum(own[CLOUD] for own in places.values()))
    return round(float(model.getObjectiveValue()))


def solve(day: Json, seconds: float) -> Json:
    model = new_model()
    total, served = model.expr(), 0
    before: dict[int, dict[int, Any]] = {}
    for step in range(day["time"]["steps"]):
        places, cost = add_step(model, day, step)
        left_out = fewest_left_out(day, step)
        served += len(places) - left_out
        total += cost
        if places:
            model.addConstr(model.qsum(own[CLOUD] for own in places.values()) <= left_out)
        for row in places.keys() & before.keys():
            for place, link in places[row].items():
                arrival = model.addVariable(0, 1)
                model.addConstr(arrival >= link - before[row].get(place, 0))
                total += day["time"]["handover_price"] * arrival
        before = places
    model.setOptionValue("time_limit", seconds)
    model.minimize(total)
    info = model.getInfo()
    found = info.objective_function_value
    return {"served": served, "total": round(found, 6) if math.isfinite(found) else None, "bound": max(0, round(info.mip_dual_bound, 6))}


if __name__ == "__main__":
    with open(sys.argv[1], encoding="utf-8") as file:
        print(json.dumps(solve(json.load(file), float(sys.argv[2]))))
