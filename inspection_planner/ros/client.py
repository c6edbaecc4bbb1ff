"""Ask a running planner_node for a plan, from Python."""

from __future__ import annotations

import time
from collections.abc import Iterable
from functools import partial
from typing import Any

import rclpy
from nav_msgs.msg import Path
from rclpy.executors import SingleThreadedExecutor
from rclpy.signals import SignalHandlerOptions
from rclpy.time import Time

from inspection_planner.model.checks import positive, shown
from inspection_planner.model.errors import ErrorCode, InputError, NoPlanError, PlanningError
from inspection_planner.model.fleet import Robot
from inspection_planner.model.graph import SiteGraph
from inspection_planner.model.plan import Plan
from inspection_planner.ros.conversions import from_message
from inspection_planner.ros.requests import make_request
from inspection_planner.ros.topics import LATCHED, SERVICE, path_stamp, path_topic
from inspection_planner.srv import PlanCoverage

DEFAULT_TIMEOUT = 30.0

_ERRORS: dict[int, type[PlanningError]] = {
    ErrorCode.PROVED_IMPOSSIBLE: NoPlanError,
    ErrorCode.NONE_FOUND: NoPlanError,
    ErrorCode.CANCELLED: PlanningError,
    ErrorCode.INTERNAL_ERROR: PlanningError,
}


class PlannerClient:
    """A blocking client of the planner in `namespace`, for one thread at a time.

    It has its own node and context, so it needs no `rclpy.init()` and is safe inside a callback.
    """

    def __init__(self, namespace: str = "") -> None:
        self._context = rclpy.Context()
        rclpy.init(args=[], context=self._context, signal_handler_options=SignalHandlerOptions.NO)
        try:
            self._node = rclpy.create_node(
                f"planner_client_{time.time_ns():x}",
                namespace=namespace.rstrip("/"),
                context=self._context,
                start_parameter_services=False,
                enable_rosout=False,
            )
        except rclpy.exceptions.InvalidNamespaceException as error:
            self._context.shutdown()
            raise InputError(
                f"{shown(namespace)} is no namespace: use letters, digits, '_' and '/'",
                ErrorCode.INVALID_OPTION,
            ) from error
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self._node)
        self._client = self._node.create_client(PlanCoverage, SERVICE)

    def __enter__(self) -> PlannerClient:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Leave the ROS network."""
        if self._context.ok():
            self._executor.shutdown()
            self._node.destroy_node()
            self._context.shutdown()

    def plan(
        self,
        graph: SiteGraph | None,
        robots: int | Iterable[Robot | str],
        *,
        timeout: float | None = None,
        **options: Any,
    ) -> Plan:
        """Have the node plan and publish. Arguments and errors are as in the library's `plan()`.

        A `graph` of None is the node's site_file, and an option left out is the node's parameter.
        Raises TimeoutError after `timeout` seconds: by default 30 more than `time_limit`.
        """
        request = make_request(graph, robots, **options)
        timeout = DEFAULT_TIMEOUT + request.time_limit if timeout is None else timeout
        deadline = _deadline(timeout)
        service = self._node.resolve_service_name(SERVICE)
        while not self._client.service_is_ready():
            self._spin(
                deadline,
                f"nothing served {service} within {timeout:g} s; start planner_node, "
                "and check the namespace and ROS_DOMAIN_ID",
            )
        future = self._client.call_async(request)
        try:
            while not future.done():
                self._spin(
                    deadline,
                    f"{service} did not reply within {timeout:g} s, and may yet publish the plan; "
                    "raise the timeout",
                )
        finally:
            if not future.done():
                self._client.remove_pending_request(future)
        reply = future.result()
        if reply.error_code != ErrorCode.SUCCESS:
            kind = _ERRORS.get(reply.error_code, InputError)
            raise kind(reply.error_msg, ErrorCode(reply.error_code))
        return from_message(Plan, reply.plan)

    def paths(self, plan: Plan, *, timeout: float = DEFAULT_TIMEOUT) -> dict[str, Path]:
        """Return each robot's Path in `plan`, which must be the last one the node published."""
        deadline, stamp = _deadline(timeout), path_stamp(plan.plan_id)
        robots = [tour.robot for tour in plan.tours]
        paths: dict[str, Path] = {}

        def receive(robot: str, path: Path) -> None:
            if Time.from_msg(path.header.stamp).nanoseconds == stamp:
                paths[robot] = path

        subscriptions = [
            self._node.create_subscription(Path, path_topic(r), partial(receive, r), LATCHED)
            for r in robots
        ]
        try:
            while missing := [robot for robot in robots if robot not in paths]:
                self._spin(
                    deadline,
                    f"no Path of {missing[0]} in plan {plan.plan_id} came within {timeout:g} s; "
                    "a later plan may have replaced it",
                )
        finally:
            for subscription in subscriptions:
                self._node.destroy_subscription(subscription)
        return {robot: paths[robot] for robot in robots}

    def _spin(self, deadline: float, complaint: str) -> None:
        if time.monotonic() > deadline:
            raise TimeoutError(complaint)
        # A short wait lets Ctrl-C through, and notices a service that has just appeared.
        self._executor.spin_once(timeout_sec=0.05)


def _deadline(timeout: float) -> float:
    return time.monotonic() + positive(timeout, "timeout", ErrorCode.INVALID_OPTION)
