"""The embedded text formats, edges in meshes, and the formats that we name but do not read."""

import io
import pickle
import struct

import igraph
import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from commands import run
from planarcut import InputError, NotPlanarError, min_cut

LETTERS = "abcdefghijklmnopqrstuvwxyz{|}~"


def clockwise(graph):
    embedding = nx.check_planarity(graph := nx.convert_node_labels_to_integers(graph))[1]
    return [list(embedding.neighbors_cw_order(x)) for x in range(len(graph))]


def plantri(lists):
    return f"{len(lists)} {','.join(''.join(LETTERS[y] for y in row) for row in lists)}\n"


def suite(lists, base):
    rows = (f"{x + base}: {' '.join(str(y + base) for y in [*row, -1])}\n" for x, row in enumerate(lists))
    return f"N={len(lists)}\n{''.join(rows)}"


@pytest.mark.parametrize("graph", [nx.dodecahedral_graph(), nx.grid_2d_graph(5, 6), nx.path_graph(2)], ids=str)
def test_embedded_lists_keep_their_order(read, graph):
    lists = clockwise(graph)
    for content, first in (
        (plantri(lists), "a"),
        (suite(lists, 0), "0"),
        (suite(lists, 1) + "<DrawPlanar>\n1: 2\n", "1"),
    ):
        ours = read(content)
        assert (ours.names[0], ours.m, read.notes) == (first, len(graph.edges), "")
        assert ours.tail[ours.embedding.rotation ^ 1].tolist() == [y for row in lists for y in reversed(row)]


def test_plantri_writes_many_graphs(read):
    content = "3 bc,ac,ab\n2 bbb,aaa\n"
    assert read(content).m == 3 and "first of 2" in read.notes
    assert min_cut(read(content, graph_number=2), "a", "b").value == 3
    assert read("1 a\n2 a\n").m == 2  # an edge list


def test_the_suite_reads_any_graph(read):
    ascending = [sorted(row) for row in clockwise(nx.octahedral_graph())]
    assert read(suite(ascending, 1)).embedding.faces == 8
    with pytest.raises(NotPlanarError):
        read(suite([[y for y in range(5) if y != x] for x in range(5)], 0))
    assert read(suite([[0, 1], [0, 1, 1], []], 0)).m == 3
    arcs = suite([[1], [0, 2], []], 1)
    assert [min_cut(read(arcs, directed=True), *pair).value for pair in ("13", "31")] == [1, 0]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("3 bc,ac,ad\n", "a to c"),
        ("3 bc,a,ab\n", "does not list it back"),
        ("N=3\n1: 2 0\n2: 1 0\n", "cut short"),
        ("N=2\n1: 2 0\n2: 1\n", "line 3.*does not end in 0"),
        ("N=2\n0: 2 -1\n1: 0 -1\n", "line 2.*0 to 1"),
        ("N=2\n2: 1 0\n1: 2 0\n", "in order"),
        ("N=2\n1: 2 0\n2: 0\n", "--directed"),
        ("N=4000000000\n1: 0\n", "cut short"),
    ],
)
def test_faulty_lists(read, content, cause):
    with pytest.raises(InputError, match=cause):
        read(content)


POINTS = "0 0 0\n3 0 0\n0 4 0\n6 0 0\n"
PLY = (
    "ply\nformat {} 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\nelement face 1\n"
    "property list uchar int vertex_index\nelement edge 2\n{}end_header\n"
)
ENDS = "property int vertex1\nproperty int vertex2\n"


