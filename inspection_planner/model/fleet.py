"""The robots to plan for."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from inspection_planner.model.checks import label, non_negative, positive, shown, whole
from inspection_planner.model.errors import ErrorCode, InputError

MAX_ROBOTS = 1000

_CODE = ErrorCode.INVALID_FLEET
# One token of a ROS topic name. ROS allows 247 characters in all; the rest is for the namespace.
_TOPIC_TOKEN = re.compile(r"(?!.*__)[A-Za-z_][A-Za-z0-9_]{0,63}")


@dataclass(frozen=True, slots=True)
class Robot:
    """One robot. Unnamed it is `robot_<its place in the fleet>`; with no depot the planner picks.

    A `speed` (m/s) or `energy_per_metre` (J/m) left at None is the site graph's.
    """

    name: str | None = None
    depot: str | None = None
    speed: float | None = None
    energy_per_metre: float | None = None

    def __post_init__(self) -> None:
        if self.name is not None and not _TOPIC_TOKEN.fullmatch(
            label(self.name, "the name of a robot", _CODE)
        ):
            raise InputError(
                f"the robot name {shown(self.name)} cannot be part of a topic: use up to 64 "
                "letters, digits and single underscores, and do not start with a digit",
                _CODE,
            )
        who = "a robot" if self.name is None else f"robot {self.name!r}"
        checks = {"depot": label, "speed": positive, "energy_per_metre": non_negative}
        for field, check in checks.items():
            if (value := getattr(self, field)) is not None:
                object.__setattr__(self, field, check(value, f"the {field} of {who}", _CODE))


def named_fleet(robots: int | Iterable[Robot | str]) -> tuple[Robot, ...]:
    """Turn a count, names or robots into a fleet in which each robot has a name of its own."""
    if isinstance(robots, str) or not isinstance(robots, Iterable):
        robots = [Robot()] * whole(robots, "the number of robots", 1, MAX_ROBOTS, _CODE)
    given = [robot if isinstance(robot, Robot) else Robot(robot) for robot in robots]
    whole(len(given), "the number of robots", 1, MAX_ROBOTS, _CODE)
    fleet = tuple(replace(r, name=r.name or f"robot_{number}") for number, r in enumerate(given))
    name, uses = Counter(robot.name for robot in fleet).most_common(1)[0]
    if uses > 1:
        raise InputError(f"{uses} robots are named {name!r}; give each a name of its own", _CODE)
    return fleet
