"""Patterns, against networkx's matcher and against the command."""

import itertools
import pickle
from collections import Counter

import networkx as nx
import pandas as pd
import pytest
from networkx.algorithms import isomorphism

import graphlets
from graphlets import Graph, GraphletsWarning, Pattern

pytestmark = pytest.mark.filterwarnings("error")


def maps(host, pattern, induced=False):
    matcher = (isomorphism.DiGraphMatcher if host.is_directed() else isomorphism.GraphMatcher)(host, pattern)
    found = matcher.subgraph_isomorphisms_iter() if induced else matcher.subgraph_monomorphisms_iter()
    return [{name: node for node, name in one.items()} for one in found]


@pytest.mark.parametrize("induced", [False, True])
@pytest.mark.parametrize(
    "pattern",
    [nx.house_graph(), nx.star_graph("hxyz"), nx.DiGraph(["ab", "bc", "cd", "da"]), nx.DiGraph(["ba", "ca"])],
)
def test_a_networkx_pattern_has_the_matches_of_networkx(pattern, induced):
    host = nx.gnp_random_graph(13, 0.3, seed=5, directed=pattern.is_directed())
    symmetries, asked = maps(pattern, pattern), Pattern(pattern, induced=induced)
    matches = {
        min(tuple(one[symmetry[name]] for name in pattern) for symmetry in symmetries)
        for one in maps(host, pattern, induced)
    }
    assert matches
    assert graphlets.count(host, asked) == len(matches)
    assert sorted(graphlets.iterate(host, asked)) == sorted(matches)
    blocks = graphlets.iterate_blocks(host, asked, rows=7)
    assert sorted(tuple(row) for block in blocks for row in block.tolist()) == sorted(matches)

    first = {name: next(n for n in pattern if any(s[n] == name for s in symmetries)) for name in pattern}
    roles = Counter(
        (node, str(first[name])) for one in matches for name, node in zip(pattern, one, strict=True)
    )
    assert {(node, role): n for node, role, n in graphlets.roles(host, asked).to_numpy()} == roles
    shared = Counter(pair for one in matches for pair in itertools.combinations(sorted(one), 2))
    assert {(u, v): n for u, v, n in graphlets.pairs(host, asked).to_numpy()} == shared


def test_tables_are_those_of_the_command(club, command):
    paw = "a-b,b-c,c-a,c-d"
    for ask, flag in [(graphlets.roles, "--roles"), (graphlets.edge_roles, "--edge-roles")]:
        pd.testing.assert_frame_equal(
            ask(club, Pattern(paw)), command(f"match {paw} {flag}"), check_dtype=False
        )
    cycles = graphlets.count(club, Pattern("cycle", k=range(3, 6)))
    pd.testing.assert_frame_equal(cycles, command("match cycle -k 3..5 --count"))
    chance = graphlets.count(club, Pattern(paw), shuffles=20)
    assert list(chance) == list(command(f"match {paw} --count --shuffles 20"))
    assert chance["count"][0] == graphlets.count(club, Pattern(paw))


def test_a_label_means_the_node_that_is_written_so():
    path = [(10, 20), (20, 30), (30, "x")]
    assert list(graphlets.iterate(path, Pattern("a=10 a-b b-c"))) == [(10, 20, 30)]
    assert list(graphlets.iterate(path, Pattern("a=x a-b"))) == [("x", 30)]
    counts = graphlets.count_many([path, [(5, 6), (20, 5)]], Pattern("a=20 a-b"))
    assert counts[2].tolist() == [2, 1]
    with pytest.raises(KeyError, match="'0' is no node"):
        graphlets.count(path, Pattern("a=0 a-b"))


def test_the_attributes_of_the_graph_colour_a_networkx_pattern(club):
    colored, wedge = Graph(club, vertex_colors="club"), nx.path_graph(3)
    wedge.nodes[1]["club"] = "Officer"
    expected = sum(d * (d - 1) // 2 for node, d in club.degree if club.nodes[node]["club"] == "Officer")
    assert graphlets.count(colored, Pattern(wedge)) == expected
    assert graphlets.count(colored, pickle.loads(pickle.dumps(Pattern("a-b b-c b:Officer")))) == expected
    with pytest.warns(GraphletsWarning, match="the colours are"):
        assert graphlets.count(colored, Pattern("a-b a:Oficer")) == 0


@pytest.mark.parametrize(
    ("ask", "error", "message"),
    [
        (lambda club: Pattern("a-b c-d"), ValueError, "connect"),
        (lambda club: Pattern(nx.Graph([(1, 2), (2, 2)])), ValueError, "itself"),
        (lambda club: Pattern(3), TypeError, "a string or a networkx graph"),
        (lambda club: graphlets.count(club, Pattern("cycle")), ValueError, "needs k"),
        (lambda club: graphlets.count(club, Pattern("a>b"), directed=False), ValueError, "directed"),
        (lambda club: graphlets.count(club, Pattern("a-b"), kind="edge"), ValueError, "kind"),
        (lambda club: graphlets.census(club, Pattern("a-b")), ValueError, "pattern"),
        (lambda club: graphlets.orbits(club, Pattern("a-b")), ValueError, "pattern"),
        (lambda club: graphlets.iterate(club, Pattern("a-b"), show_shape=True), ValueError, "show_shape"),
        (lambda club: graphlets.pairs(club, 3), TypeError, "Pattern"),
    ],
)
def test_mistakes_are_refused(club, ask, error, message):
    with pytest.raises(error, match=message):
        ask(club)
