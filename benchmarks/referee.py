"""Checks and measures any solver's tours against a JSON site file. It imports no planner code."""

from __future__ import annotations

import json
import math
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra
from scipy.spatial.distance import cdist

#: A `depot`, the `sites` in order and, if the solver gives one, the `route`.
Tour = Mapping[str, Any]


class InvalidPlanError(Exception):
    """A plan breaks a rule, or is not as short as its solver says."""


class Referee:
    """The rules of one site file, with time as the objective. Depots are numbered first."""

    def __init__(self, file: Path) -> None:
        site = json.loads(file.read_text(encoding="utf-8"))
        vertices = [v for part in ("depots", "sites", "junctions") for v in site.get(part, [])]
        self.names: list[str] = [vertex["name"] for vertex in vertices]
        self.number = {name: number for number, name in enumerate(self.names)}
        self.capacities = {depot["name"]: depot.get("capacity", 0) for depot in site["depots"]}
        self.inspection = {s["name"]: s.get("inspection_time", 0.0) for s in site["sites"]}
        self._points = {vertex["name"]: _point(vertex["position"]) for vertex in vertices}
        self._speed = float(site.get("speed", 1.0))
        self._arcs: dict[tuple[str, str], float] = {}
        for edge in site.get("edges", []):
            ends = edge["source"], edge["target"]
            length = edge.get("length", math.dist(*(self._points[end] for end in ends)))
            time = edge.get("time", length / self._speed)
            for arc in [ends] if edge.get("one_way") else [ends, ends[::-1]]:
                self._arcs[arc] = min(time, self._arcs.get(arc, math.inf))

    @cached_property
    def travel(self) -> NDArray[np.float64]:
        """The least travel time between any two depots or sites."""
        stops = len(self.capacities) + len(self.inspection)
        if not self._arcs:
            points = np.array(list(self._points.values())[:stops]) / self._speed
            return np.asarray(cdist(points, points))
        ends = np.array([[self.number[end] for end in arc] for arc in self._arcs], np.int32).T
        arcs = csr_matrix((list(self._arcs.values()), tuple(ends)), shape=(len(self.names),) * 2)
        return np.asarray(dijkstra(arcs, indices=range(stops))[:, :stops])

    def longest(self, tours: Sequence[Tour], robots: int, claimed: float) -> float:
        """Return the longest tour, summed in double precision, or raise InvalidPlanError."""
        _require(len(tours) == robots, f"{len(tours)} tours for {robots} robots")
        seen = Counter(site for tour in tours for site in tour["sites"])
        due = Counter(list(self.inspection))
        _require(seen == due, f"sites missed: {list(due - seen)}; extra: {list(seen - due)}")
        housed = Counter(tour["depot"] for tour in tours)
        for depot, capacity in self.capacities.items():
            count = housed.pop(depot, 0)
            _require(count <= (capacity or robots), f"{depot} is over capacity")
            _require(count > 0 or robots < len(self.capacities), f"{depot} has no robot")
        _require(not housed, f"not depots: {list(housed)}")
        longest = max(map(self._time, tours))
        _require(math.isclose(longest, claimed), f"the longest tour is {longest}, not {claimed}")
        return longest

    def _time(self, tour: Tour) -> float:
        depot, sites, route = tour["depot"], tour["sites"], tour.get("route")
        if route is None:
            legs = [self._leg(*ends) for ends in pairwise([depot, *sites, depot])]
        else:
            _require(route[0] == route[-1] == depot, f"a route is not rooted at {depot}")
            ahead = iter(route)
            _require(all(site in ahead for site in sites), "a route does not pass its sites")
            legs = [self._step(*ends) for ends in pairwise(route)]
        return math.fsum([*legs, *(self.inspection[site] for site in sites)])

    def _leg(self, source: str, target: str) -> float:
        if not self._arcs:
            return self._step(source, target)
        return float(self.travel[self.number[source], self.number[target]])

    def _step(self, source: str, target: str) -> float:
        if not self._arcs:
            return math.dist(self._points[source], self._points[target]) / self._speed
        _require((source, target) in self._arcs, f"no edge leads from {source} to {target}")
        return self._arcs[source, target]


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InvalidPlanError(complaint)


def _point(position: Any) -> list[float]:
    if isinstance(position, dict):
        return [position.get(axis, 0.0) for axis in "xyz"]
    return [*position, 0.0][:3]
