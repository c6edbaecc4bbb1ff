"""planner_node: serves plan_coverage, and publishes one Path for each robot."""

from __future__ import annotations

import dataclasses
import signal
import sys
import threading
import traceback
from concurrent.futures import ThreadPoolExecutor
from typing import Any

import rclpy
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.exceptions import ParameterException
from rclpy.executors import SingleThreadedExecutor
from rclpy.node import Node
from rclpy.qos import QoSProfile
from rclpy.signals import SignalHandlerOptions
from rclpy.task import Future

from inspection_planner import load, plan
from inspection_planner.model.errors import ErrorCode, PlanningError
from inspection_planner.ros.parameters import Parameters
from inspection_planner.ros.publisher import PlanPublisher
from inspection_planner.ros.requests import read_request
from inspection_planner.ros.topics import SERVICE
from inspection_planner.srv import PlanCoverage

# The default depth of 10 would lose requests that arrive in a burst.
_SERVICE_QOS = QoSProfile(depth=1000)
# Python handles a signal only between two waits of the executor.
_WAIT = 0.1


class PlannerNode(Node):  # type: ignore[misc]
    """Plans requests one at a time on a thread of its own, which keeps the executor free."""

    def __init__(self, **arguments: Any) -> None:
        super().__init__("planner_node", **arguments)
        self._settings = Parameters(self)
        site_file = self._settings.values()["site_file"]
        self._site = load(site_file) if site_file else None
        self._publisher = PlanPublisher(self)
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._stopping = threading.Event()
        self.unanswered = 0
        service = self.create_service(
            PlanCoverage,
            SERVICE,
            self._serve,
            qos_profile=_SERVICE_QOS,
            callback_group=ReentrantCallbackGroup(),
        )
        site = f"{site_file} ({len(self._site.sites)} sites)" if self._site else "no site_file"
        self.get_logger().info(f"serving {self.resolve_service_name(service.srv_name)} with {site}")

    def stop(self) -> None:
        """End the search, and refuse all requests. Spin on until none is `unanswered`."""
        self._stopping.set()

    def destroy_node(self) -> None:
        """Wait for the worker, which must not publish on a destroyed node."""
        self.stop()
        self._worker.shutdown()
        super().destroy_node()

    async def _serve(self, request: Any, _: Any) -> Any:
        executor = self.executor
        reply = Future(executor=executor)
        parameters = self._settings.values()

        def work() -> None:
            reply.set_result(self._reply(request, parameters))
            executor.wake()

        self.unanswered += 1
        self._worker.submit(work)
        try:
            return await reply
        finally:
            self.unanswered -= 1

    def _reply(self, request: Any, parameters: dict[str, Any]) -> Any:
        """Turn every outcome into a reply."""
        try:
            return PlanCoverage.Response(plan=self._plan(request, parameters))
        except PlanningError as error:
            code, message = error.code, str(error)
            self.get_logger().warning(f"refused a request: {message}")
        except Exception as error:
            code, message = ErrorCode.INTERNAL_ERROR, f"the planner failed: {error!r}"
            self.get_logger().error(traceback.format_exc())
        return PlanCoverage.Response(error_code=int(code), error_msg=message)

    def _plan(self, request: Any, parameters: dict[str, Any]) -> Any:
        self._refuse_if_stopping()
        job = read_request(request, parameters, self._site)
        self.get_logger().info(
            f"planning {len(job.graph.sites)} sites for {len(job.robots)} robots"
        )
        options = dataclasses.asdict(job.options)
        result = plan(job.graph, job.robots, cancel=self._stopping, **options)
        self._refuse_if_stopping()
        message = self._publisher.publish(
            result, job.graph, parameters["pose_spacing"], parameters["max_poses"]
        )
        self.get_logger().info(
            f"published plan {message.plan_id}: longest tour {result.max_cost:.6g}, "
            f"lower bound {result.lower_bound:.6g}"
        )
        return message

    def _refuse_if_stopping(self) -> None:
        if self._stopping.is_set():
            raise PlanningError(
                "the planner is shutting down; ask again once it is back", ErrorCode.CANCELLED
            )


def main() -> int:
    """Serve until SIGINT or SIGTERM, then answer the open requests and exit."""
    signals: list[int] = []

    def on_signal(number: int, _: object) -> None:
        # Under `ros2 launch` one Ctrl-C can arrive twice. A second SIGTERM ends the process.
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
        signals.append(number)

    signal.signal(signal.SIGINT, on_signal)
    signal.signal(signal.SIGTERM, on_signal)
    # rclpy's own handlers would shut the context down before the last replies are sent.
    rclpy.init(signal_handler_options=SignalHandlerOptions.NO)
    try:
        node = PlannerNode()
    except (PlanningError, ParameterException) as error:
        print(f"planner_node: error: {error}", file=sys.stderr)
        rclpy.shutdown()
        return 2

    executor = SingleThreadedExecutor()
    executor.add_node(node)
    while not signals or node.unanswered:
        if signals:
            node.stop()
        try:
            executor.spin_once(timeout_sec=_WAIT)
        except Exception:
            # A reply to a caller that has left, say, must not end the service for the others.
            node.get_logger().error(traceback.format_exc())
    node.destroy_node()
    rclpy.shutdown()
    return 0
