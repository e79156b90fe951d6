"""CadQuery solids of a drive, and the files made from them. CadQuery loads on the first use of an export."""

from typing import TYPE_CHECKING

from ..analytic.base.exports import on_first_use

if TYPE_CHECKING:
    from .cuts import cut_solids
    from .files.export import export_cad
    from .parts.assembly import build_assembly
    from .parts.disk import build_disk
    from .parts.ring import build_pin_ring

__all__ = ["build_assembly", "build_disk", "build_pin_ring", "cut_solids", "export_cad"]

_HOMES = {
    "build_assembly": "parts.assembly",
    "build_disk": "parts.disk",
    "build_pin_ring": "parts.ring",
    "cut_solids": "cuts",
    "export_cad": "files.export",
}

__getattr__ = on_first_use(__name__, _HOMES)
