"""Calls Boyer and Myrvold's planarity test in the `planarity` package, here or in a child process.

The test holds the interpreter lock from start to end, which takes seconds on a large graph. Such a graph
goes to a child, so that Ctrl-C is heard and other threads run. The child runs this file alone, which
therefore imports neither NumPy nor the rest of planarcut.
"""

import os
import sys
from collections import deque
from itertools import repeat

EDGES_FOR_A_CHILD = 400_000
_CHILD = "import runpy, sys; sys.path[:] = sys.argv[3:]; runpy.run_path(sys.argv[1], run_name='__main__')"


def embed(n: int, ends: bytes) -> bytes:
    """Test a simple graph of at most 3n edges, given as int32 pairs of vertices that count from 1.

    The answer is b"+" and a plane embedding, or b"-" and a Kuratowski subgraph. Either is a line for each
    vertex: the vertex, a colon, its neighbours in order, and 0.
    """
    # Where Python is frozen or embedded in an application, sys.executable is that application.
    interpreter = os.path.basename(sys.executable or "").lower().startswith("python")
    if len(ends) >= 8 * EDGES_FOR_A_CHILD and interpreter:
        import subprocess

        command = [sys.executable, "-I", "-c", _CHILD, __file__, str(n), *map(str, sys.path)]
        try:
            return subprocess.run(command, input=ends, capture_output=True, check=True).stdout
        except (OSError, subprocess.CalledProcessError):
            pass  # If the fault is the test's own, it comes again below, with its cause.
    return _embed_here(n, ends)


def _embed_here(n: int, ends: bytes) -> bytes:
    import planarity

    graph = planarity.Graph()
    graph.gp_EnsureVertexCapacity(n)
    vertices = memoryview(ends).cast("i")
    deque(map(graph.gp_AddEdge, vertices[0::2], repeat(0), vertices[1::2], repeat(0)), maxlen=0)
    verdict = b"+" if graph.gp_Embed(planarity.EMBEDFLAGS_PLANAR) == planarity.OK else b"-"
    graph.gp_SortVertices()
    lists: str = graph.gp_WriteToString(planarity.WRITE_ADJLIST)
    return verdict + lists.encode().partition(b"\n")[2]


if __name__ == "__main__":
    sys.stdout.buffer.write(_embed_here(int(sys.argv[2]), sys.stdin.buffer.read()))
