"""The rooted min-max cycle cover of Lin and La, a module a step. See docs/algorithm.md."""

from inspection_planner.cover.lambda_search import cycle_cover

__all__ = ["cycle_cover"]
