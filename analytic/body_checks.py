"""Checks of the walls of the disk and the housing, and of the mechanism around them."""

import math
from collections.abc import Iterator

from .design import Design
from .finding import Check, finding
from .process import PROCESSES, process_of
from .section import disks_are_alike, groove_half_angle

_LEAST_SOLID_WALL = 0.05


def body_checks(design: Design) -> Iterator[Check]:
    """The housing's hold on the pins, and every wall."""
    cycloid, housing = design.cycloid, design.housing
    swept = design.profile.tip_radius + cycloid.eccentricity_mm
    if housing.bore_radius_mm <= swept:
        text = f"does not clear the lobes. It must exceed {swept:.3f} mm."
        yield finding(design, "error", "housing-clearance", "housing.bore_radius_mm", text)
    elif design.pin_support.held == "grooves":
        grip = groove_half_angle(housing.bore_radius_mm, cycloid.pin_circle_radius_mm, cycloid.pin_radius_mm)
        push = math.asin(cycloid.shortening)
        if grip < push:
            text = (
                f"leaves grooves that hold ±{math.degrees(grip):.0f}° of each pin, but the load pushes up to "
                f"{math.degrees(push):.0f}° off their middle. Use a smaller bore (above {swept:.3f} mm), a larger "
                'pin or less eccentricity, or hold the pins in end plates and set pin_support.held = "ends".'
            )
            yield finding(design, "warning", "pins-not-held", "housing.bore_radius_mm", text)

    least = (process_of(design) or PROCESSES["ground"]).least_wall
    for key, wall, where, way in _walls(design):
        if wall < _LEAST_SOLID_WALL:
            text = f"leaves a wall of {wall:.2f} mm {where}. {way} by more than {_LEAST_SOLID_WALL - wall:.2f} mm."
            yield finding(design, "error", "no-wall", key, text)
        elif wall < least:
            text = f"leaves a wall of only {wall:.2f} mm {where}. {way} until it is {least:g} mm."
            yield finding(design, "warning", "thin-wall", key, text)


def _walls(design: Design) -> Iterator[tuple[str, float, str, str]]:
    """Each wall's key, thickness, place and remedy."""
    cycloid, housing = design.cycloid, design.housing
    root, bore, hole = design.profile.root_radius, design.disk.bore_radius_mm, design.hole_radius
    yield "disk.bore_radius_mm", root - bore, "between the bore and the roots", "Reduce it"
    if holes := design.hole_pattern:
        table = "output_pins" if design.output_pins else "crankshafts"
        circle = holes.circle_radius_mm
        yield (
            f"{table}.circle_radius_mm",
            root - circle - hole,
            "between the holes and the roots",
            "Reduce it",
        )
        yield "disk.bore_radius_mm", circle - hole - bore, "between the bore and the holes", "Reduce it"
        between = 2 * (circle * math.sin(math.pi / holes.count) - hole)
        yield f"{table}.count", between, "between neighbouring holes", "Use fewer or smaller ones to widen it"

    inner = max(cycloid.pin_circle_radius_mm + cycloid.pin_radius_mm, housing.bore_radius_mm)
    yield "housing.outer_radius_mm", housing.outer_radius_mm - inner, "behind the pins", "Increase it"
    if housing.bolts and housing.outer_radius_mm - inner >= _LEAST_SOLID_WALL:
        circle, hole = housing.bolt_circle_radius_mm, housing.bolt_hole_radius_mm
        beside = min(circle - inner, housing.outer_radius_mm - circle) - hole
        remedy = "Set housing.bolts = 0, or move or shrink them to widen it"
        yield "housing.bolt_circle_radius_mm", beside, "beside the bolt holes", remedy
        if housing.bolts > 1:
            between = 2 * (circle * math.sin(math.pi / housing.bolts) - hole)
            yield "housing.bolts", between, "between the bolt holes", "Use fewer or smaller ones to widen it"


def mechanism_checks(design: Design) -> Iterator[Check]:
    """Whether the parts around the disks fit together."""
    cycloid = design.cycloid
    if design.output_pins and design.crankshafts:
        text = "and [crankshafts] are both given. Keep the first for a plain drive or the second for an RV reducer."
        yield finding(design, "error", "two-outputs", "output_pins", text)
        return
    key, bearing = (
        ("crankshafts.bearing_outer_radius_mm", design.hole_radius)
        if design.crankshafts
        else ("disk.bore_radius_mm", design.disk.bore_radius_mm)
    )
    if bearing <= 1.2 * cycloid.eccentricity_mm or design.disk.bore_radius_mm <= 0:
        text = f"leaves no room for an eccentric. It must exceed {1.2 * cycloid.eccentricity_mm:.3g} mm."
        yield finding(design, "error", "eccentric", key, text)
    if design.load.disk_share < 1 / cycloid.disks - 0.005:
        text = (
            f"is less than an even share among {cycloid.disks} disk(s), so it understates the load. Raise it."
        )
        yield finding(design, "warning", "disk-share", "load.disk_share", text)
    if design.assembly.stagger_arcmin and cycloid.disks == 1:
        yield finding(design, "error", "stagger", "assembly.stagger_arcmin", "needs two or three disks.")
    if not disks_are_alike(design):
        text = "needs disks that are different parts: their holes lie differently against their lobes. Mark them."
        yield finding(design, "note", "disks-differ", "cycloid.disks", text)
    yield from _first_stage_checks(design)


def _first_stage_checks(design: Design) -> Iterator[Check]:
    stage, cranks = design.first_stage, design.crankshafts
    if stage is None:
        return
    if cranks is None:
        text = "has no [crankshafts] to carry its planets, so the CAD leaves it out. Add that table."
        yield finding(design, "warning", "first-stage", "first_stage", text)
        return
    if abs(stage.centre_distance - cranks.circle_radius_mm) > 1e-3:
        text = f"must equal the first stage's centre distance, module·(sun + planet)/2 = {stage.centre_distance:g} mm."
        yield finding(design, "error", "centre-distance", "crankshafts.circle_radius_mm", text)
    elif stage.module_mm * (stage.planet_teeth + 2) >= 2 * stage.centre_distance * math.sin(
        math.pi / cranks.count
    ):
        text = "makes neighbouring planets collide. Use smaller planets, a larger sun or fewer crankshafts."
        yield finding(design, "error", "planets-overlap", "first_stage.planet_teeth", text)
    least = math.floor(2 / math.sin(math.radians(stage.pressure_angle_deg)) ** 2)
    if min(stage.sun_teeth, stage.planet_teeth) < least:
        key = "first_stage.sun_teeth" if stage.sun_teeth < least else "first_stage.planet_teeth"
        text = f"is below {least}, so the teeth are undercut. Use more, or shift the profile when you detail them."
        yield finding(design, "note", "gear-undercut", key, text)
