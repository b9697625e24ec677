"""Counts of work, which results report and tests assert: unlike times, they are the same on every run."""

from dataclasses import dataclass
from typing import Protocol


class Counted(Protocol):
    """A search that counts what it does."""

    @property
    def settled(self) -> int: ...
    def entries(self) -> int: ...


@dataclass
class Work:
    """What a query has touched: dual vertices settled, matrix entries read, and how it went about it."""

    vertices: int = 0
    matrix_entries: int = 0
    sweeps: int = 0
    pivots: int = 0

    def add(self, other: "Work") -> None:
        for name, count in vars(other).items():
            setattr(self, name, getattr(self, name) + count)

    def count(self, search: Counted, sign: int = 1) -> None:
        """Add all that a search has ever done."""
        self.vertices += sign * search.settled
        self.matrix_entries += sign * search.entries()
