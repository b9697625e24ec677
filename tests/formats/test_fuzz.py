"""Damaged files are read or refused, and nothing else. PLANARCUT_FUZZ sets how many are made of each sample."""

import os
import random
import runpy
from pathlib import Path

import pytest

from commands import BRIDGES, run
from planarcut import InputError, max_flow

HERE = Path(__file__).parent
READERS = runpy.run_path(str(HERE / "test_readers.py"))
GRAPHS = {
    **{name: text.encode() for name, text in READERS["TEXTS"].items()},
    **READERS["MESHES"],
    **{f"networkx {k}": content for k, content in enumerate(READERS["written_by_networkx"]())},
    **{path.name: path.read_bytes() for path in sorted(HERE.glob("samples/graph-*"))},
    "planar_code": READERS["PLANAR_CODE"],
}
WORDS = [
    *(bytes([byte]) for byte in b'\0\n\r\t ,;"\\[]{}:#%-+./<>&e019\xff\xc3'),
    *(b"2147483647", b"4294967296", b"9223372036854775808", b"-1", b"1e400", b"inf", b"nan", b"null", b"\\ud800"),
    *(b"true", b"[]", b"{}", b'""', "²".encode(), "٣".encode(), b"9" * 5000),
]
COUNT = int(os.environ.get("PLANARCUT_FUZZ", 100))


def damaged(content, seed):
    rng = random.Random(seed)
    for _ in range(COUNT):
        data = bytearray(content)
        for _ in range(rng.choice([1, 1, 1, 2, 4])):
            at, other = rng.randrange(len(data) + 1), rng.randrange(len(data) + 1)
            patch = rng.choice([b"", rng.choice(WORDS), rng.choice(WORDS), rng.randbytes(1), data[other : other + 12]])
            data[at : at + rng.choices([0, len(patch), 1, 3, 9, len(data)], [5, 5, 5, 3, 2, 1])[0]] = patch
        yield bytes(data)


def with_checksum(data):
    """Let damage to a binary file get past its checksum."""
    body = data[: (len(data) - 8) // 8 * 8]
    total = sum(int.from_bytes(body[at : at + 8], "little") for at in range(0, len(body), 8))
    return body + (total % 2**64).to_bytes(8, "little")


@pytest.mark.parametrize("name", GRAPHS)
def test_graphs(read, name):
    refused = 0
    for data in damaged(GRAPHS[name], name):
        try:
            graph = read(with_checksum(data) if name.endswith(".pcg") else data, dual=len(data) % 5 == 0)
            graph.names.take(range(min(graph.n, 20)))
            flow = max_flow(graph, 0, graph.n - 1)
            assert flow.exact_value == graph.capacities.total(flow.cut.edges), data
        except InputError:
            refused += 1
        except Exception as error:
            raise AssertionError(data[:2000]) from error
    assert refused > 0


@pytest.mark.parametrize("path", sorted(HERE.glob("samples/[ro]*")), ids=lambda path: path.name)
def test_results_and_operations(path):
    command = "verify" if path.name.startswith("result") else "dynamic-replay"
    outcomes = [(run(command, BRIDGES, "-", stdin=data), data) for data in damaged(path.read_bytes(), path.name)]
    assert [(outcome.err, data[:2000]) for outcome, data in outcomes if outcome.status > 3][:3] == []
    assert any(outcome.status for outcome, _ in outcomes)
