"""Real nodes in processes of their own, and a node in the test's process to talk to them."""

import contextlib
import os
import signal
import subprocess
import time
import uuid
from pathlib import Path

import rclpy
from ament_index_python import get_package_prefix
from rclpy.action import ActionClient
from rclpy.action.client import ClientGoalHandle
from rclpy.executors import SingleThreadedExecutor
from rclpy.qos import DurabilityPolicy, QoSProfile
from rclpy.signals import SignalHandlerOptions
from unique_identifier_msgs.msg import UUID

from inspection_planner import truss

#: Seconds. Only a failing test waits this long.
PATIENCE = 120
ROOT = Path(__file__).resolve().parents[2]
BRIDGE = ROOT / "examples" / "pratt_bridge.yaml"
#: With 7 robots no plan of it is proved optimal, so a search with these options runs on and on.
LARGE = truss("pratt", panels=40)
ENDLESS = {"time_limit": 3600, "iterations": 2**50}


def program(name):
    """Return the installed program that `ros2 run inspection_planner NAME` starts."""
    return f"{get_package_prefix('inspection_planner')}/lib/inspection_planner/{name}"


def fresh_namespace():
    return f"/test_{uuid.uuid4().hex[:8]}"


def wait_for(condition, pause=lambda: time.sleep(0.05)):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, "waited in vain"
        pause()


class Process:
    """A program in a process group of its own, which ends with the `with` block."""

    def __init__(self, command, folder):
        self._log = folder / f"{uuid.uuid4().hex}.log"
        with self._log.open("w") as log:
            self.popen = subprocess.Popen(
                command, stdout=log, stderr=log, cwd=folder, start_new_session=True
            )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            self.interrupt()
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(self.popen.pid, signal.SIGKILL)
            print(self.output)

    @property
    def output(self):
        return self._log.read_text()

    def wait_for_output(self, text):
        wait_for(lambda: text in self.output or self.popen.poll() is not None)
        assert text in self.output

    def interrupt(self, number=signal.SIGINT):
        """Do what Ctrl-C does, and return the exit code."""
        if self.popen.poll() is None:
            os.killpg(self.popen.pid, number)
        return self.popen.wait(PATIENCE)


def planner_process(folder, namespace, **parameters):
    command = [program("planner_node"), "--ros-args", "-r", f"__ns:={namespace}"]
    for name, value in parameters.items():
        command += ["-p", f"{name}:={value}"]
    return Process(command, folder)


class Peer:
    """A node that calls services and listens, with plain rclpy."""

    def __init__(self, namespace):
        self.namespace = namespace
        self._context = rclpy.Context()
        rclpy.init(args=[], context=self._context, signal_handler_options=SignalHandlerOptions.NO)
        self.node = rclpy.create_node("peer", namespace=namespace, context=self._context)
        self._executor = SingleThreadedExecutor(context=self._context)
        self._executor.add_node(self.node)
        self._clients = {}
        self._actions = {}

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self._executor.shutdown()
        for client in self._actions.values():
            client.destroy()
        self.node.destroy_node()
        self._context.shutdown()

    def spin_until(self, condition):
        wait_for(condition, lambda: self._executor.spin_once(timeout_sec=0.05))

    def client(self, kind, service):
        """Return a client, once the service is there."""
        if service not in self._clients:
            self._clients[service] = self.node.create_client(
                kind, service, qos_profile=QoSProfile(depth=100)
            )
        self.spin_until(self._clients[service].service_is_ready)
        return self._clients[service]

    def send(self, kind, service, request):
        return self.client(kind, service).call_async(request)

    def send_goal(self, kind, action, goal, on_feedback=None):
        """Return the goal's handle, once the server has answered."""
        if action not in self._actions:
            self._actions[action] = ActionClient(self.node, kind, action)
            wait_for(lambda: self._answers(self._actions[action]))
        self.spin_until(self._actions[action].server_is_ready)
        return self.reply(self._actions[action].send_goal_async(goal, on_feedback))

    def _answers(self, client):
        """A server drops its replies until it has discovered the client in turn."""
        asked = ClientGoalHandle(client, UUID(), None).get_result_async()
        end = time.monotonic() + 0.5
        self.spin_until(lambda: asked.done() or time.monotonic() > end)
        return asked.done()

    def reply(self, future):
        self.spin_until(future.done)
        return future.result()

    def call(self, kind, service, request):
        return self.reply(self.send(kind, service, request))

    def latched(self, kind, topic):
        """Return what a listener that starts only now receives."""
        received = []
        qos = QoSProfile(depth=1, durability=DurabilityPolicy.TRANSIENT_LOCAL)
        subscription = self.node.create_subscription(kind, topic, received.append, qos)
        self.spin_until(lambda: received)
        self.node.destroy_subscription(subscription)
        return received[-1]
