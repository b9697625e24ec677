"""The pieces of a graph's dual, and how their ports follow one another round the faces."""

import numpy as np

from planarcut.clusters.dual_pieces import DualPiece
from planarcut.planar.choices import FAST, Choices
from planarcut.support.arrays import Array, enlarged

_PIECE = np.dtype(
    [("piece", object), ("matrix", object), ("closed", np.bool_), ("ports", np.int32), ("first", np.int32)]
)


class PieceTable:
    """Has a row for each piece, so that a query need not visit the pieces one by one. A free row has no ports.

    A piece's ports have the numbers from its `first` on. Port p ends with the dart end[p], or has -1 there if its piece
    was removed. Round its face it is followed by port onward[p], and follows port previous[p].

    If the dart after a port's end changes, the port's piece or that of the port after it must be removed and added
    anew. Call `join` after adding and removing pieces.
    """

    def __init__(self, choices: Choices = FAST) -> None:
        self.choices = choices
        self.rows = np.zeros(0, _PIECE)
        self._free: list[int] = []
        self.piece_of_dart = np.empty(0, np.int32)
        self._port_of_dart = np.empty(0, np.int32)  # only for the dart that starts a port
        self._loose: list[Array] = []  # the ports that `join` must visit
        self._renumber(0)

    def add(self, piece: DualPiece, darts: int) -> None:
        """Add a piece of a graph whose darts are numbered below `darts`."""
        if len(self.piece_of_dart) < darts:
            self.piece_of_dart = enlarged(self.piece_of_dart, darts, 0)
            self._port_of_dart = enlarged(self._port_of_dart, darts, 0)
        if not self._free:
            self._free = list(range(2 * len(self.rows), len(self.rows) - 1, -1))
            self.rows = np.append(self.rows, np.zeros(len(self._free), _PIECE))
        if self._used + piece.ports > len(self._end):
            self._renumber(piece.ports)
        number = self._free.pop()
        self.piece_of_dart[piece.graph.network.dart] = number
        self._enter(number, piece)

    def replace(self, piece: DualPiece) -> None:
        """Put a piece in the place of one that has the same darts and ports."""
        number = self._number(piece)
        self._write(number, piece, self.rows["first"][number])

    def remove(self, piece: DualPiece) -> None:
        """Remove a piece. Call this before adding another piece that has any of its darts."""
        number = self._number(piece)
        ports = slice(first := self.rows["first"][number], first + piece.ports)
        self._end[ports] = -1
        self._loose.append(self.previous[ports].copy())
        self.rows[number] = None, None, False, 0, 0
        self._free.append(number)

    def join(self, after: Array) -> None:
        """Find the port after each new one, and after each that led to a removed one."""
        if self._loose:
            ports = np.concatenate(self._loose)
            ports = ports[self._end[ports] >= 0]
            self.onward[ports] = onward = self._port_of_dart[after[self._end[ports]]]
            self.previous[onward], self._loose = ports, []

    def _number(self, piece: DualPiece) -> int:
        return int(self.piece_of_dart[piece.graph.network.dart[0]])

    def _write(self, number: int, piece: DualPiece, first: int) -> None:
        self.rows[number] = piece, piece.matrix, piece.matrix is not None, piece.ports, first

    def _enter(self, number: int, piece: DualPiece) -> None:
        ports = np.arange(self._used, self._used + piece.ports, dtype=np.int32)
        self._write(number, piece, self._used)
        self._end[ports], self._port_of_dart[piece.starts], self.previous[ports] = piece.ends, ports, ports
        self._loose.append(ports)
        self._used += piece.ports

    def _renumber(self, more: int) -> None:
        """Number the ports afresh, with room for `more` and as many again, which pays for the next renumbering."""
        size = 2 * (int(self.rows["ports"].sum()) + more) + len(self.rows)
        self._end, self.onward, self.previous = np.empty((3, size), np.int32)
        self._used, self._loose = 0, []
        for number in np.flatnonzero(self.rows["ports"]).tolist():
            self._enter(number, self.rows["piece"][number])
