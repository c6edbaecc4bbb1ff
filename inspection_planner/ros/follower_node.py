"""follower_node: drives one robot along its Path."""

from __future__ import annotations

import hashlib
import math
import time
from typing import Any

import numpy as np
from geometry_msgs.msg import Twist
from nav_msgs.msg import Odometry, Path
from rclpy.qos import QoSProfile, ReliabilityPolicy
from rclpy.time import Time

from inspection_planner import msg
from inspection_planner.execution.course import lay_course
from inspection_planner.execution.geometry import Command
from inspection_planner.execution.pilot import Memory, Pilot
from inspection_planner.execution.state_files import load_memory, save_state, state_path
from inspection_planner.execution.status import MissionStatus
from inspection_planner.model.errors import InputError
from inspection_planner.model.fleet import Robot
from inspection_planner.model.plan import Tour
from inspection_planner.ros import topics
from inspection_planner.ros.conversions import from_message, to_message
from inspection_planner.ros.motion import pose_of, twist_of
from inspection_planner.ros.program import ProgramNode, run
from inspection_planner.ros.settings import STATE_FOLDER, Setting, declare_fixed

SETTINGS = {
    "robot": Setting("robot_0", "The robot's name, with which its topics begin."),
    "speed": Setting(0.2, "Metres a second where no timetable sets the pace.", (1e-6, 1e3)),
    "max_speed": Setting(10.0, "Metres a second, whatever the timetable asks.", (1e-6, 1e3)),
    "tolerance": Setting(0.01, "Metres within which a corner or a site is reached.", (1e-4, 1e3)),
    "max_offset": Setting(0.5, "Metres off its way at which it stops as lost.", (1e-3, 1e9)),
    "odometry_timeout": Setting(1.0, "Wall seconds without odometry before it stops.", (0.05, 1e3)),
    "state_folder": STATE_FOLDER,
}
_NEWEST = QoSProfile(depth=1, reliability=ReliabilityPolicy.BEST_EFFORT)
_HEARTBEAT = 1.0
# Wall seconds in which a publisher of plans would have been discovered.
_DISCOVERY = 3.0


class FollowerNode(ProgramNode):
    """Answers each reading of the odometry with one command."""

    def __init__(self) -> None:
        super().__init__("follower_node")
        self._values = values = declare_fixed(self, SETTINGS)
        self._robot = robot = str(Robot(values["robot"]).name)
        self._file = state_path(values["state_folder"], self.get_namespace(), f"{robot}.follower")
        self._saved = load_memory(self._file) or Memory()
        save_state(self._saved, self._file)
        self._pilot = Pilot(self._saved, values["tolerance"], values["max_offset"])
        # A Path waits here, since a wall time, for the plan that has its timetable.
        self._path: tuple[Any, float] | None = None
        self._plan: Any = None
        self._frame = ""
        self._heard: float | None = None
        self._reported: tuple[object, float] = None, 0.0
        self._stopping = False
        self._commands = self.create_publisher(Twist, topics.command_topic(robot), 1)
        latched = topics.LATCHED
        self._statuses = self.create_publisher(msg.RobotStatus, topics.status_topic(robot), latched)
        self.create_subscription(msg.MissionStatus, topics.MISSION_TOPIC, self._on_mission, latched)
        self.create_subscription(msg.Plan, topics.PLAN_TOPIC, self._on_plan, latched)
        self.create_subscription(Path, topics.path_topic(robot), self._on_path, latched)
        self.create_subscription(Odometry, topics.odometry_topic(robot), self._on_odometry, _NEWEST)
        self.every(min(0.25, values["odometry_timeout"] / 4), self._watch)

    def stop(self) -> None:
        """Halt the robot, which would otherwise keep to the last command."""
        self._stopping = True
        self._halt()

    def _halt(self) -> None:
        self._commands.publish(twist_of(Command()))

    def _on_mission(self, message: Any) -> None:
        self._pilot.obey(from_message(MissionStatus, message))

    def _on_plan(self, message: Any) -> None:
        self._plan = message
        self._take_path()

    def _on_path(self, path: Any) -> None:
        if path.poses:
            self._path = path, time.monotonic()
            self._take_path()
        else:
            self._path = None
            self._pilot.follow(None)
            self._halt()

    def _take_path(self) -> None:
        if self._path is None:
            return
        path, since = self._path
        stamp, plan_id, tours = Time.from_msg(path.header.stamp).nanoseconds, "", []
        if self._plan and self._plan.plan_id.endswith(f"-{stamp}"):
            plan_id = self._plan.plan_id
            tours = [tour for tour in self._plan.tours if tour.robot == self._robot]
        elif time.monotonic() < since + _DISCOVERY or self.count_publishers(
            self.resolve_topic_name(topics.PLAN_TOPIC)
        ):
            return
        self._path, self._frame = None, path.header.frame_id
        points = np.array([(p.x, p.y, p.z) for p in (one.pose.position for one in path.poses)])
        plan_id = plan_id or f"path-{hashlib.sha256(points.tobytes()).hexdigest()[:12]}-{stamp}"
        try:
            tour = from_message(Tour, tours[0]) if tours else None
            speeds = self._values["speed"], self._values["max_speed"]
            self._pilot.follow(lay_course(plan_id, points, tour, *speeds))
        except InputError as error:
            self.get_logger().error(f"{self._robot} stays where it is: {error}")
            self._pilot.follow(None)

    def _on_odometry(self, odometry: Any) -> None:
        if self._stopping:
            return
        pose, frame = pose_of(odometry), odometry.header.frame_id
        if pose is None:
            self._distrust("its odometry has no valid pose")
        elif frame and self._frame and frame != self._frame:
            self._distrust(f"its odometry is in frame {frame!r}, but its Path in {self._frame!r}")
        else:
            stamp = odometry.header.stamp
            now, self._heard = stamp.sec + stamp.nanosec / 1e9 or self.seconds(), time.monotonic()
            self._commands.publish(twist_of(self._pilot.step(now, pose, self._path is not None)))
            self._report(now)

    def _watch(self) -> None:
        self._take_path()
        if self._heard and time.monotonic() - self._heard > self._values["odometry_timeout"]:
            self._distrust("its odometry is stale")

    def _distrust(self, reason: str) -> None:
        self._heard = None
        self._halt()
        self._pilot.lose_odometry()
        self._report(self._reported[1])
        self.get_logger().warning(f"{self._robot} stops: {reason}", throttle_duration_sec=5.0)

    def _report(self, now: float) -> None:
        news, last = self._reported
        if news == self._pilot.news and math.fabs(now - last) < _HEARTBEAT:
            return
        self._reported = self._pilot.news, now
        if self._pilot.memory != self._saved:
            try:
                save_state(self._pilot.memory, self._file)
            except InputError as error:
                self.get_logger().error(str(error), throttle_duration_sec=60.0)
            self._saved = self._pilot.memory
        status = self._pilot.status()
        if status.state == status.LOST:
            message = f"{self._robot} stops: it is more than max_offset from its Path and its trail"
            self.get_logger().warning(message, throttle_duration_sec=10.0)
        self._statuses.publish(to_message(status))


def main() -> int:
    """Follow Paths until SIGINT or SIGTERM."""
    return run(FollowerNode, "follower_node")
