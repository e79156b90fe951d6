"""The design's types and checks, and every closed-form and semi-analytic model."""

from .checks import check_design
from .design import Design
from .exceptions import InputError, SolveError
from .finding import Check
from .parsing import change_design, parse_design

__all__ = ["Check", "Design", "InputError", "SolveError", "change_design", "check_design", "parse_design"]
