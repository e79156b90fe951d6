"""The contact problem of a drive: its bodies, gaps and rigid motions.

The first rigid motion is the turn on which the torque acts. An annulus is clamped at its bore and turns with it.
A disk with holes floats on rigid output pins or bearing races, which the carrier turns; it adds a turn and two
translations of its own, and a support with a stated stiffness adds two translations on springs.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from ..analytic.arrays import Indices, Points, Reals, cross, dot
from ..analytic.design import Design
from ..analytic.flank_relief import crowning_drop, profile_deviation
from ..analytic.units import ARCMIN
from .drive_mesh import PartMesh, mesh_disk, mesh_ring
from .elasticity import Body
from .patch import Patch, pair
from .settings import Model, Resolution
from .sites import PlacedDisk, Site
from .solver import ContactProblem
from .width import Width


@dataclass(frozen=True)
class DriveProblem:
    """Bodies and meshes come in pairs: a disk, then its slice of the pin ring."""

    contact: ContactProblem
    disks: tuple[PlacedDisk, ...]
    meshes: tuple[PartMesh, ...]
    patches: Mapping[Site, Patch]
    columns: Mapping[Site, Indices]
    """Each patch's contact points. A bearing's last node is its first, and is left out."""
    points: Points
    normals: Points
    """Of each contact point, out of the disk."""
    flank_relief: Reals
    """The part of the gaps that is not in the mesh: crowning, tilt and measured deviation."""
    disk_motions: tuple[tuple[int, ...], ...]
    """Which rigid motions are each disk's turn and, if it floats, its translations."""

    def pressures(self, forces: Reals) -> dict[Site, Reals]:
        """Nodal pressure on each patch, from forces for every node along the width or for their sum."""
        areas = self.contact.areas
        pressure = forces / (areas if len(forces) == len(areas) else areas.sum(axis=0))
        return {site: pressure[:, columns] for site, columns in self.columns.items()}


def drive_problem(
    design: Design,
    disks: Sequence[PlacedDisk],
    patches: Mapping[Site, Patch],
    width: Width,
    model: Model,
    resolution: Resolution,
) -> DriveProblem:
    sites = [site for disk in disks for site in disk.sites]
    counts = [2 * patches[site].elements + (0 if site.is_bearing else 1) for site in sites]
    columns = dict(zip(sites, np.split(np.arange(sum(counts)), np.cumsum(counts)[:-1]), strict=True))
    points, normals = np.zeros((2, sum(counts)), complex)
    gaps, lengths, penalties = np.zeros((3, sum(counts)))
    for site, at in columns.items():
        patch = patches[site]
        points[at], normals[at], gaps[at] = (
            part[: len(at)] for part in pair(site.boundary, site.cylinder, patch)
        )
        lengths[at] = patch.lengths[: len(at)]
        lengths[at[0]] *= 2 if site.is_bearing else 1
        penalties[at] = resolution.penalty * design.material.contact_modulus / patch.element_size

    bodies: list[Body] = []
    meshes: list[PartMesh] = []
    owned: list[Indices] = []
    relief = np.zeros((len(width.z), len(points)))
    floating = bool(design.hole_pattern)
    materials = design.material
    for disk in disks:
        inner, outer = (
            mesh_disk(design, disk, patches, resolution),
            mesh_ring(design, disk, patches, resolution),
        )
        on_disk, on_ring = (
            np.concatenate([columns[site] for site in part.patch_nodes]) for part in (inner, outer)
        )
        disk_nodes, ring_nodes = (
            np.concatenate([nodes[: len(columns[site])] for site, nodes in part.patch_nodes.items()])
            for part in (inner, outer)
        )
        bearings = [inner.patch_nodes[site] for site in disk.sites if site.is_bearing]
        held = {"guided": np.concatenate(bearings)} if floating else {"clamped": inner.rims[0]}
        plane_stress = model == "plane-stress"
        ring_materials = {"pin": materials.pin, "housing": materials.housing}
        bodies += [
            Body(
                f"disk-{disk.index + 1}",
                inner.mesh,
                {"disk": materials.disk},
                disk_nodes,
                -normals[on_disk],
                plane_stress=plane_stress,
                **held,
            ),
            Body(
                f"ring-{disk.index + 1}",
                outer.mesh,
                ring_materials,
                ring_nodes,
                normals[on_ring],
                outer.rims[0],
                plane_stress=plane_stress,
            ),
        ]
        meshes += [inner, outer]
        owned += [on_disk, on_ring]
        relief[:, on_ring] = _flank_relief(design, disk, width.z, points[on_ring], normals[on_ring])

    rigid, springs, disk_motions = _rigid_motions(design, disks, columns, points, normals)
    groups = tuple(slice(int(at.min()), int(at.max()) + 1) for at in owned[::2])
    contact = ContactProblem(
        width, tuple(bodies), tuple(owned), groups, gaps + relief, lengths, penalties, rigid, springs
    )
    return DriveProblem(
        contact, tuple(disks), tuple(meshes), patches, columns, points, normals, relief, disk_motions
    )


def _flank_relief(design: Design, disk: PlacedDisk, z: Reals, points: Points, normals: Points) -> Reals:
    errors = design.errors
    lean = (
        errors.tilt_arcmin
        * ARCMIN
        * np.exp(1j * (np.angle(disk.centre) + np.radians(errors.tilt_direction_deg)))
    )
    extra = profile_deviation(design, disk.pose.to_disk(points))
    return np.asarray(crowning_drop(design, z)[:, None] - np.outer(z, dot(normals, lean)) - extra)


def support_stiffness(design: Design, site: Site) -> float | None:
    """The stated radial stiffness of an output pin or a bearing; None if it is rigid."""
    return {
        "bore": design.disk.bearing_stiffness_n_per_mm,
        "output-pin": design.output_pins.stiffness_n_per_mm if design.output_pins else None,
        "crank-bearing": design.crankshafts.bearing_stiffness_n_per_mm if design.crankshafts else None,
    }.get(site.kind)


def _rigid_motions(
    design: Design,
    disks: Sequence[PlacedDisk],
    columns: Mapping[Site, Indices],
    points: Points,
    normals: Points,
) -> tuple[Reals, Reals, tuple[tuple[int, ...], ...]]:
    """How far each point opens for each rigid motion, the motions' springs, and which of them move each disk."""
    motions, springs = [np.zeros(len(points))], [0.0]
    disk_motions: list[tuple[int, ...]] = []

    def add(at: Indices, opening: Reals, spring: float = 0.0) -> int:
        motions.append(np.zeros(len(points)))
        motions[-1][at] = opening[at]
        springs.append(spring)
        return len(motions) - 1

    for disk in disks:
        every = np.concatenate([columns[site] for site in disk.sites])
        arms = cross(points - disk.centre, normals)
        supports = [site for site in disk.sites if site.kind != "pin"]
        if not supports:
            motions[0][every] = -arms[every]
            disk_motions.append((0,))
            continue
        disk_motions.append((add(every, -arms), add(every, -normals.real), add(every, -normals.imag)))
        for site in supports:
            at = columns[site]
            motions[0][at] = 0.0 if site.kind == "bore" else arms[at]
            if stiffness := support_stiffness(design, site):
                add(at, normals.real, stiffness)
                add(at, normals.imag, stiffness)
    return np.column_stack(motions), np.array(springs), tuple(disk_motions)
