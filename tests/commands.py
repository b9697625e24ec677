"""Runs the command line: in this process for speed, or as a real process, perhaps on a terminal."""

import json
import os
import shlex
import subprocess
import sys
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

from click.testing import CliRunner

from planarcut.cli.main import program

ROOT = Path(__file__).resolve().parent.parent
EXAMPLES = ROOT / "examples"
BRIDGES = EXAMPLES / "bridges.json"
COMMAND = [sys.executable, "-m", "planarcut"]


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        """The output of a run that went well, with exact decimals."""
        assert self.status == 0, self.err
        return json.loads(self.out, parse_float=Decimal)

    def refusal(self, status=2):
        """The message of a run that was refused, which must be all that it printed."""
        assert (self.status, self.out) == (status, ""), self
        assert self.err.startswith("error: ") and self.err.count("\n") <= 2 + 2 * ("To go on, run:" in self.err), (
            self.err
        )
        return self.err

    @property
    def offered(self):
        """The arguments of the command that a refusal offers to paste."""
        program, *arguments = shlex.split(self.err.partition("To go on, run:\n")[2])
        assert program == "planarcut", self.err
        return arguments


def run(*arguments, stdin=None):
    result = CliRunner().invoke(
        program, list(map(str, arguments)), stdin, prog_name="planarcut", catch_exceptions=False
    )
    return Outcome(result.exit_code, result.stdout, result.stderr)


def environment(**changes):
    """The environment in which a child process finds this checkout."""
    return {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1", **changes}


def spawn(*arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": environment(), **options}
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **options)


def run_process(*arguments, **options):
    with spawn(*arguments, text=True, **options) as process:
        out, err = process.communicate(timeout=120)
    return Outcome(process.returncode, out or "", err or "")


def on_terminal(command, cwd=None, **variables):
    """Run any command with a terminal for its output and errors; return its status and all that it wrote."""
    import pty

    master, slave = pty.openpty()
    env = environment(**{"TERM": "xterm", "COLUMNS": "80", "NO_COLOR": "", **variables})
    streams = {"stdin": subprocess.DEVNULL, "stdout": slave, "stderr": slave}
    with subprocess.Popen(list(map(str, command)), cwd=cwd, env=env, **streams) as process:
        os.close(slave)
        blocks = []
        with open(master, "rb", buffering=0) as screen:
            try:
                while block := screen.read(1 << 16):
                    blocks.append(block)
            except OSError:  # how Linux reports that the other end has closed
                pass
    return process.returncode, b"".join(blocks).decode().replace("\r\n", "\n")
