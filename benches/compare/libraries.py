"""Time one call of a Python graph library: libraries.py TASK FILE K.

FILE is usually an edge list on the vertices 0 to n - 1. Each task prepares its graph, and returns the call
to be timed, which in turn returns the number of things it found.
"""

import sys
import time
from collections import Counter
from collections.abc import Callable
from importlib import import_module
from itertools import chain
from typing import Any

Call = Callable[[], int]


def read_edges(path: str) -> list[tuple[int, int]]:
    with open(path, encoding="ascii") as lines:
        return [(int(u), int(v)) for u, v in map(str.split, lines)]


def igraph_load(path: str, _k: int) -> Call:
    igraph = import_module("igraph")
    return lambda: igraph.Graph.Read_Edgelist(path, directed=False).simplify().ecount()


def igraph_count(path: str, k: int) -> Call:
    graph = import_module("igraph").Graph(read_edges(path))
    return lambda: graph.motifs_randesu_no(size=k)


def igraph_cliques(path: str, k: int) -> Call:
    graph = import_module("igraph").Graph(read_edges(path))
    return lambda: len(graph.cliques(min=k, max=k))


def rustworkx_list(path: str, k: int) -> Call:
    rustworkx = import_module("rustworkx")
    graph = rustworkx.PyGraph()
    graph.extend_from_edge_list(read_edges(path))
    return lambda: len(rustworkx.connected_subgraphs(graph, k))


def rdkit_list(path: str, k: int) -> Call:
    chem = import_module("rdkit.Chem")
    edges = read_edges(path)
    molecule = chem.RWMol()
    for _ in range(1 + max(map(max, edges))):
        molecule.AddAtom(chem.Atom(6))
    for u, v in edges:
        molecule.AddBond(u, v, chem.BondType.SINGLE)
    return lambda: len(chem.FindAllSubgraphsOfLengthN(molecule, k))


def rdkit_fragments(path: str, k: int) -> Call:
    """Counts the fragments of up to k bonds by their canonical SMILES. The file has molecules in t/v/e."""
    chem = import_module("rdkit.Chem")
    molecules = []
    with open(path, encoding="ascii") as lines:
        for kind, *fields in map(str.split, lines):
            if kind == "t":
                molecules.append(chem.RWMol())
            elif kind == "v":
                molecules[-1].AddAtom(chem.Atom(int(fields[1])))
            else:
                molecules[-1].AddBond(int(fields[0]), int(fields[1]), chem.BondType.values[int(fields[2])])

    def count_fragments(molecule: Any) -> int:
        ends = [(bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()) for bond in molecule.GetBonds()]
        symbols = [atom.GetSymbol() for atom in molecule.GetAtoms()]
        census: Counter[str] = Counter()
        for bonds in chain.from_iterable(chem.FindAllSubgraphsOfLengthMToN(molecule, 1, k)):
            atoms = list({atom for bond in bonds for atom in ends[bond]})
            census[chem.MolFragmentToSmiles(molecule, atoms, bonds, symbols, isomericSmiles=False)] += 1
        return census.total()

    return lambda: sum(map(count_fragments, molecules))


def networkx_graph(path: str) -> object:
    return import_module("networkx").Graph(read_edges(path))


def small_graphs() -> list[object]:
    networkx = import_module("networkx")
    return [networkx.gnm_random_graph(20 + nth % 11, 40 + nth % 21, seed=nth) for nth in range(10_000)]


def graphlets_orbits(path: str, k: int) -> Call:
    graphlets, _, graph = import_module("graphlets"), import_module("pandas"), networkx_graph(path)
    return lambda: int(graphlets.orbits(graph, k, threads=1).to_numpy().sum())


def graphlets_many(_path: str, k: int) -> Call:
    graphlets, _, graphs = import_module("graphlets"), import_module("pandas"), small_graphs()
    return lambda: int(graphlets.orbits_many(graphs, k, threads=1).to_numpy().sum())


def graphlets_list(path: str, k: int) -> Call:
    graphlets, graph = import_module("graphlets"), networkx_graph(path)
    return lambda: sum(1 for _ in graphlets.iterate(graph, k))


def orbit_count_orbits(path: str, k: int) -> Call:
    orbit_count, graph = import_module("orbit_count"), networkx_graph(path)
    return lambda: int(orbit_count.node_orbit_counts(graph, k).sum())


def orbit_count_many(_path: str, k: int) -> Call:
    orbit_count, graphs = import_module("orbit_count"), small_graphs()
    return lambda: sum(int(counts.sum()) for counts in orbit_count.batched_node_orbit_counts(graphs, k))


TASKS: dict[str, Callable[[str, int], Call]] = {
    "igraph-load": igraph_load,
    "igraph-count": igraph_count,
    "igraph-cliques": igraph_cliques,
    "rustworkx-list": rustworkx_list,
    "rdkit-list": rdkit_list,
    "rdkit-fragments": rdkit_fragments,
    "graphlets-orbits": graphlets_orbits,
    "graphlets-many": graphlets_many,
    "graphlets-list": graphlets_list,
    "orbit_count-orbits": orbit_count_orbits,
    "orbit_count-many": orbit_count_many,
}


def main() -> None:
    task, path, k = sys.argv[1:]
    call = TASKS[task](path, int(k))
    # The processor's time counts every thread, so a second one gains nothing.
    started = time.process_time()
    answer = call()
    print(f"seconds: {time.process_time() - started}\nanswer: {answer}")


if __name__ == "__main__":
    main()
