"""The replanning benchmark puts the robots where the plan has them, and runs from end to end."""

import importlib
import re
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from inspection_planner import Plan, Robot, Tour, Visit, plan, truss
from inspection_planner.formats.site_file import graph_from_data
from support.worked import CHAIN

# 10 m to each site, at 1 m/s, and 5 s there.
TIMETABLE = (Visit("s0", 1, False, 10, 15, (10, 0, 0)), Visit("s1", 2, False, 25, 30, (20, 0, 0)))
ROUTE = ("d0", "s0", "s1", "s0", "d0")
TOUR = Tour("ant", "d0", ("s0", "s1"), ROUTE, 50, 40, 50, 40, (0, 0, 0), (), None, TIMETABLE)
FIGURES = {"max_cost": 50, "lower_bound": 50, "cycle_cover_cost": 50, "optimal": True}
PLAN = Plan(plan_id="first", frame_id="map", objective="time", tours=(TOUR,), **FIGURES)


@pytest.fixture
def replan(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).resolve().parents[2])
    # pytest knows this folder of tests by the same name.
    monkeypatch.delitem(sys.modules, "benchmarks", raising=False)
    return importlib.import_module("benchmarks.replan")


@pytest.mark.parametrize(
    ("moment", "place", "done"),
    [
        (0, {"at": "d0"}, []),
        (4, {"at": "d0", "towards": "s0", "fraction": 0.4}, []),
        (12, {"at": "s0"}, []),
        (20, {"at": "s0", "towards": "s1", "fraction": 0.5}, ["s0"]),
        (42, {"at": "s0", "towards": "d0", "fraction": 0.2}, ["s0", "s1"]),
        (60, {"at": "d0"}, ["s0", "s1"]),
    ],
)
def test_the_state_follows_the_timetable(replan, moment, place, done):
    assert replan.robot_at(graph_from_data(CHAIN), TOUR, moment) == Robot("ant", "d0", **place)
    assert replan.sites_done(PLAN, moment) == done


def test_a_failed_robots_sites_do_not_count_as_moved(replan):
    def shared(**sites):
        return replace(PLAN, tours=[replace(TOUR, robot=r, sites=s) for r, s in sites.items()])

    assert (
        replan.sites_moved(shared(ant="ab", bee="cd", cat="ef"), shared(ant="ace", bee="df")) == 1
    )


@pytest.mark.parametrize("share", [0.2, 0.5, 0.9])
def test_with_no_failure_a_replan_ends_no_later(replan, share):
    graph, search = truss(sites=60), {"iterations": 1000, "threads": 1}
    first = plan(graph, 4, **search)
    moment = share * first.max_cost
    robots = [replan.robot_at(graph, tour, moment) for tour in first.tours]
    done = replan.sites_done(first, moment)
    second = plan(graph, robots, done_sites=done, previous=first, **search)
    # An inspection under way starts again.
    assert moment + second.max_cost <= first.max_cost + graph.sites[0].inspection_time + 1e-6


def test_it_reports_each_failure(replan, monkeypatch, capsys):
    arguments = "--sites 50 --robots 3 --quick 0.02 --long 0.1 --moments 0.2 0.6 --repeats 1"
    monkeypatch.setattr(sys, "argv", ["replan", *arguments.split()])
    replan.main()
    report = capsys.readouterr().out
    assert len(re.findall(r"\| robot_\d after [26]0% \| \d+ \| with(out)? \|", report)) == 4
    assert re.search(r"\| with \| -?\d+\.\d\d% \| -?\d+\.\d\d% \|", report)
