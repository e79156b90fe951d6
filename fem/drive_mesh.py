"""Meshes of a disk's section and the pin ring's, with a patch at every contact site."""

import cmath
import math
from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from ..analytic.arrays import Indices, Points, Reals
from ..analytic.design import Design
from ..analytic.section import Arc, groove_half_angle
from .boundary import Curve, Edge, SizeField, circle, lattice
from .patch import Patch
from .settings import Resolution
from .sites import PlacedDisk, Site
from .triangulation import Region, SectionMesh, triangulate


class PartMesh(NamedTuple):
    mesh: SectionMesh
    patch_nodes: dict[Site, Indices]
    """In the order of each patch's offsets."""
    rims: list[Indices]
    """The nodes around each hole of a disk, or those of the housing's outside."""


def mesh_disk(design: Design, disk: PlacedDisk, patches: Mapping[Site, Patch], resolution: Resolution) -> PartMesh:
    """The disk in the housing's frame, holes and all."""
    pins = [site for site in disk.sites if site.kind == "pin"]
    length = disk.outline.length
    start = pins[0].arc + pins[0].reach[0] / 0.94
    corners = {site: start + (site.arc - start) % length + patches[site].corners for site in pins}
    outline = Edge(
        lambda arc: disk.pose.to_housing(disk.outline.at(arc).point),
        start,
        start + length,
        tuple(corners.values()),
        samples=64 * design.cycloid.lobes,
    )
    edges = dict.fromkeys(pins, outline)
    supports = {(site.kind, site.index): site for site in disk.sites}
    loops = []
    for index, hole in enumerate(disk.holes):
        if site := supports.get((hole.kind, max(index - 1, 0))):  # type: ignore[arg-type]
            corners[site] = patches[site].corners
            edges[site] = Edge(site.boundary, -math.pi * hole.radius, math.pi * hole.radius, (corners[site],))
            loops.append([edges[site]])
        else:
            turn = float(disk.pose.rotation)
            placed = (a._replace(centre=disk.centre + a.centre * cmath.rect(1, turn), start=a.start + turn) for a in hole.arcs)
            loops.append([Edge.of(arc) for arc in placed])

    walls = [_sampled(edge) for edge in (outline, *(edge for loop in loops for edge in loop))]
    under = {site: _lattice(site, edges[site].curve, corners[site], resolution, walls) for site in edges}
    size = _size_field(design, resolution, {site: (edges[site].curve(corners[site]), under[site]) for site in edges}, patches)
    # The holes' edges are where the body's stress peaks, so they are meshed more finely than a lobe need be.
    rims = [edge for loop in loops for edge in loop if len(disk.holes) > 1]
    for edge in rims:
        count = math.ceil(resolution.bearing_elements * 0.6)
        size = size.including(edge.curve(np.linspace(edge.start, edge.end, count)), np.full(count, _rim_size(edge, resolution)))
    region = Region("disk", [[outline], *loops], np.concatenate(list(under.values())))
    mesh = triangulate([region], size, resolution.turn)
    return PartMesh(
        mesh,
        {site: mesh.patch_nodes(edges[site], corners[site]) for site in edges},
        [np.unique(np.concatenate([mesh.edge_nodes[edge] for edge in loop])) for loop in loops],
    )


def mesh_ring(design: Design, disk: PlacedDisk, patches: Mapping[Site, Patch], resolution: Resolution) -> PartMesh:
    """The housing and its pins, which share their nodes in the grooves. Bolts count as filling their holes."""
    bore = design.housing.bore_radius_mm
    pins = [site for site in disk.sites if site.kind == "pin"]
    regions, grooves, faces, sources = [], [], {}, {}
    for site in pins:
        grip = groove_half_angle(bore, abs(site.centre), site.radius)
        outward, exposed = cmath.phase(site.centre), site.radius * (math.pi - grip)
        contact = site.radius * cmath.phase(site.normal / site.centre)
        corners = contact - patches[site].corners[::-1]
        face = Edge(circle(site.centre, site.radius, outward + math.pi), -exposed, exposed, (corners,))
        groove = Edge.of(Arc(site.centre, site.radius, outward - grip, 2 * grip))
        under = _lattice(site, face.curve, corners, resolution, [_sampled(face), _sampled(groove)])
        regions.append(Region("pin", [[face, groove]], under))
        grooves.append(groove)
        faces[site], sources[site] = (face, corners), (face.curve(corners), under)

    inside = []
    for groove, following in zip(grooves, grooves[1:] + grooves[:1], strict=True):
        lip, next_lip = complex(groove.curve(np.array(groove.end))), complex(following.curve(np.array(0.0)))
        inside += [groove, Edge.of(Arc(0j, bore, cmath.phase(lip), cmath.phase(next_lip / lip) % (2 * math.pi)))]
    outside = Edge.of(Arc(0j, design.housing.outer_radius_mm, 0.0, 2 * math.pi))
    regions.append(Region("housing", [[outside], inside]))

    size = _size_field(design, resolution, sources, patches)
    # A loaded pin presses on its groove's lips, where the stress is singular.
    loaded = [groove for site, groove in zip(pins, grooves, strict=True) if patches[site].elements > 1]
    if loaded:
        lips = np.concatenate([groove.curve(np.array([groove.start, groove.end])) for groove in loaded])
        size = size.including(lips, np.full(len(lips), _LIP_SIZE * resolution.turn * min(pins[0].radius, loaded[0].end)))
    mesh = triangulate(regions, size, resolution.turn)
    return PartMesh(mesh, {site: mesh.patch_nodes(*faces[site])[::-1] for site in pins}, [mesh.edge_nodes[outside][1:]])


_LIP_SIZE = 0.25


def _rim_size(edge: Edge, resolution: Resolution) -> float:
    """The element size that puts `bearing_elements` round a circle of this edge's radius."""
    a, b, c = edge.curve(np.linspace(edge.start, edge.end, 4)[:3])
    radius = (edge.end - edge.start) / 3 / abs(cmath.phase((c - b) / (b - a)))
    return float(2 * math.pi * radius / resolution.bearing_elements)


def _sampled(edge: Edge) -> Points:
    return edge.curve(np.linspace(edge.start, edge.end, 2 * edge.samples))


def _lattice(site: Site, curve: Curve, corners: Reals, resolution: Resolution, walls: list[Points]) -> Points:
    return lattice(curve, corners, 0 if site.is_bearing else resolution.patch_rows, walls)


def _size_field(
    design: Design, resolution: Resolution, sources: Mapping[Site, tuple[Points, Points]], patches: Mapping[Site, Patch]
) -> SizeField:
    """Sizes that grow from each patch's corners and the lattice under it."""
    points = [np.concatenate(both) for both in sources.values()]
    sizes = np.repeat([patches[site].element_size for site in sources], [len(p) for p in points])
    largest = resolution.coarse * design.cycloid.pin_circle_radius_mm
    return SizeField(np.concatenate(points), sizes, resolution.growth, largest)
