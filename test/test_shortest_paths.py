"""Rows that are derived from their neighbours' must be as exact as those that are searched."""

import threading
from itertools import pairwise, product

import networkx as nx
import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from inspection_planner.shortest_paths import ShortestPaths

VERTICES = 7
ENDS = st.sampled_from([(a, b) for a, b in product(range(VERTICES), repeat=2) if a != b])


@given(st.dictionaries(ENDS, st.integers(0, 3), min_size=1), st.integers(1, VERTICES))
def test_costs_and_paths_with_ties_zeros_junctions_and_one_way_arcs(arcs, stops):
    ends = sorted(arcs)
    keys = np.array([a * VERTICES + b for a, b in ends])
    weights = np.array([arcs[arc] for arc in ends], float)
    paths = ShortestPaths(keys, weights, VERTICES, stops, stops, threading.Event())
    graph = nx.empty_graph(VERTICES, nx.DiGraph)
    graph.add_weighted_edges_from((*arc, weight) for arc, weight in arcs.items())
    least = nx.floyd_warshall(graph)
    for source, target in product(range(stops), repeat=2):
        assert paths.matrix[source, target] == least[source][target]
        if least[source][target] < np.inf:
            route = [source, *paths.path(source, target)]
            assert route[-1] == target
            assert sum(arcs[arc] for arc in pairwise(route)) == least[source][target]
