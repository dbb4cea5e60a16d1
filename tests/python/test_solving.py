"""The installed package, against brute force and the command line."""

import doctest
import itertools
import json
import os
import pickle
import subprocess
import sys
from pathlib import Path

import eua
import numpy as np
import pytest

ROOT = Path(__file__).parents[2]
FIXTURES = ROOT / "tests/fixtures"


def command_line(*arguments):
    binary = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")) / "release/eua"
    return json.loads(subprocess.check_output([binary, *arguments]))


def brute_force(capacity, demand, reach, price):
    """Every (users, cost) that some allocation has."""
    for servers in itertools.product(*([-1, *np.flatnonzero(row)] for row in reach)):
        chosen = np.array(servers)[:, None] == np.arange(len(capacity))
        if (chosen.T @ demand <= capacity).all():
            yield int(chosen.sum()), float(price[chosen.any(axis=0)].sum())


@pytest.mark.parametrize("seed", range(40))
def test_answers_and_curves_agree_with_brute_force(seed):
    random = np.random.default_rng(seed)
    arrays = random.integers(2, 9, (4, 2)), random.integers(0, 5, (6, 2)), random.random((6, 4)) < 0.55
    price, budget = random.integers(0, 8, 4) / 4, random.integers(0, 12) / 4
    possible = set(brute_force(*arrays, price))

    users, saving = max((users, -cost) for users, cost in possible if cost <= budget)
    for method in "optimal", "ilp":
        best = eua.solve(*arrays, price=price, budget=budget, method=method)
        assert (best.status, best.users_allocated, best.cost) == ("optimal", users, -saving)
        assert eua.check(*arrays, best.assignment, price=price, budget=budget).valid

    steps = {(u, c) for u, c in possible if u and not any(v >= u and d <= c for v, d in possible - {(u, c)})}
    assert [(point.users_allocated, point.cost) for point in eua.frontier(*arrays, price=price)] == sorted(steps)


@pytest.mark.parametrize(
    "convert",
    [np.ndarray.tolist, np.asfortranarray, lambda array: np.repeat(array, 2, axis=0)[::2]]
    + [lambda array, kind=kind: array.astype(kind) for kind in ("f2", "f4", ">f8", "u1", "i4", object)],
)
def test_any_dtype_or_order_gives_the_same_answer(convert):
    arrays = np.array([[2, 9], [4, 3], [9, 1]]), np.array([[1, 2], [2, 1], [2, 8]]), np.tri(3, dtype=bool)
    assert eua.solve(*arrays).users_allocated == 2
    assert eua.solve(*map(convert, arrays)).assignment.tolist() == eua.solve(*arrays).assignment.tolist()


def test_nothing_to_allocate_is_no_error():
    assert eua.solve([], [], []).status == "optimal"
    assert eua.solve([[1, 2]], [], []).users_allocated == 0
    assert eua.solve([], [[1, 2]], [[]]).assignment.tolist() == [-1]


def test_every_broken_constraint_is_named():
    verdict = eua.check([[9, 3], [9, 9]], [[1, 2]] * 3, [[1, 0]] * 3, [0, 0, 1], budget=1)
    found = [(fault.constraint, fault.user, fault.server, fault.resource, fault.amount) for fault in verdict.faults]
    assert found == [("proximity", 2, 1, None, None), ("capacity", None, 0, 1, 4), ("budget", None, None, None, 2)]
    assert not verdict.valid
    assert str(verdict.faults[1]) == "Capacity: server 0 would need 4 of resource 1 and has 3."


def test_the_generator_and_the_readers_are_the_command_lines():
    drawn = eua.generate("as-run", users=64, capacity_pct=200, radius_m=(100, 300), seed=7).priced_by_size(7)
    flags = ["--preset=as-run", "--count=64", "--capacity=200", "--radius=100-300", "--seed=7", "--prices=size"]
    assert json.loads(drawn.to_json()) == command_line("generate", *flags)

    workbook = FIXTURES / "workbook.xlsx"
    ours = json.loads(eua.generate(tables=eua.read_tables(workbook, workbook)).to_json())
    theirs = command_line("convert", "--servers", workbook, "--users", workbook)
    assert (ours["servers"], ours["users"]) == (theirs["servers"], theirs["users"])
    assert eua.read(FIXTURES / "scenario-v2.json").reach.tolist() == [[True, True], [False, True], [False, False]]


def test_positions_give_the_same_reach_and_survive_pickling():
    drawn = eua.generate("later-work")
    again = eua.Scenario.from_positions(
        drawn.capacity, drawn.demand, drawn.server_positions, drawn.radius_m, drawn.user_positions
    )
    assert (pickle.loads(pickle.dumps(again)).reach == (drawn.distance_m <= drawn.radius_m)).all()
    assert eua.check(again, eua.solve(drawn, method="nearest").assignment).valid


def test_a_batch_keeps_its_order():
    scenarios = [eua.generate(users=users) for users in (300, 5, 60, 1)]
    assert [answer.users_allocated for answer in eua.solve_many(scenarios)] == [300, 5, 60, 1]
    assert eua.solve_many([]) == []


def test_the_examples_run():
    assert doctest.testmod(eua) == (0, 3)
    table = subprocess.check_output([sys.executable, ROOT / "python/examples/first_set.py"], text=True)
    users, served, most, hired, fewest = map(float, table.splitlines()[-1].split())
    assert users == 512 and served <= most and hired > fewest


def test_a_solve_has_statistics_and_logs_only_when_asked(capsys):
    scenario = eua.generate("as-run", users=512)
    best = eua.solve(scenario, time_limit=600)
    assert capsys.readouterr().err == ""
    assert (best.stats.stop, best.stats.engines[0].name) == ("proved", "presolve")
    assert best.stats.nodes > 0 and best.stats.cuts["hall"] > 0
    assert eua.solve(eua.generate("as-run"), time_limit=0).stats.stop == "time-limit"

    eua.solve(scenario, time_limit=600, verbose=True)
    assert capsys.readouterr().err.endswith(f"cost {best.servers_hired} (at least {best.servers_hired})\n")


@pytest.mark.parametrize("seed", range(10))
def test_counts_agree_with_rows_written_out(seed):
    random = np.random.default_rng(seed)
    capacity, demand, reach = random.integers(5, 30, (4, 2)), random.integers(0, 5, (5, 2)), random.random((5, 4)) < 0.6
    count = random.integers(0, 7, 5)
    best = eua.solve(capacity, demand, reach, count=count)
    singly = eua.solve(capacity, np.repeat(demand, count, axis=0), np.repeat(reach, count, axis=0))
    assert (best.status, best.users_allocated, best.cost) == ("optimal", singly.users_allocated, singly.cost)
    verdict = eua.check(capacity, demand, reach, best.shares, count=count)
    assert (verdict.valid, verdict.users_allocated) == (True, best.users_allocated)


def test_a_crowd_is_split_and_a_bad_count_is_refused():
    scenario = eua.Scenario.from_json((FIXTURES / "scenario-v3.json").read_text())
    assert scenario.count.tolist() == [1200, 0, 1]
    assert eua.solve(scenario).shares == [{0: 700, 1: 400}, {}, {}]
    assert [fault.constraint for fault in eua.check(scenario, [{0: 1}, {0: 1}, {}]).faults] == ["count"]
    with pytest.raises(ValueError, match=r"count\[1\]: must be a whole number"):
        scenario.with_counts([1, 2.5, 1])
