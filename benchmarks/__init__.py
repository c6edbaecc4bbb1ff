"""Measurements of the planner: `quality`, `scale` and `service`. Run each with `python -m`."""
