"""A plan as JSON, with the fields of the Plan message in their order."""

from __future__ import annotations

import json
from dataclasses import fields, is_dataclass
from typing import Any

from inspection_planner.model.plan import Plan


def plan_to_data(plan: Plan) -> dict[str, Any]:
    """Return a plan as dictionaries, lists, text and numbers."""
    return dict(_plain(plan))


def plan_to_json(plan: Plan) -> str:
    """Return what `--json` prints. It is ASCII, so no terminal or pipe can garble a name."""
    return json.dumps(plan_to_data(plan), indent=2, allow_nan=False) + "\n"


def _plain(value: Any) -> Any:
    if is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in fields(value)}
    return [_plain(item) for item in value] if isinstance(value, tuple | list) else value
