"""Check received nav_msgs/Path messages against a site and a plan. Shares no code with the planner.

`site` is a parsed site file and `plan` a parsed `--json` plan.
"""

import math
from itertools import pairwise

NEAR = 1e-6


def validate_paths(site, plan, paths, spacing):
    """Raise AssertionError unless `paths` holds, for each robot, a Path that drives its tour."""
    _require(set(paths) == {tour["robot"] for tour in plan["tours"]}, "not one Path for each robot")
    vertices = [v for kind in ("depots", "sites", "junctions") for v in site.get(kind, [])]
    places = {vertex["name"]: _place(vertex["position"]) for vertex in vertices}
    edges = site.get("edges", [])
    ways = {(edge["source"], edge["target"]) for edge in edges}
    ways |= {(edge["target"], edge["source"]) for edge in edges if not edge.get("one_way")}
    for tour in plan["tours"]:
        for leg in pairwise(tour["route"]):
            _require(not edges or leg in ways, f"no edge leads along {leg}")
        corners = [places[name] for name in tour["route"]]
        corners.insert(0, _place(tour["start"]))
        validate_path(paths[tour["robot"]], corners, site.get("frame_id", "map"), spacing)


def validate_path(path, corners, frame_id, spacing):
    """Raise AssertionError unless `path` runs straight from each of `corners` to the next."""
    _require(path.header.frame_id == frame_id, "the Path is in another frame")
    for pose in path.poses:
        _require(pose.header.frame_id == frame_id, "a pose is in another frame")
        _require(pose.header.stamp.sec == pose.header.stamp.nanosec == 0, "a pose has a stamp")
    points = [(p.pose.position.x, p.pose.position.y, p.pose.position.z) for p in path.poses]
    _check_track(points, corners)

    steps = [[b - a for a, b in zip(*pair, strict=True)] for pair in pairwise(points)]
    for pose, step in zip(path.poses, [*steps, steps[-1] if steps else None], strict=True):
        q = pose.pose.orientation
        _require(abs(math.hypot(q.x, q.y, q.z, q.w) - 1) < NEAR, "an orientation is no rotation")
        if step is not None:
            length = math.hypot(*step)
            _require(0 < length <= spacing + NEAR, f"two poses are {length} apart")
            ahead = (
                1 - 2 * (q.y**2 + q.z**2),
                2 * (q.x * q.y + q.w * q.z),
                2 * (q.x * q.z - q.w * q.y),
            )
            way = [part / length for part in step]
            _require(math.dist(ahead, way) < NEAR, "a pose does not point along the way")


def _check_track(points, corners):
    _require(points and math.dist(points[0], corners[0]) < NEAR, "the Path starts elsewhere")
    here, rest = points[0], iter(points[1:])
    for corner in corners[1:]:
        while (left := math.dist(here, corner)) >= NEAR:
            point = next(rest, None)
            _require(point is not None, f"the Path ends before the vertex at {corner}")
            share = min(math.dist(here, point) / left, 1)
            on_edge = [a + share * (b - a) for a, b in zip(here, corner, strict=True)]
            _require(math.dist(point, on_edge) < NEAR, f"{point} is off the edge to {corner}")
            here = point
    _require(next(rest, None) is None, "the Path goes on after its route has ended")


def _place(position):
    if isinstance(position, dict):
        return [position.get(axis, 0) for axis in "xyz"]
    return [*position, 0][:3]


def _require(condition, complaint):
    if not condition:
        raise AssertionError(complaint)
