"""The main job: CAD, contact at each position, the comparison with theory, and the report."""

import math
import platform
from collections.abc import Iterator, Sequence
from contextlib import closing
from importlib.metadata import version
from pathlib import Path
from typing import Any

from ..analytic import Design, InputError, SolveError, analyse
from ..analytic.files import write_csv
from ..analytic.kinematics import STUDY_CRANK_DEG, mesh_cycle
from ..analytic.record import Record
from ..fem import ContactResult, solve_position
from ..fem.analyses import require_settings, torque_curve
from ..fem.settings import NEXT_QUALITY, Model, Quality
from .comparison import Position, compare
from .record_files import load_record
from .report import save_results
from .study_results import CyclePoint, ErrorEstimate, StudyResults, TorqueCurve, Verdict
from .tasks import Failure, Progress, Task, complete, solver_version
from .workers import make_runner

MAX_POSITIONS = 100
MAX_CURVE_STEPS = 200
_LIBRARIES = ("cadquery", "gmsh", "scikit-fem", "scipy", "numpy")
_PIN_COLUMNS = (
    "index",
    "phase_deg",
    "force_n",
    "peak_pressure_mpa",
    "midplane_pressure_mpa",
    "hertz_pressure_mpa",
    "half_width_mm",
    "hertz_half_width_mm",
    "flank",
    "hertz_note",
    "x_mm",
    "y_mm",
    "tooth",
    "flank_arc_mm",
)


