"""CadQuery solids of a drive, and the files made from them. Importing this package loads CadQuery."""

from .assembly import build_assembly
from .disk import build_disk
from .export import export_cad
from .ring import build_pin_ring

__all__ = ["build_assembly", "build_disk", "build_pin_ring", "export_cad"]
