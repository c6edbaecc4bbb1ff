"""The solution that the search starts from."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
from scipy.optimize import linear_sum_assignment

from inspection_planner.model.costs import Cycle
from inspection_planner.search.moves import Moves, Solution


def deal(moves: Moves, cycles: Sequence[Cycle]) -> Solution:
    """Give each robot a cycle of its depot, the long ones to the robots that travel cheaply."""
    problem = moves.problem
    if not problem.uniform or any(worker.depot is not None for worker in problem.workers):
        depots = np.array([cycle.depot for cycle in cycles])
        lengths = [problem.costs.tour_cost(cycle.depot, cycle.sites) for cycle in cycles]
        table = np.outer([worker.scale for worker in problem.workers], lengths) ** 2
        for row, worker in zip(table, problem.workers, strict=True):
            if worker.depot is not None:
                row[depots != worker.depot] = np.inf
        cycles = [cycles[pick] for pick in linear_sum_assignment(table)[1]]
    return [moves.kernel.tour(robot, c.depot, c.sites) for robot, c in enumerate(cycles)]
