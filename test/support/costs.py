"""Plain numbers as the planner's types, for tests of the cover and the bounds on their own."""

import numpy as np

from inspection_planner.model.costs import Housing, TravelCosts


def typed(matrix, service, robots, least, most):
    """The arguments of `exact.solve` as travel costs and a housing."""
    table = np.array(matrix, float)
    costs = TravelCosts(table, np.array(service, float), len(least), bool((table == table.T).all()))
    return costs, Housing(robots, tuple(least), tuple(most))


def papers_problem(matrix, depots, robots):
    return matrix, [0.0] * len(matrix), robots, [1] * depots, [robots] * depots


def on_a_line(depots, sites, robots):
    points = [*depots, *sites]
    return papers_problem([[abs(a - b) for b in points] for a in points], len(depots), robots)
