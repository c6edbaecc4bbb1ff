"""The kernel's calls for one problem, run on a budget with seeds drawn in a fixed order."""

from __future__ import annotations

import math
import random
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from inspection_planner.problem import Problem
from inspection_planner.search import _kernel
from inspection_planner.search.budget import Budget, Slice

#: One tour for each robot.
Solution = list[_kernel.Tour]

# A kick of the polish takes about as long as this many annealing steps.
_STEPS_A_KICK = 10


@dataclass(frozen=True)
class Heat:
    """A stretch of annealing: temperatures in units of the sites' spacing, and the objective.

    Tours are judged by their power mean with the exponent 2**`sharpness`, and none may cost more
    than `cap`. The annealing ends early once none costs more than `target`.
    """

    hot: float
    cold: float
    sharpness: int
    cap: float = math.inf
    target: float = -1.0


class Moves:
    """Anneals and polishes solutions. Creating it starts the search for neighbours."""

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self.problem, self.budget = problem, budget
        self.random = random.Random(int(problem.options.seed))
        self.robots = list(range(len(problem.workers)))
        costs, housing = problem.costs, problem.housing
        robots = [
            _kernel.Robot(w.travel.matrix, w.travel.scale, w.service, -1, w.depot is None)
            for w in problem.workers
        ]
        self.kernel = _kernel.Problem(
            robots, costs.stops, costs.symmetric, housing.least, housing.most
        )
        parts = budget.threads if problem.options.improve else 0
        self._preparing = [
            budget.pool.submit(self.kernel.find_neighbours, part, parts, budget.halt)
            for part in range(parts)
        ]

    def ready(self) -> bool:
        """Wait for the neighbours, and return whether there is time left to use them."""
        self.budget.wait(self._preparing)
        return not self.budget.over

    def anneal(
        self, solutions: Sequence[Solution], heat: Heat, share: float
    ) -> list[_kernel.Outcome]:
        """Anneal each solution on its own."""
        jobs = [partial(self._anneal, s, self.robots, heat, False, self._seed()) for s in solutions]
        return self.budget.spend(share, jobs)

    def anneal_together(
        self, solution: Solution, heat: Heat, share: float
    ) -> tuple[Solution, Solution]:
        """Anneal one solution, each thread its own tours. Return the last and the best."""
        groups = self._groups(solution)
        # Only one thread may change how many robots a depot houses.
        jobs = [
            partial(self._anneal, solution, group, heat, number > 0, self._seed())
            for number, group in enumerate(groups)
        ]
        last, best = list(solution), list(solution)
        for group, outcome in zip(groups, self.budget.spend(share, jobs), strict=True):
            its_last, its_best = outcome.last, outcome.best
            for robot in group:
                last[robot], best[robot] = its_last[robot], its_best[robot]
        return last, best

    def polish(self, solution: Solution, share: float) -> Solution:
        """Shorten each tour on its own, where the costs allow a stretch to be reversed."""
        if not self.problem.costs.symmetric:
            return solution

        def job(robot: int, seed: int, limit: Slice) -> _kernel.Tour:
            kicks = limit.steps // _STEPS_A_KICK
            tour, halt = solution[robot], self.budget.halt
            return self.kernel.polish(robot, tour, seed, kicks, limit.seconds, halt)

        jobs = [partial(job, robot, self._seed()) for robot in self.robots]
        return self.budget.spend(share, jobs, [len(tour.sites) + 1 for tour in solution])

    def _seed(self) -> int:
        return self.random.getrandbits(64)

    def _anneal(
        self,
        solution: Solution,
        robots: list[int],
        heat: Heat,
        exchange_only: bool,
        seed: int,
        limit: Slice,
    ) -> _kernel.Outcome:
        hot, cold = heat.hot * self._spacing, heat.cold * self._spacing
        return self.kernel.anneal(
            solution, robots, hot, cold, heat.sharpness, heat.cap, heat.target, exchange_only,
            seed, limit.steps, limit.seconds, self.budget.halt,
        )  # fmt: skip

    def _groups(self, solution: Solution) -> list[list[int]]:
        """Cut the tours into a group for each thread, along a random direction."""
        costs = self.problem.costs
        one, other = (costs.matrix[self.random.randrange(costs.stops)] for _ in range(2))
        side = np.nan_to_num(one, posinf=0) - np.nan_to_num(other, posinf=0)
        places = [side[tour.sites or [tour.depot]].mean() for tour in solution]
        parts = np.array_split(np.argsort(places, kind="stable"), self.budget.threads)
        groups = [part.tolist() for part in parts if len(part)]
        self.random.shuffle(groups)
        return groups

    @cached_property
    def _spacing(self) -> float:
        """The typical cost from a site to its third-nearest stop."""
        costs, workers = self.problem.costs, self.problem.workers
        reaches: list[float] = []
        for site in range(costs.depots, costs.stops, max(1, costs.stops // 200)):
            near = costs.matrix[site, [*self.kernel.nearest(site), *range(costs.depots)]]
            reaches.extend(np.sort(near[np.isfinite(near) & (near > 0)])[:3][-1:])
        scale = np.mean([worker.travel.scale for worker in workers])
        return float(scale * np.mean(reaches or [0.0]) or workers[0].service.mean() or 1.0)
