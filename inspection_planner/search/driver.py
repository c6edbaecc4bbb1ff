"""The search's policy: which solutions are annealed or polished, how hot and for how long."""

from __future__ import annotations

from collections.abc import Sequence

from inspection_planner.model.plan import TOLERANCE
from inspection_planner.search import _kernel
from inspection_planner.search.moves import Heat, Moves, Solution

HOT, COLD = 3.0, 0.05
SOFT, SHARP = 3, 8
STAGES = 12
ROUNDS = 3
POLISH_SHARE = 0.3
#: A solution needs this many steps a site; with more to spend, several are annealed side by side.
STEPS_A_SITE = 600
MOST_SOLUTIONS = 32
FIRST_STEPS_A_SITE = 40
GROWTH = 8
TIDY_SHARE = 0.025
TIDY_STEPS_A_SITE = 100

# Sums of the same costs in another order differ by about this share.
_ROUNDING = 1e-12


def longest(solution: Sequence[_kernel.Tour]) -> float:
    """Return the cost of the longest tour."""
    return max(tour.cost for tour in solution)


class Search:
    """One run of the search. `best` is at all times the best solution seen."""

    def __init__(self, moves: Moves, start: Solution, bound: float) -> None:
        self.best, self.bound = start, bound
        self._moves, self._budget = moves, moves.budget
        self._sites = sum(len(tour.sites) for tour in start)

    def run(self) -> None:
        """Spend the budget, or less if the longest tour meets the bound."""
        if self._sites and self._moves.ready():
            self._shorten_longest()
            self._shorten_others()

    def _shorten_longest(self) -> None:
        """Cool several times, each much longer than the last, so that a good plan comes early."""
        self._polish(self.best, 0)
        steps = FIRST_STEPS_A_SITE * self._sites
        while GROWTH * steps < self._budget.steps_left and not self._finished:
            self._cool(steps / max(steps, self._budget.steps_left))
            steps *= GROWTH
        self._cool(1 - TIDY_SHARE)

    def _cool(self, share: float) -> None:
        threads = self._budget.threads
        size = share * self._budget.steps_left * threads / (STEPS_A_SITE * self._sites)
        population = [self.best] * max(1, int(min(size, MOST_SOLUTIONS) / threads) * threads)
        for stage in range(STAGES):
            if self._finished:
                return
            part = share / (STAGES - share * stage)
            if len(population) > 1:
                population = self._select(population, self._heat(stage, 1), part)
            else:
                population = [self._alternate(population[0], stage, part)]

    def _select(self, population: list[Solution], heat: Heat, share: float) -> list[Solution]:
        """Anneal each solution, then replace the worst quarter by copies of the best."""
        outcomes = sorted(self._moves.anneal(population, heat, share), key=lambda o: o.value)
        for outcome in outcomes:
            self._offer(outcome.best)
        ranked, dropped = [outcome.last for outcome in outcomes], len(outcomes) // 4
        return ranked[: len(ranked) - dropped] + ranked[:dropped]

    def _alternate(self, solution: Solution, stage: int, share: float) -> Solution:
        """Anneal one solution on all threads, then polish it."""
        for turn in range(ROUNDS):
            heat = self._heat(stage + turn / ROUNDS, 1 / ROUNDS)
            part = share * (1 - POLISH_SHARE) / ROUNDS
            solution, best = self._moves.anneal_together(solution, heat, part)
            self._offer(best)
        return self._polish(solution, share * POLISH_SHARE)

    def _shorten_others(self) -> None:
        """Lower the total cost, with no tour above the longest."""
        if self._budget.over:
            return
        share = min(0.6, TIDY_STEPS_A_SITE * self._sites / max(1.0, self._budget.steps_left))
        heat = Heat((HOT * COLD) ** 0.5, COLD, 0, cap=longest(self.best) * (1 + _ROUNDING))
        start = self._polish(self.best, share / 4)
        self._offer(self._moves.anneal([start], heat, share)[0].best)
        self._polish(self.best, share / 2)

    @property
    def _finished(self) -> bool:
        return self._budget.over or longest(self.best) <= self._target

    @property
    def _target(self) -> float:
        return self.bound * (1 + TOLERANCE / 2)

    def _heat(self, stage: float, stages: float) -> Heat:
        hot, cold = (HOT * (COLD / HOT) ** (at / STAGES) for at in (stage, stage + stages))
        sharpness = round(SOFT + (SHARP - SOFT) * int(stage) / (STAGES - 1))
        return Heat(hot, cold, sharpness, target=self._target)

    def _polish(self, solution: Solution, share: float) -> Solution:
        self._offer(polished := self._moves.polish(solution, share))
        return polished

    def _offer(self, solution: Solution) -> None:
        new, old = longest(solution), longest(self.best)
        shorter = sum(tour.cost for tour in solution) < sum(tour.cost for tour in self.best)
        if new < old * (1 - _ROUNDING) or (new <= old * (1 + _ROUNDING) and shorter):
            self.best = solution
