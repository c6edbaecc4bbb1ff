"""The table fits a terminal and never claims more than is proved."""

from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspection_planner import Plan, Sizing, Tour, Trial, load_plan
from inspection_planner.report.table import plan_table, sizing_table, sizing_verdict

PLAN = load_plan(Path(__file__).parents[1] / "formats" / "version_1" / "plan.json")


def table(cost=110.0, bound=100.0, objective="time", robot="robot_0", depot="west"):
    figures = cost, cost / 5, cost, cost * 2
    route = depot, "a", "b", depot
    tour = Tour(robot, depot, ("a", "b"), route, *figures, (0, 0, 0), (), None, ())
    plan = Plan(
        plan_id="p",
        frame_id="map",
        objective=objective,
        max_cost=cost,
        lower_bound=bound,
        cycle_cover_cost=cost,
        optimal=cost == bound,
        tours=(tour,),
    )
    return plan_table(plan).splitlines()


def test_a_row_a_tour_and_then_the_proof():
    assert table() == [
        "Robot    Depot  Sites  Length (m)  Time (s)  Energy (J)",
        "robot_0  west       2        22.0     110.0       220.0",
        "",
        "Longest tour  110.0 s (1 min 50 s)",
        "Lower bound   100.0 s",
        "Gap           10.0% above the bound",
    ]


@pytest.mark.parametrize(
    ("bound", "words"), [(110.0, "proved optimal"), (109.999, "0.1% above"), (0.0, "unknown")]
)
def test_only_a_proof_shows_no_gap(bound, words):
    assert words in table(bound=bound)[-1]


@given(st.floats(0, 1e20), st.sampled_from(["time", "energy", "weighted"]), st.integers(1, 200))
def test_long_names_and_large_figures_fit_80_columns(cost, objective, letters):
    lines = table(cost, cost, objective, "r" * letters + "17", "d" * letters)
    assert max(map(len, lines)) <= 80
    assert lines[1].split()[0].endswith("17")


def test_batteries_the_timetable_and_skipped_sites():
    assert plan_table(PLAN, timetable=True).splitlines()[4:] == [
        "Robot  Recharges  Lowest charge (J)",
        "ant            1                9.0",
        "",
        "Robot  Place  Task      Arrival (s)  Departure (s)",
        "ant    west   recharge          1.5            4.6",
        "ant    j1     inspect           8.1           38.1",
        "ant    west   finish           46.1              -",
        "bee    j2     inspect           4.0           14.0",
        "bee    east   finish           18.0              -",
        "",
        "Longest tour  46.1 s",
        "Lower bound   40.0 s",
        "Gap           15.3% above the bound",
        "Skipped sites island",
    ]


def test_a_battery_emptied_but_for_rounding_shows_0():
    plan = replace(PLAN, tours=(replace(PLAN.tours[0], lowest_charge=-1e-14),))
    assert plan_table(plan).splitlines()[4].split() == ["ant", "1", "0.0"]


def test_a_sizing_tells_a_proof_from_a_miss():
    rows = (1, None, None, False, True), (2, 55, 45, False, False), (3, 46.1, 40, True, False)
    trials = tuple(Trial(*row) for row in rows)
    lines = sizing_table(Sizing(50, 3, False, trials, PLAN)).splitlines()
    assert [" ".join(line.split()) for line in lines[1:4]] == [
        "1 - - proved impossible",
        "2 55.0 45.0 no plan found",
        "3 46.1 40.0 met",
    ]
    assert "not proved impossible" in " ".join(lines[5:])
    assert "not proved impossible" in sizing_verdict(Sizing(50, None, False, trials[:2], None))
