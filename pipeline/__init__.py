"""Design files, studies, reports and the command line.

Exports load on first use, so that the command line starts without numpy, CadQuery or Gmsh.
"""

from typing import TYPE_CHECKING

from ..analytic.base.exports import on_first_use

if TYPE_CHECKING:
    from .drawings.files import write_drawings
    from .inputs.design_file import load_design, save_design
    from .live.server import serve
    from .report import render_reports, save_results
    from .results.proposal import Proposal
    from .results.study import StudyResults
    from .results.sweep import SweepResults
    from .studies.design import design_reducer
    from .studies.fit import fit_disk
    from .studies.study import load_results, run_study
    from .studies.sweep import run_sweep

__all__ = [
    "Proposal",
    "StudyResults",
    "SweepResults",
    "design_reducer",
    "fit_disk",
    "load_design",
    "load_results",
    "render_reports",
    "run_study",
    "run_sweep",
    "save_design",
    "save_results",
    "serve",
    "write_drawings",
]

_HOMES = {
    "Proposal": "results.proposal",
    "design_reducer": "studies.design",
    "serve": "live.server",
    "write_drawings": "drawings.files",
    "StudyResults": "results.study",
    "SweepResults": "results.sweep",
    "fit_disk": "studies.fit",
    "load_design": "inputs.design_file",
    "load_results": "studies.study",
    "render_reports": "report",
    "run_study": "studies.study",
    "run_sweep": "studies.sweep",
    "save_design": "inputs.design_file",
    "save_results": "report",
}

__getattr__ = on_first_use(__name__, _HOMES)
