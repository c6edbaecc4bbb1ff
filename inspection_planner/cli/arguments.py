"""The arguments of every subcommand that reads a site or runs the planner."""

from __future__ import annotations

import argparse
from dataclasses import fields
from typing import Any

from inspection_planner.formats.files import load
from inspection_planner.formats.text import naming
from inspection_planner.model.errors import ErrorCode, InputError
from inspection_planner.model.graph import SiteGraph
from inspection_planner.model.options import DEFAULT_TIME_LIMIT, OBJECTIVES, Options


def add_site_arguments(parser: argparse.ArgumentParser) -> None:
    """Add the arguments that `site_graph` reads."""
    parser.add_argument("file", metavar="FILE", help="the site file, YAML or JSON")
    parser.add_argument(
        "--depot",
        action="append",
        default=[],
        metavar="NAME",
        help="make this site or junction a further depot; may be repeated",
    )


def site_graph(arguments: argparse.Namespace) -> SiteGraph:
    """Return the graph that the command line names."""
    graph = load(arguments.file)
    with naming(f"{arguments.file}: --depot"):
        return graph.with_depots(arguments.depot) if arguments.depot else graph


def add_planner_arguments(parser: argparse.ArgumentParser) -> None:
    """Add a flag for each field of `Options`."""
    default = Options()
    goal = parser.add_argument_group("what to minimise")
    goal.add_argument(
        "--objective", choices=OBJECTIVES, help=f"what a tour costs (default: {default.objective})"
    )
    for name, unit in (("time", "second"), ("energy", "joule")):
        goal.add_argument(
            f"--{name}-weight",
            type=float,
            metavar="W",
            help=f"the cost of a {unit} under --objective weighted (default: 1)",
        )
    goal.add_argument(
        "--allow-empty-depots", action="store_true", help="let a depot go without a robot"
    )
    search = parser.add_argument_group("search")
    search.add_argument(
        "--time-limit",
        type=float,
        metavar="S",
        help=f"seconds to plan for (default: {DEFAULT_TIME_LIMIT:g}, or none with --iterations)",
    )
    search.add_argument(
        "--iterations",
        type=int,
        metavar="N",
        help="search steps on each thread; the same --seed and --threads then give the same plan",
    )
    search.add_argument(
        "--seed", type=int, metavar="N", help=f"of the random choices (default: {default.seed})"
    )
    search.add_argument(
        "--threads", type=int, metavar="N", help="to search on (default: one for each core)"
    )
    search.add_argument(
        "--epsilon",
        type=float,
        metavar="E",
        help=f"the precision of the cycle cover (default: {default.epsilon:g})",
    )
    search.add_argument(
        "--no-improve",
        dest="improve",
        action="store_false",
        help="return the cycle cover without searching",
    )


def planner_options(arguments: argparse.Namespace) -> dict[str, Any]:
    """Return the keyword options for `plan()` that the command line gives."""
    given = {field.name: getattr(arguments, field.name, None) for field in fields(Options)}
    options = {name: value for name, value in given.items() if value is not None}
    if options.keys() & {"time_weight", "energy_weight"} and given["objective"] != "weighted":
        raise InputError(
            "--time-weight and --energy-weight need --objective weighted", ErrorCode.INVALID_OPTION
        )
    return options
