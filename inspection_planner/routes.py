"""From each robot's order of stops to the plan: routes over real edges, with their totals."""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from inspection_planner.model.costs import Cycle
from inspection_planner.model.plan import Plan, Tour, gap
from inspection_planner.problem import Problem, Worker


def write_plan(problem: Problem, cycles: Sequence[Cycle], bound: float, cover_cost: float) -> Plan:
    """Return the plan in which each worker drives its cycle."""
    tours = tuple(_tour(problem, *pair) for pair in zip(problem.workers, cycles, strict=True))
    longest = max(tour.cost for tour in tours)
    return Plan(
        plan_id=hashlib.sha256(repr(tours).encode()).hexdigest()[:12],
        frame_id=problem.graph.frame_id,
        objective=problem.options.objective,
        max_cost=longest,
        lower_bound=_settled(bound, longest),
        cycle_cover_cost=_settled(cover_cost, longest),
        optimal=gap(longest, bound) == 0,
        tours=tours,
    )


def _settled(cost: float, longest: float) -> float:
    """Return `longest` if `cost` is the same sum, taken in another order."""
    return longest if gap(cost, longest) == gap(longest, cost) == 0 else cost


def _tour(problem: Problem, worker: Worker, cycle: Cycle) -> Tour:
    route = [cycle.depot]
    for source, target in pairwise([cycle.depot, *cycle.sites, cycle.depot]):
        route += worker.travel.path(source, target)
    steps = worker.travel.steps(np.array(route))
    time = float(steps.time.sum() + problem.inspection_times[list(cycle.sites)].sum())
    energy = float(steps.energy.sum())
    vertices = problem.network.vertices
    return Tour(
        robot=worker.name,
        depot=vertices[cycle.depot].name,
        sites=tuple(vertices[site].name for site in cycle.sites),
        route=tuple(vertices[vertex].name for vertex in route),
        cost=worker.drive.time_weight * time + worker.drive.energy_weight * energy,
        length=float(steps.length.sum()),
        time=time,
        energy=energy,
        start=vertices[cycle.depot].position,
        recharges=(),
        lowest_charge=None,
        timetable=(),
    )
