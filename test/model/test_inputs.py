"""Every bad value is refused where it is given, by an error that names it."""

import math

import pytest

from inspection_planner import Depot, Edge, ErrorCode, InputError, Options, Robot, Site, SiteGraph
from inspection_planner.model.fleet import named_fleet
from support.graphs import line

DEPOT = Depot("west", (0, 0))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: Site("", (0, 0)), "name of a site is empty"),
        (lambda: Site("a\0b", (0, 0)), "cannot be printed"),
        (lambda: Site("a", (0,)), "position of site 'a' must be 2 or 3 numbers"),
        (lambda: Site("a", (0, math.nan)), "position of site 'a' must be finite"),
        (lambda: Site("a", (0, 10**400)), "must be finite"),
        (lambda: Site("a", (0, 0), -1), "inspection_time of site 'a' must not be negative"),
        (lambda: Depot("a", (0, 0), 1.5), "capacity of depot 'a' must be a whole number"),
        (lambda: Edge("a", "b", time=math.inf), "time of the edge from 'a' to 'b' must be finite"),
        (lambda: Edge("a", "b", length=True), "must be a number"),
        (lambda: SiteGraph([DEPOT], [Site("west", (1, 0))]), "'west' is used twice"),
        (lambda: SiteGraph([DEPOT], edges=[Edge("west", "wset")]), "did you mean 'west'"),
        (lambda: SiteGraph([DEPOT], speed=0), "speed must be above 0"),
        (lambda: SiteGraph([DEPOT], [DEPOT]), "sites must hold Site objects"),
    ],
)
def test_a_bad_graph_is_refused(make, words):
    with pytest.raises(InputError, match=words) as caught:
        make()
    assert caught.value.code == ErrorCode.INVALID_GRAPH


@pytest.mark.parametrize(
    ("robots", "words"),
    [
        (0, "number of robots must be from 1"),
        ([], "number of robots must be from 1"),
        ("3", "must be a whole number"),
        (["a", "a"], "2 robots are named 'a'"),
        (["robot_1", Robot()], "2 robots are named 'robot_1'"),
        *[([name], "cannot be part of a topic") for name in ("1st", "a b", "a/b", "é", "a__b")],
    ],
)
def test_a_bad_fleet_is_refused(robots, words):
    with pytest.raises(InputError, match=words) as caught:
        named_fleet(robots)
    assert caught.value.code == ErrorCode.INVALID_FLEET


@pytest.mark.parametrize(
    "option",
    [
        {"time_limit": -1},
        {"time_limit": math.nan},
        {"iterations": -1},
        {"seed": 0.5},
        {"threads": 0},
        {"objective": "tiem"},
        {"epsilon": 1},
        {"time_weight": 0, "energy_weight": 0, "objective": "weighted"},
    ],
)
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(InputError, match=next(iter(option))) as caught:
        Options(**option)
    assert caught.value.code == ErrorCode.INVALID_OPTION


def test_a_site_made_a_depot_is_no_longer_inspected():
    graph = line([0], [1, 2]).with_depots(["s1", "d0"])
    assert [depot.name for depot in graph.depots] == ["d0", "s1"]
    assert [site.name for site in graph.sites] == ["s0"]
