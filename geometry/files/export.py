"""Writing a design's CAD files."""

from pathlib import Path

import numpy as np

from ...analytic.base.files import require_temporary_room, skipping_files_in_use, write_csv
from ...analytic.checks.validity import require_valid
from ...analytic.design.design import Design
from ...analytic.shape.curves import Arc
from ...analytic.shape.pins import housing_length, ring_mount
from ...analytic.shape.section import ring_loops
from ..parts.assembly import Part, drive_parts
from ..parts.kernel import cq, triangle_corners
from ..parts.ring import build_pin_ring, is_one_piece
from .drawings import write_disk_dxf, write_equations, write_outline_points, write_plate_dxf, write_ring_dxf
from .facet_files import write_facets
from .facets import Facets, disk_facets, prism_facets
from .step import write_assembly, write_step

_STL_FACET_BYTES = 50
_SPARE_BYTES = 8192


@skipping_files_in_use()
def export_cad(design: Design, folder: Path | str, crank_deg: float = 0.0) -> list[Path]:
    """Write every part as STEP, STL and 3MF, the assembly, the drawings and the parts list. Returns the files."""
    require_valid(design)
    folder, parts = Path(folder), drive_parts(design, crank_deg)
    files: list[Path] = []

    def file(name: str) -> Path:
        files.append(folder / name)
        return files[-1]

    tolerance = design.manufacturing.chord_tolerance_mm
    shapes = {part.name: part.solid for part in parts} | {"pin-ring": build_pin_ring(design)}
    disks = {f"disk-{disk + 1}": disk for disk in range(design.cycloid.disks)}
    for name, shape in shapes.items():
        write_step(shape, file(f"{name}.step"))
        if name == "pin-ring" and design.pin_support.held in ("loose", "ends"):
            # Its parts touch, so a slicer would print them as one.
            continue
        if name in disks:
            facets = disk_facets(design, disks[name], tolerance)
        elif name == "housing" or (name == "pin-ring" and is_one_piece(design)):
            with_pins = name == "pin-ring"
            facets = prism_facets(ring_loops(design, with_pins=with_pins), housing_length(design), tolerance)
        else:
            facets = solid_facets(shape, tolerance)
        write_facets(facets, file(f"{name}.stl"))
        file(f"{name}.3mf")
    write_assembly(parts, design.name, file("assembly.step"))
    for name, disk in disks.items():
        write_disk_dxf(design, disk, file(f"{name}.dxf"))
    write_ring_dxf(design, file("housing.dxf"), with_pins=False)
    write_ring_dxf(design, file("pin-ring.dxf"), with_pins=True)
    if mount := ring_mount(design):
        write_plate_dxf(design, mount, file("plate.dxf"))
    write_outline_points(design, file("disk-outline.csv"))
    write_equations(design, file("disk-equations.txt"))
    write_csv(
        file("parts.csv"), ("part", "quantity", "material", "volume_mm3", "note"), map(_parts_row, parts)
    )
    return files


def solid_facets(shape: cq.Shape, chord_tolerance: float) -> Facets:
    """For solids whose faces are flat or ruled along z."""
    if circles := _plain_prism(shape):
        box = shape.BoundingBox()
        vertices, triangles = prism_facets([[circle] for circle in circles], box.zlen, chord_tolerance)
        return Facets(vertices + np.array([0, 0, box.center.z], vertices.dtype), triangles)
    # The kernel checks a facet's distance at a few points only, so it is asked for less than is allowed.
    # It hands them over in a temporary file, which a full disk cuts short without a word.
    require_temporary_room(_SPARE_BYTES)
    corners = triangle_corners(shape, 0.8 * chord_tolerance)
    require_temporary_room(_STL_FACET_BYTES * len(corners) + _SPARE_BYTES)
    return Facets.merged(corners)


def _plain_prism(shape: cq.Shape) -> list[Arc]:
    """The circles of a round pin, ring or plate, the largest first. The kernel's mesher is slow over those."""
    ends = [face for face in shape.Faces() if face.geomType() != "CYLINDER"]
    if len(ends) != 2 or any(
        edge.geomType() != "CIRCLE" or not edge.IsClosed() for end in ends for edge in end.Edges()
    ):
        return []
    circles = [
        Arc.circle(complex(*edge.arcCenter().toTuple()[:2]), edge.radius()) for edge in ends[0].Edges()
    ]
    return sorted(circles, key=lambda circle: -circle.radius)


def _parts_row(part: Part) -> tuple[object, ...]:
    material = (
        "" if part.material is None else part.material.name or f"E = {part.material.youngs_modulus_mpa:g} MPa"
    )
    return part.name, len(part.placements), material, round(part.volume, 1), part.note
