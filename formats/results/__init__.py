"""Results as files: one module a format, and `reader` for checking a JSON result.

A format's module turns an `Answer` or a `Division` into a stream of byte chunks, under the names `answer`
and `division`. The bytes depend on nothing but the result and the `Layout`.
"""

from collections.abc import Iterator
from importlib import import_module

from planarcut.formats.results.contents import Answer, Division, Layout

__all__ = ["Answer", "Division", "Layout", "render"]


def render(result: Answer | Division, form: str, layout: Layout) -> Iterator[bytes]:
    """Yield the result as text, json, csv, dimacs or value; a division has only the first three."""
    module = import_module(f"{__name__}.as_{form}")
    yield from (module.answer if isinstance(result, Answer) else module.division)(result, layout)
