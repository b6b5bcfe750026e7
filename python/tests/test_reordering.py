"""Reordering the rows, the columns or the nodes of a source, with its values, never changes the graph."""

import random
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import graphlets
from graphlets import Graph

EDGES = pd.DataFrame({"source": [0, 2, 0, 1], "target": [1, 3, 2, 2], "w": [4, 1, 3, 2]})


def colored_edges(source, **keywords):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        graph = Graph(source, **keywords)
    listing = graphlets.iterate(graph, 1, kind="edge", show_shape=True)
    return {frozenset(edge): int(shape[-1]) for (edge,), shape in listing}


@pytest.mark.parametrize("seed", range(10))
def test_reordering_never_changes_the_graph(seed):
    rng = random.Random(seed)
    network = nx.gnm_random_graph(8, 16, seed=seed)
    rows = [(u, v, 1 + nth % 4) for nth, (u, v) in enumerate(network.edges)]
    expected = {frozenset((u, v)): w for u, v, w in rows}
    frame = pd.DataFrame(rows, columns=["source", "target", "weight"])
    shuffled = frame.sample(frac=1, random_state=seed)[rng.sample(list(frame.columns), 3)]
    network = nx.from_pandas_edgelist(shuffled, edge_attr="weight")
    triples = rng.sample(list(network.edges(data="weight")), len(rows))
    matrix = nx.to_pandas_adjacency(network, dtype=int)
    nodes = list(network)
    for source, colors in [
        (shuffled, "weight"),
        (shuffled, frame.weight),
        (shuffled.to_dict("records"), "weight"),
        (network, "weight"),
        (network, triples),
        (network, frame.set_index(["source", "target"]).weight),
        (matrix.sort_index(), "weight"),
        (matrix.sort_index(axis=1), "weight"),
        (matrix.loc[rng.sample(nodes, len(nodes)), rng.sample(nodes, len(nodes))], "weight"),
    ]:
        assert colored_edges(source, edge_colors=colors) == expected


def test_a_series_with_a_foreign_index_is_refused():
    ordered = EDGES.sort_values("w")
    ends = ordered[["source", "target"]]
    for source in [
        list(zip(ends.source, ends.target, strict=True)),
        ends.to_numpy(),
        ends.to_dict("records"),
    ]:
        with pytest.raises(ValueError, match="not known to belong"):
            Graph(source, where=ordered.w > 2)
        assert graphlets.count(Graph(source, where=(ordered.w > 2).to_numpy()), 1, kind="edge") == 2
    with pytest.raises(ValueError, match="not known to belong"):
        Graph(nx.from_pandas_edgelist(EDGES), edge_colors=EDGES.w)


def test_a_symmetric_matrix_counts_each_edge_once():
    matrix = np.array([[0, 2, 0, 0], [2, 0, 3, 0], [0, 3, 0, 0], [0, 0, 0, 0]])
    assert graphlets.count(Graph(matrix, combine="sum", where="weight>=3"), 1, kind="edge") == 1
    matrix[1, 0] = 1
    assert graphlets.count(Graph(matrix, combine="sum", where="weight>=3"), 1, kind="edge") == 2
