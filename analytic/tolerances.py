"""The [tolerances] table of a design file."""

from .record import Table


class Tolerances(Table):
    """Manufacturing tolerances for the backlash budget."""
