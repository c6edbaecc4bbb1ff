"""A decent first plan for the peers: route first, then split (Beasley's method)."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

#: Each robot's sites, as rows of the matrix.
Routes = list[list[int]]
Matrix = NDArray[np.int64]

_MOST_SWEEPS = 30


def rebalanced(matrix: Matrix, homes: list[int], routes: Routes) -> Routes:
    """Join each depot's routes, shorten that tour by 2-opt, and cut it evenly among its robots."""
    pieces = {}
    for home in set(homes):
        sites = [s for at, route in zip(homes, routes, strict=True) if at == home for s in route]
        pieces[home] = _split(matrix, home, _two_opt(matrix, home, sites), homes.count(home))
    return [pieces[home].pop() if pieces[home] else [] for home in homes]


def _two_opt(matrix: Matrix, home: int, sites: list[int]) -> list[int]:
    tour = np.array([home, *sites, home])
    for _ in range(_MOST_SWEEPS):
        before = tour.copy()
        for first in range(1, len(sites)):
            a, b, c, d = tour[first - 1], tour[first], tour[first:-1], tour[first + 1 :]
            gains = matrix[a, b] + matrix[c, d] - matrix[a, c] - matrix[b, d]
            if gains.max() > 0:
                end = first + int(gains.argmax()) + 1
                tour[first:end] = tour[first:end][::-1]
        if np.array_equal(tour, before):
            break
    return [int(site) for site in tour[1:-1]]


def _split(matrix: Matrix, home: int, sites: list[int], robots: int) -> Routes:
    def cut(cap: int) -> Routes:
        routes: Routes = []
        cost = last = 0
        for site in sites:
            cost += int(matrix[last, site])
            if not routes or cost + matrix[site, home] > cap:
                routes.append([])
                cost = int(matrix[home, site])
            routes[-1].append(last := site)
        return routes

    low, high = 0, int(matrix[[home, *sites], [*sites, home]].sum()) * 2
    while high - low > 1 + high // 10_000:
        middle = (low + high) // 2
        low, high = (low, middle) if len(cut(middle)) <= robots else (middle, high)
    return cut(high)
