"""Time and memory on large trusses, and how well time limits are kept. Each run is a process."""

from __future__ import annotations

import argparse
import math
import multiprocessing
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from benchmarks.tables import table
from inspection_planner import Edge, Junction, SiteGraph, plan, truss


@dataclass(frozen=True)
class Bridge:
    """A Pratt truss with a depot for each 125 sites and a robot for each 50."""

    sites: int
    junctions: int = 0
    one_way: bool = False

    @property
    def robots(self) -> int:
        """The size of the fleet."""
        return max(2, self.sites // 50)

    def graph(self) -> SiteGraph:
        """Return the truss, with its members divided by the junctions or some of them one-way."""
        graph = truss(sites=self.sites, depots=max(1, self.sites // 125))
        if self.one_way:
            edges = [replace(e, one_way=e.source.startswith("top_left")) for e in graph.edges]
            graph = replace(graph, edges=tuple(edges))
        return _divided(graph, self.junctions) if self.junctions else graph

    def __str__(self) -> str:
        among = f" among {self.junctions:,} junctions" if self.junctions else ""
        return f"{self.sites:,} sites{among}{', some edges one-way' if self.one_way else ''}"


def _divided(graph: SiteGraph, count: int) -> SiteGraph:
    each, longer = divmod(count, len(graph.edges))
    junctions: list[Junction] = []
    edges: list[Edge] = []
    for number, edge in enumerate(graph.edges):
        ends = [graph.vertex(name).position for name in (edge.source, edge.target)]
        points = np.linspace(ends[0], ends[1], each + (number < longer) + 2)[1:-1].tolist()
        added = [Junction(f"j{number}_{place}", point) for place, point in enumerate(points)]
        names = [edge.source, *(junction.name for junction in added), edge.target]
        edges += [Edge(*pair, one_way=edge.one_way) for pair in pairwise(names)]
        junctions += added
    return replace(graph, junctions=tuple(junctions), edges=tuple(edges))


def _scipy(bridge: Bridge, _: float | None) -> Callable[[], object]:
    graph = bridge.graph()
    arcs = [(graph.index[edge.source], graph.index[edge.target]) for edge in graph.edges]
    arcs += [arc[::-1] for arc, edge in zip(arcs, graph.edges, strict=True) if not edge.one_way]
    lengths = [math.dist(*(graph.vertices[end].position for end in arc)) for arc in arcs]
    matrix = csr_matrix((lengths, tuple(np.array(arcs, np.int32).T)), (len(graph.vertices),) * 2)
    return lambda: dijkstra(matrix, indices=range(len(graph.depots) + len(graph.sites)))


def _ours(bridge: Bridge, limit: float | None) -> Callable[[], object]:
    graph = bridge.graph()
    return lambda: plan(graph, bridge.robots, time_limit=limit, improve=limit is not None)


_Task = Callable[[Bridge, float | None], Callable[[], object]]


def _timed(task: _Task, bridge: Bridge, limit: float | None) -> tuple[float, float]:
    call = task(bridge, limit)
    began = time.monotonic()
    call()
    seconds = time.monotonic() - began
    # getrusage() would count the peak of the parent process too.
    kibibytes = Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0]
    return seconds, int(kibibytes) * 1024 / 1e6


def _measure(task: _Task, bridge: Bridge, limit: float | None = None) -> tuple[float, float]:
    """Return the seconds of the call, and the peak megabytes of a process that does only that."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(_timed, task, bridge, limit).result()


def main() -> None:
    """Measure, and print Markdown tables."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scale", description=__doc__)
    add = parser.add_argument
    add("--sites", nargs="+", type=int, default=[500, 5000, 10_000], help="default: %(default)s")
    add("--junctions", type=int, default=50_000, help="added to the smallest truss; 0 for none")
    add("--one-way", action="store_true", help="also measure each truss with one-way edges")
    add("--times", nargs="*", type=float, default=[0.1, 1.0, 10.0], help="default: %(default)s")
    add("--repeats", type=int, default=3, help="of each first plan; the median is shown")
    arguments = parser.parse_args()
    bridges = [Bridge(sites) for sites in arguments.sites]
    if arguments.one_way:
        bridges += [Bridge(sites, one_way=True) for sites in arguments.sites]
    if arguments.junctions:
        bridges.append(Bridge(min(arguments.sites), arguments.junctions))

    firsts, limits = [], []
    for bridge in bridges:
        print(f"measuring {bridge}", file=sys.stderr)
        runs = [
            _measure(_scipy, bridge) + _measure(_ours, bridge) for _ in range(arguments.repeats)
        ]
        scipy, _, first, memory = np.median(runs, axis=0)
        times = f"{scipy:.2f} s", f"{first:.2f} s", f"{first / scipy:.2f}"
        firsts.append([bridge, bridge.robots, *times, f"{memory:.0f} MB"])
        for limit in arguments.times:
            seconds, memory = _measure(_ours, bridge, limit)
            late = f"no; the first plan takes {first:.2f} s" if first > limit else "no"
            kept = "yes" if seconds <= 1.1 * limit + 0.05 else late
            limits.append([bridge, f"{limit:g} s", f"{seconds:.3f} s", kept, f"{memory:.0f} MB"])
    header = ["Truss", "Robots", "scipy's Dijkstra", "First plan", "Ratio", "Peak memory"]
    print(table("First plan", header, firsts), end="")
    header = ["Truss", "Limit", "Taken", "Within 10% + 50 ms", "Peak memory"]
    print(table("Time limits", header, limits), end="")


if __name__ == "__main__":
    main()
