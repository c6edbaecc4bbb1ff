"""The names and the quality of service that the planner and its listeners share."""

from __future__ import annotations

from rclpy.qos import DurabilityPolicy, QoSProfile, ReliabilityPolicy

SERVICE = "plan_coverage"
PLAN_TOPIC = "plan"

#: A robot that starts late, or restarts, still gets its Path.
LATCHED = QoSProfile(
    depth=1, reliability=ReliabilityPolicy.RELIABLE, durability=DurabilityPolicy.TRANSIENT_LOCAL
)


def path_topic(robot: str) -> str:
    """Return the topic of a robot's Path, relative to the planner's namespace."""
    return f"{robot}/path"


def path_stamp(plan_id: str) -> int:
    """Return the stamp, in nanoseconds, of the Paths that were published with this plan."""
    return int(plan_id.rpartition("-")[2])
