"""A robot fails in mid-mission: a quick replan against a long one, and how many sites move."""

from __future__ import annotations

import argparse
import math
import sys
import time
from dataclasses import dataclass
from itertools import pairwise
from statistics import mean

from benchmarks.tables import table
from inspection_planner import Plan, Robot, SiteGraph, Tour, plan, truss


def robot_at(graph: SiteGraph, tour: Tour, moment: float) -> Robot:
    """Return a robot as it stands after `moment` seconds of a tour from its depot, on a truss."""
    departures = {visit.route_index: visit.departure for visit in tour.timetable}
    clock = 0.0
    for index, (here, there) in enumerate(pairwise(tour.route)):
        clock = departures.get(index, clock)
        if moment <= clock:
            return Robot(tour.robot, tour.depot, at=here)
        seconds = math.dist(graph.vertex(here).position, graph.vertex(there).position) / graph.speed
        if (fraction := (moment - clock) / seconds) < 1:
            return Robot(tour.robot, tour.depot, at=here, towards=there, fraction=fraction)
        clock += seconds
    return Robot(tour.robot, tour.depot, at=tour.depot)


def sites_done(first: Plan, moment: float) -> list[str]:
    """Return the sites whose inspection has ended by `moment`. One under way starts again."""
    visits = [visit for tour in first.tours for visit in tour.timetable]
    return [visit.vertex for visit in visits if not visit.recharge and visit.departure <= moment]


def sites_moved(first: Plan, second: Plan) -> int:
    """Return how many sites went from one working robot to another."""
    working = {tour.robot for tour in second.tours}
    owner = {site: t.robot for t in first.tours if t.robot in working for site in t.sites}
    return sum(owner.get(site, t.robot) != t.robot for t in second.tours for site in t.sites)


@dataclass(frozen=True)
class Replan:
    """What one call of the planner gave, and the seconds that it took."""

    cost: float
    moved: int
    seconds: float


@dataclass(frozen=True)
class Failure:
    """The robot of the `failed` tour of the `first` plan stops for good at `moment`."""

    graph: SiteGraph
    first: Plan
    failed: Tour
    moment: float

    def replan(self, limit: float, previous: Plan | None, seed: int) -> Replan:
        """Plan the sites that are left for the robots that are left."""
        others = [tour for tour in self.first.tours if tour is not self.failed]
        robots = [robot_at(self.graph, tour, self.moment) for tour in others]
        done = sites_done(self.first, self.moment)
        began = time.monotonic()
        second = plan(
            self.graph, robots, done_sites=done, previous=previous, time_limit=limit, seed=seed
        )
        seconds = time.monotonic() - began
        planned = [site for tour in second.tours for site in tour.sites]
        if sorted(done + planned) != sorted(site.name for site in self.graph.sites):
            raise SystemExit(f"the replan after {self.failed.robot} fails loses or repeats a site")
        return Replan(second.max_cost, sites_moved(self.first, second), seconds)


def main() -> None:
    """Measure, and print Markdown tables."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.replan", description=__doc__)
    add = parser.add_argument
    add("--sites", type=int, default=500, help="default: %(default)s")
    add("--robots", type=int, default=10, help="default: %(default)s")
    add("--depots", type=int, default=4, help="default: %(default)s")
    add("--quick", type=float, default=0.5, help="seconds; default: %(default)s")
    add("--long", type=float, default=10.0, help="also for the first plan; default: %(default)s")
    shares = "shares of the mission after which a robot fails; default: %(default)s"
    add("--moments", nargs="+", type=float, default=[0.1, 0.3, 0.5, 0.7], help=shares)
    add("--repeats", type=int, default=3, help="seeds of each quick replan; default: %(default)s")
    arguments = parser.parse_args()
    if arguments.robots < 2 or arguments.repeats < 1:
        parser.error("it takes at least 2 robots and 1 repeat")

    graph = truss(sites=arguments.sites, depots=arguments.depots)
    first = plan(graph, arguments.robots, time_limit=arguments.long)
    rows = []
    gaps: dict[str, list[float]] = {"with": [], "without": []}
    for number, share in enumerate(arguments.moments):
        failed = first.tours[number * arguments.robots // len(arguments.moments)]
        failure = Failure(graph, first, failed, share * first.max_cost)
        print(f"{failed.robot} fails after {share:.0%}", file=sys.stderr)
        starts = {"with": first, "without": None}
        long = {word: failure.replan(arguments.long, start, 0) for word, start in starts.items()}
        # The better of the two, so that a long search that is stuck in its start flatters nobody.
        best = min(one.cost for one in long.values())
        left = len(graph.sites) - len(sites_done(first, failure.moment))
        for word, start in starts.items():
            # Other seeds than the long search's, so that the two share no luck.
            quick = [
                failure.replan(arguments.quick, start, 1 + n) for n in range(arguments.repeats)
            ]
            gaps[word] += (found := [one.cost / best - 1 if best else 0.0 for one in quick])
            costs = f"{long[word].cost:.1f} s", f"{mean(one.cost for one in quick):.1f} s"
            moved = long[word].moved, f"{mean(one.moved for one in quick):.0f}"
            taken = f"{max(one.seconds for one in quick):.2f} s"
            case = f"{failed.robot} after {share:.0%}", left, word
            rows.append([*case, *costs, f"{mean(found):.2%}", *moved, taken])

    limits = f"{arguments.long:g} s", f"{arguments.quick:g} s"
    header = ["Failure", "Sites left", "Previous plan", *(f"Longest tour, {s}" for s in limits)]
    header += ["Gap", *(f"Sites moved, {s}" for s in limits), "Slowest call"]
    title = f"One of {arguments.robots} robots fails on {len(graph.sites)} sites"
    print(table(title, header, rows), end="")
    summary = [[word, f"{mean(found):.2%}", f"{max(found):.2%}"] for word, found in gaps.items()]
    title = f"Gap of a {limits[1]} replan to the better {limits[0]} one"
    print(table(title, ["Previous plan", "Mean", "Worst"], summary), end="")


if __name__ == "__main__":
    main()
