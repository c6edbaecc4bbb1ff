"""A plan as a table for a terminal of 80 columns."""

from __future__ import annotations

import math
from collections.abc import Sequence

from inspection_planner.model.plan import Plan

WIDTH = 80

_UNITS = {"time": " s", "energy": " J"}
_GAP = "  "


def plan_table(plan: Plan) -> str:
    """Return a row for each tour, then the longest tour, the bound and the distance from it."""
    measures = {"length": "Length (m)", "time": "Time (s)", "energy": "Energy (J)"}
    if plan.objective not in _UNITS:
        measures["cost"] = "Cost"
    rows = [["Robot", "Depot", "Sites", *measures.values()]]
    for tour in plan.tours:
        figures = [_figure(getattr(tour, measure)) for measure in measures]
        rows.append([tour.robot, tour.depot, str(len(tour.sites)), *figures])
    return "\n".join([*columns(rows, names=2), "", *_summary(plan)])


def columns(rows: Sequence[Sequence[str]], names: int) -> list[str]:
    """Line up rows whose first cells are `names`, cut to fit, and whose other cells are figures."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    while names and sum(widths) + len(_GAP) * (len(widths) - 1) > WIDTH:
        widest = max(range(names), key=widths.__getitem__)
        if widths[widest] <= 7:
            break
        widths[widest] -= 1
    return [
        _GAP.join(
            _cut(cell, width).ljust(width) if place < names else cell.rjust(width)
            for place, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        for row in rows
    ]


def _summary(plan: Plan) -> list[str]:
    unit = _UNITS.get(plan.objective, "")
    longest = f"{_figure(plan.max_cost)}{unit}"
    if plan.objective == "time" and 60 <= plan.max_cost < 1e9:
        minutes, seconds = divmod(round(plan.max_cost), 60)
        hours, minutes = divmod(minutes, 60)
        longest += f" ({hours} h {minutes} min)" if hours else f" ({minutes} min {seconds} s)"
    if plan.optimal:
        gap = "0%, the plan is proved optimal"
    elif math.isinf(plan.gap):
        gap = "unknown, as the bound is 0"
    else:
        # Rounded up, so that a plan without a proof never shows a gap of 0.
        gap = f"{max(1, math.ceil(plan.gap * 1000 - 1e-9)) / 10:.1f}% above the bound"
    return [
        f"Longest tour  {longest}",
        f"Lower bound   {_figure(plan.lower_bound)}{unit}",
        f"Gap           {gap}",
    ]


def _figure(value: float) -> str:
    return f"{value:.1f}" if value == 0 or 1 <= value < 1e9 else f"{value:.3g}"


def _cut(name: str, width: int) -> str:
    """Shorten a name in the middle, as the number that tells names apart is often at the end."""
    if len(name) <= width:
        return name
    tail = (width - 2) // 2
    return f"{name[: width - 2 - tail]}..{name[-tail:]}"
