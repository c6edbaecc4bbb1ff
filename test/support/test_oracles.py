"""The checkers can fail: the validator refuses broken plans, and the exact solver is exact."""

import copy
import itertools
import math
from collections import Counter

import pytest

from support.exact import numbers, solve
from support.instances import random_instance
from support.validator import validate

SITE = {
    "depots": [{"name": "a", "position": [0, 0], "capacity": 1}, {"name": "b", "position": [9, 0]}],
    "sites": [{"name": "s", "position": {"x": 4, "z": 3}, "inspection_time": 30}],
    "junctions": [{"name": "j", "position": [4, 0]}],
    "edges": [
        {"source": "a", "target": "j", "one_way": True},
        {"source": "j", "target": "s"},
        {"source": "s", "target": "a"},
    ],
}
BUSY = {"robot": "r0", "depot": "a", "sites": ["s"], "route": ["a", "j", "s", "a"]}
IDLE = {"robot": "r1", "depot": "b", "sites": [], "route": ["b"]}
PLAN = {
    "frame_id": "map",
    "objective": "time",
    "max_cost": 42,
    "lower_bound": 40,
    "cycle_cover_cost": 42,
    "tours": [
        BUSY | {"cost": 42, "length": 12, "time": 42, "energy": 12},
        IDLE | {"cost": 0, "length": 0, "time": 0, "energy": 0},
    ],
}


def test_a_true_plan_passes():
    assert validate(SITE, PLAN, 2) == 42


@pytest.mark.parametrize(
    ("tour", "change", "complaint"),
    [
        (0, {"sites": []}, "missed"),
        (1, {"sites": ["s"]}, "extra"),
        (0, {"route": ["a", "s", "j", "a"]}, "no edge"),
        (0, {"route": ["a", "j", "s"]}, "rooted"),
        (0, {"route": ["a"]}, "in order"),
        (0, {"energy": 42}, "energy"),
        (1, {"depot": "a", "route": ["a"]}, "capacity"),
        (1, {"depot": "j", "route": ["j"]}, "no robot"),
        (None, {"max_cost": 41}, "max_cost"),
        (None, {"lower_bound": 43}, "lower_bound"),
        (None, {"cycle_cover_cost": 41}, "cover"),
        (None, {"optimal": True}, "optimal"),
    ],
)
def test_a_broken_plan_is_refused(tour, change, complaint):
    plan = copy.deepcopy(PLAN)
    (plan if tour is None else plan["tours"][tour]).update(change)
    with pytest.raises(AssertionError, match=complaint):
        validate(SITE, plan, 2)


def brute_force(matrix, service, robots, least, most):
    best, sites = math.inf, range(len(least), len(service))
    for homes in itertools.combinations_with_replacement(range(len(least)), robots):
        if all(least[d] <= Counter(homes)[d] <= most[d] for d in range(len(least))):
            for order in itertools.permutations(sites):
                for owners in itertools.combinations_with_replacement(range(robots), len(order)):
                    costs = []
                    for robot, home in enumerate(homes):
                        own = [s for s, owner in zip(order, owners, strict=True) if owner == robot]
                        legs = itertools.pairwise([home, *own, home])
                        costs.append(sum(matrix[a][b] + service[b] for a, b in legs))
                    best = min(best, max(costs))
    return best


def test_the_exact_solver_agrees_with_brute_force():
    drawn = map(random_instance, range(200))
    small = [one for one in drawn if len(one.site["sites"]) <= 4 and one.robots <= 3]
    assert len(small) >= 50
    for site, robots, options in small:
        problem = numbers(site, robots, **options)
        assert solve(*problem) == pytest.approx(brute_force(*problem))
