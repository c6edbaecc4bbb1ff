"""A graph, a fleet and options, checked against one another and turned into numbers."""

from __future__ import annotations

import threading
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from inspection_planner.housing import house
from inspection_planner.model.checks import shown, suggestion
from inspection_planner.model.costs import Floats, Housing, TravelCosts
from inspection_planner.model.errors import ErrorCode, InputError
from inspection_planner.model.fleet import Robot
from inspection_planner.model.graph import SiteGraph
from inspection_planner.model.options import Options
from inspection_planner.travel import Drive, Network, Travel


@dataclass(frozen=True, eq=False)
class Worker:
    """A robot in numbers. `depot` is None where the planner picks it."""

    name: str
    depot: int | None
    drive: Drive
    travel: Travel
    matrix: Floats
    scale: float
    service: Floats


@dataclass(frozen=True, eq=False)
class Problem:
    """What every stage of the planner works on.

    `costs` times `scale` is what the cheapest robot would pay, or less. The cover and the bounds
    take every robot to be that one, which is exact where `uniform` is true.
    """

    graph: SiteGraph
    network: Network
    options: Options
    workers: tuple[Worker, ...]
    inspection_times: Floats
    housing: Housing
    costs: TravelCosts
    scale: float
    uniform: bool


def pose_problem(
    graph: SiteGraph,
    fleet: Sequence[Robot],
    options: Options,
    cancel: threading.Event | None = None,
) -> Problem:
    """Compute the travel costs, and refuse what no plan could satisfy."""
    if not isinstance(graph, SiteGraph):
        raise InputError(f"the graph must be a SiteGraph, as load() returns, not {shown(graph)}")
    if not graph.depots:
        raise InputError("the graph has no depot; robots need at least one to start from")
    depots = [_depot_number(graph, robot) for robot in fleet]
    network = Network(graph, options.threads, cancel)
    times = np.array([0.0] * len(graph.depots) + [site.inspection_time for site in network.sites])
    service = options.weights[0] * times
    workers = []
    for robot, depot in zip(fleet, depots, strict=True):
        drive = _drive(graph, robot, options)
        travel = network.travel(drive)
        name = str(robot.name)
        workers.append(Worker(name, depot, drive, travel, travel.matrix, travel.scale, service))
    travels = [worker.travel for worker in workers]
    matrix, scale = network.cheapest(travels)
    symmetric = all(travel.symmetric for travel in travels)
    costs = TravelCosts(matrix, service / scale, len(graph.depots), symmetric)
    housing = house(graph.depots, network.sites, costs, depots, options.allow_empty_depots)
    uniform = len({worker.drive for worker in workers}) == 1
    return Problem(graph, network, options, tuple(workers), times, housing, costs, scale, uniform)


def _drive(graph: SiteGraph, robot: Robot, options: Options) -> Drive:
    speed = graph.speed if robot.speed is None else robot.speed
    energy = graph.energy_per_metre if robot.energy_per_metre is None else robot.energy_per_metre
    return Drive(speed, energy, *options.weights)


def _depot_number(graph: SiteGraph, robot: Robot) -> int | None:
    if robot.depot is None:
        return None
    number = graph.index.get(robot.depot, len(graph.depots))
    if number >= len(graph.depots):
        raise InputError(
            f"robot {robot.name!r} is housed in {shown(robot.depot)}, which is not a depot"
            + suggestion(robot.depot, (depot.name for depot in graph.depots)),
            ErrorCode.INVALID_FLEET,
        )
    return number
