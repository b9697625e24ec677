"""The architecture, read off the import statements of every .py and .pxd file."""

import ast
import re
from collections import defaultdict
from pathlib import Path

import networkx as nx

ROOT = Path(__file__).parents[1]
# From the bottom up. BASE is the few modules that any layer may use; TOP is the rest of planarcut/.
LAYERS = [
    "BASE",
    "structures",
    "graph",
    "paths",
    "planar",
    "residual",
    "pixels",
    "reductions",
    "clusters",
    "questions",
    "all_pairs",
    "dynamic",
    "TOP",
    "formats",
    "cli",
]
BASE = {"errors", "support"}
# Released pickles name these modules, so they cannot move. Each is judged as if it stood where it belongs.
PINNED = {
    "planarcut.formats.scan.texts": "planarcut.formats.text.texts",
    "planarcut.formats.maps.geography": "planarcut.formats.geography",
}


def source_files():
    """Yield each file with its package. The links in planarcut/ are left for the folders they point to."""
    for top, prefix in (("planarcut", ()), ("formats", ("planarcut",)), ("cli", ("planarcut",))):
        for path in sorted([*(ROOT / top).rglob("*.py"), *(ROOT / top).rglob("*.pxd")]):
            parts = path.relative_to(ROOT).parts
            if parts[:2] not in (("planarcut", "cli"), ("planarcut", "formats")):
                yield path, (*prefix, *parts[:-1])


def imported(source, package):
    """Yield the dotted name of everything that the source imports from planarcut, at any depth."""
    for node in ast.walk(ast.parse(source)):
        names = []
        if isinstance(node, ast.Import):
            names = [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            start = package[: len(package) + 1 - node.level] if node.level else ()
            names = [".".join(filter(None, [*start, node.module, alias.name])) for alias in node.names]
        yield from (name for name in names if name.split(".")[0] == "planarcut")


def python_text(path):
    """Return a .py file whole, and a .pxd file's cimports as imports."""
    text = path.read_text(encoding="utf-8")
    if path.suffix == ".py":
        return text
    return "\n".join(re.findall(r"^(?:from \S+ )?cimport (?:\([^)]*\)|.*)", text, re.M)).replace("cimport", "import")


IMPORTS = [
    (path.relative_to(ROOT).as_posix(), ".".join([*package, path.stem]), name)
    for path, package in source_files()
    for name in imported(python_text(path), package)
]
MODULES = {".".join([*package, path.stem]) for path, package in source_files()}


def layer(name):
    part = [*name.split("."), ""][1]
    if part == "__main__":
        return "cli"
    return part if part in LAYERS else "BASE" if part in BASE else "TOP"


def test_imports_are_found_however_they_are_written():
    source = "import os, planarcut.cli\ndef f():\n    from .. import planar\n    from .b import c"
    found = list(imported(source, ("planarcut", "graph")))
    assert found == ["planarcut.cli", "planarcut.planar", "planarcut.graph.b.c"]
    assert [layer(name) for name in found] == ["cli", "planar", "graph"]
    assert any(file.endswith(".pxd") for file, _, _ in IMPORTS)


def test_imports_point_only_down():
    upward = [(file, name) for file, home, name in IMPORTS if LAYERS.index(layer(name)) > LAYERS.index(layer(home))]
    assert upward == []


def circles(imports):
    return sorted(sorted(group) for group in nx.strongly_connected_components(nx.DiGraph(imports)) if len(group) > 1)


def module_of(name):
    """Return the module that a dotted name is, or is defined in."""
    while name not in MODULES and f"{name}.__init__" not in MODULES:
        name = name.rpartition(".")[0]
    return name if name in MODULES else f"{name}.__init__"


def folder_of(module):
    return PINNED.get(module, module).split(".")[:-1]


def test_no_modules_import_each_other():
    """Imports inside functions and those for type checking count. The package's own list of names does not."""
    imports = [(home, module_of(name)) for _, home, name in IMPORTS if home != "planarcut.__init__"]
    assert circles(imports) == []
    assert circles([*imports, ("planarcut.questions.plan", "planarcut.solve")]) != []


def test_no_folders_import_each_other():
    """Compare the folders that stand side by side in one folder."""
    imports = set()
    for _, home, name in IMPORTS:
        user, used = folder_of(home), folder_of(module_of(name))
        depth = next((at for at, pair in enumerate(zip(user, used, strict=False), 1) if pair[0] != pair[1]), None)
        if depth:
            imports.add((".".join(user[:depth]), ".".join(used[:depth])))
    assert ("planarcut.questions", "planarcut.planar") in imports
    assert circles(imports) == []


def test_no_two_classes_share_a_name():
    homes = defaultdict(list)
    for path, _ in source_files():
        for node in ast.walk(ast.parse(python_text(path))):
            if isinstance(node, ast.ClassDef):
                homes[node.name.lstrip("_")].append(path.relative_to(ROOT).as_posix())
    assert homes["Problem"] == ["planarcut/graph/problem.py"]
    assert {name: files for name, files in homes.items() if len(files) > 1} == {}


def test_the_tests_mirror_the_source():
    sources = {"/".join(folder_of(module)[1:]) for module in MODULES if not module.endswith(".__init__")}
    tests = {"/".join(path.relative_to(ROOT / "tests").parts[:-1]) for path in (ROOT / "tests").rglob("test_*.py")}
    assert sources ^ tests == set()


def test_the_checker_shares_no_code_with_the_solvers():
    """It may use the graph that it is handed, and nothing that searches one."""
    used = {name for _, home, name in IMPORTS if home.startswith("planarcut.verify.")}
    assert used
    foreign = {name for name in used if not name.startswith("planarcut.verify.")}
    assert {name for name in foreign if layer(name) not in ("BASE", "graph")} == set()


def test_no_solver_uses_the_checker():
    users = {home for _, home, name in IMPORTS if name.startswith("planarcut.verify")}
    assert {home for home in users if layer(home) not in ("TOP", "formats", "cli")} == set()
    assert "planarcut.solve" not in users


def test_the_oracle_imports_nothing_that_it_judges():
    assert list(imported(python_text(ROOT / "tests" / "oracle.py"), ())) == []
