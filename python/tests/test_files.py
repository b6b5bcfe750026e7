"""The binary formats, as the usual libraries write them."""

import json
import pickle
import random
import subprocess

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
import scipy.sparse
import xlwt

from graphlets import Graph

pytestmark = pytest.mark.filterwarnings("error")

ARCS = nx.gnm_random_graph(12, 30, seed=1, directed=True)
MATRIX = nx.to_numpy_array(ARCS) * np.arange(1, 13) / 10
ROWS = [(u + 1, v + 1, MATRIX[u, v]) for u, v in ARCS.edges]


def write_xls(path, sheets):
    book = xlwt.Workbook()
    for name, rows in sheets.items():
        sheet = book.add_sheet(name)
        for row, cells in enumerate(rows):
            for column, cell in enumerate(cells):
                sheet.write(row, column, cell)
    book.save(str(path))


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, sparse = tmp_path_factory.mktemp("files"), scipy.sparse.csr_array(MATRIX)
    frame = pd.DataFrame(ROWS, columns=["from", "to", "weight"])
    np.save(folder / "dense.npy", MATRIX)
    np.save(folder / "columns.npy", np.asfortranarray(MATRIX.astype(">f4")))
    np.save(folder / "rows.npy", np.array(ROWS))
    np.savez(folder / "named.npz", features=np.ones((12, 5)), graph=MATRIX, notes=np.array([{}]))
    parts = {f"adj_{part}": getattr(sparse, part) for part in ["data", "indices", "indptr", "shape"]}
    np.savez_compressed(folder / "prefix.npz", **parts)
    for layout in ["csr", "csc", "coo"]:
        scipy.sparse.save_npz(folder / f"{layout}.npz", sparse.asformat(layout))
    scipy.io.savemat(folder / "dense.mat", {"title": "text", "A": MATRIX, "ages": np.arange(12)})
    scipy.io.savemat(folder / "nested.mat", {"Problem": {"id": 1, "A": sparse}}, do_compression=True)
    frame.to_excel(folder / "edges.xlsx", index=False, startrow=2, startcol=1)
    frame.to_excel(folder / "edges.ods", index=False)
    pd.DataFrame(MATRIX, range(1, 13), range(1, 13)).to_excel(folder / "matrix.xlsx")
    write_xls(folder / "two.xls", {"Nodes": [["id"], [1]], "Edges": [list(frame), *ROWS]})
    frame.to_json(folder / "records.json", orient="records")
    frame.to_json(folder / "records.jsonl", orient="records", lines=True)
    weighted = nx.DiGraph()
    weighted.add_weighted_edges_from(ROWS)
    for write in [nx.node_link_data, nx.adjacency_data, nx.cytoscape_data]:
        (folder / f"{write.__name__}.json").write_text(json.dumps(write(weighted)))
    return sorted(folder.iterdir())


def test_each_gives_the_arcs_and_their_weights(files):
    for path in files:
        for least in [0, 0.3]:
            expected = sorted((str(u), str(v)) for u, v, weight in ROWS if weight > least)
            assert sorted(Graph(path, directed=True, where=f"weight>{least}").edges) == expected, path.name


def test_damage_gives_an_error_or_a_graph_but_no_crash(files, program, tmp_path):
    chance, refused = random.Random(0), 0
    for path in files:
        whole = path.read_bytes()
        for nth in range(20):
            damaged = bytearray(whole[: chance.randrange(8, len(whole) - 2)] if nth < 4 else whole)
            for _ in range(3 * (nth >= 4)):
                damaged[chance.randrange(8, len(damaged))] = chance.choice([0, 127, 255])
            (tmp_path / path.name).write_bytes(damaged)
            done = subprocess.run([program, "info", tmp_path / path.name], capture_output=True, check=False)
            assert done.returncode in (0, 1), (path.name, nth, done.stderr)
            refused += done.returncode
    assert refused > 10 * len(files)


def test_several_candidates_take_a_member(tmp_path):
    scipy.io.savemat(tmp_path / "two.mat", {"first": MATRIX, "second": MATRIX > 1})
    write_xls(tmp_path / "two.xls", {"first": [[1, 2]], "second": [[3, 4], [4, 5]]})
    for name, edges in [("two.mat", (MATRIX > 1).sum()), ("two.xls", 2)]:
        with pytest.raises(ValueError, match='member: "first", "second"'):
            Graph(tmp_path / name)
        assert len(Graph(tmp_path / name, member="second", directed=True).edges) == edges


def test_a_workbook_has_dates_and_a_sheet_of_vertices(tmp_path):
    edges = pd.DataFrame(
        {"from": ["a", "b #1"], "to": ["b #1", "c"], "day": pd.to_datetime(["2020-06-01", "2021-01-01"])}
    )
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        edges.to_excel(book, sheet_name="edges", index=False)
        pd.DataFrame({"id": ["a", "b #1", "c"], "size": [1, 1.0, 2]}).to_excel(
            book, sheet_name="nodes", index=False
        )
    path = tmp_path / "book.xlsx"
    graph = Graph(path, where="day<=2020-06-01", vertices=path, vertex_colors="size")
    assert (graph.edges, graph.vertex_colors) == ([("a", "b #1")], {"a": "1", "b #1": "1", "c": "2"})


def test_an_edge_index_is_turned_and_nothing_is_run(tmp_path):
    np.save(tmp_path / "index.npy", np.array([[0, 1, 2], [1, 2, 5]]))
    assert Graph(tmp_path / "index.npy").edges == [("0", "1"), ("1", "2"), ("2", "5")]
    np.save(tmp_path / "objects.npy", np.array([{}, {}]))
    (tmp_path / "graph.pkl").write_bytes(pickle.dumps(ARCS))
    for name in ["objects.npy", "graph.pkl"]:
        with pytest.raises(ValueError, match="pickle"):
            Graph(tmp_path / name)
