"""The table fits a terminal and never claims more than is proved."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from inspection_planner import Plan, Tour
from inspection_planner.report.table import plan_table


def table(cost=110.0, bound=100.0, objective="time", robot="robot_0", depot="west"):
    tour = Tour(robot, depot, ("a", "b"), (depot, "a", "b", depot), cost, cost / 5, cost, cost * 2)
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