@pytest.mark.parametrize(
    "content",
    [
        PLY.format("ascii", ENDS) + POINTS + "3 0 1 2\n1 3\n1 0\n",
        PLY.format("ascii", "property list uchar int vertex_indices\n") + POINTS + "3 0 1 2\n2 1 3\n2 1 0\n",
        PLY.format("binary_little_endian", ENDS).encode()
        + np.array(POINTS.split(), "<f4").tobytes()
        + struct.pack("<B7i", 3, 0, 1, 2, 1, 3, 1, 0),
        "OFF\n4 2 0\n" + POINTS + "2 1 3\n3 0 1 2\n",
        "".join(f"v {point}\n" for point in POINTS.splitlines()) + "f 1 2 3\nl 1 2 4\n",
    ],
    ids=["ply", "ply lists", "binary ply", "off", "obj"],
)
def test_a_mesh_may_have_edges_outside_its_faces(read, content):
    graph = read(content)
    assert (graph.m, min_cut(graph, 0, 3).value) == (4, 3)


def test_edges_of_a_mesh_are_never_dropped(read):
    with pytest.raises(InputError, match="vertex1 and vertex2"):
        read(PLY.format("ascii", "property int a\nproperty int b\n") + POINTS + "3 0 1 2\n1 3\n1 0\n")
    read(PLY.format("ascii", ENDS + "property int weight\n") + POINTS + "3 0 1 2\n1 3 9\n1 0 9\n")
    assert "weight is ignored" in read.notes


def saved(write, what):
    write(what, file := io.BytesIO())
    return file.getvalue()


WHEEL = nx.wheel_graph(5)
FOREIGN = [
    ("<?xml version='1.0'?>\n<osm version='0.6'><node id='1'/></osm>", "OpenStreetMap XML.*OSMnx"),
    (b"\0\0\0\r\n\tOSMHeader\x18|", "OpenStreetMap PBF.*OSMnx"),
    ("; a town\n[TITLE]\n\n[JUNCTIONS]\n J1 10 0\n", "EPANET.*WNTR"),
    ("[JUNCTIONS]\n;ID Elev\n J1 10\n", "EPANET"),
    ("% nine buses\nfunction mpc = case9\nmpc.version = '2';\n", "MATPOWER.*pandapower"),
    ('{"_module": "pandapower.auxiliary", "_class": "pandapowerNet"}', "pandapower.from_json"),
    ('// roads\nstrict digraph "G" {\n a -> b\n}\n', "DOT.*read_dot"),
    ("<OGRVRTDataSource/>", "VRT"),
    ('{"type": "Topology", "arcs": []}', "TopoJSON"),
    (saved(nx.write_gexf, WHEEL), "GEXF.*read_gexf"),
    (saved(nx.write_pajek, WHEEL), "Pajek.*read_pajek"),
    (saved(nx.write_adjlist, WHEEL), "read_adjlist"),
    (saved(nx.write_graph6, WHEEL), "read_graph6"),
    (saved(nx.write_sparse6, WHEEL), "read_sparse6"),
    (pickle.dumps(WHEEL), "pickle"),
    (saved(lambda what, file: scipy.sparse.save_npz(file, what), scipy.sparse.eye(2).tocsr()), "NumPy.*mmwrite"),
    (saved(lambda what, file: scipy.io.savemat(file, what), {"A": np.eye(2)}), "MATLAB"),
]


@pytest.mark.parametrize(("content", "said"), FOREIGN, ids=[said for _, said in FOREIGN])
def test_a_foreign_format_is_named(read, content, said):
    with pytest.raises(InputError, match=said) as refusal:
        read(content)
    assert "METIS" not in str(refusal.value)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("format", ["lgl", "dot", "pajek", "leda"])
def test_foreign_formats_that_igraph_writes(tmp_path, format, weighted):
    graph = igraph.Graph.from_networkx(WHEEL)
    if weighted:
        graph.es["weight"] = 7
    graph.write(str(tmp_path / "graph"), format)
    assert f"{format} format" in run("info", tmp_path / "graph").refusal().lower()


@pytest.mark.parametrize("content", ["# edges\n1 2\n# more\n2 3\n", "# 2\na b\nb c\n", "graph dl\ndl solid\n"])
def test_an_edge_list_is_not_taken_for_a_foreign_format(read, content):
    assert read(content).m == 2
