"""Runs the `python` and `console` blocks of the README and the docs.

The blocks of one page run in order, in a scratch folder that holds a copy of examples/. Python blocks share their
names; one written with `>>>` is a doctest. In a console block each `$ ` line is run by the shell on a terminal,
as a reader would run it, and must print the lines after it, where `...` stands for anything. It must also
succeed, unless what it prints is an error or a refuted result.
"""

import doctest
import os
import re
import shlex
import shutil
import sys

import pytest

from commands import COMMAND, EXAMPLES, ROOT, on_terminal

BLOCK = re.compile(r"^( *)```(python|console)\n(.*?)^\1```$", re.M | re.S)
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/**/*.md")), *sorted(EXAMPLES.glob("*.md"))]


def blocks(text):
    """Yield each block's language, first line number and content."""
    for match in BLOCK.finditer(text):
        yield match[2], text.count("\n", 0, match.start(3)) + 1, re.sub(f"(?m)^{match[1]}", "", match[3])


def sessions(block):
    """Yield each command of a console block, which a backslash may continue, with its expected output."""
    before, *entries = re.split(r"(?m)^\$ ", block)
    assert not before, "a console block starts with a `$ ` line; use a text block for output alone"
    for entry in entries:
        yield re.fullmatch(r"((?:[^\n]*\\\n)*[^\n]*)\n(.*)", entry, re.S).groups()


def matches(expected, printed):
    expected, printed = (re.sub(r"(?m) +$", "", text).strip("\n") + "\n" for text in (expected, printed))
    pattern = re.sub(r"(?m)^(\\ )*\\\.\\\.\\\.\\\n", "(?:.*\n)?", re.escape(expected))
    return re.fullmatch(pattern.replace(r"\.\.\.", ".*"), printed, re.S) is not None


def run_console(block, place, folder):
    path = os.pathsep.join([str(folder / ".bin"), os.path.dirname(sys.executable), os.environ["PATH"]])
    for command, expected in sessions(block):
        status, printed = on_terminal(["bash", "-c", command], folder, TERM="dumb", PATH=path)
        # A page need not repeat the note that a terminal gets for each file written.
        brief = re.sub(r"(?m)^wrote\b.*\n", "", printed)
        assert matches(expected, printed) or matches(expected, brief), f"{place}: $ {command}\n{printed}"
        assert status == 0 or re.search("error: |is wrong: ", expected), f"{place}: $ {command}\n{status=}"


def run_python(block, page, line, names):
    if block.startswith(">>>"):
        test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), line - 1)
        assert not doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(test, clear_globs=False).failed
        names.update(test.globs)
    else:
        exec(compile("\n" * (line - 1) + block, str(page), "exec"), names)


@pytest.mark.skipif(os.name != "posix", reason="needs a terminal and bash")
@pytest.mark.parametrize(
    "page", [page for page in PAGES if BLOCK.search(page.read_text("utf-8"))], ids=lambda page: page.name
)
def test_page(page, tmp_path, monkeypatch):
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    script = tmp_path / ".bin" / "planarcut"
    script.parent.mkdir()
    script.write_text(f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n')
    script.chmod(0o755)
    monkeypatch.chdir(tmp_path)
    names = {"__name__": "__main__"}
    for language, line, block in blocks(page.read_text("utf-8")):
        if language == "console":
            run_console(block, f"{page.name}:{line}", tmp_path)
        else:
            run_python(block, page, line, names)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    for name, anchor in re.findall(r'(?:\]\(|src=")(?!\w+:)([^)"#\s]*)#?([^)"\s]*)', prose):
        target = page.parent / name if name else page
        assert target.exists(), name
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text("utf-8").lower())
            assert anchor in [re.sub(r"[^\w -]", "", words).replace(" ", "-") for words in headings], name


@pytest.mark.parametrize(
    ("expected", "printed", "same"),
    [
        ("a\nb\n", "a  \nb\n\n", True),
        ("a\n...\nd\n", "a\nb\nc\nd\n", True),
        ("a\n  ...\nd\n", "a\nd\n", True),
        ("took ... s\n", "took 0.3 s\n", True),
        ("...\n", "", True),
        ("", "", True),
        ("", "a\n", False),
        ("1.5\n", "125\n", False),
        ("a\n...\nd\n", "a\nb\n", False),
    ],
)
def test_matching(expected, printed, same):
    assert matches(expected, printed) == same
