"""How large to draw things, as a site graph gives its members no thickness."""

from __future__ import annotations

import math
from statistics import median

from inspection_planner.model.graph import Position, SiteGraph


def extent(graph: SiteGraph) -> tuple[Position, float]:
    """Return the middle of the structure, and its size from corner to corner."""
    axes = list(zip(*(vertex.position for vertex in graph.vertices), strict=True))
    low, high = [min(axis) for axis in axes], [max(axis) for axis in axes]
    x, y, z = ((a + b) / 2 for a, b in zip(low, high, strict=True))
    return (x, y, z), math.dist(low, high) or 1.0


def thickness(graph: SiteGraph) -> float:
    """Return a member's diameter in metres, of which all other sizes are multiples."""
    ends = ((graph.vertex(edge.source), graph.vertex(edge.target)) for edge in graph.edges)
    lengths = [length for a, b in ends if (length := math.dist(a.position, b.position))]
    typical = median(lengths) if lengths else extent(graph)[1] / len(graph.vertices) ** 0.5
    return float(typical) / 40
