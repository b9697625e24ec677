"""The refusals that callers can catch."""

from collections.abc import Sequence


class InputError(ValueError):
    """The input or the question cannot be answered as given. The message names the cause."""


class NotPlanarError(InputError):
    """The graph has no plane embedding.

    Where an obstruction is known, `kind` is "K5" or "K3,3" and `branch_vertices` are its corners.
    """

    def __init__(self, message: str, kind: str | None = None, branch_vertices: Sequence[int] = ()) -> None:
        super().__init__(message)
        self.kind = kind
        self.branch_vertices = tuple(branch_vertices)
