"""How many robots each depot must and can house, and whether every site can then be reached."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from inspection_planner.model.checks import listing
from inspection_planner.model.costs import Housing, TravelCosts
from inspection_planner.model.errors import ErrorCode, InputError
from inspection_planner.model.graph import Depot, Site


def house(
    depots: Sequence[Depot],
    sites: Sequence[Site],
    costs: TravelCosts,
    homes: Sequence[int | None],
    allow_empty: bool,
) -> Housing:
    """Return the limits for robots with these `homes`: depot numbers, or None for any."""
    robots, free = len(homes), homes.count(None)
    fixed = [homes.count(number) for number in range(len(depots))]
    room = [depot.capacity or robots for depot in depots]
    for depot, given, most in zip(depots, fixed, room, strict=True):
        if given > most:
            raise InputError(
                f"{given} robots are housed in depot {depot.name!r}, whose capacity is {most}",
                ErrorCode.DEPOT_CAPACITY,
            )
    if sum(room) < robots:
        raise InputError(
            f"the capacity of {listing([depot.name for depot in depots])} is {sum(room)} in "
            f"all, too little for {robots} robots; raise a capacity or plan for fewer robots",
            ErrorCode.DEPOT_CAPACITY,
        )
    staffed = not allow_empty and free >= fixed.count(0)
    least = [max(given, int(staffed)) for given in fixed]
    spare = robots - sum(least)
    housing = Housing(
        robots, tuple(least), tuple(min(r, n + spare) for r, n in zip(room, least, strict=True))
    )
    _check_reach(depots, sites, costs, housing)
    return housing


def _check_reach(
    depots: Sequence[Depot], sites: Sequence[Site], costs: TravelCosts, housing: Housing
) -> None:
    count = costs.depots
    linked = np.isfinite(costs.matrix[:count]) & np.isfinite(costs.matrix[:, :count].T)
    for usable, which in ((linked, "any depot"), (linked[np.array(housing.most) > 0], "a robot")):
        if lost := sorted(
            sites[i].name for i in np.flatnonzero(~usable[:, count:].any(axis=0)).tolist()
        ):
            hint = "add an edge" + ("" if costs.symmetric else ", or check the one-way edges")
            raise InputError(
                f"site {listing(lost)} cannot be reached from {which} and back; {hint}",
                ErrorCode.UNREACHABLE_SITE,
            )
    # Each separate part of the structure goes by the number of its first depot.
    part = linked.argmax(axis=0)
    unstaffed = sorted(set(part[count:]) - set(part[:count][np.array(housing.least) > 0]))
    if len(unstaffed) > housing.robots - sum(housing.least):
        raise InputError(
            f"the sites around depot {listing([depots[d].name for d in unstaffed])} lie in "
            "separate parts of the graph, and there are too few robots to put one in each; "
            "add robots, or edges between the parts",
            ErrorCode.UNREACHABLE_SITE,
        )
