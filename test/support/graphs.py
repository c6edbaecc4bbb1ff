"""A few named graphs that many tests share."""

import random

from inspection_planner import Depot, Edge, Site, SiteGraph, plan
from inspection_planner.formats.plan_file import plan_to_data
from inspection_planner.formats.site_file import graph_to_data
from support.validator import validate


def line(depots, sites, **extras):
    """Depots d0, d1, … and sites s0, s1, … at these places on the x axis, with no edges."""
    return SiteGraph(
        [Depot(f"d{number}", (x, 0)) for number, x in enumerate(depots)],
        [Site(f"s{number}", (x, 0)) for number, x in enumerate(sites)],
        **extras,
    )


def scatter(sites, depots=1, seed=0):
    """Random points in a square of 100 m, with no edges."""
    rng = random.Random(seed)
    points = [(rng.uniform(0, 100), rng.uniform(0, 100)) for _ in range(depots + sites)]
    return SiteGraph(
        [Depot(f"d{number}", point) for number, point in enumerate(points[:depots])],
        [Site(f"s{number}", point) for number, point in enumerate(points[depots:])],
    )


def grid(side, one_way_rows=False):
    """A square of unit edges with a depot in one corner. One-way rows alternate in direction."""
    points = [(x, y) for y in range(side) for x in range(side)]
    edges = [Edge(f"{x},{y - 1}", f"{x},{y}") for x, y in points if y]
    for x, y in points:
        if x:
            ends = [f"{x - 1},{y}", f"{x},{y}"][:: -1 if y % 2 else 1]
            edges.append(Edge(*ends, one_way=one_way_rows))
    sites = [Site(f"{x},{y}", (x, y)) for x, y in points[1:]]
    return SiteGraph([Depot("0,0", (0, 0))], sites, edges=edges)


def checked_plan(graph, robots, **options):
    """Plan repeatably for equal robots, and pass the plan through the independent validator."""
    options = {"iterations": 2000, "threads": 1} | options
    result = plan(graph, robots, **options)
    validate(graph_to_data(graph), plan_to_data(result), robots, **options)
    return result
