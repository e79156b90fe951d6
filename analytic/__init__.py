"""The design's types and checks, and every closed-form and semi-analytic model. Exports load on first use."""

from typing import TYPE_CHECKING

from .base.exports import on_first_use

if TYPE_CHECKING:
    from .base.exceptions import InputError, SolveError
    from .checks.finding import Check
    from .checks.validity import check_design
    from .datasheet.records import Datasheet
    from .datasheet.sheet import make_datasheet
    from .design.design import Design
    from .designer.brief import Brief
    from .inputs.parsing import change_design, parse_design
    from .reducer.analysis import Analysis, analyse
    from .reducer.backlash import BacklashBudget, Sampling, budget_backlash
    from .synthesis.modification_search import ModificationGoal, ModificationStudy, study_modification
    from .synthesis.sizing import Sizing, size_reducer
    from .synthesis.tooth_matching import Requirement, match_teeth

__all__ = [
    "Analysis",
    "BacklashBudget",
    "Brief",
    "Check",
    "Datasheet",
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
    "make_datasheet",
    "match_teeth",
    "parse_design",
    "size_reducer",
    "study_modification",
]

_HOMES = {
    "Analysis": "reducer.analysis",
    "BacklashBudget": "reducer.backlash",
    "Brief": "designer.brief",
    "Check": "checks.finding",
    "Datasheet": "datasheet.records",
    "Design": "design.design",
    "InputError": "base.exceptions",
    "ModificationGoal": "synthesis.modification_search",
    "ModificationStudy": "synthesis.modification_search",
    "Requirement": "synthesis.tooth_matching",
    "Sampling": "reducer.backlash",
    "Sizing": "synthesis.sizing",
    "SolveError": "base.exceptions",
    "analyse": "reducer.analysis",
    "budget_backlash": "reducer.backlash",
    "change_design": "inputs.parsing",
    "check_design": "checks.validity",
    "make_datasheet": "datasheet.sheet",
    "match_teeth": "synthesis.tooth_matching",
    "parse_design": "inputs.parsing",
    "size_reducer": "synthesis.sizing",
    "study_modification": "synthesis.modification_search",
}

__getattr__ = on_first_use(__name__, _HOMES)
