"""A robot that moves exactly as it is told."""

from __future__ import annotations

import math

from inspection_planner.execution.geometry import (
    Command,
    Pose,
    moved,
    product,
    rotated,
    scaled,
    turn,
)


def after(pose: Pose, command: Command, seconds: float) -> Pose:
    """Return the pose after holding a command for a short time."""
    half = turn(scaled(command.angular, seconds / 2))
    midway = product(pose.orientation, half)
    x, y, z, w = product(midway, half)
    size = math.hypot(x, y, z, w)
    position = moved(pose.position, rotated(midway, command.linear), seconds)
    return Pose(position, (x / size, y / size, z / size, w / size))
