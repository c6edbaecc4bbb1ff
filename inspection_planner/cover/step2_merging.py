"""Step 2: the edges E† that connect the trees of F*, and which of them to use."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from inspection_planner.cover.forest import Forest, WeightedEdge, roots
from inspection_planner.model.costs import Floats, Ints, TravelCosts


@dataclass(frozen=True)
class Link:
    """An edge of E†, by which the tree of depot `child` hangs from that of depot `parent`."""

    parent: int
    child: int
    edge: WeightedEdge


def connecting_edges(forest: Forest, costs: TravelCosts, depots: Sequence[int]) -> list[Link]:
    """Return E† (Algorithm 1), each parent before its children. Separate structures stay apart.

    E† is a minimum spanning tree over the trees of F*. Prim's order finds one without a sorted
    list of all edges.
    """
    tree, half = roots(forest.parent), costs.service / 2
    outside, inside = np.isin(tree, depots), np.zeros(costs.stops, bool)
    nearest = np.full(costs.stops, np.inf)
    links, joined = [], depots[0]
    for _ in depots[1:]:
        members = np.flatnonzero(tree == joined)
        outside[members], inside[members] = False, True
        candidates = np.flatnonzero(outside)
        _approach(costs, members, candidates, nearest)
        end = int(candidates[(nearest + half)[candidates].argmin()])
        joined = int(tree[end])
        weights = np.where(inside, costs.weights(end), np.inf)
        start = int(weights.argmin())
        if np.isfinite(weights[start]):
            links.append(Link(int(tree[start]), joined, (start, end, float(weights[start]))))
    return links


def _approach(costs: TravelCosts, members: Ints, others: Ints, nearest: Floats) -> None:
    """Lower `nearest` at `others` to their weight from `members`, less their own half service."""
    matrix, half = costs.matrix, costs.service / 2
    if costs.symmetric:
        for stop in members.tolist():
            row = matrix[stop]
            np.minimum(nearest, row + half[stop] if half[stop] else row, out=nearest)
        return
    # Columns are read a block at a time, as one alone misses the cache at every entry.
    for first in range(0, len(members), 32):
        some = members[first : first + 32]
        trips = matrix[np.ix_(some, others)] + matrix[np.ix_(others, some)].T
        nearest[others] = np.minimum(nearest[others], (trips / 2 + half[some, None]).min(axis=0))


# The trees closed so far, the weight of the open one, and the links used as a set of bits.
_State = tuple[int, float, int]


def best_merge(
    trees: Mapping[int, float], links: Sequence[Link], lam: float, longest: float
) -> tuple[int, int]:
    """Choose links up to `longest` that minimise Σ max(1, ⌊w(T)/λ⌋) over the merged trees T.

    `trees` maps each depot to its tree's weight. Returns that sum, and the links as a set of bits.
    This stands in for the paper's search of all 2^(m−1) forests.
    """

    def close(states: list[_State]) -> tuple[int, int]:
        return min((count + max(1, int(weight / lam)), used) for count, weight, used in states)

    below = {depot: [(0, weight, 0)] for depot, weight in trees.items()}
    for number, link in reversed(list(enumerate(links))):
        child = below.pop(link.child)
        count, used = close(child)
        offers = [(count, 0.0, used)]
        if link.edge[2] <= longest:
            offers += [(c, w + link.edge[2], u | 1 << number) for c, w, u in child]
        # Among open trees on the same side of λ, the least count × λ + weight is never worse.
        best: dict[bool, tuple[float, _State]] = {}
        for count, weight, used in below[link.parent]:
            for c, w, u in offers:
                heavy, key = weight + w >= lam, (count + c) * lam + weight + w
                if heavy not in best or key < best[heavy][0]:
                    best[heavy] = key, (count + c, weight + w, used | u)
        below[link.parent] = [state for _, state in best.values()]
    closed = [close(states) for states in below.values()]
    return sum(count for count, _ in closed), sum(used for _, used in closed)
