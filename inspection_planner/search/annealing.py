"""One long annealing of one solution, on all threads. It suits many tasks and little time."""

from __future__ import annotations

from inspection_planner.search.incumbent import Incumbent
from inspection_planner.search.moves import Moves, Solution, Temperature

# After each round the threads take other tours, so that every two neighbours meet. Work passes
# between the threads' tours only then: with few rounds, they end less even than one thread's.
_ROUNDS = 60
_ROUNDS_A_POLISH = 12


def anneal(
    moves: Moves, incumbent: Incumbent, solution: Solution, temperature: Temperature, share: float
) -> None:
    """Take a solution through `temperature` on a `share` of the budget, and offer what it meets."""
    polishes = _ROUNDS // _ROUNDS_A_POLISH
    # The polish gets more as the tours settle, since less of its work is then undone.
    weights = [2 * moves.polish_share * (turn + 0.5) / polishes**2 for turn in range(polishes)]
    parts = moves.budget.portions(share)
    for turn in range(_ROUNDS):
        if incumbent.settled or moves.budget.over:
            return
        hot, cold = (
            temperature.hot * (temperature.cold / temperature.hot) ** (t / _ROUNDS)
            for t in (turn, turn + 1)
        )
        sharpness = temperature.soft + (temperature.sharp - temperature.soft + 1) * turn // _ROUNDS
        if turn == _ROUNDS - 1:
            hot = cold = cold / 2  # only to even out what the last polish left
        now = Temperature(hot, cold, sharpness, sharpness, target=incumbent.target)
        solution, best = moves.anneal_together(
            solution, now, parts((1 - moves.polish_share) / _ROUNDS)
        )
        incumbent.offer(best)
        if (turn + 2) % _ROUNDS_A_POLISH == 0:
            solution = moves.polish(solution, parts(weights[turn // _ROUNDS_A_POLISH]))
            incumbent.offer(solution)
