"""A Gazebo world of a site and its robots, and the bridge between its topics and those of ROS."""

from __future__ import annotations

import math
import re
from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

import yaml

from inspection_planner.execution.geometry import moved, offset
from inspection_planner.model.graph import SiteGraph
from inspection_planner.model.plan import Tour
from inspection_planner.report.colours import Colour, robot_colour
from inspection_planner.simulation.sizes import thickness

_STEEL, _SITE, _DEPOT = (0.55, 0.57, 0.6), (0.95, 0.95, 0.95), (0.15, 0.15, 0.15)
_STEP, _READINGS_A_SECOND = 0.01, 25


def world_sdf(graph: SiteGraph, tours: Sequence[Tour], rate: float = 1.0) -> str:
    """Return the world, with a crawler at the start of each tour. `rate` caps its speed."""
    root = Element("sdf", version="1.9")
    world = SubElement(root, "world", name="inspection")
    physics = SubElement(world, "physics", name="steps", type="ignored")
    _values(physics, max_step_size=_STEP, real_time_factor=rate)
    _values(world, gravity=(0, 0, 0))
    for system in ("Physics", "UserCommands", "SceneBroadcaster"):
        _system(world, system)
    _values(SubElement(world, "light", name="sun", type="directional"), direction=(-0.4, 0.3, -1))
    size = thickness(graph)
    world.append(_structure(graph, size))
    world.extend(
        _crawler(tour, graph.frame_id, size, robot_colour(n)) for n, tour in enumerate(tours)
    )
    indent(root)
    return tostring(root, "unicode") + "\n"


def bridge_config(robots: Sequence[str]) -> str:
    """Return the `config_file` of ros_gz_bridge."""
    rows = [("/clock", "/clock", "rosgraph_msgs/msg/Clock", "gz.msgs.Clock", "GZ_TO_ROS")]
    for robot in robots:
        model = f"/model/{_model_name(robot)}"
        twist, odometry = "geometry_msgs/msg/Twist", "nav_msgs/msg/Odometry"
        rows.append((f"{robot}/cmd_vel", f"{model}/cmd_vel", twist, "gz.msgs.Twist", "ROS_TO_GZ"))
        rows.append(
            (f"{robot}/odom", f"{model}/odometry", odometry, "gz.msgs.Odometry", "GZ_TO_ROS")
        )
    keys = "ros_topic_name", "gz_topic_name", "ros_type_name", "gz_type_name", "direction"
    return yaml.safe_dump([dict(zip(keys, row, strict=True)) for row in rows], sort_keys=False)


def _model_name(robot: str) -> str:
    # SDF reserves names such as "world".
    return f"crawler_{robot}"


def _structure(graph: SiteGraph, size: float) -> Element:
    """One link with many visuals, as a model for each member would be ten times slower."""
    model = Element("model", name="structure")
    _values(model, static="true")
    link = SubElement(model, "link", name="structure")
    members = {frozenset((edge.source, edge.target)): edge for edge in graph.edges}
    for edge in members.values():
        start = graph.vertex(edge.source).position
        x, y, z = line = offset(start, graph.vertex(edge.target).position)
        if length := math.hypot(*line):
            pose = *moved(start, line, 0.5), 0, math.atan2(math.hypot(x, y), z), math.atan2(y, x)
            shape = _visual(link, f"{edge.source} to {edge.target}", pose, "cylinder", _STEEL)
            _values(shape, radius=size / 2, length=length)
    for site in graph.sites:
        _values(_visual(link, site.name, (*site.position, 0, 0, 0), "sphere", _SITE), radius=size)
    for depot in graph.depots:
        pose = *depot.position, 0, 0, 0
        _values(_visual(link, depot.name, pose, "box", _DEPOT), size=(7 * size, 7 * size, size))
    return model


def _crawler(tour: Tour, frame: str, size: float, colour: Colour) -> Element:
    model = Element("model", name=_model_name(tour.robot))
    _values(model, pose=(*tour.start, 0, 0, 0))
    link = SubElement(model, "link", name="base_link")
    body = _visual(link, "body", (0, 0, size, 0, 0, 0), "box", colour)
    _values(body, size=(5 * size, 3 * size, 2 * size))
    _system(model, "VelocityControl")
    _values(
        _system(model, "OdometryPublisher"),
        dimensions=3,
        odom_frame=frame,
        robot_base_frame=f"{tour.robot}/base_link",
        odom_publish_frequency=_READINGS_A_SECOND,
    )
    return model


def _visual(link: Element, name: str, pose: Sequence[float], shape: str, colour: Colour) -> Element:
    """Add a visual, and return its shape. Its number keeps its name unique and unreserved."""
    visual = SubElement(link, "visual", name=f"{len(link)} {re.sub(':(?=:)', ': ', name)}")
    _values(visual, pose=pose)
    _values(SubElement(visual, "material"), ambient=(*colour, 1), diffuse=(*colour, 1))
    return SubElement(SubElement(visual, "geometry"), shape)


def _system(parent: Element, name: str) -> Element:
    file = "-".join(["gz-sim", *re.findall("[A-Z][a-z]+", name), "system"]).lower()
    return SubElement(parent, "plugin", filename=file, name=f"gz::sim::systems::{name}")


def _values(parent: Element, **values: str | float | Sequence[float]) -> None:
    for tag, value in values.items():
        items = [value] if isinstance(value, str | int | float) else value
        SubElement(parent, tag).text = " ".join(map(str, items))
