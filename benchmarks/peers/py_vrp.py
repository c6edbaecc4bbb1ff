"""PyVRP: least total distance under a cap on each route, bisecting the cap."""

from __future__ import annotations

import warnings
from typing import Any

import numpy as np
import pyvrp
from pyvrp.exceptions import PenaltyBoundWarning
from pyvrp.IteratedLocalSearch import IteratedLocalSearchCallbacks
from pyvrp.search import LocalSearch, PerturbationManager, compute_neighbours

from benchmarks.peers.race import Race
from benchmarks.peers.start import Routes

# A cap counts as too low after this many iterations without progress; more in each later round.
_PATIENCE = 100
# How far below the best plan the first bisection looks, and the later ones.
_FIRST_RANGE, _LATER_RANGE = 0.5, 0.04
_PRECISION = 0.004
# PyVRP's own first penalty suits hard limits. A cap that is always tight needs a softer one.
_PENALTY = 10.0


def solve(race: Race, seed: int) -> None:
    """Search until the race is over."""
    stops = range(len(race.matrix))
    data = pyvrp.ProblemData(
        [pyvrp.Location(0, 0) for _ in stops],
        [pyvrp.Client(stop) for stop in stops[race.depots :]],
        [pyvrp.Depot(stop) for stop in stops[: race.depots]],
        _vehicles(race, race.best),
        [race.matrix],
        [np.zeros_like(race.matrix)],
    )
    race.begin()
    neighbours, generator = compute_neighbours(data), pyvrp.RandomNumberGenerator(seed=seed)
    patience, low = _PATIENCE, race.best * (1 - _FIRST_RANGE)
    while race.left:
        cap = round((low + race.best) / 2)
        capped = data.replace(vehicle_types=_vehicles(race, cap))
        _Probe(race, cap, patience).run(capped, neighbours, generator)
        if race.best > cap:
            low = cap
        if low > race.best * (1 - _PRECISION):
            # A short search that failed proves nothing, so bisect again with more patience.
            patience, low = 2 * patience, race.best * (1 - _LATER_RANGE)


def _vehicles(race: Race, cap: int) -> list[Any]:
    return [
        pyvrp.VehicleType(
            race.homes.count(home), start_depot=home, end_depot=home, max_distance=cap
        )
        for home in sorted(set(race.homes))
    ]


class _Probe(IteratedLocalSearchCallbacks):  # type: ignore[misc]
    """The search under one cap, from the best plan so far. A plan above the cap counts too."""

    def __init__(self, race: Race, cap: int, patience: int) -> None:
        self._race, self._cap, self._patience = race, cap, patience
        self._idle, self._least = 0, float("inf")

    def run(self, data: Any, neighbours: Any, generator: Any) -> None:
        """Do what `pyvrp.solve` does, but with neighbours that are computed only once."""
        race, settings = self._race, pyvrp.SolveParams()
        search = LocalSearch(
            data, generator, neighbours, PerturbationManager(settings.perturbation)
        )
        for operator in settings.operators:
            if operator.supports(data):
                search.add_operator(operator(data))
        kinds = sorted(set(race.homes))
        routes = [
            pyvrp.Route(data, [site - race.depots for site in route], kinds.index(home))
            for home, route in zip(race.homes, race.finds[-1].routes, strict=True)
            if route
        ]
        penalties = pyvrp.PenaltyManager(([], _PENALTY, _PENALTY))
        start = search(pyvrp.Solution(data, routes), penalties.cost_evaluator(), exhaustive=True)
        self._offer(start)
        parameters = pyvrp.IteratedLocalSearchParams(callbacks=self)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", PenaltyBoundWarning)
            pyvrp.IteratedLocalSearch(data, penalties, search, start, parameters).run(
                self._done, collect_stats=False
            )

    def on_iteration(self, current: Any, candidate: Any, best: Any, cost_evaluator: Any) -> None:
        """Follow PyVRP's protocol for callbacks."""
        self._idle += 1
        if (cost := candidate.distance() + _PENALTY * candidate.excess_distance()) < self._least:
            self._idle, self._least = 0, cost
        self._offer(candidate)

    def _done(self, _: float) -> bool:
        return self._idle > self._patience or self._race.best <= self._cap or not self._race.left

    def _offer(self, solution: Any) -> None:
        race, found = self._race, solution.routes()

        def read() -> Routes:
            routes: Routes = [[] for _ in race.homes]
            free: list[int | None] = list(race.homes)
            for route in found:
                robot = free.index(route.start_depot())
                routes[robot] = [stop.idx + race.depots for stop in route if stop.is_client()]
                free[robot] = None
            return routes

        if solution.is_complete():
            race.offer(max(route.distance() for route in found), read)