def run_study(
    design: Design,
    folder: Path | str,
    *,
    model: Model = "3d",
    quality: Quality = "standard",
    crank_deg: Sequence[float] | None = None,
    all_disks: bool = False,
    cycle_steps: int = 0,
    torque_steps: int = 0,
    estimate_error: bool = False,
    decks: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> StudyResults:
    """Write results.json, pins.csv, report.html, cad/ and fields/ in the folder. The default positions are θ0–θ6.

    Solves that the folder holds from an earlier call with the same inputs are not done again. Raises InputError
    or SolveError.
    """
    folder, angles = Path(folder), _named_angles(STUDY_CRANK_DEG if crank_deg is None else crank_deg)
    require_settings(model, quality)
    for key, steps in (("cycle_steps", cycle_steps), ("torque_steps", torque_steps)):
        if not 0 <= steps <= MAX_CURVE_STEPS:
            raise InputError(f"{key} = {steps} must be between 0 and {MAX_CURVE_STEPS}.")
    if estimate_error and quality not in NEXT_QUALITY:
        raise InputError(f"quality = {quality!r} has no finer one to estimate its error with. Use fine.")
    analysis, first_angle = analyse(design), next(iter(angles.values()))
    cycle = [math.degrees(crank) for crank in mesh_cycle(design, cycle_steps)] if cycle_steps else []

    def solve(label: str, angle: float, mesh: Quality = quality, stage: bool = False, name: str = "") -> Task:
        fields = folder.absolute() / "fields" / f"{name}.vtu" if name else None
        deck = folder.absolute() / "decks" / f"{name}.inp" if name and decks else None
        files = tuple(path for path in (fields, deck, deck and deck.with_suffix(".msh")) if path)
        return Task(label, ContactResult, _solve, (design, angle, model, mesh, stage, fields, deck), files)

    # The longest tasks go first, so that no worker is left with one at the end.
    tasks = [solve("the error estimate", first_angle, NEXT_QUALITY[quality])] if estimate_error else []
    if torque_steps:
        arguments = design, torque_steps, first_angle, model, quality, all_disks
        tasks.append(Task("the torque curve", TorqueCurve, _torque_curve, arguments))
    tasks += [
        solve(f"{name} with all disks", angle, stage=True, name=f"{name}-stage")
        for name, angle in angles.items()
        if all_disks
    ]
    cad = folder.absolute() / "cad"
    tasks.append(Task("the CAD", CadFiles, _export, (design, cad), (cad,)))
    tasks += [solve(name, angle, name=name) for name, angle in angles.items()]
    tasks += [solve(f"the cycle at {angle}°", angle, stage=all_disks) for angle in cycle]
    done = _finish(tasks, folder, jobs, progress)

    positions = [
        compare(design, name, angle, done[name], done.get(f"{name} with all disks"))
        for name, angle in angles.items()
    ]
    finer = done.get("the error estimate")
    results = StudyResults(
        design=design,
        model=model,
        quality=quality,
        all_disks=all_disks,
        verdict=Verdict.of(positions, analysis),
        positions=tuple(positions),
        cycle=tuple(CyclePoint.of(angle, done[f"the cycle at {angle}°"]) for angle in cycle),
        torque_curve=done["the torque curve"].points if torque_steps else (),
        error_estimate=finer and ErrorEstimate.of(positions[0], NEXT_QUALITY[quality], finer),
        analysis=analysis,
        versions={"cyclofem": solver_version(), "python": platform.python_version()}
        | {name: version(name) for name in _LIBRARIES},
    )
    theory = [
        f"{kind}_{figure}" for kind in ("classical", "loaded") for figure in ("force_n", "pressure_mpa")
    ]
    write_csv(folder / "pins.csv", ("position", "crank_deg", *_PIN_COLUMNS, *theory), _pin_rows(positions))
    save_results(results, folder)
    return results


def load_results(folder: Path | str) -> StudyResults:
    """The study saved in a folder. Raises InputError."""
    return load_record(StudyResults, Path(folder) / "results.json")


class CadFiles(Record):
    names: tuple[str, ...]


def _named_angles(crank_deg: Sequence[float]) -> dict[str, float]:
    if not 1 <= len(crank_deg) <= MAX_POSITIONS:
        raise InputError(f"crank_deg has {len(crank_deg)} angles; give 1 to {MAX_POSITIONS}.")
    named = {}
    for angle in crank_deg:
        if not abs(angle) <= 1e6:
            raise InputError(f"crank_deg = {angle} must be an angle between -1e6 and 1e6 degrees.")
        name = f"theta{STUDY_CRANK_DEG.index(angle)}" if angle in STUDY_CRANK_DEG else f"crank{angle:+.12g}"
        named[name] = float(angle)
    return named


def _finish(tasks: list[Task], folder: Path, jobs: int | None, progress: Progress | None) -> dict[str, Any]:
    done = {}
    with closing(complete(tasks, folder, make_runner(jobs), progress)) as outcomes:
        for place, outcome in outcomes:
            if isinstance(outcome, Failure):
                raise (
                    InputError(outcome.reason)
                    if outcome.is_input
                    else SolveError(f"In {tasks[place].label}: {outcome.reason}")
                )
            done[tasks[place].label] = outcome
    return done


def _solve(
    design: Design,
    angle: float,
    model: Model,
    quality: Quality,
    all_disks: bool,
    fields: Path | None,
    deck: Path | None,
) -> ContactResult:
    return solve_position(design, angle, model, quality, all_disks=all_disks, fields=fields, deck=deck)


def _torque_curve(
    design: Design, steps: int, angle: float, model: Model, quality: Quality, all_disks: bool
) -> TorqueCurve:
    return TorqueCurve(points=torque_curve(design, steps, angle, model, quality, all_disks=all_disks))


def _export(design: Design, folder: Path) -> CadFiles:
    from ..geometry import export_cad

    return CadFiles(names=tuple(path.name for path in export_cad(design, folder)))


def _pin_rows(positions: Sequence[Position]) -> Iterator[list[object]]:
    for position in positions:
        theories = [
            {pin.index: pin for pin in theory.pins} for theory in (position.classical, position.loaded)
        ]
        for pin in position.fe.pins:
            row = [position.name, position.crank_deg, *(getattr(pin, column) for column in _PIN_COLUMNS)]
            for theory in theories:
                other = theory.get(pin.index)
                row += [other.force_n, other.peak_pressure_mpa] if other else [0.0, 0.0]
            yield row
