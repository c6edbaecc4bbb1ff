"""The benchmark's figures are worth only as much as the referee's refusals."""

import json
import runpy
from pathlib import Path

import pytest

REFEREE = runpy.run_path(str(Path(__file__).resolve().parents[2] / "benchmarks" / "referee.py"))
SITE = {
    "speed": 0.5,
    "depots": [{"name": "d", "position": [0, 0], "capacity": 1}, {"name": "e", "position": [9, 9]}],
    "sites": [{"name": "a", "position": [3, 4], "inspection_time": 7}],
    "junctions": [{"name": "j", "position": [3, 0]}],
    "edges": [{"source": "d", "target": "j"}, {"source": "j", "target": "a"}],
}
BUSY, IDLE = {"depot": "d", "sites": ["a"]}, {"depot": "e", "sites": []}


def longest(folder, tours, claimed, site=SITE):
    (folder / "site.json").write_text(json.dumps(site))
    return REFEREE["Referee"](folder / "site.json").longest(tours, 2, claimed)


def test_tours_are_measured_on_the_edges_or_straight(tmp_path):
    assert longest(tmp_path, [BUSY, IDLE], 35) == 35
    assert longest(tmp_path, [{**BUSY, "route": list("djajd")}, IDLE], 35) == 35
    assert longest(tmp_path, [BUSY, IDLE], 27, {**SITE, "edges": []}) == 27


@pytest.mark.parametrize(
    ("tours", "claimed", "complaint"),
    [
        ([BUSY], 35, "1 tours"),
        ([{**BUSY, "sites": []}, IDLE], 0, "missed: .'a'"),
        ([{**BUSY, "sites": ["a", "a"]}, IDLE], 42, "extra: .'a'"),
        ([BUSY, {**IDLE, "depot": "d"}], 35, "over capacity"),
        ([{**BUSY, "depot": "e"}, IDLE], 35, "no robot"),
        ([{**BUSY, "route": list("dad")}, IDLE], 27, "no edge"),
        ([{**BUSY, "route": list("djd")}, IDLE], 19, "does not pass"),
        ([{**BUSY, "route": list("dja")}, IDLE], 21, "not rooted"),
        ([BUSY, IDLE], 34.999, "is 35"),
    ],
)
def test_each_broken_rule_is_refused(tmp_path, tours, claimed, complaint):
    with pytest.raises(REFEREE["InvalidPlanError"], match=complaint):
        longest(tmp_path, tours, claimed)
