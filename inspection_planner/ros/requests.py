"""Between the arguments of `plan()` and a PlanCoverage request."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any

from inspection_planner.model.checks import whole
from inspection_planner.model.errors import ErrorCode, InputError
from inspection_planner.model.fleet import Robot, named_fleet
from inspection_planner.model.graph import SiteGraph
from inspection_planner.model.options import Options
from inspection_planner.ros.conversions import UNSET, from_message, to_message
from inspection_planner.srv import PlanCoverage

#: The options that are also parameters, each with the value by which a request defers to the node.
DEFERRING: Mapping[str, object] = {
    "time_limit": 0,
    "iterations": UNSET,
    "seed": UNSET,
    "threads": UNSET,
    "objective": "",
    "time_weight": UNSET,
    "energy_weight": UNSET,
    "epsilon": UNSET,
}
_SWITCHES = ("improve", "allow_empty_depots", "battery", "recharge", "skip_unreachable")
_NO_TIME = 1e-9


@dataclass(frozen=True)
class Job:
    """The checked arguments of one call of `plan()`."""

    graph: SiteGraph
    robots: tuple[Robot, ...]
    options: Options


def read_request(request: Any, parameters: Mapping[str, Any], site: SiteGraph | None) -> Job:
    """Return what a request asks for, completed by the node's parameters and its own site."""
    values = {name: getattr(request, name) for name in _SWITCHES}
    for name, deferring in DEFERRING.items():
        given = getattr(request, name)
        values[name] = parameters[name] if given == deferring else given
    return Job(_graph(request.graph, site), _fleet(request), read_options(values))


def read_options(values: Mapping[str, Any]) -> Options:
    """Return the options among `values`, where numbers stand in for None as they do in ROS."""
    options = {name: values[name] for name in (*DEFERRING, *_SWITCHES) if name in values}
    for name, none in (("iterations", UNSET), ("threads", 0), ("battery", UNSET)):
        if options.get(name) == none:
            options[name] = None
    return Options(**options)


def make_request(
    graph: SiteGraph | None, robots: int | Iterable[Robot | str], **options: Any
) -> Any:
    """Return the request for these arguments of `plan()`. None defers to the node."""
    options = {name: value for name, value in options.items() if value is not None}
    Options(**options)
    whole(options.get("seed", 0), "seed", 0, 2**63 - 1, ErrorCode.INVALID_OPTION)
    if options.get("time_limit") == 0:
        options["time_limit"] = _NO_TIME
    request = PlanCoverage.Request()
    for name, value in options.items():
        setattr(request, name, type(getattr(request, name))(value))
    request.robots = [to_message(robot) for robot in named_fleet(robots)]
    if graph is not None:
        if not graph.vertices:
            raise InputError("the graph is empty; pass None to plan the node's site_file")
        request.graph = to_message(graph)
    return request


def _graph(message: Any, site: SiteGraph | None) -> SiteGraph:
    graph = from_message(SiteGraph, message)
    if graph.vertices:
        return graph
    if site is None:
        raise InputError(
            "the request has no graph, and the node has no site_file; "
            "send a graph with at least one depot, or start the node with site_file"
        )
    for name in ("frame_id", "speed", "energy_per_metre"):
        if getattr(graph, name) not in (getattr(SiteGraph(), name), getattr(site, name)):
            raise InputError(
                f"the graph sets {name} but has no vertices, so the node's site_file would be "
                f"planned with its own {name}; leave {name} out, or send the whole graph"
            )
    return site


def _fleet(request: Any) -> tuple[Robot, ...]:
    count, listed = request.robot_count, len(request.robots)
    if not listed:
        if count < 1:
            raise InputError(
                f"there is no robot: robot_count is {count}; set it to 1 or more, or list robots",
                ErrorCode.INVALID_FLEET,
            )
        return named_fleet(count)
    if count not in (0, listed):
        raise InputError(
            f"robot_count is {count}, but robots lists {listed}; leave robot_count out",
            ErrorCode.INVALID_FLEET,
        )
    return named_fleet(from_message(Robot, robot) for robot in request.robots)
