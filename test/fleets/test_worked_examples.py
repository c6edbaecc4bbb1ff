"""`plan()` on missions whose answers are worked out on paper."""

import pytest

from inspection_planner import Visit
from support.fleets import replayed_plan
from support.mission import Mission
from support.validator import above
from support.worked import LIFT, TWO_ARMS, WORKED, alone, edge, layout


@pytest.mark.parametrize("name", WORKED)
def test_the_plan_is_the_one_on_paper(name):
    mission, optimum, expected = WORKED[name]
    result = replayed_plan(mission)
    assert result.max_cost == pytest.approx(optimum)
    for field, value in expected.items():
        assert getattr(result.tours[0], field) == pytest.approx(value), field


@pytest.mark.parametrize("name", WORKED)
def test_the_first_plan_can_be_driven_too(name):
    mission, optimum, _ = WORKED[name]
    result = replayed_plan(mission, improve=False)
    assert not above(result.lower_bound, optimum)
    assert result.cycle_cover_cost == pytest.approx(result.max_cost)


def test_the_timetable_holds_each_site_and_recharge():
    site = layout(s0=-4, d0=0, s1=3, inspection_time=10)
    assert replayed_plan(alone(site, battery=10, charging_power=2)).tours[0].timetable == (
        Visit("s1", 1, False, 3, 13, (3, 0, 0)),
        Visit("d0", 2, True, 16, 19, (0, 0, 0)),
        Visit("s0", 3, False, 23, 33, (-4, 0, 0)),
    )


@pytest.mark.parametrize("recharge", [True, False])
def test_a_tour_mixes_fast_and_frugal_ways(recharge):
    """Up by the lift and back the long way takes 5 s and 14 J."""
    result = replayed_plan(alone(LIFT, {"recharge": recharge}, battery=14))
    assert (result.max_cost, result.tours[0].energy) == (5, 14)


def test_the_bound_allows_for_a_way_that_is_neither_fastest_nor_most_frugal():
    """Of three ways there, only the middle one and the frugal one fit the battery."""
    ways = [edge("d0", "s0", time=t, energy=e, one_way=True) for t, e in ((1, 9), (2, 5), (9, 1))]
    site = layout([*ways, edge("s0", "d0", time=1, energy=1, one_way=True)], d0=0, s0=1)
    assert not above(replayed_plan(alone(site, battery=6)).lower_bound, 3)


def test_a_full_depot_sends_a_robot_to_the_next():
    site = layout(d0=0, j0=8, d1=10)
    site["depots"][1]["capacity"] = 1
    robots = [{"name": "ant", "at": "j0"}, {"name": "bee", "depot": "d1"}]
    assert [tour.depot for tour in replayed_plan(Mission(site, robots, {})).tours] == ["d0", "d1"]


def test_a_flat_robot_stays_in_its_depot_while_another_works():
    robots = [{"name": "ant", "battery": 10, "reserve": 5, "charge": 2}, {"name": "bee"}]
    flat, other = replayed_plan(Mission(TWO_ARMS, robots, {"recharge": False})).tours
    assert (flat.route, flat.lowest_charge, other.cost) == (("d0",), 2, 14)


@pytest.mark.parametrize("place", [{}, {"at": "d0"}, {"at": "d1", "depot": "d0"}])
def test_a_flat_robot_charges_first_even_if_driving_takes_no_energy(place):
    flat = {"battery": 10, "reserve": 5, "charge": 2, "charging_power": 1, "energy_per_metre": 0}
    (tour,) = replayed_plan(alone(layout(d0=0, s0=2, d1=4), **flat, **place)).tours
    assert (tour.recharges, tour.time) == ((0,), 8 + 4)


def test_sites_beyond_the_battery_or_the_edges_are_listed():
    site = layout([("s0", "d0"), ("d0", "s1")], s0=-4, d0=0, s1=3, s2=1)
    result = replayed_plan(alone(site, {"skip_unreachable": True}, battery=7))
    assert (sorted(result.skipped_sites), result.max_cost) == (["s0", "s2"], 6)


@pytest.mark.parametrize("owners", [("ant", "bee"), ("bee", "ant")])
def test_of_two_equal_plans_the_previous_one_stands(owners):
    previous = {owners[0]: ("d0", ["s0"]), owners[1]: ("d0", ["s1"])}
    result = replayed_plan(
        Mission(TWO_ARMS, [{"name": "ant"}, {"name": "bee"}], {"previous": previous})
    )
    assert {tour.robot: (tour.depot, list(tour.sites)) for tour in result.tours} == previous


def test_a_site_changes_hands_where_that_gains():
    previous = {"ant": ("d0", ["s0", "s1"]), "bee": ("d0", [])}
    mission = Mission(TWO_ARMS, [{"name": "ant"}, {"name": "bee"}], {"previous": previous})
    assert replayed_plan(mission).max_cost == 8
