"""Loading and saving a site graph, in the format that the file's name calls for."""

from __future__ import annotations

import os

from inspection_planner.formats.document import read_document
from inspection_planner.formats.site_file import graph_from_data, graph_to_json, graph_to_yaml
from inspection_planner.formats.text import FilePath, naming, write_file
from inspection_planner.model.graph import SiteGraph


def load(path: FilePath) -> SiteGraph:
    """Read a YAML or JSON site file. Any fault in it raises an InputError that names the place."""
    document = read_document(path)
    with naming(path):
        return graph_from_data(document)


def save(graph: SiteGraph, path: FilePath) -> None:
    """Write a site file, whole or not at all: JSON if its name ends in .json, otherwise YAML."""
    as_json = os.fspath(path).lower().endswith(".json")
    write_file(path, graph_to_json(graph) if as_json else graph_to_yaml(graph))
