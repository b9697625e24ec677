"""The refusals that callers can catch. Their attributes survive pickling and a change of message."""

from collections.abc import Sequence


class InputError(ValueError):
    """The input or the question cannot be answered as given. The message names the cause.

    Attributes
    ----------
    flags : tuple of str
        The command-line words that would make the input acceptable, if there are any.

    Examples
    --------
    >>> InputError("the arcs are one-way", flags=["--directed"]).flags
    ('--directed',)
    """

    flags: tuple[str, ...] = ()

    def __init__(self, *args: object, flags: Sequence[str] | None = None) -> None:
        super().__init__(*args)
        if flags is not None:
            self.flags = tuple(flags)


class NotPlanarError(InputError):
    """The graph has no plane embedding.

    Attributes
    ----------
    kind : str or None
        "K5" or "K3,3", where an obstruction is known.
    branch_vertices : tuple of int
        The obstruction's corners. Those of a K3,3 come as one side and then the other.
    edges : tuple of int
        The obstruction's edges, in ascending order: the paths between its corners.

    Examples
    --------
    >>> from planarcut import PlanarGraph
    >>> try:
    ...     PlanarGraph.from_arrays(6, [0, 0, 0, 1, 1, 1, 2, 2, 2], [3, 4, 5] * 3, [1] * 9)
    ... except NotPlanarError as error:
    ...     print(error.kind, error.branch_vertices, len(error.edges), error.flags)
    K3,3 (0, 1, 2, 3, 4, 5) 9 ('--nonplanar',)
    """

    flags: tuple[str, ...] = ("--nonplanar",)

    def __init__(
        self, message: str, kind: str | None = None, branch_vertices: Sequence[int] = (), edges: Sequence[int] = ()
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.branch_vertices = tuple(branch_vertices)
        self.edges = tuple(edges)
