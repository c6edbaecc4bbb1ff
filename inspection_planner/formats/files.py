"""Loading and saving site graphs, fleets and plans."""

from __future__ import annotations

import os

from inspection_planner.formats.document import read_document
from inspection_planner.formats.fleet_file import fleet_from_data
from inspection_planner.formats.plan_file import plan_from_data, plan_to_json
from inspection_planner.formats.site_file import graph_from_data, graph_to_json, graph_to_yaml
from inspection_planner.formats.text import FilePath, naming, write_file
from inspection_planner.model.fleet import Robot
from inspection_planner.model.graph import SiteGraph
from inspection_planner.model.plan import Plan


def load(path: FilePath) -> SiteGraph:
    """Read a YAML or JSON site file. Any fault in it raises an InputError that names the place."""
    document = read_document(path)
    with naming(path):
        return graph_from_data(document)


def save(graph: SiteGraph, path: FilePath) -> None:
    """Write a site file, whole or not at all: JSON if its name ends in .json, otherwise YAML."""
    as_json = os.fspath(path).lower().endswith(".json")
    write_file(path, graph_to_json(graph) if as_json else graph_to_yaml(graph))


def load_fleet(path: FilePath) -> tuple[Robot, ...]:
    """Read a YAML or JSON fleet file."""
    document = read_document(path)
    with naming(path):
        return fleet_from_data(document)


def load_plan(path: FilePath) -> Plan:
    """Read what `save_plan` or `--json` wrote, or a Plan message as YAML."""
    document = read_document(path)
    with naming(path):
        return plan_from_data(document)


def save_plan(plan: Plan, path: FilePath) -> None:
    """Write a plan as JSON, whole or not at all."""
    write_file(path, plan_to_json(plan))
