"""Travel between stops: shortest paths over the real edges, or straight lines if there are none."""

from __future__ import annotations

import threading
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from inspection_planner import cores
from inspection_planner.model.costs import Floats, Ints
from inspection_planner.model.graph import Site, SiteGraph
from inspection_planner.shortest_paths import ShortestPaths

# A thread fills this many straight distances at a time.
_BATCH = 1_000_000


@dataclass(frozen=True)
class Drive:
    """How a kind of robot drives, and what a second and a joule of it cost."""

    speed: float
    energy_per_metre: float
    time_weight: float
    energy_weight: float


@dataclass(frozen=True, eq=False)
class Steps:
    """The length, time and energy of moves from one vertex to another."""

    length: Floats
    time: Floats
    energy: Floats

    def cost(self, drive: Drive) -> Floats:
        """Return what each move adds to the objective."""
        return drive.time_weight * self.time + drive.energy_weight * self.energy

    def __getitem__(self, which: Ints) -> Steps:
        return Steps(self.length[which], self.time[which], self.energy[which])


@dataclass(eq=False)
class Travel(ABC):
    """The cheapest ways between stops for one kind of robot: they cost `scale` * `matrix`."""

    matrix: Floats
    scale: float
    symmetric: bool
    weights: Floats  # what `matrix` adds up: a weight for each arc, or for a straight metre

    def floor(self, other: Travel) -> float:
        """Return a factor such that no way costs less than it times `other.matrix`."""
        used = other.weights > 0
        ratios = self.weights[used] / other.weights[used]
        return self.scale * (float(ratios.min()) if used.any() else 1.0)

    @abstractmethod
    def path(self, source: int, target: int) -> list[int]:
        """Return the vertices after `source` on the way to `target`."""

    @abstractmethod
    def steps(self, route: Ints) -> Steps:
        """Return the moves between consecutive vertices of a route."""


class Network:
    """A site graph as arrays. It hands out a `Travel` for each kind of robot.

    Kinds whose costs differ by a factor alone, as with speed, share one matrix.
    """

    def __init__(
        self, graph: SiteGraph, threads: int | None = None, cancel: threading.Event | None = None
    ) -> None:
        self._threads = threads or len(cores.allowed())
        self._cancel = cancel or threading.Event()
        self.stops = len(graph.depots) + len(graph.sites)
        self.sites = _near_together(graph.sites)
        self.vertices = (*graph.depots, *self.sites, *graph.junctions)
        self.index = {vertex.name: number for number, vertex in enumerate(self.vertices)}
        self.positions = np.array([vertex.position for vertex in self.vertices], float)
        ends = [(self.index[edge.source], self.index[edge.target]) for edge in graph.edges]
        given = [(edge.length, edge.time, edge.energy) for edge in graph.edges]
        forward = np.array(ends, np.int64).reshape(-1, 2)
        costs = np.array(given, float).reshape(-1, 3)
        two_way = np.array([not edge.one_way for edge in graph.edges], bool)
        self._sources, self._targets = np.vstack([forward, forward[two_way, ::-1]]).T
        self._given = np.vstack([costs, costs[two_way]])  # NaN where a cost is to be derived
        self._travels: dict[Drive, Travel] = {}
        self._paths: list[ShortestPaths] = []
        self._distances: Floats | None = None

    def travel(self, drive: Drive) -> Travel:
        """Return how this kind of robot gets about."""
        if drive not in self._travels:
            on_edges = len(self._sources) > 0
            self._travels[drive] = self._on_edges(drive) if on_edges else self._straight(drive)
        return self._travels[drive]

    def cheapest(self, travels: Sequence[Travel]) -> tuple[Floats, float]:
        """Return a matrix and a scale above 0 that no way of these `travels` costs less than."""
        base = travels[0]
        scale = min(travel.floor(base) for travel in set(travels))
        if scale > 0:
            return base.matrix, scale
        return np.where(np.isfinite(base.matrix), 0.0, np.inf), 1.0

    def derive(self, drive: Drive, sources: Ints, targets: Ints, given: Floats) -> Steps:
        """Return the moves from `sources` to `targets`, filling in what `given` leaves at NaN."""
        offsets = self.positions[targets] - self.positions[sources]

        def given_or(column: int, derived: Floats) -> Floats:
            return np.where(np.isnan(given[:, column]), derived, given[:, column])

        length = given_or(0, np.linalg.norm(offsets, axis=1))
        time = given_or(1, length / drive.speed)
        return Steps(length, time, given_or(2, length * drive.energy_per_metre))

    def _straight(self, drive: Drive) -> Travel:
        if self._distances is None:
            self._distances = _distances(self.positions[: self.stops], self._threads)
        scale = drive.time_weight / drive.speed + drive.energy_weight * drive.energy_per_metre
        return _Straight(self._distances, scale, True, np.ones(1), self, drive)

    def _on_edges(self, drive: Drive) -> Travel:
        count = len(self.positions)
        steps = self.derive(drive, self._sources, self._targets, self._given)
        cost, keys = steps.cost(drive), self._sources * count + self._targets
        # Of parallel edges only the cheapest is ever driven, and a loop never is.
        order = np.lexsort((steps.length, steps.time, steps.energy, cost, keys))
        order = order[self._sources[order] != self._targets[order]]
        keys, first = np.unique(keys[order], return_index=True)
        arcs = order[first]
        for paths in self._paths:
            if (scale := proportion(cost[arcs], paths.weights)) is not None:
                break
        else:
            paths, scale = ShortestPaths(keys, cost[arcs], count, self.stops, self._cancel), 1.0
            self._paths.append(paths)
        return _OnEdges(paths.matrix, scale, paths.symmetric, paths.weights, paths, steps[arcs])


def _near_together(sites: Sequence[Site]) -> list[Site]:
    """Order sites as a k-d tree does, so that the costs between near ones are near in memory."""
    if not sites:
        return []
    return [sites[i] for i in KDTree([site.position for site in sites], leafsize=8).indices]


def _distances(points: Floats, threads: int) -> Floats:
    """Return the straight distances between `points`, on several threads if there are many."""
    matrix = np.empty((len(points), len(points)))
    rows = max(1, _BATCH // len(points))

    def fill(first: int) -> None:
        cdist(points[first : first + rows], points, out=matrix[first : first + rows])

    if rows >= len(points):
        fill(0)
    else:
        with cores.thread_pool(threads) as pool:
            list(pool.map(fill, range(0, len(points), rows)))
    return matrix


def proportion(values: Floats, base: Floats) -> float | None:
    """Return the factor above 0 that turns `base` into `values`, if there is one."""
    factor = float(values.sum() / base.sum()) if base.any() else 1.0
    fits = factor > 0 and np.allclose(values, factor * base, rtol=1e-13, atol=0)
    return factor if fits else None


@dataclass(eq=False)
class _OnEdges(Travel):
    paths: ShortestPaths
    arcs: Steps

    def path(self, source: int, target: int) -> list[int]:
        return self.paths.path(source, target)

    def steps(self, route: Ints) -> Steps:
        keys = route[:-1] * self.paths.vertices + route[1:]
        return self.arcs[np.searchsorted(self.paths.keys, keys)]


@dataclass(eq=False)
class _Straight(Travel):
    network: Network
    drive: Drive

    def path(self, source: int, target: int) -> list[int]:
        return [] if source == target else [target]

    def steps(self, route: Ints) -> Steps:
        nothing_given = np.full((len(route) - 1, 3), np.nan)
        return self.network.derive(self.drive, route[:-1], route[1:], nothing_given)
