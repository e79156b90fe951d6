"""The tables of a design file. Each key's description is also its entry in the schema and the manual."""

import math
from typing import Annotated, Literal

from pydantic import Field, field_validator

from .record import Amount, Count, Length, Number, Offset, Positive, Table, derived

MAX_PINS = 200
MAX_PROFILE_POINTS = 100_000


class Cycloid(Table):
    """The cycloid stage."""

    pins: Count = Field(ge=3, le=MAX_PINS, description="Number of ring pins. A disk has one lobe fewer.")
    pin_circle_radius_mm: Length = Field(description="Radius of the circle through the pins' centres.")
    pin_radius_mm: Length = Field(description="Radius of a ring pin.")
    eccentricity_mm: Length = Field(description="Distance from the main axis to a disk's centre.")
    width_mm: Length = Field(description="Width of one disk.")
    disks: Count = Field(1, ge=1, le=3, description="Number of disks, evenly phased on the crank.")

    @property
    def lobes(self) -> int:
        return self.pins - 1

    @property
    def longest_arm(self) -> float:
        """e·zc: the disk's pitch radius, and the lever arm of a pin at φ0 = arccos K."""
        return self.eccentricity_mm * self.lobes

    @property
    def shortening(self) -> float:
        """K = e·zp/rp."""
        return self.eccentricity_mm * self.pins / self.pin_circle_radius_mm

    @property
    def steepest_slope(self) -> float:
        """q = √(1 − K²): the radial part of the flank's normal at φ0."""
        return math.sqrt(1 - self.shortening**2)


class Modification(Table):
    """What is ground off the ideal profile."""

    equidistant_mm: Offset = Field(0.0, description="Added to the generating pin radius; positive removes.")
    shift_mm: Offset = Field(0.0, description="Added to the generating pin circle radius; negative removes.")
    rotation_rad: Number = Field(0.0, ge=0, le=0.5, description="Turn of each flank toward its lobe's tip.")
    crowning_mm: Amount = Field(0.0, description="Lead crowning: the flank's drop at each face.")
    crowning: Literal["circular", "logarithmic"] = Field("circular", description="Shape of the crowning.")

    @property
    def radial_clearance(self) -> float:
        return self.equidistant_mm - self.shift_mm


class OutputPins(Table):
    """Carrier pins of a plain cycloid drive."""

    count: Count = Field(ge=3, le=60, description="Number of output pins.")
    radius_mm: Length = Field(description="Radius of an output pin, with its sleeve if it has one.")
    circle_radius_mm: Length = Field(description="Radius of the circle through the output pins' centres.")
    clearance_mm: Amount = Field(0.0, description="Added to the hole radius, which is radius + eccentricity.")
    stiffness_n_per_mm: Positive | None = Field(None, description="Of one pin at a disk. Default: rigid.")


class Crankshafts(Table):
    """Crankshafts of an RV reducer."""

    count: Count = Field(ge=2, le=6, description="Number of crankshafts.")
    circle_radius_mm: Length = Field(description="Radius of the circle through the crankshafts' axes.")
    bearing_outer_radius_mm: Length = Field(description="Radius of a crank bearing's bore in the disk.")
    bearing_stiffness_n_per_mm: Positive | None = Field(
        None, description="Radial stiffness of one crank bearing. Default: rigid."
    )
    windows: bool = Field(True, description="Cut windows for the carrier's posts, where there is room.")


class FirstStage(Table):
    """Involute stage of an RV reducer: a sun and one planet on each crankshaft."""

    sun_teeth: Count = Field(ge=6, le=500, description="Teeth of the sun.")
    planet_teeth: Count = Field(ge=6, le=500, description="Teeth of a planet.")
    module_mm: Length = Field(description="Module.")
    pressure_angle_deg: Number = Field(20.0, ge=14, le=30, description="Pressure angle.")
    width_mm: Length = derived("Face width. Default: 6 modules.")

    @property
    def centre_distance(self) -> float:
        return self.module_mm * (self.sun_teeth + self.planet_teeth) / 2


