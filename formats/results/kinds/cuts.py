"""The results of `mincut` and `maxflow`."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

import numpy as np

from planarcut.formats.results.contents import Listing, Result
from planarcut.formats.results.kinds.amounts import KINDS, LeftOver, amount_column, check_totals, totals
from planarcut.formats.results.page import SHOWN, Page, aligned, counted, listed, manner
from planarcut.formats.results.table import ListColumn, Numbers, Table, Values, VertexColumn, length, number_text
from planarcut.formats.scan.texts import BATCH
from planarcut.graph.names import ListedNames
from planarcut.graph.results import Cut, Flow
from planarcut.support.arrays import Array

if TYPE_CHECKING:
    from planarcut import FlowPath
    from planarcut.formats.graph_data import GraphData
    from planarcut.formats.results.members import Members
    from planarcut.verify.claims import CutClaim, FlowFinder, PathList, Verdict


def priced_vertices(cut: Cut) -> Array:
    """Return the cut's vertices, except those of capacity 0, such as a TNTP file's zones, which can be very many."""
    limits = cut.graph.vertex_capacities
    return cut.vertices if limits is None else cut.vertices[limits.digits[cut.vertices] != 0]


class CutResult(Result):
    """A minimum cut, and with `sides` the vertices on the source's side. A global cut has no terminals of its own.

    On a graph with supplies or demands, `left_over` is a maximum flow, which says what is unsent and unmet.
    """

    problem = "mincut"
    labels: tuple[Sequence[str], Sequence[str]] | None = None  # the terminals as the user named them, perhaps as zones
    _title, _cut_intro = "Minimum cut", "The cut has"

    def __init__(
        self,
        cut: Cut,
        data: "GraphData | None" = None,
        sides: bool = False,
        is_global: bool = False,
        left_over: Flow | None = None,
    ) -> None:
        super().__init__(cut.graph, data)
        self.cut, self.value, self.exact, self.method = cut, cut.exact_value, cut.exact, cut.method
        self.side, self.is_global = cut.source_side if sides else None, is_global
        self.left_over = left_over if cut.graph.has_amounts else None

    @cached_property
    def _left(self) -> list[LeftOver]:
        return [] if self.left_over is None else [LeftOver(self.left_over, kind) for kind in KINDS]

    def headline(self) -> str:
        cut = self.cut
        answer = f"{number_text(cut.exact_value)} {manner(cut)}"
        if self.is_global:
            return f"Global minimum cut: {answer}"
        source, sink = (listed(self.names, terminals) for terminals in (cut.source, cut.sink))
        if self.labels is not None:
            source, sink = (listed(ListedNames(labels), range(len(labels))) for labels in self.labels)
        if self.graph.supply is not None:
            source = "the supplies" + f" and {source}" * bool(cut.source)
        if self.graph.demand is not None:
            sink = "the demands" + f" and {sink}" * bool(cut.sink)
        return f"{self._title} from {source} to {sink}: {answer}"

    def summary(self) -> dict[str, Any]:
        terminals = {"source": self.names.take(self.cut.source), "sink": self.names.take(self.cut.sink)}
        return terminals | self.outcome() | totals(self.graph) | ({"global": True} if self.is_global else {})

    def tables(self) -> dict[str, Table]:
        """Each edge leads from the source's side."""
        cut, capacities = self.cut, self.cut.capacities
        tables = {"cut": self.edge_table(cut.darts, {"capacity": Numbers(capacities.digits, capacities.exponent)})}
        if (limits := self.graph.vertex_capacities) is not None:
            vertices = priced_vertices(cut)
            capacity = amount_column(limits, vertices)
            tables["cut_vertices"] = {"vertex": VertexColumn(vertices, self.names), "capacity": capacity}
        return tables

    def json_lists(self) -> dict[str, Listing]:
        lists = super().json_lists()
        if "cut_vertices" in lists:  # only the names, but all of them
            lists["cut_vertices"] = VertexColumn(self.cut.vertices, self.names)
        lists |= {left.key: [left.table("amount")] for left in self._left}
        if self.side is not None or self.graph.has_amounts:  # with amounts, the cut's edges do not fix the sides
            lists["source_side"] = VertexColumn(np.flatnonzero(self.cut.source_side), self.names)
        return lists

    def csv_tables(self) -> Iterator[Table]:
        if self.side is not None:
            sides, every = Values(self.side.astype(np.int8), ["sink", "source"]), np.arange(self.graph.n)
            left_overs = {left.key: left.column(every) for left in self._left}
            yield {"vertex": VertexColumn(every, self.names), "side": sides, **left_overs}
            return
        for table in self.tables().values():  # a vertex is a row with no id, and itself at both ends
            yield (
                table if "id" in table else {"u": table["vertex"], "v": table["vertex"], "capacity": table["capacity"]}
            )

    def csv_row(self) -> dict[str, Any]:
        source, sink = self.labels or (self.names.take(self.cut.source[:1]), self.names.take(self.cut.sink[:1]))
        return {"source": source[0], "sink": sink[0], "value": self.value, "exact": self.exact}

    def map_tables(self) -> dict[str, Table]:
        return self.tables() | self._left_tables()

    def _left_tables(self) -> dict[str, Table]:
        return {left.key: left.table(left.key) for left in self._left}

    def dimacs_tables(self) -> Iterator[tuple[str, Table]]:
        yield from zip("ev", self.tables().values(), strict=False)
        yield from zip("ud", self._left_tables().values(), strict=False)
        if self.side is not None:
            side = np.flatnonzero(self.side)
            yield "n", {"vertex": VertexColumn(side, self.names), "side": Values(np.zeros_like(side), ["s"])}

    def picture(self) -> dict[str, Any]:
        return {"result": self.cut, "is_global": self.is_global, "left_over": self.left_over}

    def report(self, page: Page) -> None:
        side_name = f"the side of {listed(self.names, self.cut.source)}" if self.is_global else "the source's side"
        page.lines += filter(None, (left.sentence() for left in self._left))
        self._report_cut(page, side_name)
        for left in self._left:
            left.report(page)
        self._report_side(page, side_name)

    def _report_side(self, page: Page, side_name: str) -> None:
        if self.side is not None:
            side = np.flatnonzero(self.side)
            page.lines += ["", f"T{side_name[1:]} has {len(side):,} of the {self.graph.n:,} vertices:"]
            page.lines.append("  " + ", ".join(map(page.name, self.names.take(side[: page.room(len(side))]))))
            page.rest(len(side))

    def _report_cut(self, page: Page, side_name: str) -> None:
        cut, graph = self.cut, self.graph
        if number_text(cut.exact_value) == "inf":
            joined = "all vertices" if self.is_global else "the source to the sink"
            joined = "an unlimited supply to an unlimited demand" if graph.has_amounts else joined
            limited = graph.vertex_capacities is not None
            what = "edges and vertices that cannot be cut" if limited else "edges of infinite capacity"
            page.lines.append(f"No finite cut exists: {what} join {joined}.")
            return
        if graph.has_amounts:
            page.lines.append(self._division())
        elif not len(cut.edges) and not len(priced_vertices(cut)):
            apart = "No path leads from the source to the sink"
            if self.is_global:
                source, sink = (listed(self.names, ends) for ends in (cut.source, cut.sink))
                apart = f"No path leads from {source} to {sink}" if graph.directed else "The graph is in pieces"
            page.lines.append(f"{apart}, so the cut has no edges.")
        self._report_parts(page, side_name)

    def _division(self) -> str:
        """Say how the value divides among the cut's edges, its vertices and the amounts that it cuts off."""
        cut, graph, side = self.cut, self.graph, self.cut.source_side
        shares = {"edges": cut.capacities.total()}
        if graph.vertex_capacities is not None:
            shares["vertices"] = graph.vertex_capacities.total(cut.vertices)
        if graph.supply is not None:
            shares["supplies on the sink's side"] = graph.supply.total(np.flatnonzero(~side))
        if graph.demand is not None:
            shares["demands on the source's side"] = graph.demand.total(np.append(np.flatnonzero(side), cut.vertices))
        parts = [f"{number_text(share)} in {what}" for what, share in shares.items() if share]
        if not parts:
            return "No open path leads from a supply to a demand."
        return f"The value is {', '.join(parts[:-1])}{' and ' * bool(parts[1:])}{parts[-1]}."

    def _report_parts(self, page: Page, side_name: str) -> None:
        """List the cut's vertices and edges."""
        cut, tables, intro = self.cut, self.tables(), self._cut_intro
        vertices = tables.get("cut_vertices")
        if vertices is not None and (count := length(vertices.values())):
            page.table(f"{intro} {counted(count, 'vertex', 'vertices')}:", vertices)
            intro = "The cut also has"
        if len(cut.edges):
            edges = counted(len(cut.edges), "arc" if self.graph.directed else "edge")
            page.table(f"{intro} {edges}, with u on {side_name}:", tables["cut"])
        if vertices is not None and (closed := len(cut.vertices) - length(vertices.values())):
            page.lines += ["", f"The sides also meet at {counted(closed, 'vertex', 'vertices')} of capacity 0."]

    @classmethod
    def check(cls, members: "Members", data: "GraphData", solver: "FlowFinder") -> "Verdict":
        from planarcut.verify import check_cut, check_flow, check_global_cut

        check_totals(members, data)
        claim = cls.claim(members)
        if "global" in members and members.take("global", bool):
            return check_global_cut(data, claim, solver)
        return check_cut(data, claim, solver) if claim.flow is None else check_flow(data, claim)

    @classmethod
    def claim(cls, members: "Members") -> "CutClaim":
        """Read the cut, and any flow and paths that come with it."""
        from planarcut.verify import CutClaim

        return CutClaim(
            members.vertex_member("source"),
            members.vertex_member("sink"),
            members.number("value"),
            members.take("exact", bool),
            members.edges("cut", "capacity")[0],
            members.vertex_member("source_side") if "source_side" in members else None,
            members.edges("flow", "flow")[0] if cls.problem == "maxflow" or "flow" in members else None,
            _read_paths(members) if "paths" in members else None,
            members.vertex_member("cut_vertices") if "cut_vertices" in members else None,
            members.amounts("unsent") if "unsent" in members else None,
            members.amounts("unmet") if "unmet" in members else None,
        )


