"""The places where a disk can touch something, with the disk turned to its first contact."""

import cmath
import math
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from ..analytic import hertz
from ..analytic.arrays import Points, Reals, cross, dot
from ..analytic.design import Design
from ..analytic.exceptions import InputError
from ..analytic.kinematics import Pose, disk_pose, mounted_pose, ring_pins
from ..analytic.outline import Outline
from ..analytic.section import Arc, Hole, disk_holes, groove_half_angle
from .boundary import Curve, circle

_LEAST_GRIP = math.radians(10)
_WIDEST_BAND = 1.3
"""A patch reaches at most this far round a pin, in radians each way."""


@dataclass(frozen=True, eq=False)
class Site:
    """A stretch of a disk's boundary and the cylinder that faces it, in the housing's frame."""

    kind: Literal["pin", "output-pin", "crank-bearing", "bore"]
    disk: int
    index: int
    boundary: Curve
    """By arc length from the closest point, with the disk's material on its left."""
    arc: float
    """For a ring pin, the closest point's arc length along the outline."""
    centre: complex
    radius: float
    curvature: float
    """Of the disk's boundary at the closest point; concave is positive."""
    reach: tuple[float, float]
    """How far a patch may extend each way."""
    point: complex
    normal: complex
    arm: float
    """How fast the gap closes as the disk, or for a support the carrier, turns anticlockwise."""
    arm_slope: float = 0.0
    """The rise of `arm` along the boundary, which moves the contact as the disk winds up."""
    hole: Hole | None = None

    @property
    def is_bearing(self) -> bool:
        return self.kind in ("crank-bearing", "bore")

    @property
    def cylinder(self) -> Curve:
        """The facing surface, running the same way as `boundary`."""
        return circle(self.centre, self.radius, cmath.phase(-self.normal), -1)

    @property
    def gap(self) -> float:
        return float(dot(self.centre - self.point, self.normal)) - self.radius

    @property
    def equivalent_curvature(self) -> float:
        return float(hertz.equivalent_curvature(self.radius, self.curvature))


@dataclass(frozen=True, eq=False)
class PlacedDisk:
    index: int
    pose: Pose
    outline: Outline
    holes: tuple[Hole, ...]
    """In the disk's own frame."""
    sites: tuple[Site, ...]

    @property
    def centre(self) -> complex:
        return complex(self.pose.centre)

    @property
    def pins(self) -> tuple[Site, ...]:
        return tuple(site for site in self.sites if site.kind == "pin")

    def placed(self, arc: Arc) -> Arc:
        """An arc of the disk's own frame in the housing's."""
        centre = complex(self.pose.to_housing(np.array(arc.centre)))
        return arc._replace(centre=centre, start=arc.start + float(self.pose.rotation))


def place_disks(
    design: Design, crank: float, turn: float, sense: float, *, all_disks: bool
) -> tuple[list[PlacedDisk], float]:
    """The disks turned by `turn` from their centred position, and the carrier's further free turn in their holes."""
    outline = Outline(design.profile)
    disks = []
    for index in range(design.cycloid.disks if all_disks else 1):
        centre, rotation = (mounted_pose if all_disks else disk_pose)(design, crank, index, with_errors=True)
        pose = Pose(centre, rotation + turn)
        sites = _pin_sites(design, index, pose, outline)
        disks.append(PlacedDisk(index, pose, outline, disk_holes(design, index), sites))
    slack = _carrier_slack(design, disks, sense)
    return [
        replace(disk, sites=disk.sites + _support_sites(design, disk, sense * slack)) for disk in disks
    ], slack


