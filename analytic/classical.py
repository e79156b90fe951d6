"""The classical load share: an unmodified profile on equal linear springs."""

from typing import NamedTuple

import numpy as np

from . import hertz
from .arrays import Reals
from .design import Design
from .profile import Profile


class ClassicalLoad(NamedTuple):
    force: Reals
    pressure: Reals
    half_width: Reals


def classical_load(design: Design, phase: Reals) -> ClassicalLoad:
    """F(φ) = 4T·sin φ/(K·zc·rp·S) where that is positive, and Hertz's band for it. Ignores modification."""
    cycloid = design.cycloid
    profile = Profile.of(cycloid)
    arm = profile.lever_arm(phase)
    force = 4 * design.disk_torque * arm / (cycloid.pins * cycloid.longest_arm**2)
    force = np.where((force > 0) & (np.abs(arm) > 1e-9 * cycloid.longest_arm), force, 0.0)
    curvature = hertz.equivalent_curvature(cycloid.pin_radius_mm, profile.curvature(phase))
    contact = force / cycloid.width_mm, curvature, design.material.contact_modulus
    return ClassicalLoad(force, hertz.peak_pressure(*contact), hertz.half_width(*contact))
