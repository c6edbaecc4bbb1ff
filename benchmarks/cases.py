"""The cases of the quality benchmark: published instances, and structures."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from pathlib import Path

from inspection_planner import save, truss

STRUCTURES = "structures"

# Kind, sites, depots and robots.
_TRUSSES = (
    ("pratt", 100, 2, 4),
    ("warren", 250, 2, 6),
    ("howe", 500, 4, 10),
    ("pratt", 1000, 8, 20),
)
_TOWER_ROBOTS = (3, 6, 12)
# Published values are rounded to four decimals.
_ROUNDING = 5e-5


@dataclass(frozen=True)
class Case:
    """A site file and a number of robots. Structures have no `best_known` value."""

    file: Path
    robots: int
    group: str
    best_known: float | None = None
    proven: bool = False

    @property
    def name(self) -> str:
        """The file and the robots, as in `kroa200-5`."""
        return f"{self.file.stem}-{self.robots}"

    def solved_by(self, cost: float) -> bool:
        """Return whether `cost` meets a proven optimum."""
        return self.proven and cost <= (self.best_known or 0) * (1 + 1e-9) + _ROUNDING

    def beaten_by(self, cost: float) -> bool:
        """Return whether `cost` is more than 0.01% below the best known value."""
        return self.best_known is not None and cost < self.best_known * (1 - 1e-4) - _ROUNDING


def published(data: Path) -> list[Case]:
    """Return the cases that `benchmark/best_known.csv` in the data folder lists."""
    folder = data / "benchmark"
    with (folder / "best_known.csv").open(newline="") as file:
        return [
            Case(
                folder / row["file"],
                int(row["robots"]),
                row["group"],
                float(row["best_known"]),
                row["proven_optimal"] == "1",
            )
            for row in csv.DictReader(file)
        ]


def structures(data: Path, folder: Path) -> list[Case]:
    """Write the generated trusses into `folder`. Return them, and the tower if the data has it."""
    folder.mkdir(parents=True, exist_ok=True)
    cases = []
    for kind, sites, depots, robots in _TRUSSES:
        file = folder / f"{kind}{sites}.json"
        save(truss(kind, sites=sites, depots=depots), file)
        cases.append(Case(file, robots, STRUCTURES))
    if (tower := data / "graphs" / "tower_942.json").exists():
        cases += [Case(tower, robots, STRUCTURES) for robots in _TOWER_ROBOTS]
    return cases
