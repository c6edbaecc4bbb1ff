"""`inspection-planner plan`: a site file in, the tours out."""

from __future__ import annotations

import argparse

from inspection_planner.cli.arguments import (
    add_fleet_arguments,
    add_mission_arguments,
    add_planner_arguments,
    add_site_arguments,
    fleet,
    mission_keywords,
    planner_options,
    site_with_depots,
)
from inspection_planner.formats.files import save_plan
from inspection_planner.formats.plan_file import plan_to_json
from inspection_planner.report.table import plan_table

_EXAMPLES = """examples:
  inspection-planner plan bridge.yaml --robots 4
  inspection-planner plan bridge.yaml --robots 4 --objective energy --json
  inspection-planner plan bridge.yaml --robots 6 --depot pier --time-limit 10
  inspection-planner plan bridge.yaml --robots 4 --battery 2500 --timetable
  inspection-planner plan bridge.yaml --fleet fleet.yaml --output plan.json
  inspection-planner plan bridge.yaml --fleet now.yaml --previous plan.json --done j1 j2

exit codes: 0 with a plan, 2 on bad input, 3 if no plan meets the limits"""


def add_parser(
    commands: argparse._SubParsersAction[argparse.ArgumentParser],
) -> argparse.ArgumentParser:
    """Add this subcommand and its arguments."""
    parser = commands.add_parser(
        "plan",
        help="plan the tours for a site file",
        description="Plan a tour for each robot, so that the longest is as short as possible.",
        epilog=_EXAMPLES,
    )
    add_site_arguments(parser)
    add_fleet_arguments(parser)
    parser.add_argument("--json", action="store_true", help="print the whole plan as JSON")
    parser.add_argument(
        "--timetable", action="store_true", help="also print when each robot is at each stop"
    )
    parser.add_argument("-o", "--output", metavar="PLAN", help="also save the plan as JSON")
    add_mission_arguments(parser)
    add_planner_arguments(parser)
    return parser


def run(arguments: argparse.Namespace) -> None:
    """Plan, and print the result."""
    from inspection_planner.planner import plan  # It loads scipy, which --help need not wait for.

    options = planner_options(arguments)
    graph = site_with_depots(arguments)
    result = plan(graph, fleet(arguments), **mission_keywords(arguments), **options)
    try:
        if arguments.output is not None:
            save_plan(result, arguments.output)
    finally:
        # A file that cannot be written must not cost the user the plan, nor a closed pipe the file.
        if arguments.json:
            print(plan_to_json(result), end="")
        else:
            print(plan_table(result, timetable=arguments.timetable))
