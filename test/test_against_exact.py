"""`plan()` against an exact solver, on seeded small instances."""

import math
from typing import NamedTuple

import pytest

import inspection_planner
from inspection_planner.formats.plan_file import plan_to_data
from inspection_planner.formats.site_file import graph_from_data
from inspection_planner.model.errors import ErrorCode, InputError
from support.exact import optimum
from support.instances import Instance, random_instance
from support.validator import close, validate

SEEDS = range(2200)
EPSILON = 0.1
ITERATIONS = 1000


class Run(NamedTuple):
    seed: int
    instance: Instance
    optimum: float
    plan: dict | None


def run(seed):
    site, robots, options = instance = random_instance(seed)
    graph = graph_from_data(site)
    search = {"iterations": ITERATIONS, "seed": seed, "threads": 1, "epsilon": EPSILON}
    try:
        plan = plan_to_data(inspection_planner.plan(graph, robots, **search, **options))
    except InputError as error:
        assert error.code == ErrorCode.UNREACHABLE_SITE, f"seed {seed}: {error}"
        plan = None
    return Run(seed, instance, optimum(site, robots, **options), plan)


@pytest.fixture(scope="module")
def runs():
    return [run(seed) for seed in SEEDS]


@pytest.fixture(scope="module")
def planned(runs):
    return [one for one in runs if one.plan]


def above(cost, limit):
    return cost > limit and not close(cost, limit)


def test_the_instances_hold_the_awkward_cases(planned):
    """A change to the generator must not hollow out the other tests."""
    assert len(planned) >= 2000
    kinds = {
        "the paper's problem": lambda one: one.is_papers_problem,
        "k = m": lambda one: one.robots == len(one.site["depots"]),
        "k < m": lambda one: one.robots < len(one.site["depots"]),
        "k > n": lambda one: one.robots > len(one.site["sites"]) > 0,
        "zero cost": lambda one: any(edge.get("length") == 0 for edge in one.site["edges"]),
        "one way": lambda one: any(edge.get("one_way") for edge in one.site["edges"]),
        "capacity": lambda one: any(depot.get("capacity") for depot in one.site["depots"]),
        "inspection": lambda one: any(site.get("inspection_time") for site in one.site["sites"]),
    }
    for kind, holds in kinds.items():
        assert sum(holds(one.instance) for one in planned) >= 50, kind


def test_an_instance_is_refused_exactly_when_it_has_no_plan(runs):
    assert [one.seed for one in runs if (one.plan is None) != (one.optimum == math.inf)] == []


def test_every_plan_is_feasible(planned):
    for seed, (site, robots, options), best, plan in planned:
        try:
            assert not above(best, validate(site, plan, robots, **options)), "below the optimum"
        except AssertionError as error:
            pytest.fail(f"seed {seed}: {error}")


def test_every_bound_is_true(planned):
    assert [one.seed for one in planned if above(one.plan["lower_bound"], one.optimum)] == []


def test_the_cover_is_within_the_papers_ratio(planned):
    for seed, instance, best, plan in planned:
        if instance.is_papers_problem:
            assert not above(plan["cycle_cover_cost"], (5 + EPSILON) * best), f"seed {seed}"


def test_at_least_99_in_100_plans_are_optimal(planned):
    missed = [one.seed for one in planned if above(one.plan["max_cost"], one.optimum)]
    assert len(missed) <= len(planned) / 100, missed
