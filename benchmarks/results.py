"""Results, kept in a file with one a line so that a run can be resumed."""

from __future__ import annotations

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from benchmarks.referee import Tour


@dataclass(frozen=True)
class Result:
    """A checked plan. The cover's `limit` is 0, and only a plan that beats a record has `tours`."""

    case: str
    solver: str
    limit: float
    seed: int
    cost: float
    seconds: float
    bound: float | None = None
    tours: list[Tour] | None = None


class Results:
    """The results of one seed, by case, solver and limit. A later line replaces an earlier one."""

    def __init__(self, file: Path, seed: int) -> None:
        self._file = file
        lines = file.read_text().splitlines() if file.exists() else []
        stored = (Result(**json.loads(line)) for line in lines)
        self.known = {(r.case, r.solver, r.limit): r for r in stored if r.seed == seed}

    def add(self, result: Result) -> None:
        """Keep a result, on disk at once."""
        self.known[result.case, result.solver, result.limit] = result
        with self._file.open("a") as file:
            file.write(json.dumps(asdict(result)) + "\n")
