"""Design files, studies, reports and the command line.

Exports load on first use, so that the command line starts without numpy, CadQuery or Gmsh.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .design_file import load_design

__all__ = ["load_design"]

_HOMES = {
    "load_design": "design_file",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
