"""The housing and its pins, centred on the origin."""

import cmath
import math

from ..analytic.design import Design
from ..analytic.kinematics import ring_pins
from ..analytic.section import Arc, ring_bore
from .kernel import circle, cq, loop, prism


def ring_loops(design: Design, *, with_pins: bool) -> list[list[Arc]]:
    """The outside, the inside and each bolt hole, anticlockwise. The inside follows the pins or their grooves."""
    housing = design.housing
    inside = []
    for groove, land in ring_bore(design, *ring_pins(design)):
        inside += [groove._replace(sweep=groove.sweep - 2 * math.pi) if with_pins else groove, land]
    bolts = (
        cmath.rect(housing.bolt_circle_radius_mm, 2 * math.pi * (k + 0.5) / housing.bolts)
        for k in range(housing.bolts)
    )
    return [
        [Arc.circle(0j, housing.outer_radius_mm)],
        inside or [Arc.circle(0j, housing.bore_radius_mm)],
        *([Arc.circle(centre, housing.bolt_hole_radius_mm)] for centre in bolts),
    ]


def build_housing(design: Design, *, with_pins: bool = False) -> cq.Solid:
    outside, *holes = map(loop, ring_loops(design, with_pins=with_pins))
    return prism(outside, holes, -design.stack_width / 2, design.stack_width / 2)


def build_pin(design: Design, centre: complex = 0j) -> cq.Solid:
    return prism(
        circle(design.cycloid.pin_radius_mm, centre), (), -design.stack_width / 2, design.stack_width / 2
    )


def build_pin_ring(design: Design) -> cq.Shape:
    """Housing and pins as one solid, as for printing; as separate solids if the bore misses the pins."""
    centres, radii = ring_pins(design)
    ring = build_housing(design, with_pins=True)
    if ring_bore(design, centres, radii):
        return ring
    return cq.Compound.makeCompound([ring, *(build_pin(design, centre) for centre in centres.tolist())])
