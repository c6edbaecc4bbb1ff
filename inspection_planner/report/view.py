"""The direction from which a structure is best seen."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from inspection_planner.model.costs import Floats
from inspection_planner.model.graph import SiteGraph

# How far a metre of depth moves a point to the right and up: no two members of a truss coincide.
_SLANT, _RISE = 0.38, 0.42


@dataclass(frozen=True)
class View:
    """A `flat` site is seen from above. Any other is seen from the side, turned by `heading`."""

    flat: bool
    heading: float

    def project(self, points: ArrayLike) -> Floats:
        """Return the places on the page of points in space."""
        x, y, z = np.moveaxis(np.asarray(points, float), -1, 0)
        if self.flat:
            return np.stack((x, y), axis=-1)
        cos, sin = np.cos(self.heading), np.sin(self.heading)
        depth = cos * y - sin * x
        return np.stack((cos * x + sin * y + _SLANT * depth, z + _RISE * depth), axis=-1)


def best_view(graph: SiteGraph) -> View:
    """Return the view in which the structure's length runs across the page."""
    points = np.array([vertex.position for vertex in graph.vertices])
    sizes = np.ptp(points, axis=0)
    if sizes[2] <= 0.02 * sizes[:2].min():
        return View(True, 0.0)
    level = points[:, :2] - points[:, :2].mean(axis=0)
    spreads, axes = np.linalg.eigh(level.T @ level)
    x, y = axes[:, 1] * (np.sign(axes[0, 1]) or 1)
    return View(False, float(np.arctan2(y, x)) if spreads[1] > 2 * spreads[0] else 0.0)
