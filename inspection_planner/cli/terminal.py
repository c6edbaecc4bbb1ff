"""A search at a terminal: its progress bar, and Ctrl-C."""

from __future__ import annotations

import math
import shutil
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from inspection_planner.model.plan import Progress, gap

# Seconds before the bar first shows, and between two drawings.
_DELAY, _REDRAW = 0.5, 0.1
_BAR = 20


@contextmanager
def progress_bar() -> Iterator[Callable[[Progress], None] | None]:
    """Yield an `on_progress` that draws on standard error, or None if that is no terminal."""
    due, drawn = _DELAY, 0

    def draw(progress: Progress) -> None:
        nonlocal due, drawn
        if progress.elapsed >= due:
            due, above = progress.elapsed + _REDRAW, gap(progress.best_cost, progress.lower_bound)
            bar = "#" * round(_BAR * min(progress.fraction, 1))
            line = f"[{bar:.<{_BAR}}] {progress.elapsed:.0f} s  best {progress.best_cost:.6g}"
            line += f"  gap {above:.1%}" if above < math.inf else ""
            line = f"{line}  Ctrl-C takes it"[: shutil.get_terminal_size().columns - 1]
            print(f"\r{line:<{drawn}}", end="", file=sys.stderr, flush=True)
            drawn = max(drawn, len(line))

    try:
        yield draw if sys.stderr.isatty() else None
    finally:
        if drawn:
            # The terminal has echoed any ^C behind the bar.
            print(f"\r{'':<{drawn + 2}}\r", end="", file=sys.stderr, flush=True)


@contextmanager
def cancelled_by_ctrl_c() -> Iterator[threading.Event]:
    """Yield an event that the first Ctrl-C sets. A second one interrupts as usual."""
    cancel = threading.Event()
    if threading.current_thread() is not threading.main_thread():
        yield cancel
        return

    def on_signal(*_: object) -> None:
        cancel.set()
        signal.signal(signal.SIGINT, before)

    before = signal.signal(signal.SIGINT, on_signal)
    try:
        yield cancel
    finally:
        signal.signal(signal.SIGINT, before)
