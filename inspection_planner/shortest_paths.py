"""The shortest paths between all stops of a graph. Stops are its first vertices."""

from __future__ import annotations

import threading
from collections.abc import Iterator

import numpy as np
from scipy.sparse import csr_matrix
from scipy.sparse.csgraph import dijkstra

from inspection_planner.model.costs import Floats, Ints
from inspection_planner.model.errors import ErrorCode, NoPlanError

# Paths are found this many results at a time, so that junctions cost no rows of the matrix. So few
# stay in the cache, and need no fresh memory.
_BATCH, _FEWEST_ROWS = 100_000, 8
# This many are over in a moment, so a small graph gets its plan even after a cancel.
_UNCANCELLED = 1_000_000


class ShortestPaths:
    """Arcs come sorted by their keys, source * vertices + target, with no loop and no repeat.

    Dijkstra's algorithm runs from most stops. Every way from one of the others starts with an arc
    to one of those, so its row is the least of a few known rows, which is several times quicker.
    The vertices from `stops` up to `rows` are where robots stand: they get a row, and no arc leads
    to them.
    """

    def __init__(
        self,
        keys: Ints,
        weights: Floats,
        vertices: int,
        stops: int,
        rows: int,
        cancel: threading.Event,
    ) -> None:
        self._keys, self._vertices, self._cancel = keys, vertices, cancel
        sources, targets = np.divmod(keys, vertices)
        laid = (sources < stops) | (sources >= rows)
        opposite = (targets * vertices + sources)[laid]
        order = np.argsort(opposite)
        self.symmetric = np.array_equal(opposite[order], keys[laid]) and np.array_equal(
            weights[laid][order], weights[laid]
        )
        ends = sources.astype(np.int32), targets.astype(np.int32)
        arcs = csr_matrix((weights, ends), shape=(vertices, vertices))
        self._exits = _derivable(arcs, stops)
        searched = [row for row in range(rows) if row not in self._exits]
        self._row = {stop: row for row, stop in enumerate(searched)}
        self.matrix: Floats = np.empty((rows, stops))
        kind = np.int16 if vertices < 2**15 else np.int32
        self._previous = np.empty((len(searched), vertices), kind)
        for batch, some in self._batches():
            costs, self._previous[batch] = dijkstra(arcs, indices=some, return_predecessors=True)
            self.matrix[some] = costs[:, :stops]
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

    def arcs(self, sources: Ints, targets: Ints) -> Ints:
        """Return the numbers of the arcs between these vertices."""
        return np.searchsorted(self._keys, sources * self._vertices + targets)

    def totals(self, values: Floats) -> Floats:
        """Return a matrix of what the arcs' `values` add up to along each path."""
        totals = np.empty_like(self.matrix)
        stops = np.arange(totals.shape[1])
        for batch, some in self._batches():
            previous = self._previous[batch].astype(np.int64)
            row, vertex = np.nonzero(previous >= 0)
            before = previous[row, vertex]
            sums, back = np.zeros(previous.size), np.arange(previous.size)
            sums[row * self._vertices + vertex] = values[self.arcs(before, vertex)]
            back[row * self._vertices + vertex] = row * self._vertices + before
            # Each round doubles the stretch of its path that a vertex has summed.
            while not np.array_equal(further := back[back], back):
                sums += sums[back]
                back = further
            totals[some] = sums.reshape(previous.shape)[:, : len(stops)]
        for stop, (onward, lengths) in self._exits.items():
            step = onward[(self.matrix[onward] + lengths[:, None]).argmin(axis=0)]
            totals[stop] = totals[step, stops] + values[self.arcs(np.array(stop), step)]
            totals[stop, stop] = 0.0
        totals[np.isinf(self.matrix)] = np.inf
        return totals

    def _batches(self) -> Iterator[tuple[slice, list[int]]]:
        """Yield parts of the searched rows: their places in `_previous`, and their vertices."""
        searched, rows = list(self._row), max(_FEWEST_ROWS, _BATCH // self._vertices)
        for first in range(0, len(searched), rows):
            if first * self._vertices > _UNCANCELLED and self._cancel.is_set():
                raise NoPlanError("cancelled before there was a first plan", ErrorCode.CANCELLED)
            yield slice(first, first + rows), searched[first : first + rows]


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