def _pin_sites(design: Design, disk: int, pose: Pose, outline: Outline) -> tuple[Site, ...]:
    centres, radii = ring_pins(design, with_errors=True)
    arcs = outline.nearest(pose.to_disk(centres))
    station = outline.at(arcs)
    points = pose.to_housing(station.point)
    normals = (centres - points) / np.abs(centres - points)
    arms = cross(points - pose.centre, normals)
    slopes = -1 - station.curvature * dot(points - pose.centre, normals)

    def along(arc: float) -> Curve:
        return lambda offsets: pose.to_housing(outline.at(arc + offsets).point)

    sites = []
    for k, (centre, radius) in enumerate(zip(centres.tolist(), radii.tolist(), strict=True)):
        grip = groove_half_angle(design.housing.bore_radius_mm, abs(centre), radius)
        if grip < _LEAST_GRIP:
            raise InputError(
                f"housing.bore_radius_mm = {design.housing.bore_radius_mm:g} leaves the pins next to no groove, and "
                "the FE ties them in their grooves. Use a smaller bore, a larger pin or less eccentricity."
            )
        # Offsets run clockwise on the pin, from the contact's angle off the pin's innermost point.
        angle, exposed = cmath.phase(normals[k] / centre), 0.97 * (math.pi - grip)
        before = (arcs[k] - arcs[k - 1]) % outline.length
        after = (arcs[(k + 1) % len(arcs)] - arcs[k]) % outline.length
        reach = (
            -min(radius * min(_WIDEST_BAND, exposed - angle), 0.47 * before),
            min(radius * min(_WIDEST_BAND, exposed + angle), 0.47 * after),
        )
        facts = float(station.curvature[k]), reach, complex(points[k]), complex(normals[k]), float(arms[k])
        sites.append(Site("pin", disk, k, along(arcs[k]), float(arcs[k]), centre, radius, *facts, slopes[k]))
    return tuple(sites)


def _output_pin_offsets(disk: PlacedDisk, turn: Reals | float) -> Points:
    """Each output pin's centre from its hole's, with the carrier turned against the disk."""
    holes = np.array([hole.centre for hole in disk.holes[1:]]) * np.exp(1j * disk.pose.rotation)
    return np.asarray(holes * (np.exp(1j * turn) - 1) - disk.centre)


def _carrier_slack(design: Design, disks: list[PlacedDisk], sense: float) -> float:
    """The turn that takes up the output holes' clearance."""
    pins = design.output_pins
    if pins is None or pins.clearance_mm == 0:
        return 0.0
    low, high = 0.0, 2 * design.hole_radius / pins.circle_radius_mm
    for _ in range(55):
        middle = (low + high) / 2
        furthest = max(np.abs(_output_pin_offsets(disk, sense * middle)).max() for disk in disks)
        low, high = (middle, high) if furthest < design.hole_radius - pins.radius_mm else (low, middle)
    return low


def _support_sites(design: Design, disk: PlacedDisk, slack: float) -> tuple[Site, ...]:
    """Bearings that fill their bores, and output pins that touch their holes along a line."""
    if not design.hole_pattern:
        return ()
    sites = []
    for index, hole in enumerate(disk.holes):
        if hole.kind == "window" or (hole.kind == "bore" and design.crankshafts):
            continue
        middle = complex(disk.pose.to_housing(np.array(hole.centre)))
        offset, radius, reach = 0j, hole.radius, math.pi * hole.radius
        if hole.kind == "output-pin" and design.output_pins:
            offset, radius = (
                complex(_output_pin_offsets(disk, slack)[index - 1]),
                design.output_pins.radius_mm,
            )
            reach = _WIDEST_BAND * radius
        side = cmath.phase(offset)
        point, normal = middle + cmath.rect(hole.radius, side), -cmath.rect(1, side)
        facts = 1 / hole.radius, (-reach, reach), point, normal, -float(cross(point - disk.centre, normal))
        boundary = circle(middle, hole.radius, side, -1)
        sites.append(
            Site(
                hole.kind,
                disk.index,
                max(index - 1, 0),
                boundary,
                0.0,
                middle + offset,
                radius,
                *facts,
                hole=hole,
            )
        )
    return tuple(sites)
