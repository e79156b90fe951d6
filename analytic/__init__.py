"""The design's types and checks, and every closed-form and semi-analytic model."""

from .analysis import Analysis, analyse
from .backlash import BacklashBudget, Sampling, budget_backlash
from .checks import check_design
from .design import Design
from .exceptions import InputError, SolveError
from .finding import Check
from .modification_search import ModificationGoal, ModificationStudy, study_modification
from .parsing import change_design, parse_design
from .sizing import Sizing, size_reducer
from .tooth_matching import Requirement, match_teeth

__all__ = [
    "Analysis",
    "BacklashBudget",
    "Check",
    "Design",
    "InputError",
    "ModificationGoal",
    "ModificationStudy",
    "Requirement",
    "Sampling",
    "Sizing",
    "SolveError",
    "analyse",
    "budget_backlash",
    "change_design",
    "check_design",
    "match_teeth",
    "parse_design",
    "size_reducer",
    "study_modification",
]
