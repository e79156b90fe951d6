"""Finite-element contact between the disks and the pin ring."""

from .analyses import solve_position
from .results import ContactResult, PinContact

__all__ = ["ContactResult", "PinContact", "solve_position"]
