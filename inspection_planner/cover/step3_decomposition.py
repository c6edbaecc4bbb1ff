"""Step 3: the decomposition of heavy trees into pieces lighter than 2λ."""

from __future__ import annotations

import numpy as np

from inspection_planner.cover.forest import Forest, roots
from inspection_planner.model.costs import Ints


def decompose(forest: Forest, lam: float, *, to_the_end: bool = False) -> Ints:
    """Cut pieces of weight in [λ, 2λ) off each tree until less than 2λ is left (Lemma 2).

    No edge may exceed λ. With `to_the_end`, less than λ is left. Returns the piece of each stop,
    named by one of its stops; what is left of a tree is named by its root. Pieces share vertices,
    so a stop goes with the edge to its parent.
    """
    tree = roots(forest.parent)
    totals = np.bincount(tree, forest.weight, len(tree))
    enough = 0.0 if to_the_end else 2 * lam
    upward = forest.order[::-1]
    upward = upward[(totals[tree[upward]] >= enough) & (tree[upward] != upward)]
    left, gathered = totals.tolist(), [0.0] * len(tree)
    # The branches gathered at a stop are a chain of siblings, from `latest` through `earlier`.
    latest, earlier = [-1] * len(tree), [-1] * len(tree)
    follows = forest.parent.copy()
    columns = (upward, forest.parent[upward], forest.weight[upward], tree[upward])
    for stop, parent, edge, root in zip(*(column.tolist() for column in columns), strict=True):
        if left[root] < enough:
            continue
        branch = gathered[stop] + edge
        if branch >= lam:
            follows[stop] = stop
            left[root] -= branch
        elif gathered[parent] + branch >= lam:
            follows[stop], sibling = stop, latest[parent]
            while sibling >= 0:
                follows[sibling], sibling = stop, earlier[sibling]
            left[root] -= gathered[parent] + branch
            gathered[parent], latest[parent] = 0.0, -1
        else:
            gathered[parent] += branch
            earlier[stop], latest[parent] = latest[parent], stop
    return roots(follows)


def sites_by_piece(forest: Forest, piece: Ints, depots: int) -> dict[int, Ints]:
    """Return the sites of each piece that has any, in the order of a walk around it."""
    sites = forest.order[forest.order >= depots]
    sites = sites[np.argsort(piece[sites], kind="stable")]
    names = piece[sites]
    starts = np.flatnonzero(np.diff(names, prepend=-1)).tolist()
    ends = [*starts[1:], len(sites)]
    return {int(names[a]): sites[a:b] for a, b in zip(starts, ends, strict=False)}
