"""The shortest paths between all stops of a graph. Stops are its first vertices."""

from __future__ import annotations

import threading

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from inspection_planner.model.costs import Floats, Ints
from inspection_planner.model.errors import ErrorCode, NoPlanError

# Paths are found this many results at a time, so that junctions cost no rows of the matrix.
_BATCH = 1_000_000


class ShortestPaths:
    """Arcs come sorted by their keys, source * vertices + target, with no loop and no repeat.

    Dijkstra's algorithm runs from most stops. Every way from one of the others starts with an arc
    to one of those, so its row is the least of a few known rows, which is several times quicker.
    """

    def __init__(
        self, keys: Ints, weights: Floats, vertices: int, stops: int, cancel: threading.Event
    ) -> None:
        self.keys, self.weights, self.vertices = keys, weights, vertices
        sources, targets = np.divmod(keys, vertices)
        opposite = targets * vertices + sources
        order = np.argsort(opposite)
        self.symmetric = np.array_equal(opposite[order], keys) and np.array_equal(
            weights[order], weights
        )
        ends = sources.astype(np.int32), targets.astype(np.int32)
        arcs = csr_matrix((weights, ends), shape=(vertices, vertices))
        self._exits = _derivable(arcs, stops)
        searched = [stop for stop in range(stops) if stop not in self._exits]
        self._row = {stop: row for row, stop in enumerate(searched)}
        self.matrix: Floats = np.empty((stops, stops))
        kind = np.int16 if vertices < 2**15 else np.int32
        self._previous = np.empty((len(searched), vertices), kind)
        rows = max(1, _BATCH // vertices)
        for first in range(0, len(searched), rows):
            # One batch is over in a moment, so a small graph always gets its plan.
            if first and cancel.is_set():
                raise NoPlanError("cancelled before there was a first plan", ErrorCode.CANCELLED)
            some = searched[first : first + rows]
            costs, previous = dijkstra(arcs, indices=some, return_predecessors=True)
            self.matrix[some] = costs[:, :stops]
            self._previous[first : first + rows] = previous
        for stop, (onward, lengths) in self._exits.items():
            ways = self.matrix[onward]
            ways += lengths[:, None]
            ways.min(axis=0, out=self.matrix[stop])
            self.matrix[stop, stop] = 0.0

    def path(self, source: int, target: int) -> list[int]:
        """Return the vertices after `source` on the way to `target`."""
        if source != target and source in self._exits:
            onward, lengths = self._exits[source]
            step = int(onward[(self.matrix[onward, target] + lengths).argmin()])
            return [step, *self.path(step, target)]
        backward = []
        while target != source:
            backward.append(target)
            target = self._previous.item(self._row[source], target)
        return backward[::-1]


def _derivable(arcs: csr_matrix, stops: int) -> dict[int, tuple[Ints, Floats]]:
    """Choose stops whose arcs all lead to stops not chosen. Return those arcs' ends and weights."""
    first, targets = arcs.indptr.tolist(), arcs.indices.tolist()
    chosen: dict[int, tuple[Ints, Floats]] = {}
    needed: set[int] = set()
    for stop in np.argsort(np.diff(arcs.indptr[: stops + 1]), kind="stable").tolist():
        own = slice(first[stop], first[stop + 1])
        onward = targets[own]
        if onward and stop not in needed and all(n < stops and n not in chosen for n in onward):
            chosen[stop] = np.array(onward), arcs.data[own]
            needed.update(onward)
    return chosen
