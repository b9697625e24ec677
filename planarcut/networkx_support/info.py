"""The backend's description. Every `import networkx` loads this module, so it must import nothing slow."""

from typing import Any

BUILT_IN = "networkx.algorithms.flow."  # the modules of NetworkX's own algorithms, which all solve the same problem
_FLOWS = (
    "Exact for integers, Fractions and Decimals of any size. NetworkX's own flow_func choices give the same answer."
)
_VALUE = "NetworkX's value."
_CUT = "NetworkX's cut between two nodes. Of a whole graph's tied cuts, it may return another."
_OWN = " A call with auxiliary or residual is left to NetworkX."
_PATHS = "As many paths as NetworkX finds, but not always the same ones." + _OWN

# For each module of this package, the functions that it answers, with the note that NetworkX adds to their docstrings.
FUNCTIONS = {
    "flows": {
        "maximum_flow": _FLOWS,
        "maximum_flow_value": _FLOWS,
        "minimum_cut": _FLOWS,
        "minimum_cut_value": _FLOWS,
        "gomory_hu_tree": "For a large graph, the tree may differ from NetworkX's.",
        "stoer_wagner": "Of tied cuts, it may not return NetworkX's. heap has no effect.",
    },
    "connectivity": {
        "edge_connectivity": _VALUE,
        "node_connectivity": _VALUE,
        "minimum_edge_cut": _CUT,
        "minimum_node_cut": _CUT,
    },
    "local_connectivity": {
        "local_edge_connectivity": _VALUE + _OWN,
        "local_node_connectivity": _VALUE + _OWN,
        "minimum_st_edge_cut": "NetworkX's cut." + _OWN,
        "minimum_st_node_cut": "NetworkX's cut." + _OWN,
        "edge_disjoint_paths": _PATHS,
        "node_disjoint_paths": _PATHS,
        "all_pairs_node_connectivity": "NetworkX's values.",
        "average_node_connectivity": _VALUE,
    },
}
NOTES = {name: note for notes in FUNCTIONS.values() for name, note in notes.items()}


def get_info() -> dict[str, Any]:
    return {
        "backend_name": "planarcut",
        "project": "planarcut",
        "package": "planarcut",
        "short_summary": "Compiled minimum cuts, maximum flows, connectivity and disjoint paths.",
        "functions": {name: {"additional_docs": note} for name, note in NOTES.items()},
    }
