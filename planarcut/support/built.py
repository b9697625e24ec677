"""Notices kernels that were never compiled, or that were edited since."""

import os
import warnings
from importlib.machinery import EXTENSION_SUFFIXES


def stale_kernels(package: str) -> list[str]:
    """List the kernels under a folder whose library is missing or older than their source."""
    stale = []
    for folder, subfolders, files in os.walk(package, followlinks=True):
        subfolders[:] = [name for name in subfolders if name != "__pycache__"]
        for stem in (name[:-4] for name in files if name.endswith(".pxd") and f"{name[:-4]}.py" in files):
            path = os.path.join(folder, stem)
            edited = max(os.path.getmtime(path + suffix) for suffix in (".py", ".pxd"))
            libraries = [path + suffix for suffix in EXTENSION_SUFFIXES if stem + suffix in files]
            if not libraries or os.path.getmtime(libraries[0]) < edited:
                stale.append(os.path.relpath(path, package) + ".py")
    return sorted(stale)


def check_kernels() -> None:
    """Warn in a source checkout that needs building. An installed package is built by definition."""
    package = os.path.dirname(os.path.dirname(__file__))
    if os.path.exists(os.path.join(package, os.pardir, "setup.py")) and (stale := stale_kernels(package)):
        message = f"{len(stale)} kernels are not compiled or are out of date ({stale[0]}): run `make kernels`"
        warnings.warn(message, RuntimeWarning, stacklevel=2)
