"""The generated Gazebo world."""

import re
import shutil
import subprocess
from xml.etree import ElementTree

import numpy as np
import pytest
from scipy.spatial.transform import Rotation

from inspection_planner import Depot, Edge, Site, SiteGraph, plan, truss
from inspection_planner.simulation.world import world_sdf

NAMES = ['"/><plugin filename="x"/>', "a:::b", "__world__", "é & <!--"]
ODD = SiteGraph(
    [Depot("world", (0, 0))],
    [Site(name, (1, number, 2)) for number, name in enumerate(NAMES)],
    edges=[Edge("world", name) for name in [*NAMES, "world", NAMES[0]]],
    frame_id="</odom_frame>",
)


def world_of(graph, robots):
    tours = plan(graph, robots, improve=False).tours
    return world_sdf(graph, tours), tours


def numbers(element, path):
    return np.array(element.findtext(path).split(), float)


def test_each_member_lies_between_its_ends_and_each_robot_in_its_depot():
    graph = truss("howe")
    text, tours = world_of(graph, 4)
    structure, *crawlers = ElementTree.fromstring(text).iter("model")
    members = [one for one in structure.iter("visual") if one.find("*/cylinder") is not None]
    for member, edge in zip(members, graph.edges, strict=True):
        pose, (length,) = numbers(member, "pose"), numbers(member, "*/cylinder/length")
        half = Rotation.from_euler("xyz", pose[3:]).apply([0, 0, length / 2])
        assert pose[:3] - half == pytest.approx(graph.vertex(edge.source).position)
        assert pose[:3] + half == pytest.approx(graph.vertex(edge.target).position)
    assert len(structure.findall(".//sphere")) == len(graph.sites)
    for crawler, tour in zip(crawlers, tours, strict=True):
        assert numbers(crawler, "pose")[:3] == pytest.approx(graph.vertex(tour.depot).position)
    assert len({crawler.findtext(".//diffuse") for crawler in crawlers}) == 4


def test_names_stay_text():
    root = ElementTree.fromstring(world_of(ODD, ["world"])[0])
    assert all(one.get("filename").startswith("gz-sim-") for one in root.iter("plugin"))
    assert root.findtext(".//odom_frame") == ODD.frame_id
    assert any(one.get("name").endswith(NAMES[0]) for one in root.iter("visual"))


def sdformat(path):
    """What libsdformat says of a file."""
    for tool in filter(shutil.which, ("gz", "ign")):
        done = subprocess.run([tool, "sdf", "-k", path], capture_output=True, text=True)
        if "Valid" in done.stdout or "Error" in done.stderr:
            return (done.stdout + done.stderr).strip()
    pytest.skip("libsdformat's `gz sdf` or `ign sdf` is not installed")


@pytest.mark.parametrize(("graph", "robots"), [(truss(), 4), (ODD, ["world", "structure"])])
def test_libsdformat_accepts_the_world(tmp_path, graph, robots):
    text, path = world_of(graph, robots)[0], tmp_path / "world.sdf"
    path.write_text(text, "utf-8")
    assert re.fullmatch(r"Valid\.(\nLibrary error.*)?", sdformat(path))
    path.write_text(text.replace('<link name="base_link">', "<link>"), "utf-8")
    assert "Error" in sdformat(path)
