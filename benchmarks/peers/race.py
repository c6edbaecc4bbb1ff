"""What a peer is given, and the record of what it finds.

A peer's clock starts once it has the cost matrix and a first plan: the cycle cover, shortened
and balanced. Our own clock includes all of its work. No peer's choices depend on its time limit, so
one run answers for shorter limits too.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from benchmarks.cases import Case
from benchmarks.peers.start import Routes, rebalanced
from benchmarks.referee import Referee, Tour
from inspection_planner import Robot, SiteGraph, plan

# The peers take whole numbers. The cover's longest tour is this many.
_UNITS = 1e8
_HOUSING_STEPS = 50_000


@dataclass(frozen=True)
class Find:
    """A plan that was the best so far, `seconds` into the run."""

    seconds: float
    cost: float
    routes: Routes


class Race:
    """One peer's run. `matrix` has half of a site's inspection on each arc that touches it."""

    def __init__(self, case: Case, graph: SiteGraph, referee: Referee, seconds: float) -> None:
        start = plan(graph, _fleet(case, graph), improve=False, threads=1)
        self._case, self._referee, self._seconds = case, referee, seconds
        self.depots = len(graph.depots)
        self.homes = [referee.number[tour.depot] for tour in start.tours]
        self._service = np.array([0.0] * self.depots + list(referee.inspection.values()))
        self.unit = start.max_cost / _UNITS
        costs = referee.travel + self._service[:, None] / 2
        costs += self._service / 2
        costs /= self.unit
        self.matrix = np.rint(costs, out=costs).astype(np.int64)
        np.fill_diagonal(self.matrix, 0)
        routes = [[referee.number[site] for site in tour.sites] for tour in start.tours]
        routes = min(routes, rebalanced(self.matrix, self.homes, routes), key=self._longest)
        self.finds = [Find(0.0, self._longest(routes), routes)]
        self.begin()

    def begin(self) -> None:
        """Start the clock anew. A peer calls this once it has loaded the matrix."""
        self._began = time.monotonic()

    @property
    def elapsed(self) -> float:
        """The seconds on the clock."""
        return time.monotonic() - self._began

    @property
    def left(self) -> float:
        """The seconds that remain: none once a proven optimum is met."""
        solved = self._case.solved_by(self.finds[-1].cost)
        return 0.0 if solved else max(0.0, self._seconds - self.elapsed)

    @property
    def best(self) -> int:
        """The best plan's longest tour, in the units of `matrix`."""
        return round(self.finds[-1].cost / self.unit)

    def offer(self, longest: int, read: Callable[[], Routes]) -> None:
        """Keep a plan if it is the best so far. Its routes are read only if it may be."""
        if longest < self.best:
            seconds, routes = self.elapsed, read()
            if (cost := self._longest(routes)) < self.finds[-1].cost:
                self.finds.append(Find(seconds, cost, routes))

    def tours(self, find: Find) -> list[Tour]:
        """Return a find as the referee takes it."""
        names = self._referee.names
        return [
            {"depot": names[home], "sites": [names[site] for site in route]}
            for home, route in zip(self.homes, find.routes, strict=True)
        ]

    def _longest(self, routes: Routes) -> float:
        travel = self._referee.travel
        return max(
            float(travel[[home, *route], [*route, home]].sum() + self._service[route].sum())
            for home, route in zip(self.homes, routes, strict=True)
        )


def _fleet(case: Case, graph: SiteGraph) -> int | list[Robot]:
    """A peer cannot move a robot to another depot, so where there is a choice it is given ours."""
    if len(graph.depots) == 1 or sum(depot.capacity for depot in graph.depots) == case.robots:
        return case.robots
    ours = plan(graph, case.robots, iterations=_HOUSING_STEPS, threads=1)
    return [Robot(depot=tour.depot) for tour in ours.tours]