class Disk(Table):
    """The body of a disk."""

    bore_radius_mm: Length = derived(
        "Radius of the centre bore. Default: 0.7 of the root radius, or 0.6 of the room inside the holes."
    )
    chamfer_mm: Amount = Field(0.0, description="Chamfer on both edges of the outline, in the CAD only.")
    gap_mm: Amount = derived("Axial gap beside each disk. Default: 5 % of the width.")
    bearing_stiffness_n_per_mm: Positive | None = Field(
        None, description="Radial stiffness of the centre bearing, with output pins. Default: rigid."
    )


class Housing(Table):
    """The grooved ring that holds the pins."""

    bore_radius_mm: Length = derived(
        "Inner radius. Default: clear of the lobes by up to a quarter pin radius, and at least the pin circle."
    )
    outer_radius_mm: Length = derived(
        "Outer radius. Default: a wall of 0.14 pin circle radii or 1.5 pin radii, whichever is more."
    )
    bolts: Count = Field(8, ge=0, le=100, description="Number of bolt holes.")
    bolt_circle_radius_mm: Length = derived("Radius of the bolt circle. Default: the middle of the wall.")
    bolt_hole_radius_mm: Length = derived("Radius of a bolt hole. Default: a fifth of the wall.")


class PinSupport(Table):
    """How the ring pins give way in the loaded-mesh model. The FE ties them in their grooves."""

    held: Literal["grooves", "ends"] = Field("grooves", description="Pins held at their ends also bend.")
    span_mm: Length = derived("Free length of a pin held at its ends. Default: the disks and their gaps.")
    compliance_mm_per_n: Number = Field(0.0, ge=0, le=1, description="Extra compliance of a pin or its seat.")


class Load(Table):
    """The load."""

    output_torque_nm: Number = Field(
        ge=-1e8, le=1e8, description="Torque on all disks together. Negative loads the other flanks."
    )
    disk_share: Annotated[Number, Field(gt=0, le=1)] = derived(
        "Fraction of the torque on the most loaded disk. Default: 1, 0.55 and 0.37 for 1, 2 and 3 disks."
    )

    @field_validator("output_torque_nm")
    @classmethod
    def _not_zero(cls, torque: float) -> float:
        if abs(torque) < 1e-6:
            raise ValueError("there is no contact to solve without a torque. Give the rated torque")
        return torque


class Manufacturing(Table):
    """How the parts are made."""

    process: Literal["ground", "edm", "milled", "printed"] | None = Field(
        None, description="Sets the least clearance and wall. Default: printed if the disk is plastic."
    )
    tool_radius_mm: Length | None = Field(None, description="Radius of the cutter, wheel or wire.")
    chord_tolerance_mm: Number = Field(
        0.005, ge=1e-4, le=1, description="Largest distance of STL and 3MF facets from the true surface."
    )


class Assembly(Table):
    """How the parts are put together."""

    stagger_arcmin: Number = Field(
        0.0, ge=0, le=60, description="Stagger δ′: the outer disks' teeth turn ±2δ′ against their holes."
    )


class PinError(Table):
    """How one ring pin departs from the drawing."""

    index: Count = Field(ge=0, description="The pin, counted from 0 on the +x axis, anticlockwise.")
    radius_mm: Offset = Field(0.0, description="Oversize of its radius.")
    radial_mm: Offset = Field(0.0, description="Displacement of its centre, outward.")
    tangential_mm: Offset = Field(0.0, description="Displacement of its centre, anticlockwise.")


class Errors(Table):
    """How one real unit departs from the drawing. The CAD ignores these."""

    pins: tuple[PinError, ...] = Field((), description="One [[errors.pins]] table for each pin that is off.")
    eccentricity_mm: Offset = Field(0.0, description="Added to the crank's eccentricity.")
    tilt_arcmin: Number = Field(0.0, ge=-120, le=120, description="Tilt of a disk's axis; 3D FE only.")
    tilt_direction_deg: Number = Field(
        90.0, ge=-360, le=360, description="Where the +z face moves, anticlockwise from the eccentricity."
    )
    profile: tuple[tuple[Annotated[Number, Field(ge=-360, le=720)], Offset], ...] = Field(
        (),
        max_length=MAX_PROFILE_POINTS,
        description="Measured deviation as [angle_deg, deviation_mm] pairs: the polar angle on the disk "
        "from a root, and extra material along the normal. A table within one lobe repeats on all.",
    )