class FlowResult(CutResult):
    """A maximum flow with its minimum cut, and perhaps its paths, which can be iterated only once."""

    problem, is_barrier = "maxflow", False
    _title, _cut_intro = "Maximum flow", "It fills a minimum cut of"

    def __init__(
        self,
        flow: Flow,
        data: "GraphData | None" = None,
        sides: bool = False,
        paths: "Iterable[FlowPath] | None" = None,
    ) -> None:
        super().__init__(flow.cut, data, sides, left_over=flow)
        self.flow, self.paths = flow, paths

    def _flow_table(self) -> Table:
        """Return the edges that carry flow, each in the flow's direction."""
        units, exponent = self.flow.units, np.broadcast_to(self.flow.unit, self.graph.m)
        if not self.exact:  # the flow was found in rounded capacities; show the cut's edges as full
            units, exponent, full = units.copy(), exponent.copy(), self.cut.capacities
            units[self.cut.edges] = np.where(self.cut.darts & 1, -full.digits, full.digits)
            exponent[self.cut.edges] = full.exponent
        edges = np.flatnonzero(units)
        units = units[edges]
        return self.edge_table(2 * edges + (units < 0), {"flow": Numbers(np.abs(units), exponent[edges])})

    def json_lists(self) -> dict[str, Listing]:
        lists = {**super().json_lists(), "flow": [self._flow_table()]}
        if self.paths is not None:
            lists["paths"] = map(self._path_table, _in_batches(self.paths))
        return lists

    def _path_table(self, paths: "list[FlowPath]") -> Table:
        flows, lengths, vertices, edges = _concatenated(paths)
        return {
            "flow": Values(np.arange(len(paths)), flows),
            "vertices": ListColumn(lengths + 1, VertexColumn(vertices, self.names)),
            "edges": ListColumn(lengths, Numbers(edges)),
        }

    def csv_tables(self) -> Iterator[Table]:
        if self.paths is None:
            yield from super().csv_tables() if self.side is not None else [self._flow_table()]
            return
        done = 0
        for paths in _in_batches(self.paths):
            flows, lengths, vertices, edges = _concatenated(paths)
            path = np.repeat(np.arange(len(paths)), lengths)
            darts = 2 * edges + (self.graph.u[edges] != vertices[np.arange(len(edges)) + path])
            yield {"path": Numbers(done + path), **self.edge_table(darts, {"flow": Values(path, flows)})}
            if len(alone := np.flatnonzero(lengths == 0)):  # a vertex that serves itself is a row with no id
                own = VertexColumn(vertices[np.cumsum(lengths + 1)[alone] - 1], self.names)
                yield {"path": Numbers(done + alone), "u": own, "v": own, "flow": Values(alone, flows)}
            done += len(paths)

    def map_tables(self) -> dict[str, Table]:
        table = self._flow_table()
        table.setdefault("in_cut", Values(np.isin(table["id"][0], self.cut.edges).astype(np.int8), [False, True]))
        return {"flow": table, **self._left_tables()}

    def dimacs_tables(self) -> Iterator[tuple[str, Table]]:
        yield "f", self._flow_table()
        yield from super().dimacs_tables()

    def picture(self) -> dict[str, Any]:
        return {"result": self.flow}

    def report(self, page: Page) -> None:
        super().report(page)
        if self.paths is not None:
            stream = iter(self.paths)
            paths = list(islice(stream, SHOWN + 2 if page.screen else None))
            count = len(paths) + sum(1 for _ in stream)
            page.lines += ["", f"The flow splits into {counted(count, 'path')}{':' if count else '.'}"]
            flows = aligned([number_text(path.exact_value) for path in paths[: page.room(count)]], right=True)
            for flow, path in zip(flows, paths, strict=False):
                page.lines.append(f"  {flow}  {page.path(self.names, path.vertices)}")
            page.rest(count)
        elif carrying := length((table := self._flow_table()).values()):
            page.table(f"The flow runs from u to v on {counted(carrying, 'edge')}:", table)


