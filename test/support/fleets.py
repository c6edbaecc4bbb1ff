"""Hands a mission to the planner, and replays what comes back."""

from inspection_planner import Plan, Robot, Tour, plan
from inspection_planner.formats.plan_file import plan_to_data
from inspection_planner.formats.site_file import graph_from_data
from support.replay import replay


def replayed_plan(mission, previous=None, **search):
    """Plan repeatably. `previous` is a real plan, in place of the mission's own outline of one."""
    if previous is not None:
        mission = mission.but(previous={t.robot: (t.depot, t.sites) for t in previous.tours})
    elif mission.options.get("previous") is not None:
        previous = _outlined(mission.options["previous"])
    options = {"iterations": 1000, "threads": 1} | mission.options | search | {"previous": previous}
    robots = [Robot(**robot) for robot in mission.robots]
    result = plan(graph_from_data(mission.site), robots, **options)
    replay(mission, plan_to_data(result))
    return result


def _outlined(previous):
    """A plan that says who had which depot and sites. Its figures are stale, as they may be."""
    tours = tuple(
        Tour(robot, depot, (*sites,), (depot, *sites, depot), 0, 0, 0, 0, (0, 0, 0), (), None, ())
        for robot, (depot, sites) in previous.items()
    )
    figures = {"max_cost": 0, "lower_bound": 0, "cycle_cover_cost": 0, "optimal": False}
    return Plan(plan_id="old", frame_id="map", objective="time", tours=tours, **figures)
