"""A goal whose reply the server drops, as DDS does while it has not yet discovered the client."""

import time

import pytest
from rclpy.action import ActionServer, CancelResponse, GoalResponse
from rclpy.callback_groups import ReentrantCallbackGroup
from rclpy.task import Future

from inspection_planner.action import Inspect
from inspection_planner.ros.follower.goals import Goals


class DroppedReplies:
    def __init__(self, handle):
        self._handle = handle

    def __getattr__(self, name):
        return (lambda *_: None) if name == "send_goal_response" else getattr(self._handle, name)


@pytest.fixture
def goals(peer):
    """The server rejects the site "bad", and works on "endless" until it is cancelled."""
    cancelled = Future(executor=peer.node.executor)

    async def execute(handle):
        if handle.request.site == "endless":
            await cancelled
            handle.canceled()
        else:
            handle.succeed()
        return Inspect.Result(note=handle.request.site)

    def admit(goal):
        return GoalResponse.REJECT if goal.site == "bad" else GoalResponse.ACCEPT

    def cancel(_):
        cancelled.set_result(True)
        return CancelResponse.ACCEPT

    server = ActionServer(
        peer.node, Inspect, "inspect", execute, goal_callback=admit, cancel_callback=cancel
    )
    server._handle = DroppedReplies(server._handle)
    goals = Goals(peer.node, Inspect, "inspect")
    peer.spin_until(lambda: goals.ready)
    yield goals
    server.destroy()


def outcome_of(peer, goals, site):
    goals.send(Inspect.Goal(site=site))
    seen = []
    peer.spin_until(lambda: seen.append(goals.outcome()) or seen[-1])
    return seen[-1]


def test_its_result_still_arrives(peer, goals):
    outcome = outcome_of(peer, goals, "a")
    assert (outcome.failure, outcome.result.note) == ("", "a")


@pytest.mark.parametrize("site", ["endless", "bad"])
@pytest.mark.parametrize("seconds", [0, 2.5])
def test_it_can_be_cancelled_and_does_not_block_the_next(peer, goals, site, seconds):
    goals.send(Inspect.Goal(site=site))
    end = time.monotonic() + seconds
    peer.spin_until(lambda: goals.outcome() or time.monotonic() > end)
    assert not goals.accepted
    goals.cancel()
    peer.spin_until(lambda: goals.outcome() or goals.ready)
    assert outcome_of(peer, goals, "b").result.note == "b"


def test_a_server_that_is_slow_to_accept_is_waited_for(peer):
    decided = Future(executor=peer.node.executor)

    async def admit(_):
        await decided
        return GoalResponse.ACCEPT

    def execute(handle):
        handle.succeed()
        return Inspect.Result(note="late")

    server = ActionServer(
        peer.node, Inspect, "inspect", execute, goal_callback=admit,
        callback_group=ReentrantCallbackGroup(),
    )  # fmt: skip
    goals = Goals(peer.node, Inspect, "inspect")
    peer.spin_until(lambda: goals.ready)
    timer = peer.node.create_timer(3.0, lambda: timer.cancel() or decided.set_result(True))
    assert outcome_of(peer, goals, "a").result.note == "late"
    server.destroy()
