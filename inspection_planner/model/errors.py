"""The errors the planner raises, each with the code that the service replies with."""

from __future__ import annotations

from enum import IntEnum


class ErrorCode(IntEnum):
    """The values of `error_code` in a reply."""

    SUCCESS = 0
    INVALID_GRAPH = 1
    INVALID_FLEET = 2
    INVALID_OPTION = 3
    UNREACHABLE_SITE = 4
    DEPOT_CAPACITY = 5
    PROVED_IMPOSSIBLE = 6
    NONE_FOUND = 7
    CANCELLED = 8
    BUSY = 9
    INTERNAL_ERROR = 99


class PlanningError(Exception):
    """The base of every error this package raises on purpose."""

    def __init__(self, message: str, code: ErrorCode = ErrorCode.INVALID_GRAPH) -> None:
        super().__init__(message)
        self.code = code


class InputError(PlanningError, ValueError):
    """The graph, the fleet or an option is wrong. The command exits 2."""


class NoPlanError(PlanningError):
    """The input is valid, but no plan was found that meets its limits. The command exits 3."""
