"""The small files that lie beside a GIS file and share its name, and the private copy of them that GDAL is given.

GDAL takes a path for a URL, an archive or a connection if it looks like one, and opens whatever it finds beside a
file with any of its drivers. So it never sees the user's path: only a folder that holds the files we have checked.
"""

import os
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from planarcut.errors import InputError
from planarcut.formats.catalog import PACKED
from planarcut.formats.text.decoding import naming, read_bytes


def sidecar(path: str | None, extension: str) -> bytes | None:
    """Return the content of the file that has this extension in the place of the path's own, or after it."""
    if path is None or path == "-":
        return None
    stem, last = os.path.splitext(path)
    stem = os.path.splitext(stem)[0] if last.lower() in PACKED else stem
    for beside in (stem + extension, stem + extension.upper(), path + extension):
        if os.path.isfile(beside):
            with naming(os.path.basename(beside)):
                return read_bytes(beside)
    return None


@contextmanager
def private_copy(files: Mapping[str, bytes | None]) -> Iterator[str]:
    """Write a file for each extension that has content, and yield the name that they share."""
    try:
        with tempfile.TemporaryDirectory(prefix="planarcut-") as folder:
            stem = os.path.join(folder, "map")
            for extension, content in files.items():
                if content is not None:
                    with open(stem + extension, "wb") as file:
                        file.write(content)
            yield stem
    except OSError as error:
        raise InputError(f"cannot make a temporary copy of it: {error.strerror or error}; set TMPDIR") from None


def gdal_complaint(error: Exception, stem: str) -> str:
    """Return GDAL's reason, without the copy's path or advice about drivers."""
    text = str(error.__cause__ or error).replace(stem, "file").partition("; It might help")[0]
    return "".join(c if c.isprintable() else " " for c in text[:200]).strip(" .")
