"""CadQuery solids of a drive, and the files made from them. CadQuery loads on the first use of an export."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .assembly import build_assembly
    from .disk import build_disk
    from .export import export_cad
    from .ring import build_pin_ring

__all__ = ["build_assembly", "build_disk", "build_pin_ring", "export_cad"]

_HOMES = {
    "build_assembly": "assembly",
    "build_disk": "disk",
    "build_pin_ring": "ring",
    "export_cad": "export",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(name)
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
