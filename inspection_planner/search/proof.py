"""The part of the budget that goes into proving how good a solution is."""

from __future__ import annotations

from inspection_planner.bounds import stronger_bound
from inspection_planner.exact import solve_exactly
from inspection_planner.search.moves import Moves, longest
from inspection_planner.search.record import Record
from inspection_planner.search.start import deal

# The exact solver cannot be cancelled, so it only takes what ends soon.
_EXACT_SHARE, _MOST_EXACT_SECONDS = 0.5, 0.2
_BOUND_SHARE, _MOST_BOUND_SECONDS = 0.06, 1.0


def solve_if_small(moves: Moves, record: Record) -> None:
    """Solve the problem exactly if that takes a modest part of the budget.

    For unequal robots this solves the relaxation in which all are the cheapest: still a bound.
    """
    problem = moves.problem
    seconds = min(_EXACT_SHARE * moves.budget.seconds_left, _MOST_EXACT_SECONDS)
    if record.proved or (cycles := solve_exactly(problem.costs, problem.housing, seconds)) is None:
        return
    optimum = max(problem.costs.tour_cost(cycle.depot, cycle.sites) for cycle in cycles)
    record.bound = max(record.bound, problem.scale * optimum)
    record.offer(deal(moves, cycles))


def strengthen_bound(moves: Moves, record: Record) -> None:
    """Raise the bound, which needs a good solution to aim at."""
    problem, budget = moves.problem, moves.budget
    if record.proved or budget.over:
        return
    seconds = min(_BOUND_SHARE * budget.seconds_left, _MOST_BOUND_SECONDS)
    upper, stop = longest(record.best) / problem.scale, lambda: budget.over
    found = stronger_bound(problem.costs, problem.housing, upper, seconds, stop)
    record.bound = max(record.bound, problem.scale * found)