def _in_batches(paths: "Iterable[FlowPath]") -> "Iterator[list[FlowPath]]":
    """Yield at least one list of paths, each with about BATCH edges. All the paths together may not fit in memory."""
    batch, size = [], 0
    for path in paths:
        batch.append(path)
        if (size := size + max(len(path.edges), 1)) >= BATCH:
            yield batch
            batch, size = [], 0
    yield batch


def _concatenated(paths: "list[FlowPath]") -> tuple[list[Any], Array, Array, Array]:
    """Return each path's flow and number of edges, and then the vertices and the edges of all paths, end to end."""
    none, lengths = np.empty(0, np.int64), np.array([len(path.edges) for path in paths], np.int64)
    vertices = np.concatenate([none, *(path.vertices for path in paths)])
    edges = np.concatenate([none, *(path.edges for path in paths)])
    return [path.exact_value for path in paths], lengths, vertices, edges


def _read_paths(members: "Members") -> "PathList":
    from planarcut.verify import EdgeList, PathList, WrongResultError

    flows, names, ids = members.columns(members.take("paths"), "a path", ("flow", "vertices", "edges"))
    if not set(map(type, chain(names, ids))) <= {list}:
        raise WrongResultError("a path is not a list")
    sizes, lengths = (np.array(list(map(len, lists)), np.int64) for lists in (names, ids))
    for path in np.flatnonzero(sizes != lengths + 1):
        raise WrongResultError(f"path {path} has {sizes[path]} vertices for {lengths[path]} edges")
    vertices = members.vertices(list(chain.from_iterable(names)), "a path")
    edges, last = members.integers(list(chain.from_iterable(ids)), "a path"), np.cumsum(sizes) - 1
    ends = np.delete(vertices, last), np.delete(vertices, last - lengths)
    return PathList(EdgeList(edges, *ends, members.numbers(flows, "a path")), lengths, vertices[last - lengths])
