"""Each cheap bound is true, and tight where its argument says it should be."""

import math
import random

from hypothesis import assume, given, settings

from inspection_planner.bounds import cheap, lower_bound
from inspection_planner.cover.forest import roots
from inspection_planner.cover.step1_spanning_forest import rooted_spanning_forest
from inspection_planner.cover.step2_merging import best_merge
from support.costs import on_a_line, papers_problem, random_housing, scattered, star, typed
from support.exact import numbers, solve
from support.instances import instances


@settings(max_examples=100, deadline=None, derandomize=True, database=None)
@given(instances())
def test_no_bound_exceeds_the_optimum(instance):
    problem = numbers(instance.site, instance.robots, **instance.options)
    best = solve(*problem)
    assume(best < math.inf)
    assert 0 <= lower_bound(*typed(*problem)) <= best * (1 + 1e-9)


def test_the_bounds_hold_for_any_housing():
    rng = random.Random(0)
    for seed in range(150):
        problem = (*scattered(seed, 3, 5, 3)[:2], *random_housing(rng, 3))
        assert lower_bound(*typed(*problem)) <= solve(*problem)


def test_the_round_trip_counts_inspection_and_ignores_a_closed_depot():
    matrix = on_a_line([0, 9], [10], 1)[0]
    assert cheap.round_trip_bound(*typed(matrix, [0, 0, 3], 1, [0, 0], [1, 0])) == 23


def test_two_of_three_far_sites_share_one_of_two_robots():
    assert cheap.pair_bound(*typed(*star([0], [5, 1, 5, 5], 2))) == 20


def test_the_pair_bound_of_a_huge_fleet_is_weaker_but_true(monkeypatch):
    problem = typed(*on_a_line([0, 10], [1, 9], 2)[:2], 1, [0, 0], [1, 1])
    assert cheap.pair_bound(*problem) == 18
    monkeypatch.setattr(cheap, "_MOST_TRIPLES", 0)
    assert cheap.pair_bound(*problem) == 10


def test_the_forest_bound_is_tight_on_a_ring_with_inspection():
    matrix = [[min((a - b) % 8, (b - a) % 8) for b in range(8)] for a in range(8)]
    assert lower_bound(*typed(matrix, [0] + [30] * 7, 1, [1], [1])) == 8 + 7 * 30


def test_halved_round_trips_would_overshoot_on_a_one_way_ring():
    """Their forest weighs 7 × 4, yet one lap costs 8."""
    matrix = [[(b - a) % 8 for b in range(8)] for a in range(8)]
    assert cheap.forest_bound(*typed(*papers_problem(matrix, 1, 1))) == 8


def test_inspections_cannot_be_shared_in_fractions():
    matrix, _, *fleet = on_a_line([0], [1] * 5, 2)
    assert lower_bound(*typed(matrix, [0] + [10] * 5, *fleet)) == 32


def test_the_spanning_tree_over_k_is_no_bound():
    """It would give 50, as no robot has to drive between the depots."""
    assert lower_bound(*typed(*on_a_line([0, 100], [1], 2))) == 2


def test_a_lambda_that_fails_for_one_forest_is_no_bound():
    """F* unmerged fails at λ = 3, above the optimum of 2.02."""
    costs, housing = typed(*star([0] + [0.01] * 10, [1] * 11, 11))
    forest = rooted_spanning_forest(costs, tuple(range(11)))
    trees = {depot: forest.weight[roots(forest.parent) == depot].sum() for depot in range(11)}
    assert best_merge(trees, [], 3, 0)[0] > housing.robots
    assert 2 <= lower_bound(costs, housing) <= 2.02
