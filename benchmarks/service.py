"""The node's overhead over DDS: from the call to the last Path received, less the time limit."""

from __future__ import annotations

import argparse
import os
import subprocess
import sys
import time
from statistics import median

from benchmarks.tables import table
from inspection_planner import truss


def main() -> None:
    """Start a node, call it several times, and print a Markdown table."""
    parser = argparse.ArgumentParser(prog="python -m benchmarks.service", description=__doc__)
    parser.add_argument("--sites", type=int, default=500, help="default: %(default)s")
    parser.add_argument("--robots", type=int, default=10, help="default: %(default)s")
    parser.add_argument("--time-limit", type=float, default=1.0, help="default: %(default)s")
    parser.add_argument("--calls", type=int, default=10, help="default: %(default)s")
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
    replies, totals, early = [], [], 0
    try:
        with PlannerClient(namespace) as client:
            # This waits for the node to start. With one robot, most topics are yet to be made.
            client.plan(truss(), 1, improve=False)
            for _ in range(arguments.calls):
                began = time.monotonic()
                plan = client.plan(graph, arguments.robots, time_limit=limit)
                replies.append(time.monotonic() - began - limit)
                paths = client.paths(plan)
                totals.append(time.monotonic() - began - limit)
                early += plan.optimal
    finally:
        node.terminate()
        node.wait()

    poses = sum(len(path.poses) for path in paths.values())
    rows = [
        [until, *(f"{seconds:.3f} s" for seconds in (times[0], median(times), max(times)))]
        for until, times in (("The reply", replies), ("The last Path", totals))
    ]
    title = f"Beyond {limit:g} s: {len(graph.sites)} sites, {len(paths)} robots, {poses:,} poses"
    print(table(title, ["Until", "First call", "Median", "Worst"], rows), end="")
    if early:
        print(f"{early} searches stopped early at an optimum, so these figures are too low.")


if __name__ == "__main__":
    main()
