"""The JSON form of a plan, which outside programs read."""

import json

from inspection_planner import Plan, Tour
from inspection_planner.formats.plan_file import plan_to_data, plan_to_json


def test_json_has_the_fields_of_the_message_in_order():
    tour = Tour("robot_0", "west", ("jé",), ("west", "jé", "west"), 44.0, 14.0, 44.0, 14.0)
    costs = {"max_cost": 44.0, "lower_bound": 40.0, "cycle_cover_cost": 50.0}
    plan = Plan(
        plan_id="p", frame_id="map", objective="time", optimal=False, tours=(tour,), **costs
    )
    data = plan_to_data(plan)
    assert list(data)[:7] == ["format_version", "plan_id", "frame_id", "objective", *costs]
    assert list(data["tours"][0])[:5] == ["robot", "depot", "sites", "route", "cost"]
    assert data["tours"][0]["route"] == ["west", "jé", "west"]
    assert json.loads(plan_to_json(plan).encode("ascii")) == data
