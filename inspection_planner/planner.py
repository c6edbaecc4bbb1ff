"""The whole pipeline: travel costs, the paper's cover, a lower bound, the search, the plan."""

from __future__ import annotations

import random
import threading
from collections.abc import Callable, Iterable
from typing import Any

from inspection_planner.bounds import lower_bound
from inspection_planner.cover import cycle_cover
from inspection_planner.model.costs import Cycle
from inspection_planner.model.fleet import Robot, named_fleet
from inspection_planner.model.graph import SiteGraph
from inspection_planner.model.options import Options
from inspection_planner.model.plan import Plan, Progress
from inspection_planner.problem import pose_problem
from inspection_planner.routes import write_plan
from inspection_planner.search.budget import Budget
from inspection_planner.search.driver import search
from inspection_planner.search.moves import Moves, longest
from inspection_planner.search.record import Record
from inspection_planner.search.start import deal


def plan(
    graph: SiteGraph,
    robots: int | Iterable[Robot | str],
    *,
    on_progress: Callable[[Progress], None] | None = None,
    cancel: threading.Event | None = None,
    **options: Any,
) -> Plan:
    """Plan one tour for each robot, so that the longest is as short as possible.

    Args:
        graph: The structure, from `load()` for example.
        robots: How many equal robots there are, or the robots or their names.
        on_progress: Called in the caller's thread, up to 100 times a second, during the search.
        cancel: Once it is set, the best plan so far is returned.
        options: See `Options`: `time_limit`, `iterations`, `seed`, `objective` and more.

    Raises:
        InputError: The graph, the fleet or an option is wrong.
        NoPlanError: `cancel` was set while the travel costs of a large graph were being found.
    """
    settings = Options(**options)
    with Budget(settings, cancel) as budget:
        problem = pose_problem(graph, named_fleet(robots), settings, cancel)
        moves = Moves(problem, budget, random.Random(int(settings.seed)))
        cover = deal(moves, cycle_cover(problem.costs, problem.housing, settings.epsilon))
        record = Record(cover, problem.scale * lower_bound(problem.costs, problem.housing))
        if on_progress is not None:
            budget.on_poll = lambda: on_progress(
                Progress(longest(record.best), record.bound, budget.elapsed, budget.used)
            )
        if settings.improve:
            search(moves, record)
    cycles = [Cycle(tour.depot, tuple(tour.sites)) for tour in record.best]
    return write_plan(problem, cycles, record.bound, longest(cover))
