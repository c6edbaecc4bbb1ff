"""Which runs are still due, and running them so that no two share a core."""

from __future__ import annotations

import multiprocessing
import os
from collections.abc import Container, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing.queues import SimpleQueue

from benchmarks.cases import Case
from benchmarks.results import Result
from benchmarks.solvers import COVER, OURS, PEERS, Job, run


def due(
    cases: Sequence[Case],
    solvers: Sequence[str],
    limits: Sequence[float],
    seed: int,
    done: Container[tuple[str, str, float]],
) -> list[Job]:
    """Return the runs that the results in `done` do not cover."""
    jobs = []
    for solver in solvers:
        for case in cases:
            wanted = [0.0] if solver == COVER else limits
            missing = tuple(limit for limit in wanted if (case.name, solver, limit) not in done)
            if solver not in PEERS:
                jobs += [Job(case, solver, (limit,), seed) for limit in missing]
            elif missing:
                jobs.append(Job(case, solver, missing, seed))
    return jobs


def run_all(jobs: Sequence[Job], side_by_side: int | None) -> Iterator[list[Result]]:
    """Yield each job's results: first those that use every core, then the rest, one a core."""
    yield from (run(job) for job in jobs if job.solver == OURS)
    context = multiprocessing.get_context("spawn")
    cores = sorted(os.sched_getaffinity(0))[:side_by_side]
    free: SimpleQueue[int] = context.SimpleQueue()
    for core in cores:
        free.put(core)
    pool = ProcessPoolExecutor(len(cores), context, _take_a_core, (free,))
    try:
        for future in as_completed([pool.submit(run, job) for job in jobs if job.solver != OURS]):
            yield future.result()
    finally:
        pool.shutdown(cancel_futures=True)


def _take_a_core(free: SimpleQueue[int]) -> None:
    os.sched_setaffinity(0, {free.get()})
