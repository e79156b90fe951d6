"""Design files, studies, reports and the command line.

Exports load on first use, so that the command line starts without numpy, CadQuery or Gmsh.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .design_file import load_design, save_design
    from .report import render_reports, save_results
    from .study import load_results, run_study
    from .study_results import StudyResults
    from .sweep import run_sweep
    from .sweep_results import SweepResults

__all__ = [
    "StudyResults",
    "SweepResults",
    "load_design",
    "load_results",
    "render_reports",
    "run_study",
    "run_sweep",
    "save_design",
    "save_results",
]

_HOMES = {
    "StudyResults": "study_results",
    "SweepResults": "sweep_results",
    "load_design": "design_file",
    "load_results": "study",
    "render_reports": "report",
    "run_study": "study",
    "run_sweep": "sweep",
    "save_design": "design_file",
    "save_results": "report",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f".{_HOMES[name]}", __name__), name)
