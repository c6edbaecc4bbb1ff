"""The text of a chain of vertices in each format that is read."""

from __future__ import annotations

from collections.abc import Callable


def _lines(template: str, count: int) -> str:
    return "".join(template.format(n=n, m=n + 1, i=n - 1) + "\n" for n in range(1, count + 1))


def _site(vertices: int, edges: int, part: str = "sites") -> str:
    points = _lines("  - {{name: s{n}, position: [{n}, 0]}}", vertices)
    return f"{part}:\n{points}edges:\n" + _lines("  - {{source: s{n}, target: s{m}}}", edges)


def _nav2(vertices: int, edges: int) -> str:
    point = '{{"properties":{{"id":{n}}},"geometry":{{"type":"Point","coordinates":[{n},0]}}}},'
    line = '{{"properties":{{"startid":{n},"endid":{m}}}}},'
    return '{"features":[' + (_lines(point, vertices) + _lines(line, edges))[:-2] + "]}"


def _rmf(vertices: int, edges: int) -> str:
    points = _lines("    - [{n}, 0, {{name: s{n}}}]", vertices)
    lanes = _lines("    - [{i}, {n}, {{}}]", edges)
    return f"levels:\n  L1:\n    vertices:\n{points}    lanes:\n{lanes}"


def _graphml(vertices: int, edges: int) -> str:
    nodes = _lines('<node id="{n}"><data key="x">{n}</data><data key="y">0</data></node>', vertices)
    lines = _lines('<edge source="{n}" target="{m}"/>', edges)
    return f"<graphml><graph>{nodes}{lines}</graph></graphml>"


def _csv(vertices: int, edges: int) -> str:
    return f"name,x,y\n{_lines('{n},{n},0', vertices)}from,to\n{_lines('{n},{m}', edges)}"


def _tsplib(vertices: int, _: int) -> str:
    header = f"DIMENSION: {vertices}\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n"
    return header + _lines("{n} {n} 0", vertices)


#: By the name of a file, what writes one with so many vertices and edges.
WRITERS: dict[str, Callable[[int, int], str]] = {
    "site.yaml": _site,
    "nav2.geojson": _nav2,
    "rmf.yaml": _rmf,
    "tables.csv": _csv,
    "lines.obj": lambda vertices, edges: _lines("v {n} 0 0", vertices) + _lines("l {n} {m}", edges),
    "graph.graphml": _graphml,
    "points.tsp": _tsplib,
}


def beyond_limits() -> dict[str, tuple[str, str]]:
    """Return, by the name of a file, its text and a word of the refusal that it must get."""
    files = {}
    for name, write in WRITERS.items():
        files[f"sites_{name}"] = write(20_001, 1), "sites"
        files[f"vertices_{name}"] = write(200_001, 1), "than the limit"
        if write is not _tsplib:
            files[f"edges_{name}"] = write(2, 701_001), "edges"
    aliases = [f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]" for n in range(1, 30)]
    return files | {
        "bytes.yaml": ("#" * (2**26 + 1), "64 MB"),
        "values.json": ("[" + "[]," * 20_000_000 + "[]]", "values"),
        "nesting.yaml": ("a: " + "[" * 100_000, "nest"),
        "nesting.json": ("[" * 100_000, "nested"),
        "nesting.graphml": ("<a>" * 100_000, "nested"),
        "aliases.yaml": ("\n".join(["a0: &a0 [x]", *aliases]), "aliases"),
    }
