"""Between the model's dataclasses and the messages that mirror them field by field."""

from __future__ import annotations

import dataclasses
from typing import Any, TypeVar

from geometry_msgs.msg import Point

import inspection_planner.msg as msg
from inspection_planner.model.errors import InputError
from inspection_planner.model.graph import Depot, Edge, Junction, Site
from inspection_planner.model.plan import Tour

Model = TypeVar("Model")

#: What a number holds in a message where the model holds None. 0 would be a valid cost.
UNSET = -1

_LISTS_OF = {"depots": Depot, "sites": Site, "junctions": Junction, "edges": Edge, "tours": Tour}


def to_message(value: Any) -> Any:
    """Return a dataclass of the model as the message of the same name."""
    message = getattr(msg, type(value).__name__)()
    for field in dataclasses.fields(value):
        item = getattr(value, field.name)
        if field.name == "position":
            item = Point(x=item[0], y=item[1], z=item[2])
        elif isinstance(item, tuple):
            item = [to_message(part) if dataclasses.is_dataclass(part) else part for part in item]
        elif field.type == "float":
            # The generated C code aborts the process on an int where it expects a float.
            item = float(item)
        if item is not None:
            setattr(message, field.name, item)
    return message


def from_message(kind: type[Model], message: Any) -> Model:
    """Return a message as the dataclass `kind`, which checks it."""
    values = {}
    for field in dataclasses.fields(kind):  # type: ignore[arg-type]
        item = getattr(message, field.name)
        if field.name == "position":
            item = (item.x, item.y, item.z)
        elif field.default is None and item in (UNSET, ""):
            item = None
        elif isinstance(item, list):
            item = tuple(_from_entry(field.name, n, part) for n, part in enumerate(item, start=1))
        values[field.name] = item
    return kind(**values)


def _from_entry(field: str, number: int, entry: Any) -> object:
    if isinstance(entry, str):
        return entry
    try:
        return from_message(_LISTS_OF[field], entry)
    except InputError as error:
        raise InputError(f"entry {number} of {field}: {error}", error.code) from None
