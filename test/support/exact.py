"""An exact solver for up to about 8 sites, on plain data. Shares no code with the planner."""

import math

from support.validator import Roads, objective_weights


def optimum(site, robots, **options):
    """The least possible longest tour, or inf if there is no plan. Takes `plan()`'s options."""
    return solve(*numbers(site, robots, **options))


def numbers(
    site,
    robots,
    *,
    objective="time",
    time_weight=1.0,
    energy_weight=1.0,
    allow_empty_depots=False,
    **_,
):
    """A site file as the arguments of `solve`, with the depots numbered before the sites."""
    roads = Roads(site, objective_weights(objective, time_weight, energy_weight))
    matrix = [list(row.values()) for row in roads.least("cost").values()]
    depots, sites = site["depots"], site.get("sites", [])
    service = [0.0] * len(depots) + [roads.weights[0] * s.get("inspection_time", 0) for s in sites]
    least = [int(not allow_empty_depots and robots >= len(depots))] * len(depots)
    most = [depot.get("capacity") or robots for depot in depots]
    return [row[: len(service)] for row in matrix[: len(service)]], service, robots, least, most


def solve(matrix, service, robots, least, most):
    """Try every division of the sites among every housing of the robots."""
    first = len(least)
    subsets = 1 << (len(service) - first)
    # For each number of robots placed so far, the least longest tour that covers each subset.
    best = {0: [0.0] + [math.inf] * (subsets - 1)}
    for depot in range(first):
        tours = _tours(matrix, service, depot, first)
        after = {}
        for housed in range(min(most[depot], robots) + 1):
            if housed:
                best = {n + 1: add_robot(c, tours) for n, c in best.items() if n < robots}
            if housed >= least[depot]:
                for placed, costs in best.items():
                    after[placed] = list(map(min, costs, after.get(placed, costs)))
        best = after
    return best[robots][-1] if robots in best else math.inf


def _tours(matrix, service, depot, first):
    """The cheapest tour from `depot` over each subset of the sites (Held and Karp)."""
    count = len(service) - first
    paths, tours = [{depot: 0.0}], [0.0]
    for subset in range(1, 1 << count):
        ending = {}
        for bit in range(count):
            if subset >> bit & 1:
                site, before = first + bit, paths[subset ^ 1 << bit]
                ending[site] = service[site] + min(c + matrix[s][site] for s, c in before.items())
        paths.append(ending)
        tours.append(min(cost + matrix[site][depot] for site, cost in ending.items()))
    return tours


def add_robot(costs, tours):
    """The least longest tour over each subset, once a robot with these `tours` helps."""
    result = list(costs)
    for subset in range(len(costs)):
        part = subset
        while part:
            if tours[part] < result[subset] > costs[subset ^ part]:
                result[subset] = max(tours[part], costs[subset ^ part])
            part = (part - 1) & subset
    return result
