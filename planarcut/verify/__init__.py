"""Checks results against their graph, sharing no code with the solvers.

It reads only the graph's arrays, and has its own arithmetic, searches and face tracing. A flow with a cut of
the same value proves both optimal. A cut alone can be shown to be a cut, but not in general to be minimum.
"""

from planarcut.verify.claims import (
    CutClaim,
    EdgeList,
    Graph,
    PartitionClaim,
    PathList,
    Verdict,
    WrongResultError,
)
from planarcut.verify.cuts import check_cut
from planarcut.verify.flows import check_flow
from planarcut.verify.partitions import check_partition

__all__ = [
    "CutClaim",
    "EdgeList",
    "Graph",
    "PartitionClaim",
    "PathList",
    "Verdict",
    "WrongResultError",
    "check_cut",
    "check_flow",
    "check_partition",
]
