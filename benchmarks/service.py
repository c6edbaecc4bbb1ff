"""The node over DDS: its overhead, the delay of a cancel, and its memory as names change."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import threading
import time
from pathlib import Path
from statistics import median
from typing import TYPE_CHECKING

from benchmarks.tables import table
from inspection_planner import ErrorCode, PlanningError, SiteGraph, truss

if TYPE_CHECKING:
    from inspection_planner.ros.client import PlannerClient


def main() -> None:
    """Start a node, call it several times, and print Markdown tables."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.service", description=__doc__)
    parser.add_argument("--sites", type=int, default=500, help="default: %(default)s")
    parser.add_argument("--robots", type=int, default=10, help="default: %(default)s")
    parser.add_argument("--time-limit", type=float, default=1.0, help="default: %(default)s")
    parser.add_argument("--calls", type=int, default=10, help="default: %(default)s")
    parser.add_argument("--names", type=int, default=500, help="default: %(default)s")
    arguments = parser.parse_args()
    # These Paths must never reach a robot.
    os.environ["ROS_AUTOMATIC_DISCOVERY_RANGE"] = "LOCALHOST"
    for name in ("ROS_STATIC_PEERS", "ROS_DISCOVERY_SERVER"):
        os.environ.pop(name, None)
    try:
        from ament_index_python import get_package_prefix

        from inspection_planner.ros.client import PlannerClient
    except ImportError as error:
        parser.error(f"ROS 2 and the built messages are needed, as under scripts/run: {error}")

    graph, limit = truss(sites=arguments.sites, depots=4), arguments.time_limit
    namespace = f"/benchmark_{os.getpid()}"
    program = f"{get_package_prefix('inspection_planner')}/lib/inspection_planner/planner_node"
    node = subprocess.Popen([program, "--ros-args", "-r", f"__ns:={namespace}"], stdout=sys.stderr)
    try:
        with PlannerClient(namespace) as client:
            # This waits for the node to start. With one robot, most topics are yet to be made.
            client.plan(truss(), 1, improve=False)
            _overhead(client, graph, arguments.robots, limit, arguments.calls)
            _cancels(client, graph, arguments.robots, limit, arguments.calls)
            _memory(client, node.pid, arguments.names)
    finally:
        node.terminate()
        node.wait()


def _overhead(
    client: PlannerClient, graph: SiteGraph, robots: int, limit: float, calls: int
) -> None:
    """From the call to the reply and to the last Path received, less the time limit."""
    replies, totals, early = [], [], 0
    for _ in range(calls):
        began = time.monotonic()
        plan = client.plan(graph, robots, time_limit=limit)
        replies.append(time.monotonic() - began - limit)
        paths = client.paths(plan)
        totals.append(time.monotonic() - began - limit)
        early += plan.optimal
    poses = sum(len(path.poses) for path in paths.values())
    title = f"Beyond {limit:g} s: {len(graph.sites)} sites, {len(paths)} robots, {poses:,} poses"
    _print_times(title, {"The reply": replies, "The last Path": totals})
    if early:
        print(f"{early} searches stopped early at an optimum, so these figures are too low.")


def _cancels(
    client: PlannerClient, graph: SiteGraph, robots: int, limit: float, calls: int
) -> None:
    """From the client's cancel to its having the plan. The cancels are spread over a search."""
    times = []
    for call in range(calls):
        cancel, delay = threading.Event(), limit * (call + 0.5) / calls
        timer = threading.Timer(delay, cancel.set)
        began = time.monotonic()
        timer.start()
        try:
            client.plan(graph, robots, time_limit=limit + 1, cancel=cancel)
        except PlanningError as error:
            if error.code != ErrorCode.CANCELLED:
                raise
        if cancel.is_set():
            times.append(time.monotonic() - began - delay)
        timer.cancel()
    if times:
        _print_times(f"After a cancel: {len(times)} goals", {"The result": times})
    if len(times) < calls:
        print(f"{calls - len(times)} searches reached an optimum before their cancel.")


def _memory(client: PlannerClient, pid: int, names: int) -> None:
    """The node's resident memory, while each plan is for 10 robots that it has never seen."""
    graph, rows, plans = truss(panels=4), [], max(names // 10, 1)
    for number in range(1, plans + 1):
        client.plan(graph, [f"robot_{number}_{robot}" for robot in range(10)], improve=False)
        if number % max(plans // 5, 1) == 0:
            pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
            rows.append([f"{10 * number:,}", f"{pages * os.sysconf('SC_PAGE_SIZE') / 1e6:.1f} MB"])
    print(table("As robot names keep changing", ["Names so far", "Memory"], rows), end="")


def _print_times(title: str, times: dict[str, list[float]]) -> None:
    rows = [
        [until, *(f"{seconds:.3f} s" for seconds in (each[0], median(each), max(each)))]
        for until, each in times.items()
    ]
    print(table(title, ["Until", "First call", "Median", "Worst"], rows), end="")


if __name__ == "__main__":
    main()
