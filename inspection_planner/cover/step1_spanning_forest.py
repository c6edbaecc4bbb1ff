"""Step 1: the rooted spanning forest F*."""

from __future__ import annotations

from weakref import WeakKeyDictionary

import numpy as np

from inspection_planner.cover.forest import Forest
from inspection_planner.model.costs import Housing, TravelCosts

# The cover and the bound often need the same forest. An entry goes when its costs do.
_KNOWN: WeakKeyDictionary[TravelCosts, dict[tuple[tuple[int, ...], bool], Forest]]
_KNOWN = WeakKeyDictionary()


def usable_depots(housing: Housing) -> tuple[int, ...]:
    """Return the depots that can house a robot."""
    return tuple(depot for depot, most in enumerate(housing.most) if most > 0)


def rooted_spanning_forest(
    costs: TravelCosts, depots: tuple[int, ...], *, optimistic: bool = False
) -> Forest:
    """Return the lightest forest that joins each site to one of `depots`.

    An edge weighs what `costs.weights` says or, if `optimistic`, the travel in its cheaper
    direction with no inspection.
    """
    optimistic = optimistic and (not costs.symmetric or bool(costs.service.any()))
    known = _KNOWN.setdefault(costs, {})
    if (depots, optimistic) not in known:
        known[depots, optimistic] = _prim(costs, depots, optimistic)
    return known[depots, optimistic]


def _prim(costs: TravelCosts, depots: tuple[int, ...], optimistic: bool) -> Forest:
    """Grow from all depots at once, which is to collapse them into one vertex."""
    matrix, stops = costs.matrix, costs.stops
    half = np.zeros(stops) if optimistic else costs.service / 2
    # An infinite surcharge closes a stop, and saves masking each row.
    surcharge = half.copy()
    surcharge[: costs.depots] = np.inf
    nearest, parent = np.full(stops, np.inf), np.zeros(stops, np.int64)
    offer, back, closer = np.empty(stops), np.zeros(stops), np.empty(stops, bool)

    def reach_from(stop: int) -> None:
        row = matrix[stop]
        if not costs.symmetric:
            # A column misses the cache at every entry, so read only the stops still open.
            waiting = np.less(surcharge, np.inf, out=closer).nonzero()[0]
            back[waiting] = matrix[:, stop][waiting]
            row = np.minimum(row, back) if optimistic else (row + back) / 2
        np.add(row, surcharge, out=offer)
        if half[stop]:
            np.add(offer, half[stop], out=offer)
        improved = np.less(offer, nearest, out=closer).nonzero()[0]
        nearest[improved], parent[improved] = offer[improved], stop

    for depot in depots:
        reach_from(depot)
    edges = []
    for _ in range(stops - costs.depots):
        site = int(nearest.argmin())
        edges.append((site, int(parent[site]), float(nearest[site])))
        nearest[site] = surcharge[site] = np.inf
        reach_from(site)
    return Forest.from_edges(stops, edges)
