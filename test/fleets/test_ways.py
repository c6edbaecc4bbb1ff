"""On a battery, a leg may take any way, and it matters which robot has which depot."""

from itertools import pairwise

import pytest

from inspection_planner import Robot, plan, size_fleet
from inspection_planner.formats.site_file import graph_from_data
from support.fleets import held_to_exact
from support.mission import Mission
from support.worked import alone, edge, given, layout

#: The seconds and joules of each half of three ways: fast, in between, and frugal.
_HALVES = {"j0": (5, 50), "j1": (6, 20), "j2": (50, 19)}
MIDDLE_WAY = layout(
    [
        edge(*ends, time=time, energy=energy)
        for via, (time, energy) in _HALVES.items()
        for ends in (("d0", via), (via, "s0"))
    ],
    d0=0,
    s0=10,
    j0=(5, 1),
    j1=5,
    j2=(5, -1),
)


@pytest.mark.parametrize("recharge", [True, False])
def test_a_leg_takes_a_way_between_the_fastest_and_the_most_frugal(recharge):
    (tour,) = held_to_exact(alone(MIDDLE_WAY, {"battery": 100, "recharge": recharge})).plan.tours
    assert (tour.time, tour.route) == (24, ("d0", "j1", "s0", "j1", "d0"))


def test_junctions_do_not_narrow_the_search_for_a_middle_way():
    chain = ["j1", *(f"j1_{number}" for number in range(100)), "s0"]
    dead_end = ["j2", *(f"j2_{number}" for number in range(6000))]
    edges = [one for one in MIDDLE_WAY["edges"] if (one["source"], one["target"]) != ("j1", "s0")]
    edges += [edge(*ends, time=6 / 101, energy=20 / 101) for ends in pairwise(chain)]
    places = {name: (x, 2) for x, name in enumerate([*_HALVES, *chain[1:-1], *dead_end[1:]])}
    graph = graph_from_data(layout([*edges, *pairwise(dead_end)], d0=0, s0=10, **places))
    result = plan(graph, [Robot(battery=100)], iterations=100, threads=1)
    assert result.max_cost == pytest.approx(24)


def test_the_middle_way_meets_a_deadline():
    assert held_to_exact(alone(MIDDLE_WAY, {"deadline": 30}, battery=100)).plan.priority == 1


def test_one_robot_is_enough_by_the_middle_way():
    graph = graph_from_data(MIDDLE_WAY)
    sizing = size_fleet(graph, 30, Robot(battery=100), iterations=1000, threads=1)
    assert (sizing.robots, sizing.plan.max_cost) == (1, 24)


def test_unequal_robots_swap_depots_where_that_gains():
    one_way = [edge(*ends, one_way=True) for ends in (("s3", "s5"), ("s5", "s4"), ("s4", "s3"))]
    ring = ["s4", "s2", "s1", "s0", "d1", "j0", "d0", "s3"]
    site = layout(
        [*pairwise(ring), *one_way],
        d0=(12, 6),
        d1=(11, 1),
        s0=(9, 11, 5),
        s1=(12, 11, 5),
        s2=(5, 1, 3),
        s3=(10, 6),
        s4=(6, 6, 3),
        s5=(10, 4),
        j0=(2, 1),
    )
    times = {"s0": 2, "s1": 2, "s2": 5, "s3": 5, "s5": 5}
    site = given(site, **{name: {"inspection_time": time} for name, time in times.items()})
    both = {"energy_per_metre": 1.5, "reserve": 5}
    robots = [
        {"name": "r0", "speed": 2, "battery": 65, "charging_power": 5} | both,
        {"name": "r1", "speed": 1, "battery": 76, "charging_power": 0.3} | both,
    ]
    verdict = held_to_exact(Mission(site, robots, {}), iterations=30_000)
    assert verdict.is_best
    assert verdict.plan.max_cost == pytest.approx(32.72, abs=0.005)
