"""Markdown tables."""

from __future__ import annotations

from collections.abc import Iterable, Sequence


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Return a table under a heading, or nothing if it has no rows."""
    body = ["| " + " | ".join(map(str, row)) + " |" for row in rows]
    head = [f"### {title}", "", "| " + " | ".join(header) + " |", "|---" * len(header) + "|"]
    return "\n".join([*head, *body, "", ""]) if body else ""
