"""The result of `partition`."""

from typing import TYPE_CHECKING, Any

import numpy as np

from planarcut.formats.results.contents import Result
from planarcut.formats.results.page import Page, aligned, counted
from planarcut.formats.results.table import ListColumn, Numbers, Table, VertexColumn
from planarcut.graph.base import BaseGraph
from planarcut.graph.planar_graph import PlanarGraph

if TYPE_CHECKING:
    from planarcut import Partition
    from planarcut.formats.graph_data import GraphData
    from planarcut.formats.results.members import Members
    from planarcut.verify.claims import FlowFinder, Verdict


class PartitionResult(Result):
    """An r-partition of a graph."""

    problem = "partition"
    is_barrier = False

    def __init__(self, graph: BaseGraph, partition: "Partition", data: "GraphData | None" = None) -> None:
        super().__init__(graph, data)
        self.partition, self.cluster = partition, partition.cluster_of_edge

    def headline(self) -> str:
        return f"Partition into {counted(len(self.partition), 'cluster')} of at most {self.partition.r:,} vertices"

    def outcome(self) -> dict[str, Any]:
        return {"r": self.partition.r, "clusters": len(self.partition)}

    def summary(self) -> dict[str, Any]:
        return {"r": self.partition.r, "summary": self.partition.summary}

    def tables(self) -> dict[str, Table]:
        partition = self.partition
        edges = ListColumn(np.bincount(self.cluster), Numbers(np.argsort(self.cluster, kind="stable")))
        border = ListColumn(np.diff(partition.border_first), VertexColumn(partition.border_vertices, self.names))
        holes: Table = {} if partition.holes is None else {"holes": Numbers(partition.holes)}
        return {"clusters": {"edges": edges, "border": border, **holes}}

    def map_tables(self) -> dict[str, Table]:
        return {"edges": self.edge_table(2 * np.arange(self.graph.m), {"cluster": Numbers(self.cluster)})}

    def csv_tables(self) -> list[Table]:
        return list(self.map_tables().values())

    def picture(self) -> dict[str, Any]:
        return {"result": self.partition}

    def report(self, page: Page) -> None:
        partition = self.partition
        page.lines.append(f"{partition.summary['border_vertices']:,} of the {self.graph.n:,} vertices are on a border.")
        if len(partition):
            measures = {
                "vertices": partition.sizes,
                "edges": np.bincount(self.cluster),
                "border": np.diff(partition.border_first),
                **({} if partition.holes is None else {"holes": partition.holes}),
            }
            columns = [
                aligned(["in a cluster", *measures], right=False),
                aligned(["least", *(f"{counts.min():,}" for counts in measures.values())], right=True),
                aligned(["mean", *(f"{counts.mean():,.1f}" for counts in measures.values())], right=True),
                aligned(["most", *(f"{counts.max():,}" for counts in measures.values())], right=True),
            ]
            page.lines.append("")
            page.columns(columns)
        page.hint("For the clusters themselves, add -o result.json, -o map.geojson or --to csv.")

    @classmethod
    def check(cls, members: "Members", data: "GraphData", solver: "FlowFinder") -> "Verdict":
        from planarcut.verify import PartitionClaim, WrongResultError, check_partition

        clusters, graph = members.take("clusters", list), _as_partitioned(data)
        has_holes = isinstance(graph, PlanarGraph)
        if not has_holes and any(isinstance(cluster, dict) and "holes" in cluster for cluster in clusters):
            raise WrongResultError("it counts holes, but the graph is not planar and so has none")
        edges, borders, *holes = members.columns(clusters, "a cluster", ["edges", "border", *["holes"] * has_holes])
        claim = PartitionClaim(
            members.take("r", int),
            [members.integers(ids, "a cluster") for ids in edges],
            [members.vertices(border, "a border") for border in borders],
            members.integers(holes[0], "a count of holes").tolist() if holes else None,
            members.take("summary", dict) if "summary" in members else {},
        )
        del clusters, edges, borders  # the decoded JSON is far larger than the claim's arrays
        return check_partition(graph, claim)


def _as_partitioned(data: "GraphData") -> BaseGraph:
    """Return the graph in the embedding in which `partition` counts holes, or as a network if it has none."""
    from planarcut.reductions.embed import embedding_of

    graph = data.build() if data.nonplanar else data.embedded()
    if isinstance(graph, PlanarGraph) or (embedding := embedding_of(graph)) is None:
        return graph
    return PlanarGraph(embedding, graph.capacities, graph.names)
