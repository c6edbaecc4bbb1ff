"""Rooted forests over the stops, as the steps hand them to one another."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from inspection_planner.model.costs import Floats, Ints

#: Two stops and the weight between them.
WeightedEdge = tuple[int, int, float]


@dataclass(frozen=True, eq=False)
class Forest:
    """Each stop's `parent` (a root is its own) and the `weight` of the edge to it.

    `order` is depth first, so the stops of any subtree, taken in this order, are its doubled edges
    walked with shortcuts.
    """

    order: Ints
    parent: Ints
    weight: Floats

    @classmethod
    def from_edges(cls, stops: int, edges: Iterable[WeightedEdge]) -> Forest:
        """Root each tree at its lowest stop, which is a depot if it holds one."""
        # Flat lists: one for each stop would set off the garbage collector on a large graph.
        table = np.array(list(edges), float).reshape(-1, 3)
        ends = table[:, :2].astype(np.int64).ravel()
        arcs = np.argsort(ends, kind="stable")
        first = np.searchsorted(ends[arcs], np.arange(stops + 1)).tolist()
        heads, lengths = ends[arcs ^ 1].tolist(), table[arcs // 2, 2].tolist()
        order, parent, weight = [], [-1] * stops, [0.0] * stops
        for root in range(stops):
            if parent[root] >= 0:
                continue
            parent[root], stack = root, [root]
            while stack:
                order.append(stop := stack.pop())
                for arc in range(first[stop], first[stop + 1]):
                    if parent[child := heads[arc]] < 0:
                        parent[child], weight[child] = stop, lengths[arc]
                        stack.append(child)
        return cls(np.array(order, np.int64), np.array(parent, np.int64), np.array(weight))

    def edges(self) -> list[WeightedEdge]:
        """Return each edge as child, parent and weight."""
        rows = zip(self.parent.tolist(), self.weight.tolist(), strict=True)
        return [(stop, up, weight) for stop, (up, weight) in enumerate(rows) if up != stop]

    def without(self, edges: Sequence[WeightedEdge]) -> Forest:
        """Return this forest less some of its edges."""
        parent, weight = self.parent.copy(), self.weight.copy()
        for one, other, _ in edges:
            child = one if self.parent[one] == other else other
            parent[child], weight[child] = child, 0.0
        return Forest(self.order, parent, weight)


def roots(parent: Ints) -> Ints:
    """Return the root above each stop."""
    while not np.array_equal(higher := parent[parent], parent):
        parent = higher
    return parent
