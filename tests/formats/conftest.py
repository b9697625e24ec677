import warnings

import pytest

from planarcut import formats


@pytest.fixture
def read(tmp_path):
    """Read some bytes or text from a file whose name tells nothing. The warnings are left in `read.notes`."""

    def reading(content, **options):
        path = tmp_path / "graph"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            graph = formats.read(path, **options)
        reading.notes = " ".join(str(warning.message) for warning in caught)
        return graph

    return reading
