"""Optional packages."""

from importlib import import_module
from typing import Any

from planarcut.errors import InputError


def require(module: str, purpose: str) -> Any:
    """Import a module of the `all` extra, or say how to get it. `purpose` reads like "drawing a PNG"."""
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise InputError(f"{purpose} needs the {package} module: pip install 'planarcut[all]'") from error
