"""Days: the policies, a function as one, traces, and the Gymnasium environment."""

import json
import pickle
import subprocess
import sys
import warnings
from pathlib import Path

import eua
import eua.gym
import gymnasium
import numpy as np
import pytest
from gymnasium.utils.env_checker import check_env

ROOT = Path(__file__).parents[2]


def short_day():
    return eua.generate("worked-example").wandering(6, 60, seed=2).with_handover_price(0.25)


def test_hindsight_is_proved_and_behind_no_policy():
    day = short_day()
    best = eua.simulate(day, "hindsight", time_limit=600)
    assert (best.status, best.total_lower_bound, best.served_upper_bound) == ("optimal", best.total, best.served)
    for name in ("stay", "mobmig", "replan"):
        other = eua.simulate(day, name)
        assert (best.served, -best.total) >= (other.served, -other.total)
        assert (other.status, other.total_lower_bound) == ("feasible", None)
    for step in best.steps:
        verdict = eua.check(day.at_step(step.step), step.assignment)
        assert verdict.valid and (verdict.users_allocated, verdict.cost) == (step.users_allocated, step.cost)
    changes = sum((a.assignment != b.assignment).sum() for a, b in zip(best.steps, best.steps[1:]))
    assert (best.handovers, best.total) == (changes, best.cost + 0.25 * changes)
    assert eua.simulate(pickle.loads(pickle.dumps(day)), "hindsight", time_limit=600).total == best.total


def test_a_function_is_given_its_own_last_answer():
    seen = []

    def policy(now, previous):
        seen.append(previous.tolist())
        return eua.solve(now, previous=previous)

    mine = eua.simulate(short_day(), policy)
    assert seen == [[-1] * 11] + [step.assignment.tolist() for step in mine.steps[:-1]]
    assert mine.total == eua.simulate(short_day().with_handover_price(0), "replan").total + 0.25 * mine.handovers


def test_a_function_is_refereed_at_every_step():
    def stubborn(now, previous):
        return previous if previous.max() >= 0 else eua.solve(now)

    with pytest.raises(ValueError, match=r"step [1-5]: Proximity"):
        eua.simulate(short_day(), stubborn)
    with pytest.raises(ValueError, match=r"step 0: assignment: must have the shape \(11 users\)"):
        eua.simulate(short_day(), lambda now, previous: [0])
    with pytest.raises(ValueError, match="choose stay, mobmig, replan, hindsight"):
        eua.simulate(short_day(), "wait")
    with pytest.raises(ValueError, match="not a day"):
        eua.simulate(eua.generate("worked-example"))


def test_crowds_are_split_and_handed_over_by_the_head():
    day = short_day().with_counts([3] * 11)
    mine = eua.simulate(day, lambda now, previous: eua.solve(now, previous=previous))
    assert mine.present == 6 * 33
    assert [sum(sum(row.values()) for row in step.shares) for step in mine.steps] == [
        step.users_allocated for step in eua.simulate(day, "replan").steps
    ]


@pytest.mark.parametrize("method", ["optimal", "ilp"])
def test_solve_stays_close_to_previous(method):
    for server in (0, 1, 2):
        best = eua.solve([[2]] * 3, [[1]] * 2, np.ones((2, 3)), previous=[server, server], method=method)
        assert best.assignment.tolist() == [server, server]


def test_a_trace_is_a_day_and_its_steps_are_saved(tmp_path):
    (tmp_path / "sites.csv").write_text("id,lat,lon,radius_m,capacity\nwest,0,0,120,2\neast,0,0.002,120,2\n")
    (tmp_path / "trace.csv").write_text("id,time,lat,lon\nada,2031-05-04T08:02,0,0.002\nada,2031-05-04T08:00,0,0\n")
    day = eua.generate(tables=eua.read_tables(tmp_path / "sites.csv", tmp_path / "trace.csv", step_s=60))
    assert (day.steps, day.user_ids, json.loads(day.to_json())["time"]["start_s"]) == (3, ("ada",), 8 * 3600)
    eua.simulate(day, "stay").save_csv(tmp_path / "steps.csv")
    assert (tmp_path / "steps.csv").read_text().splitlines()[-1] == "stay,2,120,1,1,1,1,1,1,0,"


def test_the_environment_passes_the_checker_and_its_return_is_the_referees_total():
    env = gymnasium.make("eua/Day-v0", people=5).unwrapped
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env)
    env = eua.gym.DayEnv(short_day().with_budget(2), reward_served=7)
    (seen, _), is_over, earned = env.reset(seed=1), False, 0
    env.action_space.seed(1)
    while not is_over:
        seen, reward, is_over, _, _ = env.step(env.action_space.sample(seen["action_mask"]))
        earned += reward
    played = env.simulation()
    assert len(played.steps) == 6 and played.served > 0 and earned == 7 * played.served - played.total


def test_the_example_compares_five_policies_and_saves_its_figure(tmp_path):
    example = ROOT / "python/examples/policies.py"
    lines = subprocess.check_output([sys.executable, example, "1"], text=True, cwd=tmp_path).splitlines()
    totals = {line.split()[0]: float(line.split()[-1]) for line in lines}
    assert totals["hindsight"] < totals["yours"] < totals["mobmig"]
    assert (tmp_path / "policies.png").read_bytes().startswith(b"\x89PNG")
    assert len(example.read_text().splitlines()) < 40
