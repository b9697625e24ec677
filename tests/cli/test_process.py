"""How the real process starts and ends."""

import resource
import signal
import subprocess
import sys

import pytest

from commands import BRIDGES, COMMAND, environment, on_terminal, run, run_process, spawn


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    path = tmp_path_factory.mktemp("large") / "graph.pcg"
    assert run("generate", "cylinder", "--side", 250, "-o", path).status == 0
    return path


def test_help_loads_nothing_heavy():
    command = [sys.executable, "-X", "importtime", *COMMAND[1:], "dynamic-replay", "--help"]
    imports = subprocess.run(command, capture_output=True, text=True, env=environment(), check=True).stderr
    assert "click" in imports and "numpy" not in imports and "rich" not in imports


def test_a_terminal_gets_a_short_summary(large):
    status, printed = on_terminal([*COMMAND, "maxflow", large])
    assert status == 0 and "Maximum flow from" in printed and printed.count("\n") < 50


def test_a_closed_pipe_ends_quietly(large):
    with spawn("maxflow", large) as process:
        process.stdout.read(10)
        process.stdout.close()
        assert (process.stderr.read(), process.wait(60)) == (b"", 0)


def test_a_full_disk_leaves_the_earlier_file(large, tmp_path):
    output = tmp_path / "flow.json"
    output.write_text("earlier")

    def limit():
        resource.setrlimit(resource.RLIMIT_FSIZE, (100_000, 100_000))

    assert "cannot write" in run_process("maxflow", large, "-o", output, preexec_fn=limit).refusal()
    assert [path.read_text() for path in tmp_path.iterdir()] == ["earlier"]


def test_a_kill_leaves_the_earlier_file(tmp_path):
    output = tmp_path / "answers"
    output.write_text("earlier")
    with spawn("dynamic-replay", BRIDGES, "-", "-o", output, stdin=subprocess.PIPE) as process:
        process.stdin.write(b"maxflow mill docks\n" + b"#\n" * 200_000)  # more than a pipe holds
        process.stdin.flush()
        process.kill()
    assert output.read_text() == "earlier"


def test_ctrl_c_stops_many_pairs_on_threads(large, tmp_path):
    (tmp_path / "pairs").write_text("62500 62501\n" * 100_000)
    with spawn("mincut", large, "--pairs", tmp_path / "pairs", "--method", "reif", "--to", "value") as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.communicate(timeout=60)[1], process.returncode) == (b"", -signal.SIGINT)


def test_a_gis_layer_is_read_without_pandas():
    code = (
        "import atexit, sys; atexit.register(lambda: print(*sys.modules)); from planarcut.__main__ import main; main()"
    )
    command = [
        sys.executable,
        "-c",
        code,
        "info",
        BRIDGES.with_name("town.geojson"),
        "--capacity",
        "unit",
        "--directed",
    ]
    words = subprocess.run(command, capture_output=True, text=True, env=environment(), check=True).stdout.split()
    assert "pyogrio" in words and "pandas" not in words
