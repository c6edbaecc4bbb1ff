"""Fixtures of the tests that need ROS 2."""

import pytest

from inspection_planner.ros.client import PlannerClient
from support.ros import BRIDGE, Peer, fresh_namespace, planner_process


@pytest.fixture
def peer():
    """A node in a namespace where nothing else runs yet."""
    with Peer(fresh_namespace()) as peer:
        yield peer


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    """A node beside a running planner that has the example bridge and a short search."""
    namespace = fresh_namespace()
    parameters = {"site_file": BRIDGE, "iterations": 200, "time_limit": 60, "pose_spacing": 0.4}
    folder = tmp_path_factory.mktemp("planner")
    with planner_process(folder, namespace, **parameters) as process, Peer(namespace) as peer:
        process.wait_for_output("serving")
        yield peer


@pytest.fixture
def client(served):
    with PlannerClient(served.namespace) as client:
        yield client
